/* Calls the functions of a user's C or C++ file. caller.go describes the protocol. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "caller.h"

enum { MOST_SLOTS = 32, MOST_PLACES = 12, MOST_STEPS = 8, ITEM = -2, INDEX = -1 };

typedef struct {
    nb_function function; /* or NULL for the program */
    int places[MOST_PLACES], count, items;
} step;

static FILE *requests, *replies;
static int printed, nowhere, input, complaints;
static void (*flush_output)(void);
static jmp_buf to_main;
static char *thrown;

static struct {
    nb_value *cases, results[MOST_STEPS];
    step steps[MOST_STEPS];
    size_t count, width;
    int step_count, kept, measure, is_printed, is_built;
} batch;

/* A leak is no wrong answer. A failed assertion should say where it was. */
const char *__asan_default_options(void) {
    return "detect_leaks=0:handle_abort=1:handle_sigill=1:handle_sigtrap=1:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0:"
           "quarantine_size_mb=1:malloc_context_size=0:exitcode=99";
}
const char *__ubsan_default_options(void) { return "exitcode=99"; }

__attribute__((weak)) int main(void) { return 0; }

static int new_file(void) { return fileno(tmpfile()); }

/* This comes before the file's own variables are set, which may read and print. */
__attribute__((constructor(101))) static void set_streams_aside(void) {
    requests = fdopen(dup(STDIN_FILENO), "r");
    replies = fdopen(dup(STDOUT_FILENO), "w");
    printed = new_file(), input = new_file(), complaints = new_file(), nowhere = open("/dev/null", O_WRONLY);
    dup2(input, STDIN_FILENO);
    dup2(nowhere, STDOUT_FILENO);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) abort();
    return memory;
}

void nb_throw(const char *message) { thrown = strdup(message); }
void nb_write(const char *word) { fputs(word, replies); }
void nb_write_number(nb_number number) { fprintf(replies, " %lld", number); }

