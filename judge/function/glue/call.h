/* What the runner and the calls of a user's functions share. The two are compiled apart, so that neither's
 * names or macros reach the other. The types here have names that no such macro is likely to change. */
#include <stddef.h>

typedef long long nb_number;
typedef int nb_int;

typedef struct {
    char *string; /* ends in NUL, and has no byte to spare */
    size_t size;
    void *object; /* its std::string, once that is made */
} nb_text;

/* A list is a call's result, and the table that a later call may be given. */
typedef struct {
    nb_number *numbers;
    size_t count, room;
    void *pointer; /* that the call returned, if it did so */
} nb_numbers;

typedef struct {
    const char *name; /* its function's number and its roles */
    void (*call)(nb_text *text, nb_text *pattern, const nb_numbers *table, nb_numbers *result);
} nb_call;

#ifdef __cplusplus
extern "C" {
#endif
void nb_add(nb_numbers *list, nb_number number);
void nb_add_digits(nb_numbers *list, const char *text);
void *nb_zeros(size_t count, size_t size);
void nb_free(void *memory);
void nb_report(const char *exception);

extern const nb_call nb_calls[]; /* the last has no name */
void nb_flush(void);
void nb_discard(void *object);
#ifdef __cplusplus
}
#endif
