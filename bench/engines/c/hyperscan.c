/* Hyperscan in literal mode, on whole texts and on streams. It reports every match, in the order in which they
 * end, so each operation is a callback that keeps what it needs of those. */
#include "needlebench.h"

#include <ctype.h>
#include <hs.h>

#define NONE ((unsigned)-1)

struct nb_matcher {
    nb_job job;
    hs_database_t *database;
    hs_scratch_t *scratch;
    hs_stream_t *stream; /* or NULL */
    match_event_handler on_match;
    size_t *lengths, longest;
    int same_length;

    /* The rest belongs to the search in hand. */
    nb_result *result;
    size_t count, fed, size;
    int is_unsure; /* whether a match near the best one may beat it */
    unsigned best; /* the leftmost match so far, or NONE */
    size_t best_start;
    /* With mixed lengths a match may yet lose to one that ends later. So ring holds the winning
     * pattern for each start from settled up to horizon. No match may start before resume. */
    unsigned *ring;
    size_t ring_mask, settled, horizon, resume;
};

/* Each callback returns whether to stop. */
#define CALLBACK(name) \
    static int name(unsigned id, unsigned long long from, unsigned long long end, unsigned flags, void *context)

CALLBACK(on_contains) {
    nb_matcher *m = context;
    m->count = 1;
    return 1;
}

CALLBACK(on_count) {
    nb_matcher *m = context;
    m->count++;
    return 0;
}

CALLBACK(on_all) {
    nb_matcher *m = context;
    nb_put_match(m->result, id, end - m->lengths[id], end);
    return 0;
}

/* HS_FLAG_SINGLEMATCH has each pattern reported once. */
CALLBACK(on_which) {
    nb_matcher *m = context;
    nb_put(m->result, id);
    return ++m->count == m->job.pattern_count;
}

/* beats chooses between two patterns that match at one start. */
static int beats(const nb_matcher *m, unsigned id, unsigned other) {
    if (other != NONE && m->job.longest && m->lengths[id] != m->lengths[other]) {
        return m->lengths[id] > m->lengths[other];
    }
    return id < other;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

CALLBACK(on_leftmost) {
    nb_matcher *m = context;
    size_t start = end - m->lengths[id];
    if (start < m->best_start || (start == m->best_start && beats(m, id, m->best))) {
        m->best = id;
        m->best_start = start;
    }
    return end > m->best_start + m->longest;
}

/* A later match may still win, but none may come to end the scan. So it goes on only if little text is left. */
CALLBACK(on_find) {
    enum { SHORT_REST = 512 };
    nb_matcher *m = context;
    if (on_leftmost(id, from, end, flags, context) || m->job.pattern_count == 1) return 1;
    return m->is_unsure = m->size - end > SHORT_REST;
}

static void take(nb_matcher *m, unsigned id, size_t start) {
    if (start < m->resume) return;
    m->count++;
    m->resume = start + m->lengths[id];
    if (m->job.op == NB_FIND_ALL) nb_put_match(m->result, id, start, m->resume);
}

static void settle(nb_matcher *m, size_t before) {
    for (; m->settled < before && m->settled < m->horizon; m->settled++) {
        unsigned *id = &m->ring[m->settled & m->ring_mask];
        if (*id != NONE) take(m, *id, m->settled);
        *id = NONE;
    }
}

CALLBACK(on_disjoint) {
    nb_matcher *m = context;
    size_t start = end - m->lengths[id];
    if (m->job.pattern_count == 1 || (m->same_length && m->job.op == NB_COUNT_DISJOINT)) {
        take(m, id, start);
        return 0;
    }
    if (end > m->longest) settle(m, end - m->longest);
    if (m->settled >= m->horizon || start < m->settled) m->settled = start;
    if (start >= m->horizon) m->horizon = start + 1;
    unsigned *winner = &m->ring[start & m->ring_mask];
    if (beats(m, id, *winner)) *winner = id;
    return 0;
}

/* has_stopped reports whether a callback ended the scan. */
static int has_stopped(hs_error_t status) {
    if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) {
        fprintf(stderr, "status %d: ", status);
        nb_fail("a scan failed");
    }
    return status == HS_SCAN_TERMINATED;
}