void nb_write_string(char mark, const char *bytes, size_t count) {
    fprintf(replies, " %c", mark);
    for (size_t i = 0; i < 2 * count; i++) putc_unlocked("0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15], replies);
}

void *nb_numbers(nb_value *list, size_t size) {
    if (list->nb_tag != '[' || list->nb_item_size) return list->nb_object;
    nb_forget(list);
    char *array = allocate(list->nb_count, size);
    for (size_t i = 0; i < list->nb_count; i++) memcpy(array + i * size, &list->nb_items[i].nb_number, size); /* little-endian */
    list->nb_item_size = size, list->nb_drop = free;
    return list->nb_object = array;
}

char **nb_strings(nb_value *list) {
    if (list->nb_object) return list->nb_object;
    char **strings = allocate(list->nb_count, sizeof *strings);
    for (size_t i = 0; i < list->nb_count; i++) strings[i] = list->nb_items[i].nb_string;
    list->nb_drop = free;
    return list->nb_object = strings;
}

void nb_forget(nb_value *value) {
    if (value->nb_drop) value->nb_drop(value->nb_object);
    value->nb_object = NULL, value->nb_type = NULL, value->nb_drop = NULL, value->nb_show = NULL, value->nb_item_size = 0;
}

static nb_number number_at(const nb_value *array, size_t i) {
    const char *at = (const char *)array->nb_object + i * array->nb_item_size;
    return array->nb_item_size == 8 ? *(nb_number *)at : array->nb_item_size == 4 ? *(int *)at : array->nb_item_size == 2 ? *(short *)at : *at;
}

/* The measure says how to read a pointer: as a place in that string, or as an array of that many numbers. */
static void show(const nb_value *value, const nb_value *measure) {
    char tag = value ? value->nb_tag : 'N';
    const char *string = tag == 's' ? value->nb_string : tag == 'c' ? value->nb_object : NULL;
    if (value && value->nb_show) {
        value->nb_show(value->nb_object);
    } else if (tag == 'i' || tag == 'b') {
        tag == 'i' ? nb_write_number(value->nb_number) : nb_write(value->nb_number ? " T" : " F");
    } else if (tag == 'c' && string && measure && measure->nb_tag == 's') {
        nb_write_number(string - measure->nb_string);
    } else if (string) {
        nb_write_string('s', string, strlen(string));
    } else if ((tag == 'p' || tag == '[') && value->nb_object && value->nb_item_size) {
        nb_number count = tag == '[' ? (nb_number)value->nb_count : !measure ? 0 : measure->nb_item_size ? number_at(measure, 0) : measure->nb_number;
        nb_write(" [");
        for (nb_number i = 0; i < count; i++) nb_write_number(number_at(value, i));
        nb_write(" ]");
    } else {
        tag == '?' ? nb_write_string('?', "a pointer", 9) : nb_write(" N");
    }
}

/* take returns what has been written to a file since it was last taken. */
static char *take(int file, size_t *size) {
    *size = lseek(file, 0, SEEK_CUR);
    char *text = allocate(*size + 1, 1);
    if (pread(file, text, *size, 0) < 0 || lseek(file, 0, SEEK_SET) < 0) abort();
    return text;
}

static void run_program(const nb_value *given) {
    fflush(NULL);
    if (ftruncate(input, 0) || pwrite(input, given->nb_string, given->nb_count, 0) < 0 || lseek(input, 0, SEEK_SET)) abort();
    pid_t program = fork();
    if (program == 0) {
        close(fileno(requests));
        dup2(complaints, STDERR_FILENO);
        longjmp(to_main, 1);
    }
    int status;
    size_t size;
    waitpid(program, &status, 0);
    char *said = take(complaints, &size);
    if (WIFSIGNALED(status) || WEXITSTATUS(status) == 99) nb_throw(size ? said : strsignal(WTERMSIG(status)));
    free(said);
}

/* run makes the steps from the first up to the last, and leaves the slots filled. */
static void run(nb_value *values, int first, int last, nb_value **slots) {
    for (size_t i = 0; i < batch.width; i++) {
        if ((slots[i] = &values[i])->nb_tag == '[') nb_forget(slots[i]);
    }
    for (int i = last - 1; i >= 0; i--) {
        slots[batch.width + i] = &batch.results[i];
        if (i >= first) nb_forget(&batch.results[i]), batch.results[i].nb_tag = 'N';
    }
    for (int i = first; i < last && !thrown; i++) {
        const step *s = &batch.steps[i];
        for (size_t item = 0; item < (s->items < 0 ? 1 : slots[s->items]->nb_count) && !thrown; item++) {
            nb_value index = {'i', item}, *arguments[MOST_PLACES];
            for (int j = 0; j < s->count; j++) {
                arguments[j] = s->places[j] == INDEX ? &index : s->places[j] == ITEM ? &slots[s->items]->nb_items[item] : slots[s->places[j]];
            }
            s->function ? s->function(arguments, &batch.results[i]) : run_program(arguments[0]);
            nb_forget(&index);
        }
    }
}

static void answer(nb_value **slots) {
    size_t size = 0;
    flush_output();
    fflush(stdout);
    char *output = batch.is_printed ? take(printed, &size) : NULL;
    if (thrown) {
        nb_write("@error 0");
        nb_write_string('s', thrown, strlen(thrown));
    } else {
        const nb_value *measure = batch.measure < 0 ? NULL : slots[batch.measure];
        nb_write("@ok");
        show(slots[batch.width + batch.step_count - 1], measure);
        show(batch.kept < 0 ? NULL : slots[batch.kept], NULL);
        nb_write_string('s', output, size);
    }
    nb_write("\n");
    free(output), free(thrown), thrown = NULL;
}

static nb_number now(clockid_t clock) {
    struct timespec reading;
    struct rusage programs = {0};
    if (clock != CLOCK_MONOTONIC) getrusage(RUSAGE_CHILDREN, &programs);
    clock_gettime(clock, &reading);
    nb_number seconds = reading.tv_sec + programs.ru_utime.tv_sec + programs.ru_stime.tv_sec;
    return seconds * 1000000000 + reading.tv_nsec + 1000LL * (programs.ru_utime.tv_usec + programs.ru_stime.tv_usec);
}

static void time_calls(size_t first, size_t calls, int once, int is_shown) {
    nb_value *slots[MOST_SLOTS], built[MOST_SLOTS];
    if (!batch.is_built && once > 0) { /* what is built may keep its arguments, so those are never forgotten */
        for (size_t i = 0; i < batch.width; i++) built[i] = batch.cases[i], built[i].nb_drop = NULL, nb_forget(&built[i]);
        run(built, 0, once, slots);
        batch.is_built = 1;
    }
    nb_number cpu = now(CLOCK_PROCESS_CPUTIME_ID), start = now(CLOCK_MONOTONIC);
    for (size_t i = first; i < first + calls && !thrown; i++) run(batch.cases + i % batch.count * batch.width, once, batch.step_count, slots);
    nb_number elapsed = now(CLOCK_MONOTONIC) - start;
    if (!thrown) fprintf(replies, "@ok %lld %lld\n", elapsed, now(CLOCK_PROCESS_CPUTIME_ID) - cpu);
    if (thrown || is_shown) answer(slots);
}

/* read_items reads the values up to the end of a list or of the line. */
static nb_value read_items(char **words) {
    nb_value list = {'['};
    for (char *word; (word = strsep(words, " \n")) && *word && *word != ']';) {
        if ((list.nb_count & (list.nb_count - 1)) == 0) list.nb_items = realloc(list.nb_items, (2 * list.nb_count + 1) * sizeof list);
        nb_value item = {'i', atoll(word)};
        if (*word == '[') item = read_items(words);
        if (*word == 's') {
            item = (nb_value){'s', 0, allocate(strlen(word) / 2 + 1, 1), strlen(word) / 2};
            for (size_t i = 1; i <= 2 * item.nb_count; i++) item.nb_string[(i - 1) / 2] |= (word[i] % 16 + word[i] / 64 * 9) << (i % 2 * 4);
        }
        list.nb_items[list.nb_count++] = item;
    }
    return list;
}

static void free_items(nb_value *items, size_t count) {
    for (size_t i = 0; items && i < count; i++) {
        nb_forget(&items[i]);
        free_items(items[i].nb_items, items[i].nb_count);
        free(items[i].nb_string);
    }
    free(items);
}

static void load(char *words, const nb_function *functions, nb_function builtin) {
    for (int i = MOST_STEPS - 1; i >= 0; i--) nb_forget(&batch.results[i]);
    free_items(batch.cases, batch.count * batch.width);
    memset(&batch, 0, sizeof batch);
    batch.count = atoll(strsep(&words, " ")), batch.kept = atoi(strsep(&words, " ")), batch.measure = atoi(strsep(&words, " "));
    batch.is_printed = strchr(strsep(&words, " "), 'p') != NULL;
    for (char *word, *place; (word = strsep(&words, " \n")) && *word;) {
        step *s = &batch.steps[batch.step_count++];
        place = strsep(&word, ",");
        s->function = *place == 'm' ? NULL : *place == 'b' ? builtin : functions[atoi(place)], s->items = -1;
        while ((place = strsep(&word, ","))) {
            s->places[s->count++] = *place == '#' ? INDEX : *place == '*' ? ITEM : atoi(place);
            if (*place == '*') s->items = atoi(place + 1);
        }
    }
    char *line = NULL;
    for (size_t i = 0, room = 0; i < batch.count && getline(&line, &room, requests) > 0; i++) {
        nb_value values = read_items(&(char *){line});
        if (i == 0) batch.cases = allocate(batch.count * (batch.width = values.nb_count), sizeof values);
        memcpy(batch.cases + i * batch.width, values.nb_items, batch.width * sizeof values);
        free(values.nb_items);
    }
    free(line);
    flush_output();
    fflush(stdout);
    lseek(printed, 0, SEEK_SET);
    dup2(batch.is_printed ? printed : nowhere, STDOUT_FILENO);
}

void nb_serve(const nb_function *functions, nb_function builtin, void (*flush)(void)) {
    if (setjmp(to_main)) return;
    flush_output = flush;
    nb_write("\n@ready\n");
    char *line = NULL;
    for (size_t room = 0, first, calls; fflush(replies) == 0 && getline(&line, &room, requests) > 0;) {
        int once, is_shown;
        nb_value *slots[MOST_SLOTS];
        if (sscanf(line, "time %zu %zu %d %d", &first, &calls, &once, &is_shown) == 4) time_calls(first, calls, once, is_shown);
        else if (*line == 'l') load(strchr(line, ' ') + 1, functions, builtin);
        else for (size_t i = 0; i < batch.count; i++) run(batch.cases + i * batch.width, 0, batch.step_count, slots), answer(slots);
    }
    _exit(0);
}
