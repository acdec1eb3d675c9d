/* methods.h: the writers behind the output methods. What they put in `scratch` is garbage on return. */
#ifndef GALAXLITE_SERIALIZE_METHODS_H
#define GALAXLITE_SERIALIZE_METHODS_H

#include "galaxlite/serialize/formatter.h"

typedef struct Writer {
    const Serialization *parameters;
    Output *out;
    Arena *scratch;
    const NodeJson *node_json; /* Or NULL. */

    /* Of the markup written so far, outside any element. */
    bool is_document; /* It is to have a document type declaration, if one is called for. */
    bool has_element, has_text;
    bool follows_markup;
} Writer;

/* As XML, XHTML or HTML. An attribute or a namespace is written as in a start tag. */
bool write_markup(Writer *writer, Node node, Error *err);
bool write_top_text(Writer *writer, Bytes text, Error *err);

bool is_plain_xml(const Writer *writer, Node node);
bool write_plain_xml(Writer *writer, Node element, Error *err);

/* The string value, flushed as it goes. */
bool write_string_value(Writer *writer, Node node, Error *err);

bool write_json(Writer *writer, Seq value, Error *err);
bool write_adaptive(Writer *writer, const Item *item, Error *err);
void append_function_label(Buffer *out, const FunctionItem *function); /* fn:exists#1 */

/* Maps and arrays are written by recursion, which stops here. */
static inline bool check_nesting(uint32_t depth, Error *err) {
    enum { DEEPEST = 10000 };
    return depth <= DEEPEST ||
           fail(err, "XPDY0130", NO_SPAN, "maps and arrays are nested more than %d deep", DEEPEST);
}

static inline void append_line_break(Buffer *out, uint32_t depth) {
    char *line = buffer_reserve(out, 2 * (size_t)depth + 1);
    line[0] = '\n';
    memset(line + 1, ' ', 2 * (size_t)depth);
    out->length += 2 * (size_t)depth + 1;
}

#endif
