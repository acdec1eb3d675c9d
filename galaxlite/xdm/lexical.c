#include "galaxlite/xdm/lexical.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "galaxlite/xdm/binary.h"
#include "galaxlite/xdm/temporal.h"

bool fail_invalid_value(Bytes text, ItemType type, Error *err) {
    enum { MOST_SHOWN = 100 };
    size_t shown = text.length < MOST_SHOWN ? text.length : MOST_SHOWN;
    while (shown < text.length && utf8_is_continuation(text.data[shown]))
        shown++;
    return fail(err, "FORG0001", NO_SPAN, "\"%.*s%s\" is not a valid %s",
                BYTES_ARG(bytes_slice(text, 0, shown)), shown < text.length ? "..." : "", type_name(type));
}

Bytes collapse_space(Bytes text, Arena *arena) {
    text = bytes_trim(text);
    size_t length = 0;
    while (length < text.length && (!ascii_is_space(text.data[length]) ||
                                    (text.data[length] == ' ' && !ascii_is_space(text.data[length + 1]))))
        length++;
    if (length == text.length)
        return text;
    char *collapsed = arena_copy(arena, text.data, text.length);
    for (size_t i = length; i < text.length; i++) {
        if (!ascii_is_space(text.data[i]))
            collapsed[length++] = text.data[i];
        else if (collapsed[length - 1] != ' ')
            collapsed[length++] = ' ';
    }
    return (Bytes){collapsed, length};
}

static Bytes replace_space(Bytes text, Arena *arena) {
    char *replaced = arena_alloc(arena, text.length);
    for (size_t i = 0; i < text.length; i++)
        replaced[i] = (char)(ascii_is_space(text.data[i]) ? ' ' : text.data[i]);
    return (Bytes){replaced, text.length};
}

static bool is_language(Bytes text) {
    size_t part_begin = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '-' && i > part_begin)
            part_begin = i + 1;
        else if (i - part_begin >= 8 || !(part_begin ? ascii_is_alphanumeric(c) : ascii_is_letter(c)))
            return false;
    }
    return part_begin < text.length;
}

static bool parse_textual(Bytes text, ItemType type, Arena *arena, Bytes *value) {
    *value = type == TYPE_STRING || type == TYPE_UNTYPED_ATOMIC ? text
             : type == TYPE_NORMALIZED_STRING                   ? replace_space(text, arena)
                                                                : collapse_space(text, arena);
    switch (type) {
    case TYPE_LANGUAGE:
        return is_language(*value);
    case TYPE_NMTOKEN:
        return is_name_token(*value);
    case TYPE_NAME:
        return is_xml_name(*value);
    default:
        return type < TYPE_NCNAME || is_ncname(*value);
    }
}

static bool parse_decimal(Bytes text, ItemType type, Item *value, Error *err) {
    Decimal number;
    const bool is_integer = type != TYPE_DECIMAL;
    const DecimalParse outcome = decimal_parse(text, &number);
    if (outcome == DECIMAL_MALFORMED || (is_integer && memchr(text.data, '.', text.length)))
        return fail_invalid_value(text, type, err);
    if (outcome == DECIMAL_TOO_LARGE)
        return fail(err, is_integer ? "FOCA0003" : "FOCA0001", NO_SPAN, "too large for %s: %.*s",
                    type_name(type), BYTES_ARG(text));
    value->integer = number.coefficient;
    value->scale = number.scale;
    return true;
}

static bool parse_float(Bytes text, double *value) {
    float single;
    if (!float_parse(text, &single))
        return false;
    *value = single;
    return true;
}

static bool parse_boolean(Bytes text, bool *value) {
    *value = bytes_is(text, "true") || bytes_is(text, "1");
    return *value || bytes_is(text, "false") || bytes_is(text, "0");
}

