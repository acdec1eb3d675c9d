/* The decimal formats that fn:format-number uses, from the host and the prolog. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/utf8.h"

#include <utf8proc.h>

static const DecimalFormat standard_format = {.properties = {
                                                  [DECIMAL_SEPARATOR] = BYTES_INIT("."),
                                                  [DECIMAL_GROUPING_SEPARATOR] = BYTES_INIT(","),
                                                  [DECIMAL_EXPONENT_SEPARATOR] = BYTES_INIT("e"),
                                                  [DECIMAL_INFINITY] = BYTES_INIT("Infinity"),
                                                  [DECIMAL_MINUS_SIGN] = BYTES_INIT("-"),
                                                  [DECIMAL_NAN] = BYTES_INIT("NaN"),
                                                  [DECIMAL_PERCENT] = BYTES_INIT("%"),
                                                  [DECIMAL_PER_MILLE] = BYTES_INIT("\u2030"),
                                                  [DECIMAL_ZERO_DIGIT] = BYTES_INIT("0"),
                                                  [DECIMAL_DIGIT] = BYTES_INIT("#"),
                                                  [DECIMAL_PATTERN_SEPARATOR] = BYTES_INIT(";"),
                                              }};

static uint32_t first_character(Bytes text) {
    size_t offset = 0;
    return text.length ? utf8_next(text, &offset) : 0;
}

static bool is_digit(uint32_t character) {
    return utf8proc_category((utf8proc_int32_t)character) == UTF8PROC_CATEGORY_ND;
}

/* Unicode keeps each family of digits together, from zero to nine. */
static bool is_zero_digit(uint32_t character) {
    uint32_t first = character;
    while (is_digit(first - 1))
        first--;
    return is_digit(character) && (character - first) % 10 == 0;
}

static bool is_single_character(DecimalProperty property) {
    return property != DECIMAL_INFINITY && property != DECIMAL_NAN;
}

static bool appears_in_pictures(DecimalProperty property) {
    return is_single_character(property) && property != DECIMAL_MINUS_SIGN;
}

static bool has_clashing_characters(const DecimalFormat *format) {
    const uint32_t zero = first_character(format->properties[DECIMAL_ZERO_DIGIT]);
    for (DecimalProperty property = 0; property < DECIMAL_PROPERTY_COUNT; property++) {
        if (!appears_in_pictures(property) || property == DECIMAL_ZERO_DIGIT)
            continue;
        if (first_character(format->properties[property]) - zero < 10)
            return true;
        for (DecimalProperty other = 0; other < property; other++) {
            if (appears_in_pictures(other) &&
                bytes_equal(format->properties[property], format->properties[other]))
                return true;
        }
    }
    return false;
}

static DecimalFormat declared_format(Resolver *resolver, const Syntax *declaration) {
    const Syntax *settings = declaration->children[1];
    DecimalFormat format = standard_format;
    if (declaration->children[0]) {
        const QName name = resolve_name(resolver, declaration->children[0], BYTES(""));
        format.name = arena_copy(resolver->arena, &name, sizeof name);
    }
    bool is_set[DECIMAL_PROPERTY_COUNT] = {0};
    for (uint32_t i = 0; i < settings->count; i++) {
        const Syntax *setting = settings->children[i];
        const DecimalProperty property = (DecimalProperty)setting->children[0]->value;
        const Bytes value = setting->children[1]->text;
        if (is_set[property])
            fail(mistake(resolver), "XQST0114", setting->span, "the format already sets this property");
        if (is_single_character(property) && utf8_length(value) != 1)
            fail(mistake(resolver), "XQST0097", setting->span, "this property is a single character");
        if (property == DECIMAL_ZERO_DIGIT && !is_zero_digit(first_character(value)))
            fail(mistake(resolver), "XQST0097", setting->span, "this character is not a zero");
        is_set[property] = true;
        format.properties[property] = value;
    }
    if (has_clashing_characters(&format))
        fail(mistake(resolver), "XQST0098", declaration->span, "the format gives one character two meanings");
    return format;
}

static bool same_name(const QName *a, const QName *b) { return a && b ? qname_equal(a, b) : a == b; }

/* Adds the format, or puts it in place of its namesake. Returns its index. */
static uint32_t install(Resolver *resolver, Module *module, DecimalFormat format) {
    for (uint32_t i = 0; i < module->decimal_format_count; i++) {
        if (same_name(module->decimal_formats[i].name, format.name)) {
            module->decimal_formats[i] = format;
            return i;
        }
    }
    ARENA_APPEND(resolver->arena, module->decimal_formats, module->decimal_format_count, format);
    return module->decimal_format_count - 1;
}

static DecimalFormat with_defaults(DecimalFormat format) {
    for (size_t i = 0; i < DECIMAL_PROPERTY_COUNT; i++) {
        if (!format.properties[i].length)
            format.properties[i] = standard_format.properties[i];
    }
    return format;
}

void apply_decimal_formats(Resolver *resolver, ModuleScope *scope) {
    const Host *host = scope->surroundings->host;
    install(resolver, &scope->module, standard_format);
    for (size_t i = 0; i < host->decimal_format_count; i++)
        install(resolver, &scope->module, with_defaults(host->decimal_formats[i]));

    const Syntax *declarations = module_declarations(scope);
    bool *is_declared =
        ARENA_ARRAY(resolver->arena, bool, scope->module.decimal_format_count + declarations->count);
    for (uint32_t i = 0; i < declarations->count; i++) {
        const Syntax *declaration = declarations->children[i];
        if (declaration->kind != SYNTAX_DECIMAL_FORMAT)
            continue;
        const uint32_t index = install(resolver, &scope->module, declared_format(resolver, declaration));
        if (is_declared[index])
            fail(mistake(resolver), "XQST0111", declaration->span,
                 "the prolog already declares this decimal format");
        is_declared[index] = true;
    }
}
