/* The C library's memmem, which has nothing to compile. */
#include "runner.h"

struct matcher { bytes pattern; };

static matcher *compile(const bytes *patterns, size_t k) {
    if (k != 1) fail("unsupported: memmem takes one pattern");
    matcher *m = resize(NULL, sizeof *m);
    m->pattern = patterns[0];
    return m;
}

static size_t count(matcher *m, bytes haystack) {
    size_t total = 0;
    const char *at = haystack.data, *end = at + haystack.len;
    for (; (at = memmem(at, end - at, m->pattern.data, m->pattern.len)); at += m->pattern.len) total++;
    return total;
}

static void release(matcher *m) { free(m); }
