/* The C library's memmem, or with -DSTRINGZILLA that library's sz_find. Neither has anything to compile. */
#include "needlebench.h"

#ifdef STRINGZILLA
#include <stringzilla/stringzilla.h>
#define memmem sz_find
#endif

struct nb_matcher {
    nb_op op;
    nb_bytes pattern;
};

static nb_matcher *nb_compile(nb_job *job) {
    nb_matcher *m = (nb_matcher *)nb_allocate(1, sizeof *m);
    m->op = job->op;
    m->pattern = job->patterns[0];
    return m;
}

static const char *next(const nb_matcher *m, nb_bytes text, const char *from) {
    return (const char *)memmem(from, text.data + text.size - from, m->pattern.data, m->pattern.size);
}

static void nb_search(nb_matcher *m, nb_bytes text, nb_result *result) {
    const char *at = next(m, text, text.data);
    size_t step = m->op == NB_COUNT || m->op == NB_ALL ? 1 : m->pattern.size, count = 0;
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
        for (; at; at = next(m, text, at + step)) count++;
        nb_put(result, count);
        break;
    case NB_ALL:
    case NB_FIND_ALL:
        for (; at; at = next(m, text, at + step)) nb_put(result, at - text.data);
        break;
    }
}

static void nb_release(nb_matcher *m) { free(m); }

int main(void) { return nb_serve("contains find count count-disjoint which all find-all longest"); }
