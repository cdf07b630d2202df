/* The C library's memmem, or with -DSTRINGZILLA that library's sz_find. Neither has anything to compile. */
#include "needlebench.h"

#ifdef STRINGZILLA
#include <stringzilla/stringzilla.h>
#define memmem sz_find
#endif

#if defined(STRINGZILLA) && STRINGZILLA_H_VERSION_MAJOR >= 5
#define CASELESS
#define OPTIONS "longest unicode"
#else
#define OPTIONS "longest"
#endif

struct nb_matcher {
    nb_op op;
    nb_bytes pattern;
    size_t matched; /* the length of the last match */
#ifdef CASELESS
    int folds;
    size_t characters; /* of the pattern */
    sz_utf8_uncased_needle_metadata_t studied; /* which the first search fills in */
#endif
};

#ifdef CASELESS
static size_t characters(const char *text, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++) count += (text[i] & 0xc0) != 0x80;
    return count;
}

/* The library also folds one letter to several, as in ß and ss. Those are no matches here. */
static const char *next_caseless(nb_matcher *m, const char *from, const char *end) {
    for (;; from++) {
        from = sz_utf8_uncased_search(from, end - from, m->pattern.data, m->pattern.size, &m->studied, &m->matched);
        if (!from || characters(from, m->matched) == m->characters) return from;
    }
}
#endif

static nb_matcher *nb_compile(nb_job *job) {
    nb_matcher *m = (nb_matcher *)nb_allocate(1, sizeof *m);
    m->op = job->op;
    m->pattern = job->patterns[0];
    m->matched = m->pattern.size;
#ifdef CASELESS
    m->folds = job->unicode;
    m->characters = characters(m->pattern.data, m->pattern.size);
#endif
    return m;
}

static const char *next(nb_matcher *m, nb_bytes text, const char *from) {
#ifdef CASELESS
    if (m->folds) return next_caseless(m, from, text.data + text.size);
#endif
    return (const char *)memmem(from, text.data + text.size - from, m->pattern.data, m->pattern.size);
}

static void nb_search(nb_matcher *m, nb_bytes text, nb_result *result) {
    const char *at = next(m, text, text.data);
    size_t count = 0;
    int overlaps = m->op == NB_COUNT || m->op == NB_ALL;
    switch (m->op) {
    case NB_CONTAINS:
        nb_put(result, at != NULL);
        break;
    case NB_FIND:
        nb_put(result, at ? at - text.data : -1);
        break;
    case NB_WHICH:
        if (at) nb_put(result, 0);
        break;
    case NB_COUNT:
    case NB_COUNT_DISJOINT:
        for (; at; at = next(m, text, at + (overlaps ? 1 : m->matched))) count++;
        nb_put(result, count);
        break;
    case NB_ALL:
    case NB_FIND_ALL:
        for (; at; at = next(m, text, at + (overlaps ? 1 : m->matched))) nb_put(result, at - text.data);
        break;
    }
}

static void nb_release(nb_matcher *m) { free(m); }

int main(void) { return nb_serve("contains find count count-disjoint which all find-all " OPTIONS); }
