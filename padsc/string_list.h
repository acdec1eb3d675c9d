/* string_list.h: a borrowed list of C strings. */
#ifndef PADSC_STRING_LIST_H
#define PADSC_STRING_LIST_H

#include <stddef.h>

typedef struct Strings {
    const char **items;
    size_t count;
} Strings;

#endif