static bool parse_qname(Bytes text, const NamespaceScope *namespaces, Arena *arena, Item *value, Error *err) {
    QName *name = ARENA_NEW(arena, QName);
    value->qname = name;
    if (!split_lexical_qname(text, &name->prefix, &name->local))
        return fail_invalid_value(text, TYPE_QNAME, err);
    return namespace_resolve(namespaces, name->prefix, &name->uri) ||
           fail(err, "FONS0004", NO_SPAN, "the prefix \"%.*s\" is not declared", BYTES_ARG(name->prefix));
}

bool lexical_parse(Bytes text, ItemType type, const NamespaceScope *namespaces, Arena *arena, Item *value,
                   Error *err) {
    *value = (Item){.type = type};
    if (type_is_textual(type))
        return parse_textual(text, type, arena, &value->text) || fail_invalid_value(text, type, err);
    text = bytes_trim(text);
    if (type_is_decimal(type))
        return parse_decimal(text, type, value, err);
    if (type_is_temporal(type))
        return temporal_parse(text, type, &value->time, err);
    if (type_is_duration(type))
        return duration_parse(text, type, &value->duration, err);
    if (type == TYPE_QNAME)
        return parse_qname(text, namespaces, arena, value, err);
    const bool is_valid = (type == TYPE_DOUBLE && double_parse(text, &value->real)) ||
                          (type == TYPE_FLOAT && parse_float(text, &value->real)) ||
                          (type == TYPE_BOOLEAN && parse_boolean(text, &value->boolean)) ||
                          (type == TYPE_HEX_BINARY && hex_parse(text, arena, &value->text)) ||
                          (type == TYPE_BASE64_BINARY && base64_parse(text, arena, &value->text));
    return is_valid || fail_invalid_value(text, type, err);
}

static void append_qname(Buffer *out, const QName *name) {
    buffer_append(out, name->prefix);
    if (name->prefix.length > 0)
        buffer_append_char(out, ':');
    buffer_append(out, name->local);
}

void atomic_append(Buffer *out, const Item *value) {
    if (type_is_textual(value->type))
        buffer_append(out, value->text);
    else if (type_is_decimal(value->type))
        decimal_append(out, decimal_of(value));
    else if (value->type == TYPE_DOUBLE)
        double_append(out, value->real);
    else if (value->type == TYPE_FLOAT)
        float_append(out, (float)value->real);
    else if (type_is_temporal(value->type))
        temporal_append(out, value->type, value->time);
    else if (type_is_duration(value->type))
        duration_append(out, value->type, value->duration);
    else if (value->type == TYPE_BOOLEAN)
        buffer_append_text(out, value->boolean ? "true" : "false");
    else if (value->type == TYPE_HEX_BINARY)
        hex_append(out, value->text);
    else if (value->type == TYPE_BASE64_BINARY)
        base64_append(out, value->text);
    else
        append_qname(out, value->qname);
}

Bytes atomic_text(const Item *value, Arena *arena) {
    if (type_is_textual(value->type))
        return value->text;
    if (type_is_binary(value->type) || value->type == TYPE_QNAME) {
        Buffer text = {0};
        atomic_append(&text, value);
        return buffer_finish(&text, arena);
    }
    /* The rest have bounded forms, of which a decimal's is the longest, so this buffer never grows. */
    char room[2 * DECIMAL_MAX_SCALE];
    Buffer text = {room, 0, sizeof room};
    atomic_append(&text, value);
    return arena_copy_bytes(arena, buffer_bytes(&text));
}

Item atomic_copy(const Item *value, Arena *arena) {
    Item copy = *value;
    if (type_is_textual(value->type) || type_is_binary(value->type)) {
        copy.text = arena_copy_bytes(arena, value->text);
    } else if (value->type == TYPE_QNAME) {
        const QName name = {arena_copy_bytes(arena, value->qname->uri),
                            arena_copy_bytes(arena, value->qname->prefix),
                            arena_copy_bytes(arena, value->qname->local)};
        copy.qname = arena_copy(arena, &name, sizeof name);
    }
    return copy;
}
