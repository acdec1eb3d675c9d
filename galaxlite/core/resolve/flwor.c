/* The clauses of a FLWOR expression. */
#include "galaxlite/core/resolve/resolver.h"

typedef struct Flwor {
    Operands clauses;
    const Local *outer; /* The locals after this one are the tuple's. */
} Flwor;

/* Binds one of several variables of a clause, which began when `first` was the innermost local. */
static Variable *bind_distinct(Resolver *resolver, const Syntax *syntax, const Local *first,
                               const char *code) {
    const Local *earlier = resolver->place.locals;
    Variable *variable = bind_variable(resolver, syntax);
    for (; variable && earlier != first; earlier = earlier->outer) {
        if (qname_equal(&earlier->variable->name, &variable->name))
            fail(mistake(resolver), code, variable->span, "this clause already binds $%.*s",
                 BYTES_ARG(syntax->children[0]->text));
    }
    return variable;
}

static Expr *resolve_for(Resolver *resolver, const Syntax *syntax) {
    const Local *first = resolver->place.locals;
    Expr *expr = make_unary(resolver, EXPR_FOR, syntax->span, resolve_expr(resolver, syntax->children[3]));
    expr->loop.item = bind_variable(resolver, syntax->children[0]);
    expr->loop.allowing_empty = syntax->children[1] != NULL;
    expr->loop.position = bind_distinct(resolver, syntax->children[2], first, "XQST0089");
    return expr;
}

static Expr *make_let(Resolver *resolver, Span span, const Syntax *variable, Expr *value) {
    Expr *expr = make_unary(resolver, EXPR_LET, span, value);
    expr->variable = bind_variable(resolver, variable);
    return expr;
}

static Expr *resolve_window_edge(Resolver *resolver, const Syntax *syntax, const Local *first,
                                 WindowEdge *edge) {
    Variable **const variables[] = {&edge->item, &edge->position, &edge->previous, &edge->next};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        *variables[i] = bind_distinct(resolver, syntax->children[i], first, "XQST0103");
    return resolve_expr(resolver, syntax->children[COUNT_OF(variables)]);
}

static Expr *resolve_window(Resolver *resolver, const Syntax *syntax) {
    const Syntax *end = syntax->children[5];
    const Local *first = resolver->place.locals;
    Window *window = ARENA_NEW(resolver->arena, Window);
    window->is_sliding = syntax->children[0]->value;
    window->only_end = syntax->children[4] != NULL;
    if (window->is_sliding && !end)
        fail(mistake(resolver), "XPST0003", syntax->span, "a sliding window needs an `end` condition");

    Operands operands = {0};
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[2]));
    operands_add(resolver, &operands,
                 resolve_window_edge(resolver, syntax->children[3], first, &window->start));
    if (end)
        operands_add(resolver, &operands, resolve_window_edge(resolver, end, first, &window->end));
    window->variable = bind_distinct(resolver, syntax->children[1], first, "XQST0103");
    Expr *expr = make_expr(resolver, EXPR_WINDOW, syntax->span, operands.count, operands.items);
    expr->window = window;
    return expr;
}

static Expr *resolve_order_by(Resolver *resolver, const Syntax *syntax) {
    OrderKey *keys = ARENA_ARRAY(resolver->arena, OrderKey, syntax->count);
    Operands values = {0};
    for (uint32_t i = 0; i < syntax->count; i++) {
        Syntax *const *parts = syntax->children[i]->children;
        operands_add(resolver, &values, resolve_expr(resolver, parts[0]));
        keys[i].descending = parts[1] && parts[1]->value;
        keys[i].empty_greatest = parts[2] ? parts[2]->value : resolver->scope->orders_empty_greatest;
        keys[i].collation = resolve_collation(resolver, parts[3], "XQST0076");
    }
    Expr *expr = make_expr(resolver, EXPR_ORDER_BY, syntax->span, values.count, values.items);
    expr->order_keys = keys;
    return expr;
}

/* NULL if the FLWOR has bound no such variable. */
static Variable *tuple_variable(const Resolver *resolver, const Flwor *flwor, const QName *name) {
    for (const Local *local = resolver->place.locals; local != flwor->outer; local = local->outer) {
        if (qname_equal(&local->variable->name, name))
            return local->variable;
    }
    return NULL;
}

static Regrouped regrouped(Resolver *resolver, Variable *before, const Collation *collation) {
    return (Regrouped){before, new_variable(resolver, before->name, before->span), collation};
}

