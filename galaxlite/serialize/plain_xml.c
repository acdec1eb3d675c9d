/* plain_xml.c: a quick way to what markup.c would write in the commonest case: an element of a compact tree
 * with no namespaces, as XML with no parameters. */
#include "galaxlite/serialize/methods.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/xdm/compact.h"

bool is_plain_xml(const Writer *writer, Node node) {
    if (writer->parameters != &forgiving_serialization || node.tree->model != &compact_model)
        return false;
    const CompactTree *tree = compact_of(node);
    return tree->binding_count == 0 && tag_kind(tree->entries[node.index].tag) == NODE_ELEMENT;
}

/* The one prefix that needs no binding is xml. */
static inline void append_name(Buffer *out, Bytes before, const QName *name, Bytes after) {
    buffer_append(out, before);
    if (name->prefix.length)
        buffer_append(out, BYTES("xml:"));
    buffer_append(out, name->local);
    buffer_append(out, after);
}

/* Returns the entry after the attributes. */
static uint32_t append_start_tag(const CompactTree *tree, uint32_t element, Buffer *out) {
    append_name(out, BYTES("<"), compact_name(tree, tree->entries[element].tag), BYTES(""));
    uint32_t index = element + 1;
    for (; tag_kind(tree->entries[index].tag) == NODE_ATTRIBUTE; index++) {
        append_name(out, BYTES(" "), compact_name(tree, tree->entries[index].tag), BYTES("=\""));
        escape_append(out, compact_text(tree, index), ESCAPE_ATTRIBUTE, &forgiving_serialization, NULL);
        buffer_append_char(out, '"');
    }
    if (index == tree->entries[element].end)
        buffer_append_char(out, '/');
    buffer_append_char(out, '>');
    return index;
}

bool write_plain_xml(Writer *writer, Node element, Error *err) {
    const CompactTree *tree = compact_of(element);
    const Entry *entries = tree->entries;
    Buffer *out = &writer->out->buffer;
    const uint32_t top = (uint32_t)element.index;
    for (uint32_t index = top; index < entries[top].end;) {
        const uint32_t current = index++;
        const NodeKind kind = tag_kind(entries[current].tag);
        if (kind == NODE_ELEMENT)
            index = append_start_tag(tree, current, out);
        else if (kind == NODE_TEXT)
            escape_append(out, compact_text(tree, current), ESCAPE_CONTENT, &forgiving_serialization, NULL);
        else if (!write_markup(writer, (Node){element.tree, .index = current}, err))
            return false;
        for (uint32_t last = current; last != top && entries[entries[last].parent].end == index;) {
            last = entries[last].parent;
            append_name(out, BYTES("</"), compact_name(tree, entries[last].tag), BYTES(">"));
        }
        if (!output_offer_flush(writer->out, err))
            return false;
    }
    return true;
}
