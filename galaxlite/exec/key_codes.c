#include "galaxlite/exec/key_codes.h"

#include "base/hash.h"
#include "galaxlite/xdm/collation.h"
#include "galaxlite/xdm/loose.h"

#include <math.h>

#define SIGN_BIT (UINT64_C(1) << 63)

ItemType probe_domain(const Expr *lookup, const Item *probe) {
    if (probe->type == TYPE_UNTYPED_ATOMIC && lookup->index.is_general)
        return TYPE_UNTYPED_ATOMIC;
    if (type_is_textual(probe->type))
        return TYPE_STRING;
    return type_is_numeric(probe->type) ? TYPE_DOUBLE : type_primitive(probe->type);
}

static uint64_t number_code(double number) {
    uint64_t bits;
    number += 0.0; /* Makes a negative zero positive. */
    memcpy(&bits, &number, sizeof bits);
    return bits & SIGN_BIT ? ~bits : bits | SIGN_BIT;
}

static uint64_t text_code(Bytes text, bool keeps_order) {
    if (!keeps_order)
        return hash_bytes(hash_seed(), text) | 1;
    uint64_t code = 0;
    for (size_t i = 0; i < sizeof code; i++)
        code = code << 8 | (i < text.length ? (uint8_t)text.data[i] : 0);
    return code | 1;
}

/* The value is in the domain, and is not NaN. */
static uint64_t code_in_domain(const KeyCoder *coder, const Item *value, const Scope *scope) {
    const Comparer comparer = scope_comparer(scope, coder->lookup->statics);
    const bool keeps_order = coder->lookup->index.comparison != COMPARE_EQ;
    switch (coder->domain) {
    case TYPE_DOUBLE:
        return number_code(atomic_to_double(value));
    case TYPE_STRING:
        return text_code(comparer.collation
                             ? collation_key(comparer.collation, value->text, &scope->run->arena)
                             : value->text,
                         keeps_order);
    case TYPE_DATE_TIME:
    case TYPE_DATE:
    case TYPE_TIME:
        return (uint64_t)(value->time.seconds - (value->time.has_zone ? 0 : comparer.implicit_zone * 60)) ^
               SIGN_BIT;
    default:
        return keeps_order ? CODE_DOUBTFUL : atomic_hash(hash_seed(), value, comparer) | 1;
    }
}

/* A general comparison casts untyped text to a URI, which changes its blanks; so URIs are left to it. */
static bool enter_domain(const KeyCoder *coder, Item *value, bool may_cast, const Scope *scope) {
    const Expr *lookup = coder->lookup;
    const ItemType own = probe_domain(lookup, value);
    if (own != TYPE_UNTYPED_ATOMIC)
        return own == coder->domain && !(value->type == TYPE_ANY_URI && lookup->index.is_general);
    Item number;
    if (coder->domain == TYPE_STRING) /* A loose number is not ordered as its text is. */
        return lookup->index.comparison == COMPARE_EQ || loose_as_number(value, &number) == value;
    Error ignored;
    return may_cast && atomic_cast(value, coder->domain, lookup->statics->namespaces, &scope->run->arena,
                                   value, &ignored);
}

static bool is_nan(const Item *value) {
    return (value->type == TYPE_DOUBLE || value->type == TYPE_FLOAT) && isnan(value->real);
}

bool key_code(KeyCoder *coder, const Item *key, const Scope *scope, uint64_t *code) {
    if (coder->domain == TYPE_UNTYPED_ATOMIC)
        coder->domain = key->type == TYPE_UNTYPED_ATOMIC ? TYPE_STRING : probe_domain(coder->lookup, key);
    Item value = *key;
    *code = CODE_DOUBTFUL;
    if (!enter_domain(coder, &value, coder->probe_domain != TYPE_UNTYPED_ATOMIC, scope))
        return true;
    if (is_nan(&value))
        return false;
    coder->has_floats |= value.type == TYPE_FLOAT;
    coder->has_decimals |= type_is_decimal(value.type);
    *code = code_in_domain(coder, &value, scope);
    return true;
}

bool probe_ties(const KeyCoder *coder, const Item *probe, const Scope *scope, CodeRange *ties) {
    Item value = *probe;
    if (coder->domain == TYPE_UNTYPED_ATOMIC) { /* There are no keys. */
        *ties = (CodeRange){1, 1};
        return true;
    }
    if (!enter_domain(coder, &value, true, scope) || is_nan(&value))
        return false;
    ties->first = ties->last = code_in_domain(coder, &value, scope);
    /* A decimal that meets a float is rounded to one. */
    if (value.type == TYPE_FLOAT ? coder->has_decimals : type_is_decimal(value.type) && coder->has_floats) {
        const float rounded = atomic_to_float(&value);
        *ties = (CodeRange){number_code(nextafterf(rounded, -INFINITY)),
                            number_code(nextafterf(rounded, INFINITY))};
    }
    return ties->first != CODE_DOUBTFUL;
}
