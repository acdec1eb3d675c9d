/* columns.h: the names that rows have brought, in the order in which they first came. */
#ifndef GALAXLITE_ROWS_COLUMNS_H
#define GALAXLITE_ROWS_COLUMNS_H

#include "galaxlite/rows/row.h"

typedef struct Column {
    Bytes name;
    bool has_value; /* In some row. */
} Column;

/* It starts zeroed, and its owner frees the arena. */
typedef struct Columns {
    Arena arena;
    Column *list;
    size_t count;
    const Map *places; /* From names to positions in the list. */
} Columns;

/* Whether the row has a cell for each column, in order, and no other. */
static inline bool columns_match(const Columns *columns, const Row *row) {
    if (row->count != columns->count)
        return false;
    for (size_t i = 0; i < row->count; i++)
        if (!bytes_equal(row->cells[i].name, columns->list[i].name))
            return false;
    return true;
}

/* In these two, a name that comes again within the row gains a number: a, a_2, a_3. */
void columns_learn(Columns *columns, Row *row);

/* A cell for each column, in the row's scratch. NULL if a cell with a value has no column; it is then
 * `*stray`. */
const Cell *columns_arrange(const Columns *columns, Row *row, const Cell **stray);

/* Forgets each column that only stood for the absence of nested ones, as `a` beside `a.b`. */
void columns_drop_placeholders(Columns *columns);

const Cell *columns_heading(const Columns *columns, Arena *arena); /* The names, as a row. */

#endif
