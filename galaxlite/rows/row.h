/* row.h: an item flattened into named cells. Nested names are joined with dots, and a list is one cell
 * of JSON. */
#ifndef GALAXLITE_ROWS_ROW_H
#define GALAXLITE_ROWS_ROW_H

#include "galaxlite/serialize/formatter.h"

typedef struct Cell {
    Bytes name;
    bool has_value;
    Item value; /* Atomic. */
} Cell;

typedef struct NodeForms NodeForms;

/* Its owner frees `cells`, and may reuse them for the next row. */
typedef struct Row {
    Cell *cells;
    size_t count, capacity;
    Arena *scratch;         /* Holds the names and values that the item does not. */
    const NodeForms *nodes; /* Or NULL. */
} Row;

/* The name of the item itself, whose parts then go by their own names. */
#define WHOLE_ROW ((Bytes){0})

/* How a host's own nodes are written. */
struct NodeForms {
    NodeJson json;
    bool (*add_cells)(Row *row, Bytes name, Node node, Error *err);

    /* In copies of them: the element that only wraps a value, and the one that stands for a missing value. */
    Bytes value_name, fault_name;
};

void row_grow(Row *row);

/* The new cell has no value yet. */
static inline Cell *row_add_cell(Row *row, Bytes name) {
    if (row->count == row->capacity)
        row_grow(row);
    Cell *cell = &row->cells[row->count++];
    cell->name = name.data ? name : BYTES("value");
    cell->has_value = false;
    return cell;
}

static inline void row_add_atomic(Row *row, Bytes name, Item value) {
    Cell *cell = row_add_cell(row, name);
    cell->has_value = true;
    cell->value = value;
}

Bytes row_joined_name(const Row *row, Bytes outer, Bytes inner);

static inline Bytes row_nested_name(const Row *row, Bytes outer, Bytes inner) {
    inner = inner.data ? inner : BYTES("");
    return outer.data ? row_joined_name(row, outer, inner) : inner;
}

bool row_add_item(Row *row, Bytes name, const Item *item, Error *err);

#endif
