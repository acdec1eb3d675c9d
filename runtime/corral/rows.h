/* rows.h: making the maps that the output formats write as rows. */
#ifndef CORRAL_ROWS_H
#define CORRAL_ROWS_H

#include "galaxlite/xdm/map.h"

/* It starts with only its arena set, and borrows the names and the values. */
typedef struct Row {
    Arena *arena;
    MapBuilder cells;
} Row;

void row_put_sequence(Row *row, const char *name, Seq value);
void row_put(Row *row, const char *name, Item value);
void row_put_text(Row *row, const char *name, Bytes text); /* It need not be valid UTF-8. */
Item row_item(const Row *row);

#endif
