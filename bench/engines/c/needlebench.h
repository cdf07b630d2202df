/* needlebench's runner protocol, for C and C++ on a POSIX system. A runner includes this
 * first, defines the three functions that are declared below, and calls nb_serve from main.
 * What it prints goes to standard error. docs/engines.md describes the protocol. */
#ifndef NEEDLEBENCH_H
#define NEEDLEBENCH_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    const char *data;
    size_t size;
    void *converted; /* what nb_convert made of it */
} nb_bytes;

typedef enum { NB_CONTAINS, NB_FIND, NB_COUNT, NB_COUNT_DISJOINT, NB_WHICH, NB_ALL, NB_FIND_ALL } nb_op;

/* A job is what a matcher is built for. Its patterns last as long as the matcher. */
typedef struct {
    nb_op op;
    const char *op_name; /* only while it compiles */
    int ignore_case, words, longest, unicode;
    size_t chunk; /* the size of a stream's pieces, or 0 */
    const nb_bytes *patterns;
    size_t pattern_count;
    /* nb_compile sets this to decline, and says why. */
    const char *unsupported;
} nb_job;

/* A result takes the numbers that one search gives. */
typedef struct {
    uint32_t sum;
    FILE *listing; /* or NULL, while it is timed */
} nb_result;

/* The runner defines these. */
typedef struct nb_matcher nb_matcher;
static nb_matcher *nb_compile(nb_job *job);
static void nb_search(nb_matcher *matcher, nb_bytes text, nb_result *result);
static void nb_release(nb_matcher *matcher);

/* One that needs its patterns and texts in another form defines NB_CONVERTS, and these. They are not timed. */
#ifdef NB_CONVERTS
static void *nb_convert(nb_bytes bytes);
static void nb_unconvert(void *converted);
#else
#define nb_convert(bytes) NULL
#define nb_unconvert(converted) (void)0
#endif

static inline void nb_put(nb_result *result, long long number) {
    result->sum += (uint32_t)number;
    if (result->listing) fprintf(result->listing, " %lld", number);
}

/* nb_put_match is for a runner that offers sets. Any other puts just a match's start. */
static inline void nb_put_match(nb_result *result, size_t pattern, size_t start, size_t end) {
    nb_put(result, (long long)pattern);
    nb_put(result, (long long)start);
    nb_put(result, (long long)end);
}

static void nb_fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

/* nb_allocate returns zeroed memory. */
static inline void *nb_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) nb_fail("out of memory");
    return memory;
}

/* nb_stream is for a runner that offers streams. It gives take each piece of the text, until that returns
 * nonzero. While answers are checked, the pieces pass through one buffer, with empty ones between. */
static inline void nb_stream(nb_matcher *matcher, nb_bytes text, size_t chunk, const nb_result *result,
                             int (*take)(nb_matcher *matcher, const char *piece, size_t size)) {
    char *buffer = result->listing ? (char *)nb_allocate(chunk < text.size ? chunk : text.size, 1) : NULL;
    int stopped = 0;
    for (size_t at = 0; at < text.size && !stopped; at += chunk) {
        size_t size = chunk < text.size - at ? chunk : text.size - at;
        if (!buffer) {
            stopped = take(matcher, text.data + at, size);
            continue;
        }
        memcpy(buffer, text.data + at, size);
        stopped = take(matcher, buffer, 0) || take(matcher, buffer, size);
        memset(buffer, 0x55, size);
    }
    free(buffer);
}

/* A list is the patterns or the texts, which lie in one block. */
typedef struct {
    char *block;
    nb_bytes *items;
    size_t count;
} nb_list;

static void nb_read_list(nb_list *list, char *sizes, FILE *requests) {
    for (size_t i = 0; i < list->count; i++) nb_unconvert(list->items[i].converted);
    free(list->block);
    free(list->items);
    list->count = 0;
    for (const char *at = sizes; *at; at++) list->count += *at == ' ';
    list->items = (nb_bytes *)nb_allocate(list->count, sizeof(nb_bytes));
    size_t total = 0;
    for (size_t i = 0; i < list->count; i++) total += list->items[i].size = strtoull(sizes, &sizes, 10);

    list->block = (char *)nb_allocate(total, 1);
    if (fread(list->block, 1, total, requests) != total) nb_fail("the input is cut off");
    for (size_t i = 0, offset = 0; i < list->count; offset += list->items[i++].size) {
        list->items[i].data = list->block + offset;
        list->items[i].converted = nb_convert(list->items[i]);
    }
}