static void add_key(Resolver *resolver, const Flwor *flwor, const Syntax *key, Grouping *grouping) {
    const Syntax *written = key->children[0]->children[0];
    const QName name = resolve_name(resolver, written, BYTES(""));
    Variable *before = tuple_variable(resolver, flwor, &name);
    if (!before) {
        fail(mistake(resolver), "XQST0094", key->span,
             "$%.*s is not bound by an earlier clause of this FLWOR", BYTES_ARG(written->text));
        return;
    }
    const Regrouped added =
        regrouped(resolver, before, resolve_collation(resolver, key->children[2], "XQST0076"));
    ARENA_APPEND(resolver->arena, grouping->keys, grouping->key_count, added);
}

static bool is_key(const Grouping *grouping, const Variable *variable) {
    for (uint32_t i = 0; i < grouping->key_count; i++) {
        if (grouping->keys[i].before == variable)
            return true;
    }
    return false;
}

static Expr *resolve_group_by(Resolver *resolver, Flwor *flwor, const Syntax *syntax) {
    for (uint32_t i = 0; i < syntax->count; i++) {
        const Syntax *key = syntax->children[i], *value = key->children[1];
        if (value) {
            Expr *atomized = make_unary(resolver, EXPR_ATOMIZE, value->span, resolve_expr(resolver, value));
            operands_add(resolver, &flwor->clauses,
                         make_let(resolver, key->span, key->children[0], atomized));
        }
    }
    Grouping *grouping = ARENA_NEW(resolver->arena, Grouping);
    for (uint32_t i = 0; i < syntax->count; i++)
        add_key(resolver, flwor, syntax->children[i], grouping);
    for (const Local *local = resolver->place.locals; local != flwor->outer; local = local->outer) {
        Variable *variable = local->variable;
        if (tuple_variable(resolver, flwor, &variable->name) == variable && !is_key(grouping, variable))
            ARENA_APPEND(resolver->arena, grouping->others, grouping->other_count,
                         regrouped(resolver, variable, NULL));
    }

    resolver->place.locals = flwor->outer;
    for (uint32_t i = 0; i < grouping->other_count; i++)
        bring_into_scope(resolver, grouping->others[i].after);
    for (uint32_t i = 0; i < grouping->key_count; i++)
        bring_into_scope(resolver, grouping->keys[i].after);
    Expr *expr = make_leaf(resolver, EXPR_GROUP_BY, syntax->span);
    expr->grouping = grouping;
    return expr;
}

static Expr *resolve_count(Resolver *resolver, const Syntax *syntax) {
    Expr *expr = make_leaf(resolver, EXPR_COUNT, syntax->span);
    expr->variable = bind_variable(resolver, syntax->children[0]);
    return expr;
}

static Expr *resolve_clause(Resolver *resolver, Flwor *flwor, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_FOR:
        return resolve_for(resolver, syntax);
    case SYNTAX_LET:
        return make_let(resolver, syntax->span, syntax->children[0],
                        resolve_expr(resolver, syntax->children[1]));
    case SYNTAX_WINDOW:
        return resolve_window(resolver, syntax);
    case SYNTAX_WHERE:
        return make_unary(resolver, EXPR_WHERE, syntax->span, resolve_expr(resolver, syntax->children[0]));
    case SYNTAX_GROUP_BY:
        return resolve_group_by(resolver, flwor, syntax);
    case SYNTAX_ORDER_BY:
        return resolve_order_by(resolver, syntax);
    default:
        return resolve_count(resolver, syntax);
    }
}

static void add_clauses(Resolver *resolver, Flwor *flwor, const Syntax *list) {
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->children[i]->kind == SYNTAX_LIST)
            add_clauses(resolver, flwor, list->children[i]);
        else
            operands_add(resolver, &flwor->clauses, resolve_clause(resolver, flwor, list->children[i]));
    }
}

Expr *resolve_flwor(Resolver *resolver, const Syntax *syntax) {
    Flwor flwor = {.outer = resolver->place.locals};
    add_clauses(resolver, &flwor, syntax->children[0]);
    operands_add(resolver, &flwor.clauses, resolve_expr(resolver, syntax->children[1]));
    resolver->place.locals = flwor.outer;
    return make_expr(resolver, EXPR_FLWOR, syntax->span, flwor.clauses.count, flwor.clauses.items);
}
