/* Literals, operators and paths, and the dispatch to the other kinds of expression. */
#include "galaxlite/core/resolve/resolver.h"

Expr *make_expr(Resolver *resolver, ExprKind kind, Span span, uint32_t count, Expr *const *operands) {
    return expr_new(resolver->arena, kind, &(Expr){.span = span, .statics = resolver->place.statics}, count,
                    operands);
}

Expr *make_leaf(Resolver *resolver, ExprKind kind, Span span) {
    return make_expr(resolver, kind, span, 0, NULL);
}

Expr *make_unary(Resolver *resolver, ExprKind kind, Span span, Expr *operand) {
    return make_expr(resolver, kind, span, 1, &operand);
}

Expr *make_binary(Resolver *resolver, ExprKind kind, Span span, Expr *left, Expr *right) {
    return make_expr(resolver, kind, span, 2, (Expr *[]){left, right});
}

Expr *make_empty(Resolver *resolver, Span span) { return make_leaf(resolver, EXPR_CONSTANT, span); }

Expr *make_constant(Resolver *resolver, Span span, Item item) {
    Expr *expr = make_empty(resolver, span);
    expr->constant = seq_of(resolver->arena, item);
    return expr;
}

Expr *make_name(Resolver *resolver, Span span, QName name) {
    return make_constant(resolver, span, item_qname(arena_copy(resolver->arena, &name, sizeof name)));
}

void operands_add(Resolver *resolver, Operands *operands, Expr *operand) {
    ARENA_APPEND(resolver->arena, operands->items, operands->count, operand);
}

void operands_resolve(Resolver *resolver, Operands *operands, const Syntax *list) {
    for (uint32_t i = 0; i < list->count; i++)
        operands_add(resolver, operands, resolve_expr(resolver, list->children[i]));
}

/* For a construct whose children are just its operands. */
static Expr *resolve_as(Resolver *resolver, ExprKind kind, const Syntax *syntax) {
    Operands operands = {0};
    operands_resolve(resolver, &operands, syntax);
    return make_expr(resolver, kind, syntax->span, operands.count, operands.items);
}

/* A number that is too large is a dynamic error, which a query may catch or never reach. */
static Expr *resolve_number(Resolver *resolver, const Syntax *token) {
    Item value = item_string(token->text);
    Error err;
    if (atomic_cast(&value, (ItemType)token->value, NULL, resolver->arena, &value, &err))
        return make_constant(resolver, token->span, value);
    const QName code = {BYTES(NAMESPACE_ERR), BYTES("err"), BYTES("FOAR0002")};
    Operands arguments = {0};
    operands_add(resolver, &arguments, make_name(resolver, token->span, code));
    operands_add(resolver, &arguments,
                 make_constant(resolver, token->span, item_string(BYTES("this number is too large"))));
    return standard_call(resolver, token->span, "error", arguments);
}

static Expr *resolve_token(Resolver *resolver, const Syntax *token) {
    switch (token->token) {
    case TOKEN_INTEGER:
    case TOKEN_NUMBER:
        return resolve_number(resolver, token);
    case TOKEN_DIRECT_COMMENT:
    case TOKEN_DIRECT_INSTRUCTION:
        return resolve_direct_leaf(resolver, token);
    case TOKEN_QUESTION:
        return make_leaf(resolver, EXPR_PLACEHOLDER, token->span);
    default:
        return make_constant(resolver, token->span, item_string(token->text));
    }
}

/* `and` and `or` associate, so a long chain becomes a shallow tree. */
static Expr *resolve_balanced(Resolver *resolver, ExprKind kind, Syntax *const *operands, uint32_t count) {
    if (count == 1)
        return resolve_expr(resolver, operands[0]);
    const uint32_t half = (count + 1) / 2;
    Expr *left = resolve_balanced(resolver, kind, operands, half);
    Expr *right = resolve_balanced(resolver, kind, operands + half, count - half);
    const Span span = {operands[0]->span.source, operands[0]->span.begin, operands[count - 1]->span.end};
    return make_binary(resolver, kind, span, left, right);
}

static ExprKind binary_kind(int token) {
    switch (token) {
    case TOKEN_EQUALS:
    case TOKEN_LESS:
    case TOKEN_GENERAL_COMPARISON:
        return EXPR_GENERAL_COMPARE;
    case TOKEN_VALUE_COMPARISON:
        return EXPR_VALUE_COMPARE;
    case TOKEN_NODE_COMPARISON:
        return EXPR_NODE_COMPARE;
    case TOKEN_TO:
        return EXPR_RANGE;
    case TOKEN_UNION:
    case TOKEN_BAR:
        return EXPR_UNION;
    case TOKEN_INTERSECT:
        return EXPR_INTERSECT;
    case TOKEN_EXCEPT:
        return EXPR_EXCEPT;
    default:
        return EXPR_ARITHMETIC;
    }
}