static unsigned long long nb_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

typedef struct {
    FILE *requests, *replies;
    nb_list patterns, texts;
    nb_job job;
    nb_matcher *matcher; /* or NULL */
} nb_server;

static void nb_forget(nb_server *s) {
    if (s->matcher) nb_release(s->matcher);
    s->matcher = NULL;
}

static void nb_serve_compile(nb_server *s, char *arguments) {
    static const char *const ops[] = {"contains", "find", "count", "count-disjoint", "which", "all", "find-all"};
    nb_forget(s);
    memset(&s->job, 0, sizeof s->job);
    s->job.patterns = s->patterns.items;
    s->job.pattern_count = s->patterns.count;
    unsigned long long times = strtoull(arguments, &arguments, 10);
    for (char *word = strtok(arguments, " \n"); word; word = strtok(NULL, " \n")) {
        if (!s->job.op_name) s->job.op_name = word;
        for (int op = NB_CONTAINS; op <= NB_FIND_ALL; op++) {
            if (!strcmp(word, ops[op])) s->job.op = (nb_op)op;
        }
        s->job.ignore_case |= !strcmp(word, "ignore-case");
        s->job.words |= !strcmp(word, "words");
        s->job.longest |= !strcmp(word, "longest");
        s->job.unicode |= !strcmp(word, "unicode");
        sscanf(word, "chunk=%zu", &s->job.chunk);
    }

    /* The compiler cannot see through this pointer, so it cannot leave a call out. */
    nb_matcher *(*volatile compile)(nb_job *) = nb_compile;
    unsigned long long start = nb_now();
    for (; times > 0 && !s->job.unsupported; times--) {
        nb_forget(s);
        s->matcher = compile(&s->job);
    }
    unsigned long long elapsed = nb_now() - start;
    if (s->job.unsupported) fprintf(s->replies, "@unsupported %s\n", s->job.unsupported);
    else fprintf(s->replies, "@ok %llu\n", elapsed);
}

static void nb_serve_answer(nb_server *s) {
    for (size_t i = 0; i < s->texts.count; i++) {
        nb_result result = {0, s->replies};
        fputs("@ok", s->replies);
        nb_search(s->matcher, s->texts.items[i], &result);
        fputc('\n', s->replies);
    }
}

static void nb_serve_time(nb_server *s, char *arguments) {
    size_t next = strtoull(arguments, &arguments, 10), calls = strtoull(arguments, &arguments, 10);
    nb_result result = {0, NULL};
    unsigned long long start = nb_now();
    for (; calls > 0; calls--) {
        nb_search(s->matcher, s->texts.items[next], &result);
        if (++next == s->texts.count) next = 0;
    }
    unsigned long long elapsed = nb_now() - start;
    fprintf(s->replies, "@ok %llu %lu\n", elapsed, (unsigned long)result.sum);
}

/* nb_after returns what follows the request's name in the line, or NULL if it is another request. */
static char *nb_after(const char *request, char *line) {
    return strncmp(line, request, strlen(request)) ? NULL : line + strlen(request);
}

/* nb_serve greets with the abilities, and answers requests until the input ends. */
static int nb_serve(const char *abilities) {
    static nb_server s;
    s.replies = fdopen(dup(STDOUT_FILENO), "w");
    s.requests = fdopen(dup(STDIN_FILENO), "r");
    if (!freopen("/dev/null", "r", stdin)) nb_fail("cannot set the input aside");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    fprintf(s.replies, "@needlebench 1 %s\n", abilities);

    char *line = NULL, *arguments;
    size_t room = 0;
    while (fflush(s.replies) == 0 && getline(&line, &room, s.requests) > 0) {
        if ((arguments = nb_after("patterns", line))) {
            nb_forget(&s);
            nb_read_list(&s.patterns, arguments, s.requests);
            fputs("@ok\n", s.replies);
        } else if ((arguments = nb_after("texts", line))) {
            nb_read_list(&s.texts, arguments, s.requests);
            fputs("@ok\n", s.replies);
        } else if ((arguments = nb_after("compile", line))) {
            nb_serve_compile(&s, arguments);
        } else if ((arguments = nb_after("time", line))) {
            nb_serve_time(&s, arguments);
        } else if (nb_after("answer", line)) {
            nb_serve_answer(&s);
        } else {
            nb_fail("an unknown request");
        }
    }
    free(line);
    return 0;
}

#endif
