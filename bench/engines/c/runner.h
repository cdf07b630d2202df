/* rebar's runner protocol, and the further models of bench/engines/native.
 * A runner defines the functions declared here. */
#define _GNU_SOURCE
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { char *data; size_t len; } bytes;
typedef struct matcher matcher;

static matcher *compile(const bytes *patterns, size_t k);
static size_t count(matcher *m, bytes haystack);
static size_t contains(matcher *m, bytes haystack);
/* 1 more than the leftmost match's start, or 0. */
static size_t find(matcher *m, bytes haystack);
/* The sum of the pattern, the start and the end of every occurrence. */
static size_t all(matcher *m, bytes haystack);
static void release(matcher *m);

/* Set by the job. A runner that pays it no heed is found out, and sits those cases out. */
static int ignore_case;

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void *resize(void *memory, size_t size) {
    if (!(memory = realloc(memory, size ? size : 1))) fail("out of memory");
    return memory;
}

typedef struct { uint64_t iters, ns; } limit;
typedef struct {
    int times_compile, by_lines;
    size_t (*search)(matcher *, bytes);
    bytes haystack, *patterns, *texts;
    size_t k, text_count;
    limit warmup, measure;
} job;

static bytes unescape(bytes p) {
    static const char letters[] = "nrt0\\", meanings[] = "\n\r\t\0\\";
    size_t out = 0;
    for (size_t i = 0; i < p.len; i++) {
        char c = p.data[i];
        const char *letter = c == '\\' && i + 1 < p.len ? memchr(letters, p.data[i + 1], 5) : NULL;
        if (letter) {
            c = meanings[letter - letters];
            i++;
        } else if (c == '\\' && i + 3 < p.len && p.data[i + 1] == 'x') {
            c = (char)strtol((char[]){p.data[i + 2], p.data[i + 3], 0}, NULL, 16);
            i += 3;
        }
        p.data[out++] = c;
    }
    return (bytes){p.data, out};
}

static void read_model(job *j, char *model) {
    char *suffix = strstr(model, "-lines");
    if ((j->by_lines = suffix != NULL)) *suffix = 0;
    j->times_compile = !strcmp(model, "compile");
    if (j->times_compile || !strcmp(model, "count")) j->search = count;
    else if (!strcmp(model, "contains")) j->search = contains;
    else if (!strcmp(model, "find")) j->search = find;
    else if (!strcmp(model, "all")) j->search = all;
    else fail("unsupported model");
}

static void split_texts(job *j) {
    size_t room = 0;
    for (char *at = j->haystack.data, *end = at + j->haystack.len, *cut;; at = cut + 1) {
        if (!j->by_lines || !(cut = memchr(at, '\n', end - at))) cut = end;
        if (j->text_count == room) j->texts = resize(j->texts, (room = 2 * room + 1) * sizeof(bytes));
        j->texts[j->text_count++] = (bytes){at, cut - at};
        if (cut == end) return;
    }
}

static size_t pass(const job *j, matcher *m) {
    size_t sum = 0;
    for (size_t i = 0; i < j->text_count; i++) sum += j->search(m, j->texts[i]);
    return sum;
}

static job read_job(void) {
    job j = {0};
    char key[32];
    size_t room = 0;
    for (bytes v; scanf("%31[^:]:%zu:", key, &v.len) == 2;) {
        v.data = resize(NULL, v.len + 1);
        if (fread(v.data, 1, v.len + 1, stdin) != v.len + 1) fail("a record is cut off");
        v.data[v.len] = 0;
        if (!strcmp(key, "haystack")) j.haystack = v;
        else if (!strcmp(key, "case-insensitive")) ignore_case = !strcmp(v.data, "true");
        else if (!strcmp(key, "max-iters")) j.measure.iters = strtoull(v.data, NULL, 10);
        else if (!strcmp(key, "max-time")) j.measure.ns = strtoull(v.data, NULL, 10);
        else if (!strcmp(key, "max-warmup-iters")) j.warmup.iters = strtoull(v.data, NULL, 10);
        else if (!strcmp(key, "max-warmup-time")) j.warmup.ns = strtoull(v.data, NULL, 10);
        else if (!strcmp(key, "model")) read_model(&j, v.data);
        else if (!strcmp(key, "pattern")) {
            if (j.k == room) j.patterns = resize(j.patterns, (room = 2 * room + 1) * sizeof(bytes));
            j.patterns[j.k++] = unescape(v);
        }
    }
    if (!j.search || !j.haystack.data) fail("the job has no model or no haystack");
    split_texts(&j);
    return j;
}

static uint64_t now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (uint64_t)t.tv_sec * 1000000000 + t.tv_nsec;
}

static void iterate(const job *j, matcher *prebuilt, limit until, int print) {
    uint64_t (*samples)[2] = resize(NULL, until.iters * sizeof *samples), done = 0;
    for (uint64_t began = now(); done < until.iters && (!done || now() - began < until.ns); done++) {
        uint64_t start = now();
        matcher *m = prebuilt ? prebuilt : compile(j->patterns, j->k);
        if (prebuilt) samples[done][1] = pass(j, m);
        samples[done][0] = now() - start;
        if (!prebuilt) {
            samples[done][1] = pass(j, m);
            release(m);
        }
    }
    for (uint64_t i = 0; print && i < done; i++)
        printf("%llu,%llu\n", (unsigned long long)samples[i][0], (unsigned long long)samples[i][1]);
    free(samples);
}

int main(void) {
    job j = read_job();
    matcher *prebuilt = j.times_compile ? NULL : compile(j.patterns, j.k);
    iterate(&j, prebuilt, j.warmup, 0);
    iterate(&j, prebuilt, j.measure, 1);
    return 0;
}
