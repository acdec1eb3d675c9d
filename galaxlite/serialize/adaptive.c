/* adaptive.c: the adaptive output method, which writes any item much as a query would spell it. */
#include "galaxlite/serialize/methods.h"

#include "base/floating.h"
#include "galaxlite/exec/eval.h"
#include "galaxlite/serialize/escape.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

#include <math.h>
#include <stdio.h>

static bool write_item(Writer *writer, const Item *item, uint32_t depth, Error *err);

void append_function_label(Buffer *out, const FunctionItem *function) {
    static const struct {
        const char *prefix, *uri;
    } known[] = {{"fn", NAMESPACE_FN},
                 {"math", NAMESPACE_MATH},
                 {"map", NAMESPACE_MAP},
                 {"array", NAMESPACE_ARRAY},
                 {"xs", NAMESPACE_XS}};
    const QName *name = function->name;
    size_t i = 0;
    while (name && i < COUNT_OF(known) && !bytes_is(name->uri, known[i].uri))
        i++;
    if (!name)
        buffer_append_text(out, "(anonymous-function)");
    else if (i < COUNT_OF(known))
        buffer_printf(out, "%s:%.*s", known[i].prefix, BYTES_ARG(name->local));
    else
        buffer_printf(out, "Q{%.*s}%.*s", BYTES_ARG(name->uri), BYTES_ARG(name->local));
    buffer_printf(out, "#%u", function->signature->arity);
}

static bool write_string(const Writer *writer, Bytes text, Error *err) {
    Buffer *out = &writer->out->buffer;
    buffer_append_char(out, '"');
    for (size_t quote; (quote = bytes_find(text, BYTES("\""))) != BYTES_NOT_FOUND;
         text = bytes_from(text, quote + 1)) {
        if (!escape_append(out, bytes_slice(text, 0, quote), ESCAPE_PLAIN, writer->parameters, err))
            return false;
        buffer_append_text(out, "\"\"");
    }
    const bool ok = escape_append(out, text, ESCAPE_PLAIN, writer->parameters, err);
    buffer_append_char(out, '"');
    return ok;
}

/* Always with an exponent, so that it reads back as a double: 1.0e0. */
static void append_double(Buffer *out, double value) {
    if (!isfinite(value)) {
        double_append(out, value);
        return;
    }
    Scientific number = value == 0 ? (Scientific){0} : double_shortest(value);
    for (; number.digits && number.digits % 10 == 0; number.digits /= 10)
        number.exponent++;
    char digits[24];
    const int count = snprintf(digits, sizeof digits, "%llu", (unsigned long long)number.digits);
    buffer_printf(out, "%s%c.%se%d", signbit(value) ? "-" : "", digits[0], count > 1 ? digits + 1 : "0",
                  number.exponent + count - 1);
}

static bool write_atomic(const Writer *writer, const Item *item, Error *err) {
    Buffer *out = &writer->out->buffer;
    if (type_is_textual(item->type))
        return write_string(writer, item->text, err);
    if (item->type == TYPE_BOOLEAN) {
        buffer_append_text(out, item->boolean ? "true()" : "false()");
    } else if (item->type == TYPE_DOUBLE) {
        append_double(out, item->real);
    } else if (type_is_decimal(item->type)) {
        atomic_append(out, item);
    } else if (item->type == TYPE_QNAME) {
        buffer_printf(out, "Q{%.*s}%.*s", BYTES_ARG(item->qname->uri), BYTES_ARG(item->qname->local));
    } else {
        const ItemType primitive = type_is_duration(item->type)         ? TYPE_DURATION
                                   : item->type == TYPE_DATE_TIME_STAMP ? TYPE_DATE_TIME
                                                                        : item->type;
        const Bytes text = atomic_text(item, writer->scratch);
        buffer_printf(out, "%s(\"%.*s\")", type_name(primitive), BYTES_ARG(text));
    }
    return true;
}

static bool write_sequence(Writer *writer, Seq value, uint32_t depth, Error *err) {
    Buffer *out = &writer->out->buffer;
    buffer_append_text(out, value.count == 1 ? "" : "(");
    for (size_t i = 0; i < value.count; i++) {
        buffer_append_text(out, i ? "," : "");
        if (!write_item(writer, &value.items[i], depth + 1, err))
            return false;
    }
    buffer_append_text(out, value.count == 1 ? "" : ")");
    return output_offer_flush(writer->out, err);
}

static bool write_array(Writer *writer, const Array *array, uint32_t depth, Error *err) {
    Buffer *out = &writer->out->buffer;
    buffer_append_char(out, '[');
    for (size_t i = 0; i < array->count; i++) {
        buffer_append_text(out, i ? "," : "");
        if (!write_sequence(writer, array->members[i], depth, err))
            return false;
    }
    buffer_append_char(out, ']');
    return true;
}

static bool write_map(Writer *writer, const Map *map, uint32_t depth, Error *err) {
    Buffer *out = &writer->out->buffer;
    const MapEntry *entries = map_entries(map, writer->scratch);
    buffer_append_text(out, "map{");
    for (size_t i = 0; i < map_size(map); i++) {
        buffer_append_text(out, i ? "," : "");
        if (!write_atomic(writer, &entries[i].key, err))
            return false;
        buffer_append_char(out, ':');
        if (!write_sequence(writer, entries[i].value, depth, err))
            return false;
    }
    buffer_append_char(out, '}');
    return true;
}

static bool write_item(Writer *writer, const Item *item, uint32_t depth, Error *err) {
    switch (item->type) {
    case TYPE_MAP:
        return check_nesting(depth, err) && write_map(writer, item->map, depth, err);
    case TYPE_ARRAY:
        return check_nesting(depth, err) && write_array(writer, item->array, depth, err);
    case TYPE_NODE:
        writer->follows_markup = false;
        return write_markup(writer, item->node, err);
    case TYPE_FUNCTION:
        append_function_label(&writer->out->buffer, item->function);
        return true;
    default:
        return write_atomic(writer, item, err);
    }
}

bool write_adaptive(Writer *writer, const Item *item, Error *err) { return write_item(writer, item, 0, err); }