static void scan(nb_matcher *m, const char *text, size_t size, match_event_handler on_match) {
    has_stopped(hs_scan(m->database, text, size, 0, m->scratch, on_match, m));
}

static int take_piece(nb_matcher *m, const char *piece, size_t size) {
    m->fed += size;
    if (has_stopped(hs_scan_stream(m->stream, piece, size, 0, m->scratch, m->on_match, m))) return 1;
    return m->best != NONE && m->fed >= m->best_start + m->longest;
}

/* One stream is used again and again, which is cheaper than opening another. A literal needs no end of data. */
static void scan_stream(nb_matcher *m, nb_bytes text) {
    m->best = NONE;
    m->best_start = SIZE_MAX;
    m->fed = 0;
    nb_stream(m, text, m->job.chunk, m->result, take_piece);
    hs_reset_stream(m->stream, 0, m->scratch, NULL, NULL);
    if (m->job.op != NB_FIND) return;
    if (m->best == NONE) nb_put(m->result, -1);
    else nb_put_match(m->result, m->best, m->best_start, m->best_start + m->lengths[m->best]);
}

/* In a long text, find stops at the match that ends first, and then looks around it. */
static void find(nb_matcher *m, nb_bytes text) {
    m->best = NONE;
    m->best_start = SIZE_MAX;
    m->size = text.size;
    m->is_unsure = 0;
    scan(m, text.data, text.size, on_find);
    if (m->best == NONE) {
        nb_put(m->result, -1);
        return;
    }
    size_t from = 0;
    if (m->is_unsure) {
        size_t end = m->best_start + m->lengths[m->best];
        size_t to = smaller(text.size, m->best_start + m->longest);
        from = end - smaller(end, m->longest);
        m->best_start -= from;
        scan(m, text.data + from, to - from, on_leftmost);
    }
    nb_put_match(m->result, m->best, from + m->best_start, from + m->best_start + m->lengths[m->best]);
}

static void nb_search(nb_matcher *m, nb_bytes text, nb_result *result) {
    nb_op op = m->job.op;
    m->result = result;
    if (op == NB_FIND && !m->stream) {
        find(m, text);
        return;
    }
    m->count = m->resume = m->settled = m->horizon = 0;
    if (m->stream) scan_stream(m, text);
    else scan(m, text.data, text.size, m->on_match);
    settle(m, text.size);
    if (op == NB_CONTAINS || op == NB_COUNT || op == NB_COUNT_DISJOINT) nb_put(result, m->count);
}

static void nb_release(nb_matcher *m) {
    if (m->stream) hs_close_stream(m->stream, m->scratch, NULL, NULL);
    hs_free_scratch(m->scratch);
    hs_free_database(m->database);
    free(m->lengths);
    free(m->ring);
    free(m);
}

/* In literal mode, Hyperscan 5.4.0 fails some scans of a set that has a long pattern which
 * ends in a run. Such a set is compiled as regular expressions, which it handles rightly. */
static int needs_expressions(const nb_job *job) {
    enum { LONGEST_SAFE = 32, RUN = 8 };
    for (size_t i = 0; job->pattern_count > 1 && i < job->pattern_count; i++) {
        nb_bytes pattern = job->patterns[i];
        size_t run = 1;
        while (run < pattern.size && tolower((unsigned char)pattern.data[pattern.size - 1 - run]) ==
                                         tolower((unsigned char)pattern.data[pattern.size - 1])) {
            run++;
        }
        if (pattern.size > LONGEST_SAFE && run >= RUN) return 1;
    }
    return 0;
}

static char *as_expression(nb_bytes pattern) {
    char *escaped = nb_allocate(4 * pattern.size + 1, 1);
    for (size_t i = 0; i < pattern.size; i++) sprintf(escaped + 4 * i, "\\x%02x", (unsigned char)pattern.data[i]);
    return escaped;
}

