/* The C library's memmem, or with -DSTRINGZILLA that library's sz_find. Neither has anything to compile. */
#include "runner.h"

#ifdef STRINGZILLA
#include <stringzilla/stringzilla.h>
#define memmem sz_find
#endif

struct matcher { bytes pattern; };

static matcher *compile(const bytes *patterns, size_t k) {
    if (k != 1) fail("unsupported: it takes one pattern");
    matcher *m = resize(NULL, sizeof *m);
    m->pattern = patterns[0];
    return m;
}

static const char *next(matcher *m, bytes haystack, const char *from) {
    return memmem(from, haystack.data + haystack.len - from, m->pattern.data, m->pattern.len);
}

static size_t count(matcher *m, bytes haystack) {
    size_t total = 0;
    for (const char *at = haystack.data; (at = next(m, haystack, at)); at += m->pattern.len) total++;
    return total;
}

static size_t contains(matcher *m, bytes haystack) { return next(m, haystack, haystack.data) != NULL; }

static size_t find(matcher *m, bytes haystack) {
    const char *at = next(m, haystack, haystack.data);
    return at ? at - haystack.data + 1 : 0;
}

static size_t all(matcher *m, bytes haystack) {
    size_t sum = 0;
    for (const char *at = haystack.data; (at = next(m, haystack, at)); at++) sum += 2 * (at - haystack.data) + m->pattern.len;
    return sum;
}

static void release(matcher *m) { free(m); }
