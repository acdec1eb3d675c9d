#include "galaxlite/serialize/serializer.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/serialize/methods.h"
#include "galaxlite/xdm/array.h"

struct Serializer {
    Writer writer;
    Arena scratch;
    bool has_items, follows_atomic;
};

static bool check_html_version(const Serialization *parameters, Error *err) {
    const Bytes version = parameters->html_version.data ? parameters->html_version : parameters->version;
    return !version.data || (version.length > 0 && version.data[0] >= '1' && version.data[0] <= '5') ||
           fail(err, "SESU0013", NO_SPAN, "HTML version \"%.*s\" is not supported", BYTES_ARG(version));
}

static bool append_declaration(const Serialization *parameters, Buffer *out, Error *err) {
    static const char *const standalone[] = {"", " standalone=\"yes\"", " standalone=\"no\""};
    const Bytes version = parameters->version.data ? parameters->version : BYTES("1.0");
    const bool is_1_0 = bytes_is(version, "1.0");
    if (!is_1_0 && !bytes_is(version, "1.1"))
        return fail(err, "SESU0013", NO_SPAN, "XML version \"%.*s\" is not supported", BYTES_ARG(version));
    if (is_1_0 && parameters->undeclare_prefixes)
        return fail(err, "SEPM0010", NO_SPAN, "undeclare-prefixes needs XML version 1.1");
    if (parameters->omit_xml_declaration)
        return (parameters->standalone == STANDALONE_OMIT &&
                (is_1_0 || !parameters->doctype_system.length)) ||
               fail(err, "SEPM0009", NO_SPAN, "these parameters need the XML declaration, which is omitted");
    buffer_printf(out, "<?xml version=\"%.*s\" encoding=\"%.*s\"%s?>", BYTES_ARG(version),
                  BYTES_ARG(parameters->encoding_name), standalone[parameters->standalone]);
    return true;
}

Serializer *serializer_start(const Serialization *parameters, Output *out, Error *err) {
    const bool is_xml = parameters->method == METHOD_XML || parameters->method == METHOD_XHTML;
    if ((is_xml && !append_declaration(parameters, &out->buffer, err)) ||
        (parameters->method == METHOD_HTML && !check_html_version(parameters, err)))
        return NULL;
    Serializer *serializer = memory_zeroed(sizeof *serializer);
    serializer->writer =
        (Writer){parameters, out, &serializer->scratch, .is_document = parameters->method <= METHOD_HTML,
                 .follows_markup = is_xml && !parameters->omit_xml_declaration};
    return serializer;
}

static bool write_text(Writer *writer, Bytes text, Error *err) {
    if (writer->is_document)
        return write_top_text(writer, text, err);
    return escape_append(&writer->out->buffer, text, ESCAPE_PLAIN, writer->parameters, err);
}

static bool write_node(Writer *writer, Node node, Error *err) {
    const NodeKind kind = node_kind(node);
    if (kind == NODE_ATTRIBUTE || kind == NODE_NAMESPACE)
        return fail(err, "SENR0001", NO_SPAN,
                    "an attribute or a namespace cannot be written outside an element");
    if (writer->is_document)
        return write_markup(writer, node, err);
    return kind == NODE_COMMENT || kind == NODE_PROCESSING_INSTRUCTION ||
           write_string_value(writer, node, err);
}

/* Sequence normalization, an item at a time. */
static bool add_normalized(Serializer *serializer, const Item *item, Error *err) {
    Writer *writer = &serializer->writer;
    if (type_is_callable(item->type)) {
        fail(err, "SENR0001", NO_SPAN, "a map or a function cannot be written as markup or text");
        return error_hint(err, "use the json or the adaptive output method");
    }
    const bool is_atomic = type_is_atomic(item->type);
    Bytes separator = writer->parameters->item_separator;
    if (!separator.data && is_atomic && serializer->follows_atomic)
        separator = BYTES(" ");
    if (serializer->has_items && !write_text(writer, separator, err))
        return false;
    serializer->has_items = true;
    serializer->follows_atomic = is_atomic;
    return is_atomic ? write_text(writer, atomic_text(item, writer->scratch), err)
                     : write_node(writer, item->node, err);
}

static bool add_by_method(Serializer *serializer, const Item *item, Error *err) {
    Writer *writer = &serializer->writer;
    const Serialization *parameters = writer->parameters;
    if (parameters->method != METHOD_JSON && parameters->method != METHOD_ADAPTIVE) {
        SeqBuilder flat = {0};
        array_flatten((Seq){item, 1}, &flat, writer->scratch);
        for (size_t i = 0; i < flat.count; i++)
            if (!add_normalized(serializer, &flat.items[i], err))
                return false;
        return true;
    }
    const bool is_first = !serializer->has_items;
    serializer->has_items = true;
    if (parameters->method == METHOD_JSON)
        return is_first
                   ? write_json(writer, (Seq){item, 1}, err)
                   : fail(err, "SERE0023", NO_SPAN, "a sequence of several items cannot be written as JSON");
    if (!is_first)
        buffer_append(&writer->out->buffer,
                      parameters->item_separator.data ? parameters->item_separator : BYTES("\n"));
    return write_adaptive(writer, item, err);
}

bool serializer_add(Serializer *serializer, const Item *item, Error *err) {
    const bool ok = add_by_method(serializer, item, err);
    arena_rewind(&serializer->scratch, 0);
    return ok && output_offer_flush(serializer->writer.out, err);
}

bool serializer_end(Serializer *serializer, Error *err) {
    return serializer->has_items || serializer->writer.parameters->method != METHOD_JSON ||
           write_json(&serializer->writer, EMPTY_SEQ, err);
}

void serializer_free(Serializer *serializer) {
    if (serializer)
        arena_free(&serializer->scratch);
    memory_free(serializer);
}

bool serialize_to_text(Seq items, const Serialization *parameters, Arena *arena, Bytes *text, Error *err) {
    Output out = {0};
    Serializer *serializer = serializer_start(parameters, &out, err);
    bool ok = serializer;
    for (size_t i = 0; ok && i < items.count; i++)
        ok = serializer_add(serializer, &items.items[i], err);
    ok = ok && serializer_end(serializer, err);
    serializer_free(serializer);
    *text = buffer_finish(&out.buffer, arena);
    return ok;
}