static Expr *resolve_binary(Resolver *resolver, const Syntax *syntax) {
    const Syntax *symbol = syntax->children[1];
    Expr *left = resolve_expr(resolver, syntax->children[0]);
    Expr *right = resolve_expr(resolver, syntax->children[2]);
    Expr *expr = make_binary(resolver, binary_kind(symbol->token), syntax->span, left, right);
    if (expr->kind == EXPR_ARITHMETIC)
        expr->arithmetic = (Arithmetic)symbol->value;
    else
        expr->comparison = (Comparison)symbol->value;
    return expr;
}

static Expr *resolve_unary(Resolver *resolver, const Syntax *syntax) {
    Expr *expr = make_unary(resolver, EXPR_UNARY, syntax->span, resolve_expr(resolver, syntax->children[1]));
    expr->negate = syntax->children[0]->token == TOKEN_MINUS;
    return expr;
}

static Expr *resolve_type_operator(Resolver *resolver, const Syntax *syntax) {
    const Syntax *type = syntax->children[2];
    Expr *expr = make_unary(resolver, (ExprKind)syntax->children[1]->value, syntax->span,
                            resolve_expr(resolver, syntax->children[0]));
    if (syntax->kind == SYNTAX_CAST)
        expr->type = simple_type(resolver, resolve_cast_target(resolver, type),
                                 syntax->children[3] ? OCCURS_OPTIONAL : OCCURS_ONCE);
    else
        expr->type = resolve_type(resolver, type);
    return expr;
}

static Expr *resolve_with_focus(Resolver *resolver, const Syntax *syntax) {
    const bool had_focus = resolver->place.has_focus;
    resolver->place.has_focus = true;
    Expr *expr = resolve_expr(resolver, syntax);
    resolver->place.has_focus = had_focus;
    return expr;
}

static Expr *resolve_root(Resolver *resolver, const Syntax *syntax) {
    const Syntax *hosted = resolver->scope->surroundings->root;
    if (!hosted || resolver->place.has_focus)
        return make_leaf(resolver, EXPR_ROOT, syntax->span);

    /* The query's own local variables do not hide the host's. */
    const Place outside = resolver->place;
    resolver->place.locals = NULL;
    Expr *expr = resolve_with_focus(resolver, hosted);
    resolver->place = outside;
    expr->span = syntax->span;
    return expr;
}

static Expr *resolve_step(Resolver *resolver, const Syntax *syntax) {
    const Syntax *axis = syntax->children[0], *predicates = syntax->children[2];
    const bool names_attributes = axis && axis->value == AXIS_ATTRIBUTE;
    const NodeTest test =
        resolve_node_test(resolver, syntax->children[1], names_attributes ? NODE_ATTRIBUTE : NODE_ELEMENT);
    if (!axis && test.kind == NODE_NAMESPACE)
        fail(mistake(resolver), "XQST0134", syntax->span, "XQuery has no namespace axis");
    Operands operands = {0};
    for (uint32_t i = 0; i < predicates->count; i++)
        operands_add(resolver, &operands, resolve_with_focus(resolver, predicates->children[i]));
    Expr *step = make_expr(resolver, EXPR_STEP, syntax->span, operands.count, operands.items);
    step->step.axis = axis ? (Axis)axis->value : test.kind == NODE_ATTRIBUTE ? AXIS_ATTRIBUTE : AXIS_CHILD;
    step->step.test = arena_copy(resolver->arena, &test, sizeof test);
    return step;
}

static Expr *resolve_path(Resolver *resolver, const Syntax *syntax) {
    const Syntax *symbol = syntax->children[1];
    Expr *left = resolve_expr(resolver, syntax->children[0]);
    if (symbol->token == TOKEN_DOUBLE_SLASH) {
        Expr *descend = make_leaf(resolver, EXPR_STEP, symbol->span);
        descend->step.axis = AXIS_DESCENDANT_OR_SELF;
        descend->step.test = &any_node_test;
        left = make_binary(resolver, EXPR_PATH, syntax->span, left, descend);
    }
    return make_binary(resolver, symbol->token == TOKEN_BANG ? EXPR_SIMPLE_MAP : EXPR_PATH, syntax->span,
                       left, resolve_with_focus(resolver, syntax->children[2]));
}

static Expr *resolve_filter(Resolver *resolver, const Syntax *syntax) {
    Expr *input = resolve_expr(resolver, syntax->children[0]);
    return make_binary(resolver, EXPR_FILTER, syntax->span, input,
                       resolve_with_focus(resolver, syntax->children[1]));
}

static Expr *resolve_lookup(Resolver *resolver, const Syntax *syntax) {
    const Syntax *key = syntax->children[1];
    Expr *input = syntax->children[0] ? resolve_expr(resolver, syntax->children[0])
                                      : make_leaf(resolver, EXPR_CONTEXT_ITEM, syntax->span);
    if (syntax_is_token(key, TOKEN_STAR))
        return make_unary(resolver, EXPR_LOOKUP, syntax->span, input);
    return make_binary(resolver, EXPR_LOOKUP, syntax->span, input, resolve_expr(resolver, key));
}

