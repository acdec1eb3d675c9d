/* formatter.h: an output format of the command line, which turns a query's items into bytes. */
#ifndef GALAXLITE_SERIALIZE_FORMATTER_H
#define GALAXLITE_SERIALIZE_FORMATTER_H

#include "galaxlite/serialize/output.h"
#include "galaxlite/serialize/parameters.h"

typedef struct Formatter Formatter;
struct Formatter {
    /* The item may be freed after the call. `scratch` is rewound after it too. */
    bool (*write)(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err);

    /* After the last item, if all went well or it `ends_after_failure`. May be NULL. */
    bool (*end)(Formatter *formatter, Output *out, Error *err);

    /* Makes, in `arena`, a formatter for a worker's thread, whose bytes are written in input order and
     * whose `end` is not called. NULL, or a NULL result, when it must see every item itself. */
    Formatter *(*fork)(Formatter *formatter, Arena *arena);

    /* Of such a twin: called after its block's bytes have been written, one twin at a time, to hand the
     * original whatever the twin could not write itself. May be NULL. */
    bool (*join)(Formatter *twin, Output *out, Error *err);

    bool ends_after_failure;    /* It holds items back, which must not be lost with the later ones. */
    bool writes_plain_elements; /* As XML and a newline, so that the text of several can be spliced. */
};

/* A host's own JSON form for the nodes of a model. */
typedef struct NodeJson {
    const NodeModel *model;
    bool (*write)(Node node, Output *out, Arena *scratch, Error *err);
} NodeJson;

typedef enum LineStyle {
    LINES_DEFAULT, /* Nodes as XML, atomic values as text, maps and arrays as JSON. */
    LINES_XML,     /* The same, but atomic values are escaped as XML text. */
    LINES_TEXT,    /* Nodes as their string values. */
    LINES_JSON,    /* JSON Lines. A node that `nodes` does not cover is a string that holds its XML. */
} LineStyle;

/* An item per line. No character makes it fail. `nodes` may be NULL. */
Formatter *line_formatter(LineStyle style, const NodeJson *nodes, Arena *arena);

/* As JSON Lines writes it: a sequence that is not one item is null or an array. */
bool json_append_value(Seq value, const NodeJson *nodes, Output *out, Arena *scratch, Error *err);
void json_append_atomic(Buffer *out, const Item *item, Arena *scratch);

/* For when no format was asked for: the standard serialization if the prolog declares output options, or
 * else LINES_DEFAULT. NULL when the options are wrong. */
Formatter *default_formatter(const Program *program, const NodeJson *nodes, Arena *arena, Error *err);

#endif
