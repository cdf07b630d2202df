/* Hyperscan in literal mode. It reports every match, by its end, so the callback
 * reduces them to leftmost matches that do not overlap. */
#include "runner.h"

#include <hs.h>

#define NONE ((unsigned)-1)

struct matcher {
    hs_database_t *database;
    hs_scratch_t *scratch;
    size_t *lengths, longest;
    int same_length;
    /* With mixed lengths a match may yet lose to one that ends later. ring holds
     * the lowest pattern for each start from settled up to horizon. */
    unsigned *ring;
    size_t ring_mask, settled, horizon;
    size_t total, resume;
};

static matcher *compile(const bytes *patterns, size_t k) {
    if (k == 0) fail("unsupported: Hyperscan needs a pattern");
    matcher *m = memset(resize(NULL, sizeof *m), 0, sizeof *m);
    const char **literals = resize(NULL, k * sizeof *literals);
    unsigned *ids = resize(NULL, k * sizeof *ids), *flags = resize(NULL, k * sizeof *flags);
    m->lengths = resize(NULL, k * sizeof *m->lengths);
    m->same_length = 1;
    for (size_t i = 0; i < k; i++) {
        literals[i] = patterns[i].data;
        ids[i] = i;
        flags[i] = ignore_case ? HS_FLAG_CASELESS : 0;
        m->lengths[i] = patterns[i].len;
        m->same_length &= patterns[i].len == patterns[0].len;
        if (patterns[i].len > m->longest) m->longest = patterns[i].len;
    }
    hs_compile_error_t *error;
    if (hs_compile_lit_multi(literals, flags, ids, m->lengths, k, HS_MODE_BLOCK, NULL, &m->database, &error) != HS_SUCCESS) {
        fputs("unsupported: ", stderr);
        fail(error->message);
    }
    if (hs_alloc_scratch(m->database, &m->scratch) != HS_SUCCESS) fail("out of memory");
    while (m->ring_mask < m->longest) m->ring_mask = 2 * m->ring_mask + 1;
    size_t ring_size = (m->ring_mask + 1) * sizeof *m->ring;
    m->ring = memset(resize(NULL, ring_size), 0xff, ring_size);
    free(literals);
    free(ids);
    free(flags);
    return m;
}

static void take(matcher *m, size_t start, size_t end) {
    if (start >= m->resume) {
        m->total++;
        m->resume = end;
    }
}

static void settle(matcher *m, size_t before) {
    for (; m->settled < before && m->settled < m->horizon; m->settled++) {
        unsigned *id = &m->ring[m->settled & m->ring_mask];
        if (*id != NONE) take(m, m->settled, m->settled + m->lengths[*id]);
        *id = NONE;
    }
}

static int on_match(unsigned id, unsigned long long from, unsigned long long end, unsigned flags, void *context) {
    (void)from, (void)flags;
    matcher *m = context;
    size_t start = end - m->lengths[id];
    if (m->same_length) {
        take(m, start, end);
        return 0;
    }
    if (end > m->longest) settle(m, end - m->longest);
    if (m->settled >= m->horizon || start < m->settled) m->settled = start;
    if (start >= m->horizon) m->horizon = start + 1;
    unsigned *lowest = &m->ring[start & m->ring_mask];
    if (id < *lowest) *lowest = id;
    return 0;
}

static size_t scan(matcher *m, bytes haystack, match_event_handler handler) {
    m->total = 0;
    hs_error_t status = hs_scan(m->database, haystack.data, haystack.len, 0, m->scratch, handler, m);
    if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) fail("hs_scan failed");
    return m->total;
}

static size_t count(matcher *m, bytes haystack) {
    m->resume = m->settled = m->horizon = 0;
    scan(m, haystack, on_match);
    settle(m, haystack.len);
    return m->total;
}

/* Each of these handlers returns whether to stop. */
#define HANDLER(name) static int name(unsigned id, unsigned long long from, unsigned long long end, unsigned flags, void *context)

HANDLER(on_any) { return ((matcher *)context)->total = 1; }

HANDLER(on_leftmost) {
    matcher *m = context;
    size_t start = end - m->lengths[id];
    if (!m->total || start + 1 < m->total) m->total = start + 1;
    return m->same_length || m->total == 1 || end + 1 >= m->total + m->longest;
}

HANDLER(on_every) {
    matcher *m = context;
    m->total += id + 2 * end - m->lengths[id];
    return 0;
}

static size_t contains(matcher *m, bytes haystack) { return scan(m, haystack, on_any); }
static size_t find(matcher *m, bytes haystack) { return scan(m, haystack, on_leftmost); }
static size_t all(matcher *m, bytes haystack) { return scan(m, haystack, on_every); }

static void release(matcher *m) {
    hs_free_scratch(m->scratch);
    hs_free_database(m->database);
    free(m->lengths);
    free(m->ring);
    free(m);
}
