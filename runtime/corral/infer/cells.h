/* cells.h: cutting delimited text into rows and cells. */
#ifndef CORRAL_INFER_CELLS_H
#define CORRAL_INFER_CELLS_H

#include "corral/infer/term.h"

typedef struct Dialect {
    char separator;     /* A blank stands for any run of blanks. */
    char quote, escape; /* 0 when quotes are data. */
} Dialect;

typedef struct Row {
    Bytes text;
    Column
        cells; /* As written, quotes included. There are none if a quote is not closed where a cell ends. */
} Row;

typedef struct Rows {
    Row *items;
    size_t count;
} Rows;

/* Up to `most` rows. Only CSV's own quotes let a row span lines. */
Rows rows_of(Learner *learner, Bytes text, Dialect dialect, size_t most);

Column cells_of(Learner *learner, Bytes row, Dialect dialect);

static inline bool cell_is_quoted(Bytes cell, Dialect dialect) {
    return dialect.quote && cell.length >= 2 && cell.data[0] == dialect.quote;
}

static inline Bytes cell_content(Bytes cell, Dialect dialect) {
    return cell_is_quoted(cell, dialect) ? bytes_slice(cell, 1, cell.length - 1) : cell;
}

Column lines_of(Learner *learner, Bytes text); /* Empty ones too. */

/* The length of the quoted string that starts the text, or BYTES_NOT_FOUND. */
size_t quoted_length(Bytes text, char escape);

#endif
