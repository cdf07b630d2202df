/* What the caller and the wrappers of a user's functions share. The two are compiled apart, so that neither's
 * names or macros reach the other. The names here are ones that no such macro is likely to change. */
#include <stddef.h>

typedef long long nb_number;

typedef struct nb_value {
    char nb_tag; /* i, s or [ as it was sent; a result is N, i, b, c for characters, p for numbers, or ? */
    nb_number nb_number;
    char *nb_string; /* ends in NUL, and has no byte to spare */
    size_t nb_count; /* of its bytes or its items */
    struct nb_value *nb_items;

    void *nb_object;     /* what a parameter made of it, or the result */
    size_t nb_item_size; /* if that is an array of numbers */
    const void *nb_type; /* if it is a C++ object, which has the next two */
    void (*nb_drop)(void *nb_object);
    void (*nb_show)(const void *nb_object);
} nb_value;

typedef void (*nb_function)(nb_value **nb_arguments, nb_value *nb_result);

#ifdef __cplusplus
extern "C" {
#endif
void *nb_numbers(nb_value *nb_list, size_t nb_item_size);
char **nb_strings(nb_value *nb_list);
void nb_forget(nb_value *nb_held);
void nb_write(const char *nb_word);
void nb_write_number(nb_number nb_written);
void nb_write_string(char nb_mark, const char *nb_bytes, size_t nb_count);
void nb_throw(const char *nb_message);

/* nb_serve returns only in a copy of the process that is to run main. */
void nb_serve(const nb_function *nb_functions, nb_function nb_builtin, void (*nb_flush)(void));
#ifdef __cplusplus
}
#endif

#define NB_NUMBER(tag, call) (nb_result->nb_number = (nb_number)(call), nb_result->nb_tag = (tag))
#define NB_POINTER(tag, size, call) (nb_result->nb_object = (void *)(call), nb_result->nb_item_size = (size), nb_result->nb_tag = (tag))
