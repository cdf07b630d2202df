/* Serves the functions of a user's C or C++ file. binding.go describes the arguments and a binding. */
#define NB_CONVERTS
#include "needlebench.h"

#include <ctype.h>
#include <fcntl.h>
#include <libgen.h>

#include "call.h"

static const char *binding;
static FILE *printed; /* takes the place of standard output, while that is wanted */

/* A leak is no wrong answer. A failed assertion should say where it was. */
const char *__asan_default_options(void) { return "detect_leaks=0:handle_abort=1:handle_sigill=1:alloc_dealloc_mismatch=0"; }

void *nb_zeros(size_t count, size_t size) { return nb_allocate(count, size); }
void nb_free(void *memory) { free(memory); }
void nb_report(const char *exception) { nb_fail(exception); }

void nb_add(nb_numbers *list, nb_number number) {
    if (list->count == list->room) {
        list->room = 2 * list->room + 16;
        list->numbers = realloc(list->numbers, list->room * sizeof *list->numbers);
        if (!list->numbers) nb_fail("out of memory");
    }
    list->numbers[list->count++] = number;
}

void nb_add_digits(nb_numbers *list, const char *text) {
    for (char *at = (char *)text; *at;) {
        int is_minus_one = at[0] == '-' && at[1] == '1' && !isalnum((unsigned char)at[2]);
        if (is_minus_one || isdigit((unsigned char)*at)) nb_add(list, strtoll(at, &at, 10));
        else at++;
    }
}

static void *nb_convert(nb_bytes bytes) {
    nb_text *text = nb_allocate(1, sizeof *text);
    text->string = memcpy(nb_allocate(bytes.size + 1, 1), bytes.data, bytes.size);
    text->size = bytes.size;
    return text;
}

static void nb_unconvert(void *converted) {
    nb_text *text = converted;
    nb_discard(text->object);
    free(text->string);
    free(text);
}

struct nb_matcher {
    const nb_call *call, *setup;
    int is_printed, is_table;
    nb_text *pattern;
    nb_numbers table, result;
};

/* find_call takes a part of a binding, which goes on after the call's name. */
static const nb_call *find_call(const char *part) {
    for (const nb_call *call = nb_calls; call->name; call++) {
        if (!strncmp(part, call->name, strlen(call->name))) return call;
    }
    return NULL;
}

static nb_matcher *nb_compile(nb_job *job) {
    const char *spec = job->op_name[0] == '=' ? job->op_name + 1 : binding, *second = strchr(spec, '/');
    nb_matcher *m = nb_allocate(1, sizeof *m);
    m->pattern = job->patterns[0].converted;
    m->call = find_call(spec);
    m->setup = second ? find_call(second + 1) : NULL;
    if (!m->call || (second && !m->setup)) {
        job->unsupported = "such a call does not compile";
        return m;
    }
    for (const char *flag = spec + strlen(m->call->name); *flag && *flag != '/'; flag++) {
        m->is_printed |= *flag == 'p';
        m->is_table |= *flag == 't'; /* which is made of the text, so that one request can carry many */
    }

    static int nowhere;
    if (!printed) {
        printed = tmpfile();
        nowhere = open("/dev/null", O_WRONLY);
    }
    nb_flush();
    fflush(stdout);
    dup2(m->is_printed ? fileno(printed) : nowhere, STDOUT_FILENO);
    return m;
}

/* take_printed returns what has been printed since it was last called. */
static char *take_printed(void) {
    nb_flush();
    fflush(stdout);
    off_t size = lseek(STDOUT_FILENO, 0, SEEK_CUR);
    char *text = nb_allocate(size + 1, 1);
    if (size > 0 && pread(STDOUT_FILENO, text, size, 0) != size) nb_fail("cannot read what it printed");
    for (off_t i = 0; i < size; i++) text[i] = text[i] ? text[i] : ' ';
    lseek(STDOUT_FILENO, 0, SEEK_SET);
    return text;
}

static void nb_search(nb_matcher *m, nb_bytes bytes, nb_result *result) {
    nb_text *text = bytes.converted;
    m->table.count = m->result.count = 0;
    if (m->setup) m->setup->call(text, m->pattern, NULL, &m->table);
    if (m->setup && m->is_printed) free(take_printed());
    m->call->call(text, m->is_table ? text : m->pattern, &m->table, &m->result);
    if (m->is_printed) {
        char *output = take_printed();
        m->result.count = 0;
        nb_add_digits(&m->result, output);
        free(output);
    }
    for (size_t i = 0; i < m->result.count; i++) nb_put(result, m->result.numbers[i]);
}

static void nb_release(nb_matcher *m) {
    free(m->table.numbers);
    free(m->result.numbers);
    free(m);
}

int main(int count, char **arguments) {
    if (count != 5 || chdir(dirname(arguments[1])) != 0) nb_fail("it has no folder to work in");
    binding = arguments[3];
    return nb_serve(arguments[4]);
}
