/* text.c: the text output method, for a node of any model. */
#include "galaxlite/serialize/methods.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/xdm/walk.h"

typedef struct TextWalk {
    NodeVisitor visitor;
    const Writer *writer;
    NodeKind wanted;
} TextWalk;

static bool enter(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    const TextWalk *walk = (const TextWalk *)visitor;
    const Serialization *parameters = walk->writer->parameters;
    Output *out = walk->writer->out;
    if (kind != walk->wanted)
        return true;
    Bytes text;
    if (!node_string_value(node, arena, &text, err))
        return false;
    if (parameters == &forgiving_serialization)
        output_append_text(out, text);
    else if (!escape_append(&out->buffer, text, ESCAPE_PLAIN, parameters, err))
        return false;
    return output_offer_flush(out, err);
}

bool write_string_value(Writer *writer, Node node, Error *err) {
    const NodeKind kind = node_kind(node);
    TextWalk walk = {{enter}, writer, kind == NODE_DOCUMENT || kind == NODE_ELEMENT ? NODE_TEXT : kind};
    return node_walk(node, &walk.visitor, writer->scratch, err);
}
