/* types.c: checks the declaration of a type, by its kind. */
#include "padsc/check/checker.h"

enum { DEEPEST_TYPE = 1000 };

void declare_type(Checker *checker, Type *type) {
    Description *description = checker->description;
    type->index = description->type_count;
    ARENA_APPEND(checker->arena, description->types, description->type_count, type);
    ARENA_APPEND(checker->arena, description->declarations, description->declaration_count,
                 ((Declaration){DECLARATION_TYPE, type->span, type}));
    table_set(&checker->declared_types, checker->arena, bytes_of(type->name), type);
}

static void check_formals(Checker *checker, Type *type) {
    Table by_name = {0};
    for (Formal *formal = type->formals; formal && formal < type->formals + type->formal_count; formal++) {
        if (table_get(&by_name, bytes_of(formal->name)))
            mistake(checker->mistakes, formal->span, "'%s' already has a parameter '%s'", type->name,
                    formal->name);
        table_set(&by_name, checker->arena, bytes_of(formal->name), formal);
        const TypeUse use = c_type_resolve(checker, formal->tokens);
        formal->use = arena_copy(checker->arena, &use, sizeof use);
        formal->c_type = type_use_c_type(&use);
        formal->c_name = names_formal(checker, type, formal->name);
    }
}

static void check_bounds(Checker *checker, const Scope *scope) {
    const CExpr *const bounds[] = {scope->type->minimum, scope->type->maximum};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        check_expression(checker, scope, bounds[i]);
        if (bounds[i] && (bounds[i]->is_string || (bounds[i]->is_integer && bounds[i]->integer < 0))) {
            mistake(checker->mistakes, bounds[i]->span,
                    "an array's size must be a number that is not negative");
            return;
        }
    }
    if (bounds[0] && bounds[1] && bounds[0]->is_integer && bounds[1]->is_integer &&
        bounds[0]->integer > bounds[1]->integer)
        mistake(checker->mistakes, bounds[0]->span, "the array's least size is greater than its greatest");
}

static void check_delimiters(Checker *checker, const Scope *scope) {
    const Literal *separator = scope->type->separator, *terminator = scope->type->terminator;
    check_literal(checker, scope, separator);
    check_literal(checker, scope, terminator);
    if (scope->type->ends_without_separator && !separator)
        mistake(checker->mistakes, scope->type->span, "Pterm(Pnosep) needs a Psep");
    if (!separator || !terminator || !separator->is_constant || !terminator->is_constant ||
        (separator->kind == LITERAL_REGEX) != (terminator->kind == LITERAL_REGEX))
        return;
    if (bytes_equal(separator->bytes, terminator->bytes))
        mistake(checker->mistakes, terminator->expr->span, "the terminator is the same as the separator");
    else if (terminator->kind != LITERAL_REGEX && bytes_starts_with(separator->bytes, terminator->bytes))
        mistake(checker->mistakes, terminator->expr->span,
                "the separator starts with the terminator, so it is never found");
}

void check_array(Checker *checker, const Scope *scope) {
    Type *type = scope->type;
    check_bounds(checker, scope);
    check_delimiters(checker, scope);

    Scope inner = *scope;
    inner.builtins = MENTION_BIT(MENTION_ELTS) | MENTION_BIT(MENTION_LENGTH) | MENTION_BIT(MENTION_CURRENT);
    check_use(checker, &inner, &type->use, true);

    inner.builtins |= MENTION_BIT(MENTION_ELT);
    inner.parsecheck_extras = MENTION_BIT(MENTION_PDS) | MENTION_BIT(MENTION_PD) |
                              MENTION_BIT(MENTION_NUM_READ) | MENTION_BIT(MENTION_BEGIN) |
                              MENTION_BIT(MENTION_ELT_BEGIN) | MENTION_BIT(MENTION_ELT_END);
    check_test(checker, &inner, type->last);
    check_test(checker, &inner, type->omit);
    inner.builtins |= MENTION_BIT(MENTION_CONSUME);
    check_test(checker, &inner, type->ended);

    inner.builtins = MENTION_BIT(MENTION_ELTS) | MENTION_BIT(MENTION_LENGTH);
    inner.parsecheck_extras =
        MENTION_BIT(MENTION_PDS) | MENTION_BIT(MENTION_BEGIN) | MENTION_BIT(MENTION_END);
    check_test(checker, &inner, type->where);
}

static void check_enum_source(Checker *checker, const Scope *scope) {
    TypeUse *use = &scope->type->use;
    check_use(checker, scope, use, true);
    const TypeUse *underlying = type_use_underlying(use);
    const Pvalue_kind kind = underlying->base ? underlying->base->value_kind : P_VALUE_STRING;
    if (!underlying->c_type && kind != P_VALUE_SIGNED && kind != P_VALUE_UNSIGNED && kind != P_VALUE_CHAR)
        mistake(checker->mistakes, use->span, "an enum can be read only from an integer or a character");
}

