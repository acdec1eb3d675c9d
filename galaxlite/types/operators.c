#include "galaxlite/types/operators.h"

#include "galaxlite/functions/builtin.h"

static Item sample_of(ItemType type) {
    static const QName name = {.local = BYTES_INIT("sample")};
    Item sample = {.type = type};
    if (type_is_textual(type))
        sample.text = BYTES("1");
    else if (type_is_decimal(type))
        sample.integer = 1;
    else if (type_is_numeric(type))
        sample.real = 1;
    else if (type_is_duration(type))
        sample.duration =
            (Duration){.seconds = type != TYPE_YEAR_MONTH_DURATION, .months = type != TYPE_DAY_TIME_DURATION};
    else if (type == TYPE_QNAME)
        sample.qname = &name;
    return sample;
}

static ItemType first_type(uint64_t types) { return (ItemType)__builtin_ctzll(types); }

/* Adds the type that this pair gives; false if the pair is a type error. */
static bool try_pair(const Expr *expr, ItemType left, ItemType right, Arena *arena, StaticType *result) {
    const Item a = sample_of(left);
    const Item b = sample_of(right);
    Item outcome = item_boolean(false);
    Error err;
    bool ok;
    if (expr->kind == EXPR_ARITHMETIC)
        ok = atomic_arithmetic(expr->arithmetic, &a, &b, 0, &outcome, &err);
    else if (expr->kind == EXPR_VALUE_COMPARE)
        ok = atomic_compare(expr->comparison, &a, &b, (Comparer){0}, &outcome.boolean, &err);
    else
        ok = atomic_compare_general(expr->comparison, &a, &b, (Comparer){0}, NULL, arena, &outcome.boolean,
                                    &err);
    if (!ok && strcmp(err.code, "XPTY0004") == 0)
        return false;
    result->atomics |= type_bit(outcome.type);
    result->is_open |= !ok;
    return true;
}

static bool refuse_pair(const Expr *expr, StaticType left, StaticType right, Error *err) {
    static const char *const symbols[] = {"+", "-", "*", "div", "idiv", "mod"};
    const ItemType a = first_type(left.atomics);
    const ItemType b = first_type(right.atomics);
    if (expr->kind == EXPR_ARITHMETIC)
        fail(err, "XPTY0004", expr->span, "%s %s %s is not defined", type_name(a), symbols[expr->arithmetic],
             type_name(b));
    else
        fail(err, "XPTY0004", expr->span, "%s cannot be compared with %s", type_name(a), type_name(b));

    const ItemType field = left.from_data ? a : b;
    if (type_is_textual(field) && type_is_numeric(left.from_data ? b : a))
        error_hint(err, "the field is text; convert it with number(...) or xs:decimal(...)");
    else if (field == TYPE_DATE_TIME && expr->kind != EXPR_ARITHMETIC)
        error_hint(err, "write the other side as xs:dateTime(\"2004-10-01T00:00:00\")");
    else if (expr->kind != EXPR_ARITHMETIC)
        error_hint(err, "convert the other side with %s(...)",
                   type_name(type_is_integer(field) ? TYPE_INTEGER : field));
    return false;
}

bool operator_type(const Expr *expr, StaticType left, StaticType right, Arena *arena, StaticType *result,
                   Error *err) {
    const bool is_open = left.is_open || right.is_open;
    const bool from_data = left.from_data || right.from_data;
    StaticType outcome = {.is_open = is_open, .from_data = from_data};
    bool may_work = is_open || !from_data || !left.atomics || !right.atomics;
    for (uint64_t a = left.atomics; a; a &= a - 1)
        for (uint64_t b = right.atomics; b; b &= b - 1)
            may_work |= try_pair(expr, first_type(a), first_type(b), arena, &outcome);
    *result = expr->kind == EXPR_ARITHMETIC ? outcome : static_atomic(TYPE_BOOLEAN);
    return may_work || refuse_pair(expr, left, right, err);
}

static bool converts_to(ItemType type, ItemType parameter) {
    return type == TYPE_UNTYPED_ATOMIC || type_derives_from(type, parameter) ||
           (type == TYPE_ANY_URI && parameter == TYPE_STRING) ||
           (type_is_numeric(type) && (parameter == TYPE_DOUBLE || parameter == TYPE_FLOAT));
}

bool argument_may_fit(const Expr *call, uint32_t index, StaticType argument, Error *err) {
    const ItemType parameter = call->builtin.signature->parameters[index]->type;
    if (argument.is_open || !argument.from_data || !argument.atomics)
        return true;
    for (uint64_t types = argument.atomics; types; types &= types - 1)
        if (converts_to(first_type(types), parameter))
            return true;
    fail(err, "XPTY0004", call->operands[index]->span, "argument %u of %s must be %s, not %s", index + 1,
         call->builtin.definition->name, type_name(parameter), type_name(first_type(argument.atomics)));
    if (parameter < TYPE_NOTATION)
        error_hint(err, "convert it with %s(...)", type_name(parameter));
    return false;
}