static int by_content(const void *left, const void *right) {
    const nb_bytes *a = left, *b = right;
    if (a->size != b->size) return a->size < b->size ? -1 : 1;
    return memcmp(a->data, b->data, a->size);
}

/* Hyperscan's memory grows with the square of the copies of one pattern. */
static int has_too_many_copies(const nb_job *job) {
    enum { MOST_COPIES = 10000 };
    size_t k = job->pattern_count;
    if (k <= MOST_COPIES) return 0;
    nb_bytes *sorted = memcpy(nb_allocate(k, sizeof *sorted), job->patterns, k * sizeof *sorted);
    qsort(sorted, k, sizeof *sorted, by_content);
    int found = 0;
    for (size_t i = MOST_COPIES; i < k; i++) found |= !by_content(&sorted[i - MOST_COPIES], &sorted[i]);
    free(sorted);
    return found;
}

/* build returns Hyperscan's reason if it fails, or NULL. */
static const char *build(nb_matcher *m) {
    if (has_too_many_copies(&m->job)) return "over 10,000 copies of one pattern would take gigabytes";
    size_t k = m->job.pattern_count;
    int escapes = needs_expressions(&m->job);
    const char **patterns = nb_allocate(k, sizeof *patterns);
    unsigned *ids = nb_allocate(k, sizeof *ids), *flags = nb_allocate(k, sizeof *flags);
    for (size_t i = 0; i < k; i++) {
        patterns[i] = escapes ? as_expression(m->job.patterns[i]) : m->job.patterns[i].data;
        ids[i] = i;
        flags[i] = (m->job.ignore_case ? HS_FLAG_CASELESS : 0) | (m->job.op == NB_WHICH ? HS_FLAG_SINGLEMATCH : 0);
    }
    hs_compile_error_t *error;
    hs_error_t status;
    unsigned mode = m->job.chunk ? HS_MODE_STREAM : HS_MODE_BLOCK;
    if (escapes) status = hs_compile_multi(patterns, flags, ids, k, mode, NULL, &m->database, &error);
    else status = hs_compile_lit_multi(patterns, flags, ids, m->lengths, k, mode, NULL, &m->database, &error);
    for (size_t i = 0; escapes && i < k; i++) free((char *)patterns[i]);
    free(patterns);
    free(ids);
    free(flags);

    if (status != HS_SUCCESS) {
        static char reason[200];
        snprintf(reason, sizeof reason, "%s", error->message);
        hs_free_compile_error(error);
        return reason;
    }
    if (hs_alloc_scratch(m->database, &m->scratch) != HS_SUCCESS) nb_fail("out of memory");
    if (m->job.chunk && hs_open_stream(m->database, 0, &m->stream) != HS_SUCCESS) nb_fail("out of memory");
    return NULL;
}

static nb_matcher *nb_compile(nb_job *job) {
    static const match_event_handler callbacks[] = {
        [NB_CONTAINS] = on_contains, [NB_FIND] = on_leftmost, [NB_WHICH] = on_which,
        [NB_COUNT] = on_count, [NB_COUNT_DISJOINT] = on_disjoint,
        [NB_ALL] = on_all, [NB_FIND_ALL] = on_disjoint,
    };
    nb_matcher *m = nb_allocate(1, sizeof *m);
    m->job = *job;
    m->on_match = callbacks[job->op];
    m->lengths = nb_allocate(job->pattern_count, sizeof *m->lengths);
    m->same_length = 1;
    for (size_t i = 0; i < job->pattern_count; i++) {
        m->lengths[i] = job->patterns[i].size;
        m->same_length &= m->lengths[i] == m->lengths[0];
        if (m->lengths[i] > m->longest) m->longest = m->lengths[i];
    }
    while (m->ring_mask < m->longest) m->ring_mask = 2 * m->ring_mask + 1;
    m->ring = nb_allocate(m->ring_mask + 1, sizeof *m->ring);
    memset(m->ring, 0xff, (m->ring_mask + 1) * sizeof *m->ring); /* NONE in each */
    job->unsupported = build(m);
    return m;
}

int main(void) {
    return nb_serve("contains find count count-disjoint which all find-all compile sets streams ignore-case longest");
}
