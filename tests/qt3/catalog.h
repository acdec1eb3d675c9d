/* catalog.h: the cases of the W3C suite, as elements of its catalog files. A broken catalog ends the program.
 */
#ifndef TESTS_QT3_CATALOG_H
#define TESTS_QT3_CATALOG_H

#include "galaxlite/xdm/node.h"

typedef struct Case {
    const char *set_name, *name;
    Node catalog, set, element;
} Case;

/* The cases whose name or whose set's name matches one of the shell patterns; all, if there are none. */
size_t catalog_read(const char *directory, char *const *patterns, size_t pattern_count, Arena *arena,
                    Case **cases);

/* Why the case does not apply to us, or NULL. */
const char *case_unmet_dependency(const Case *test, Arena *arena);

bool case_environment(const Case *test, Arena *arena, Node *environment); /* False when it has none. */

Seq children_named(Node parent, const char *local, Arena *arena);       /* With NULL, all child elements. */
const char *attribute_of(Node element, const char *name, Arena *arena); /* Or NULL. */
const char *file_of(Node element, Arena *arena);                        /* The path in `file`, or NULL. */
Bytes content_of(Node element, Arena *arena); /* The text of that file, or else of the element. */

#endif
