// Passes arguments to a user's C++ function, and reads its result, whatever their exact types.
#include <exception>
#include <iostream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "caller.h"

#define NB_TRAIT(name, test)                                           \
    template <class T, class = void> struct name : std::false_type {}; \
    template <class T> struct name<T, std::void_t<test>> : std::true_type {};

struct nb_anything {
    template <class T> operator T() const;
};
NB_TRAIT(nb_is_range, decltype(std::declval<T &>().begin()))
NB_TRAIT(nb_is_text, typename T::traits_type)
NB_TRAIT(nb_is_set, typename T::key_type)
NB_TRAIT(nb_is_map, typename T::mapped_type)
NB_TRAIT(nb_is_optional, decltype(std::declval<T &>().has_value()))
NB_TRAIT(nb_is_tuple, decltype(std::tuple_size<T>::value))
#define NB_COMMA ,
NB_TRAIT(nb_has_two, decltype(T{nb_anything() NB_COMMA nb_anything()}))
NB_TRAIT(nb_has_three, decltype(T{nb_anything() NB_COMMA nb_anything() NB_COMMA nb_anything()}))
NB_TRAIT(nb_has_four, decltype(T{nb_anything() NB_COMMA nb_anything() NB_COMMA nb_anything() NB_COMMA nb_anything()}))

// nb_fields is how many a pair, a tuple or a plain struct has, if that is 2 or 3.
template <class T> constexpr size_t nb_fields() {
    if constexpr (nb_is_tuple<T>::value) return std::tuple_size<T>::value;
    else if constexpr (!std::is_aggregate_v<T> || nb_has_four<T>::value) return 0;
    else return nb_has_three<T>::value ? 3 : nb_has_two<T>::value ? 2 : 0;
}

template <class T> void nb_put(const T &value) {
    if constexpr (std::is_same_v<T, bool>) {
        nb_write(value ? " T" : " F");
    } else if constexpr (std::is_integral_v<T>) {
        nb_write_number(static_cast<nb_number>(value));
    } else if constexpr (nb_is_text<T>::value) {
        nb_write_string('s', value.data(), value.size());
    } else if constexpr (nb_is_optional<T>::value) {
        value ? nb_put(*value) : nb_write(" N");
    } else if constexpr (nb_is_map<T>::value) {
        nb_write(" <");
        for (const auto &item : value) nb_put(item.first), nb_put(item.second);
        nb_write(" ]");
    } else if constexpr (nb_is_range<const T>::value) {
        nb_write(nb_is_set<T>::value ? " {" : " [");
        for (const typename T::value_type &item : value) nb_put(item);
        nb_write(" ]");
    } else if constexpr (nb_fields<T>() == 2) {
        const auto &[first, second] = value;
        nb_write(" ("), nb_put(first), nb_put(second), nb_write(" ]");
    } else if constexpr (nb_fields<T>() == 3) {
        const auto &[first, second, third] = value;
        nb_write(" ("), nb_put(first), nb_put(second), nb_put(third), nb_write(" ]");
    } else {
        nb_write_string('?', "an object", 9);
    }
}

template <class T> inline const char nb_type_of = 0;

// nb_own is for an object that is not shown.
template <class T> T &nb_own(nb_value *value, T *object) {
    nb_forget(value);
    value->nb_object = object, value->nb_type = &nb_type_of<T>;
    value->nb_drop = [](void *held) { delete static_cast<T *>(held); };
    return *object;
}

template <class T> std::decay_t<T> &nb_keep(nb_value *value, T &&result) {
    auto &kept = nb_own(value, new std::decay_t<T>(std::forward<T>(result)));
    value->nb_show = [](const void *held) { nb_put(*static_cast<const std::decay_t<T> *>(held)); };
    return kept;
}

template <class T> T nb_made(const nb_value *value) {
    if constexpr (std::is_arithmetic_v<T>) {
        return static_cast<T>(value->nb_number);
    } else if constexpr (nb_is_text<T>::value) {
        return T(value->nb_string, value->nb_count);
    } else if constexpr (sizeof(typename T::value_type) == 1) {
        return T(value->nb_string, value->nb_string + value->nb_count);
    } else {
        T list;
        for (size_t i = 0; i < value->nb_count; i++) list.insert(list.end(), nb_made<typename T::value_type>(&value->nb_items[i]));
        return list;
    }
}

// nb_as makes a string again if a function has changed its length, as one that counts from 1 does.
template <class T> T &nb_as(nb_value *value) {
    if (value->nb_type != &nb_type_of<T>) return nb_keep(value, nb_made<T>(value));
    T &kept = *static_cast<T *>(value->nb_object);
    if constexpr (nb_is_text<T>::value) {
        if (kept.size() != value->nb_count) kept = nb_made<T>(value);
    }
    return kept;
}

// An nb_earlier is another function's result, of the type that the parameter has.
struct nb_earlier {
    nb_value *value;
    template <class T> operator T &() const { return *static_cast<T *>(value->nb_object); }
};

// An nb_pointer takes on whatever const its parameter has.
struct nb_pointer {
    void *pointer;
    template <class T> operator T *() const { return static_cast<T *>(pointer); }
};

template <class Call> void nb_guarded(Call call) {
    try {
        call();
    } catch (const std::exception &error) {
        nb_throw((std::string("it throws: ") + error.what()).c_str());
    } catch (...) {
        nb_throw("it throws");
    }
}

static void nb_flush() { std::cout.flush(); }

static void nb_builtin(nb_value **given, nb_value *nb_result) {
    NB_NUMBER('i', nb_as<std::string>(given[0]).find(nb_as<std::string>(given[1])));
}
