// Passes arguments to a user's C++ function, and reads its result, whatever their exact types.
#include <exception>
#include <iostream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "call.h"

// nb_string makes the string again if a function has changed its length, as one that counts from 1 does.
inline std::string &nb_string(nb_text *text) {
    if (!text->object) text->object = new std::string(text->string, text->size);
    std::string &made = *static_cast<std::string *>(text->object);
    if (made.size() != text->size) made.assign(text->string, text->size);
    return made;
}

template <class T, class = void> struct nb_is_range : std::false_type {};
template <class T> struct nb_is_range<T, std::void_t<decltype(std::declval<T &>().begin())>> : std::true_type {};
template <class T, class = void> struct nb_is_optional : std::false_type {};
template <class T> struct nb_is_optional<T, std::void_t<decltype(std::declval<T &>().has_value())>> : std::true_type {};

template <class T> void nb_put(nb_numbers *result, const T &value) {
    if constexpr (std::is_same_v<T, bool>) {
        nb_add(result, value ? 1 : -1);
    } else if constexpr (std::is_integral_v<T>) {
        nb_add(result, static_cast<nb_number>(value));
    } else if constexpr (std::is_same_v<T, std::string>) {
        nb_add_digits(result, value.c_str());
    } else if constexpr (nb_is_optional<T>::value) {
        if (value) nb_put(result, *value);
    } else if constexpr (nb_is_range<T>::value) {
        for (const auto &item : value) nb_put(result, item);
    } else {
        nb_put(result, value.first);
    }
}

extern "C" void nb_flush(void) { std::cout.flush(); }
extern "C" void nb_discard(void *object) { delete static_cast<std::string *>(object); }
