/* members.c: checks the fields of structs and the branches of unions and options. */
#include "padsc/check/checker.h"

static bool has_branches(const Type *type) { return type->kind == TYPE_UNION || type->kind == TYPE_OPTION; }

static void make_zero(Checker *checker, Member *member) {
    const CExpr zero = {"0", member->span, .is_integer = true};
    member->kind = MEMBER_COMPUTED;
    member->use =
        (TypeUse){table_get(&checker->base_types, BYTES("Puint8")), .name = "Puint8", .span = member->span};
    member->value = arena_copy(checker->arena, &zero, sizeof zero);
}

static void name_literal_branch(Checker *checker, Member *member) {
    const Tokens tokens = member->literal->expr->tokens;
    const Bytes text = tokens.first->kind == TOKEN_NAME ? tokens.first->text : member->literal->bytes;
    if (member->literal->kind != LITERAL_REGEX && is_c_identifier(text))
        member->name = arena_string(checker->arena, text);
    else
        error_hint(
            mistake(checker->mistakes, member->span, "this literal cannot serve as the name of its branch"),
            "give it one: 'name Pfrom(literal);'");
}

/* Finds the members that stand for nothing read, and the names that are not written. */
static void complete_member(Checker *checker, const Scope *scope, Member *member) {
    if (member->kind == MEMBER_COMPUTED && !member->value) {
        member->name = arena_printf(checker->arena, "Pdefault_%zu", checker->empty_count++);
        member->is_omitted = true;
        make_zero(checker, member);
    } else if (member->kind == MEMBER_FIELD && member->use.name && !strcmp(member->use.name, "Pvoid") &&
               !table_get(&checker->declared_types, BYTES("Pvoid"))) {
        make_zero(checker, member);
    } else if (member->kind == MEMBER_LITERAL && has_branches(scope->type)) {
        check_literal(checker, scope, member->literal);
        if (!member->name)
            name_literal_branch(checker, member);
    } else if (member->kind == MEMBER_LITERAL && member->name) {
        error_hint(mistake(checker->mistakes, member->span,
                           "Pfrom names a branch of a union, and a struct has none"),
                   "write the literal alone");
    }
}

static void index_member(Checker *checker, const Type *type, Table *by_name, Member *member) {
    const Bytes name = bytes_of(member->name);
    const char *role = has_branches(type) ? "branch" : "field";
    if (table_get(by_name, name))
        mistake(checker->mistakes, member->span, "'%s' already has a %s '%s'", type->name, role,
                member->name);
    else
        table_set(by_name, checker->arena, name, member);
    const bool is_reserved = bytes_is(name, "pd") || bytes_is(name, "compoundLevel");
    if (is_reserved ||
        (!has_branches(type) && (bytes_is(name, "_id_") || bytes_ends_with(name, BYTES("_pd")))))
        error_hint(mistake(checker->mistakes, member->span, "a %s cannot be called '%s'", role, member->name),
                   "pd, _id_, compoundLevel and names that end in _pd are reserved");
}

static const char *unlike_siblings(Checker *checker, const Table *by_name, const char *name) {
    while (table_get(by_name, bytes_of(name)))
        name = arena_printf(checker->arena, "%s_", name);
    return name;
}

static void give_c_names(Checker *checker, const Table *by_name, Member *member) {
    member->c_name = names_member(checker, bytes_of(member->name));
    if (strcmp(member->c_name, member->name) != 0)
        member->c_name = unlike_siblings(checker, by_name, member->c_name);
    member->test_mask_name =
        unlike_siblings(checker, by_name, arena_printf(checker->arena, "%s_con", member->name));
}

static void give_tag(Checker *checker, const Type *type, Member *member, uint32_t tag) {
    Symbol *constant = names_claim_constant(checker, type, member->name);
    constant->has_value = true;
    constant->value = member->tag = tag;
    member->tag_name = constant->c_name;
}

static void give_tags(Checker *checker, const Type *type) {
    uint32_t tag = 1;
    Member *fallback = NULL;
    for (Member *member = type->members; member < type->members + type->member_count; member++) {
        if (!member->name)
            continue;
        if (!type->selector || member->case_label)
            give_tag(checker, type, member, tag++);
        else if (fallback)
            mistake(checker->mistakes, member->span, "a Pswitch can have only one Pdefault");
        else
            fallback = member;
    }
    if (fallback)
        give_tag(checker, type, fallback, tag);
}

static Table name_members(Checker *checker, const Scope *scope) {
    const Type *type = scope->type;
    Table by_name = {0};
    for (size_t i = 0; i < type->member_count; i++) {
        complete_member(checker, scope, &type->members[i]);
        if (type->members[i].name)
            index_member(checker, type, &by_name, &type->members[i]);
    }
    for (size_t i = 0; i < type->member_count; i++)
        if (type->members[i].name)
            give_c_names(checker, &by_name, &type->members[i]);
    if (has_branches(type))
        give_tags(checker, type);
    return by_name;
}

static void check_filler(Checker *checker, const Scope *scope, TypeUse *use) {
    check_use(checker, scope, use, true);
    if (use->type)
        mistake(checker->mistakes, use->span, "Pelse needs a base type");
}