static void check_enum(Checker *checker, const Scope *scope) {
    const Type *type = scope->type;
    if (type->use.name)
        check_enum_source(checker, scope);
    Table by_name = {0};
    const Symbol *previous = &(Symbol){.has_value = true, .value = -1};
    for (EnumItem *item = type->items; item < type->items + type->item_count; item++) {
        if (table_get(&by_name, bytes_of(item->name)))
            mistake(checker->mistakes, item->span, "'%s' already has a member '%s'", type->name, item->name);
        table_set(&by_name, checker->arena, bytes_of(item->name), item);
        check_expression(checker, scope, item->value);
        if (item->value && (item->value->mention_count || item->value->is_string))
            mistake(checker->mistakes, item->value->span,
                    "the value of an enum member must be an integer constant");
        Symbol *constant = names_claim_constant(
            checker, type,
            arena_printf(checker->arena, "%s%s", type->prefix ? type->prefix : "", item->name));
        constant->has_value = item->value ? item->value->is_integer : previous->has_value;
        constant->value = item->value ? item->value->integer : (int64_t)((uint64_t)previous->value + 1);
        item->c_name = constant->c_name;
        previous = constant;
        if (bytes_find(item->spelling, BYTES("\r")) != BYTES_NOT_FOUND)
            checker->description->mentions_carriage_return = true;
    }
}

static void check_call(Checker *checker, const Scope *scope, Call call) {
    check_expression(checker, scope, call.function);
    note_state_of_function(checker, call.function);
    for (size_t i = 0; i < call.argument_count; i++)
        check_expression(checker, scope, call.arguments[i]);
}

/* The type that has this use's mask as its own; NULL for a Pbase_m. */
static const Type *mask_owner(const TypeUse *use) {
    while (use->type && (use->type->kind == TYPE_TRANS || use->type->kind == TYPE_TRY))
        use = use->type->kind == TYPE_TRANS ? &use->type->logical : &use->type->use;
    return use->type && use->type->kind != TYPE_ENUM ? use->type : NULL;
}

static void check_trans(Checker *checker, const Scope *scope) {
    Type *type = scope->type;
    check_use(checker, scope, &type->use, true);
    check_use(checker, scope, &type->logical, false);
    check_call(checker, scope, type->to_logical);
    check_call(checker, scope, type->to_physical);
    check_call(checker, scope, type->mask_map);
    if (!type->mask_map.function && mask_owner(&type->use) != mask_owner(&type->logical))
        mistake(checker->mistakes, type->span,
                "'%s' and '%s' have different masks, so this Ptrans needs a Pmaskmap", type->use.name,
                type->logical.name);
}

static size_t deeper(size_t depth, const TypeUse *use) {
    return use->type && use->type->depth > depth ? use->type->depth : depth;
}

/* Code that walks a type's parts recurs this deep. */
static void check_depth(Checker *checker, Type *type) {
    size_t depth = deeper(deeper(0, &type->use), &type->logical);
    for (size_t i = 0; i < type->member_count; i++) {
        if (type->members[i].inline_type)
            check_depth(checker, type->members[i].inline_type);
        depth = deeper(depth, &type->members[i].use);
    }
    type->depth = depth + 1;
    if (depth == DEEPEST_TYPE)
        mistake(checker->mistakes, type->span, "types are nested more than %d deep", DEEPEST_TYPE);
}

void check_type(Checker *checker, Type *type) {
    check_formals(checker, type);
    Scope scope = {type};
    switch (type->kind) {
    case TYPE_STRUCT:
    case TYPE_ALTERNATES:
    case TYPE_UNION:
        check_members(checker, &scope);
        break;
    case TYPE_OPTION:
        check_option(checker, &scope);
        break;
    case TYPE_ARRAY:
        check_array(checker, &scope);
        break;
    case TYPE_ENUM:
        check_enum(checker, &scope);
        break;
    case TYPE_TYPEDEF:
    case TYPE_TRY:
        check_use(checker, &scope, &type->use, true);
        scope.sees_value = true;
        scope.builtins = type->kind == TYPE_TYPEDEF ? MENTION_BIT(MENTION_NEXT) : 0;
        check_test(checker, &scope, type->where);
        break;
    case TYPE_TRANS:
        check_trans(checker, &scope);
        break;
    case TYPE_RECUR:
        break;
    }
    check_view_marks(checker, type);
    check_depth(checker, type);
    declare_type(checker, type);
}