static Expr *resolve_string_constructor(Resolver *resolver, const Syntax *syntax) {
    Operands parts = {0};
    for (uint32_t i = 0; i < syntax->count; i++) {
        const Syntax *child = syntax->children[i];
        Expr *part = resolve_expr(resolver, child);
        if (child->kind == SYNTAX_ENCLOSED) {
            Operands arguments = {0};
            operands_add(resolver, &arguments, part);
            operands_add(resolver, &arguments, make_constant(resolver, child->span, item_string(BYTES(" "))));
            part = standard_call(resolver, child->span, "string-join", arguments);
        }
        operands_add(resolver, &parts, part);
    }
    return make_expr(resolver, EXPR_CONCAT, syntax->span, parts.count, parts.items);
}

/* No pragma means anything to us, so the enclosed expression is all that counts. */
static Expr *resolve_extension(Resolver *resolver, const Syntax *syntax) {
    const Syntax *pragmas = syntax->children[0], *enclosed = syntax->children[1];
    for (uint32_t i = 0; i < pragmas->count; i++)
        resolve_name(resolver, pragmas->children[i], BYTES(""));
    if (!enclosed->children[0])
        fail(mistake(resolver), "XQST0079", syntax->span,
             "the pragma is unknown, and no expression stands in for it");
    return resolve_expr(resolver, enclosed);
}

Expr *resolve_expr(Resolver *resolver, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_TOKEN:
        return resolve_token(resolver, syntax);
    case SYNTAX_ENCLOSED:
        return syntax->children[0] ? resolve_expr(resolver, syntax->children[0])
                                   : make_empty(resolver, syntax->span);
    case SYNTAX_SEQUENCE:
        return resolve_as(resolver, EXPR_SEQUENCE, syntax);
    case SYNTAX_CONCAT:
        return resolve_as(resolver, EXPR_CONCAT, syntax);
    case SYNTAX_IF:
        return resolve_as(resolver, EXPR_IF, syntax);
    case SYNTAX_CONTEXT_ITEM:
        return resolve_as(resolver, EXPR_CONTEXT_ITEM, syntax);
    case SYNTAX_MAP:
        return resolve_as(resolver, EXPR_MAP, syntax);
    case SYNTAX_SQUARE_ARRAY:
        return resolve_as(resolver, EXPR_SQUARE_ARRAY, syntax);
    case SYNTAX_CURLY_ARRAY:
        return resolve_as(resolver, EXPR_CURLY_ARRAY, syntax);
    case SYNTAX_OR:
        return resolve_balanced(resolver, EXPR_OR, syntax->children, syntax->count);
    case SYNTAX_AND:
        return resolve_balanced(resolver, EXPR_AND, syntax->children, syntax->count);
    case SYNTAX_BINARY:
        return resolve_binary(resolver, syntax);
    case SYNTAX_UNARY:
        return resolve_unary(resolver, syntax);
    case SYNTAX_TYPE_CHECK:
    case SYNTAX_CAST:
        return resolve_type_operator(resolver, syntax);
    case SYNTAX_ROOT:
        return resolve_root(resolver, syntax);
    case SYNTAX_PATH:
        return resolve_path(resolver, syntax);
    case SYNTAX_STEP:
        return resolve_step(resolver, syntax);
    case SYNTAX_FILTER:
        return resolve_filter(resolver, syntax);
    case SYNTAX_LOOKUP:
        return resolve_lookup(resolver, syntax);
    case SYNTAX_STRING_CONSTRUCTOR:
        return resolve_string_constructor(resolver, syntax);
    case SYNTAX_EXTENSION:
        return resolve_extension(resolver, syntax);
    case SYNTAX_REFERENCE:
        return resolve_reference(resolver, syntax);
    case SYNTAX_FLWOR:
        return resolve_flwor(resolver, syntax);
    case SYNTAX_SWITCH:
        return resolve_switch(resolver, syntax);
    case SYNTAX_TYPESWITCH:
        return resolve_typeswitch(resolver, syntax);
    case SYNTAX_TRY:
        return resolve_try(resolver, syntax);
    case SYNTAX_QUANTIFIED:
        return resolve_quantified(resolver, syntax);
    case SYNTAX_CALL:
        return resolve_call(resolver, syntax);
    case SYNTAX_DYNAMIC_CALL:
        return resolve_dynamic_call(resolver, syntax);
    case SYNTAX_NAMED_FUNCTION:
        return resolve_named_function(resolver, syntax);
    case SYNTAX_FUNCTION:
        return resolve_inline_function(resolver, syntax);
    case SYNTAX_DIRECT_ELEMENT:
        return resolve_direct_element(resolver, syntax);
    case SYNTAX_COMPUTED_NODE:
        return resolve_computed_node(resolver, syntax);
    case SYNTAX_VALIDATE:
    default:
        fail(mistake(resolver), "XQST0075", syntax->span, "validation against a schema is not supported");
        return make_empty(resolver, syntax->span);
    }
}