void check_option(Checker *checker, const Scope *scope) {
    Type *type = scope->type;
    Member *some = &type->members[0], *none = &type->members[1];
    some->name = arena_printf(checker->arena, "some_%s", type->name);
    none->name = arena_printf(checker->arena, "none_%s", type->name);
    none->is_omitted = true;
    check_use(checker, scope, &some->use, true);
    if (none->kind == MEMBER_FIELD)
        check_filler(checker, scope, &none->use);
    else
        make_zero(checker, none);
    const Table no_siblings = {0};
    give_c_names(checker, &no_siblings, some);
    give_c_names(checker, &no_siblings, none);
    give_tags(checker, type);
    Scope with_value = *scope;
    with_value.sees_value = type->value_name != NULL;
    check_test(checker, &with_value, some->test);
    Scope without_value = *scope;
    without_value.builtins = MENTION_BIT(MENTION_NEXT);
    check_test(checker, &without_value, none->test);
}

static void check_inline_type(Checker *checker, const Scope *outer, Member *member) {
    Type *type = member->inline_type;
    type->name = names_free_type_name(checker, member->name, "_t", type->kind);
    names_claim_type(checker, type);
    member->use = (TypeUse){.type = type, .name = type->name, .span = member->span};
    const Scope scope = {type, .site = member, .outer = outer};
    if (type->kind == TYPE_ARRAY)
        check_array(checker, &scope);
    else
        check_option(checker, &scope);
    declare_type(checker, type);
}

static void check_computed(Checker *checker, const Scope *scope, Member *member) {
    if (member->use.argument_count && member->use.tokens.count == 1)
        check_use(checker, scope, &member->use, false);
    else if (member->use.argument_count)
        mistake(checker->mistakes, member->use.span, "a C type takes no arguments");
    else if (!member->use.base)
        member->use = c_type_resolve(checker, member->use.tokens);
    Scope computing = *scope;
    computing.builtins = MENTION_BIT(MENTION_POSITION);
    check_expression(checker, &computing, member->value);
}

static void check_endian(Checker *checker, const Member *member) {
    const TypeUse *use = &member->use;
    while (use->type && use->type->kind == TYPE_TYPEDEF)
        use = &use->type->use;
    const bool is_swappable = use->base && !strncmp(use->base->name, "Pb_", 3) &&
                              strstr(use->base->name, "int") && use->base->rep_size > 1;
    if (!is_swappable && !use->c_type)
        mistake(checker->mistakes, member->use.span, "Pendian needs a Pb_ integer of 16 bits or more");
    else if (!member->test.count)
        mistake(checker->mistakes, member->span, "a Pendian field needs a test, which tells the byte order");
}

static void check_member(Checker *checker, Scope scope, size_t index) {
    Member *member = &scope.type->members[index];
    scope.first_visible = has_branches(scope.type) ? index : 0;
    scope.end_visible = index;
    if (member->inline_type)
        check_inline_type(checker, &scope, member);
    else if (member->kind == MEMBER_FIELD)
        check_use(checker, &scope, &member->use, true);
    else if (member->kind == MEMBER_COMPUTED)
        check_computed(checker, &scope, member);
    else if (!has_branches(scope.type))
        check_literal(checker, &scope, member->literal);
    if (member->is_endian && member->kind == MEMBER_FIELD)
        check_endian(checker, member);
    scope.end_visible++;
    check_test(checker, &scope, member->test);
}

static void check_switch(Checker *checker, const Scope *scope) {
    const Type *type = scope->type;
    Scope labels = *scope;
    labels.selector = check_expression(checker, scope, type->selector);
    if (type->is_longest)
        mistake(checker->mistakes, type->span, "a union with a Pswitch cannot be Plongest");
    Table values = {0};
    for (size_t i = 0; i < type->member_count; i++) {
        const CExpr *label = type->members[i].case_label;
        if (!label)
            continue;
        check_expression(checker, &labels, label);
        const Bytes value = {(const char *)&label->integer, sizeof label->integer};
        if (label->mention_count || label->is_string)
            mistake(checker->mistakes, label->span, "a Pcase label must be an integer constant");
        else if (label->is_integer && table_get(&values, value))
            mistake(checker->mistakes, label->span, "an earlier Pcase has the same value");
        else if (label->is_integer)
            table_set(&values, checker->arena, value, checker);
    }
}

void check_members(Checker *checker, const Scope *scope) {
    Type *type = scope->type;
    if (type->selector)
        check_switch(checker, scope); /* Before its own tags can be taken for the labels. */
    const Table by_name = name_members(checker, scope);
    Scope inner = *scope;
    inner.members = &by_name;
    for (size_t i = 0; i < type->member_count; i++)
        check_member(checker, inner, i);
    inner.end_visible = has_branches(type) ? 0 : type->member_count;
    inner.builtins = has_branches(type) ? MENTION_BIT(MENTION_TAG) | MENTION_BIT(MENTION_VAL) : 0;
    inner.parsecheck_extras = MENTION_BIT(MENTION_BEGIN) | MENTION_BIT(MENTION_END);
    check_test(checker, &inner, type->where);
}
