#include "galaxlite/serialize/formatter.h"

#include "base/utf8.h"
#include "galaxlite/serialize/methods.h"
#include "galaxlite/serialize/serializer.h"

typedef struct LineFormatter {
    Formatter formatter;
    LineStyle style;
    const NodeJson *nodes;
} LineFormatter;

static bool write_in_style(Writer *writer, LineStyle style, const Item *item, Error *err) {
    if (style == LINES_JSON || item->type == TYPE_MAP || item->type == TYPE_ARRAY)
        return write_json(writer, (Seq){item, 1}, err);
    if (item->type == TYPE_NODE)
        return style == LINES_TEXT ? write_string_value(writer, item->node, err)
                                   : write_markup(writer, item->node, err);
    if (item->type == TYPE_FUNCTION)
        append_function_label(&writer->out->buffer, item->function);
    else if (!type_is_textual(item->type))
        atomic_append(&writer->out->buffer, item);
    else if (style == LINES_XML)
        return write_top_text(writer, item->text, err);
    else
        output_append_text(writer->out, item->text);
    return true;
}

static bool write_line(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    const LineFormatter *lines = (const LineFormatter *)formatter;
    if (!write_in_style(&(Writer){&forgiving_serialization, out, scratch, lines->nodes}, lines->style, item,
                        err))
        return false;
    buffer_append_char(&out->buffer, '\n');
    return true;
}

static Formatter *share(Formatter *formatter, Arena *arena) {
    (void)arena;
    return formatter;
}

Formatter *line_formatter(LineStyle style, const NodeJson *nodes, Arena *arena) {
    LineFormatter *lines = ARENA_NEW(arena, LineFormatter);
    *lines = (LineFormatter){{.write = write_line,
                              .fork = share,
                              .writes_plain_elements = style == LINES_DEFAULT || style == LINES_XML},
                             style,
                             nodes};
    return &lines->formatter;
}

/* The serializer writes UTF-8 to `encoded`, which passes it on in the encoding that was asked for. */
typedef struct StandardFormatter {
    Formatter formatter;
    Output encoded, *destination;
    Serialization parameters;
    Serializer *serializer;
} StandardFormatter;

static void append_code_unit(Buffer *out, uint32_t unit) {
    buffer_append(out, (Bytes){(const char[]){(char)(unit >> 8), (char)unit}, 2});
}

static void append_encoded(Buffer *out, Bytes text, Encoding encoding) {
    for (size_t at = 0; at < text.length;) {
        const uint32_t character = utf8_next(text, &at);
        if (encoding != ENCODING_UTF16) {
            buffer_append_char(out, (char)character);
        } else if (character <= 0xFFFF) {
            append_code_unit(out, character);
        } else {
            append_code_unit(out, 0xD7C0 + (character >> 10));
            append_code_unit(out, 0xDC00 + (character & 0x3FF));
        }
    }
}

static bool pass_on(Output *encoded, Error *err) {
    const StandardFormatter *standard =
        (const void *)((char *)encoded - offsetof(StandardFormatter, encoded));
    Output *destination = standard->destination;
    if (standard->parameters.encoding == ENCODING_UTF8 || destination->is_terminal)
        output_append_text(destination, buffer_bytes(&encoded->buffer));
    else
        append_encoded(&destination->buffer, buffer_bytes(&encoded->buffer), standard->parameters.encoding);
    encoded->buffer.length = 0;
    return output_offer_flush(destination, err);
}

static bool write_standard(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    (void)scratch;
    StandardFormatter *standard = (StandardFormatter *)formatter;
    standard->destination = out;
    return serializer_add(standard->serializer, item, err) && pass_on(&standard->encoded, err);
}

static bool end_standard(Formatter *formatter, Output *out, Error *err) {
    StandardFormatter *standard = (StandardFormatter *)formatter;
    standard->destination = out;
    if (!serializer_end(standard->serializer, err))
        return false;
    if (standard->parameters.method != METHOD_TEXT)
        buffer_append_char(&standard->encoded.buffer, '\n');
    return pass_on(&standard->encoded, err);
}

static void free_standard(void *resource) {
    StandardFormatter *standard = resource;
    serializer_free(standard->serializer);
    buffer_free(&standard->encoded.buffer);
}

Formatter *default_formatter(const Program *program, const NodeJson *nodes, Arena *arena, Error *err) {
    if (program->output_option_count == 0)
        return line_formatter(LINES_DEFAULT, nodes, arena);
    StandardFormatter *standard = ARENA_NEW(arena, StandardFormatter);
    *standard = (StandardFormatter){{write_standard, end_standard}, {.flush = pass_on}};
    arena_defer(arena, free_standard, standard);
    Serialization *parameters = &standard->parameters;
    if (!serialization_from_prolog(parameters, program, arena, err))
        return NULL;
    parameters->replaces_characters = true;
    if (parameters->encoding == ENCODING_UTF16 ||
        (parameters->encoding == ENCODING_UTF8 && parameters->byte_order_mark))
        utf8_append(&standard->encoded.buffer, 0xFEFF);
    standard->serializer = serializer_start(parameters, &standard->encoded, err);
    if (!standard->serializer)
        error_locate(err, program->output_options[0].span);
    return standard->serializer ? &standard->formatter : NULL;
}
