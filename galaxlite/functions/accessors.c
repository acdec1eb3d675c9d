/* accessors.c: the accessors of the data model, and the focus. */
#include "galaxlite/functions/operator.h"

static bool item_string_value(const Item *item, Arena *arena, Item *string, Error *err) {
    Bytes text = BYTES("");
    if (item && type_is_callable(item->type))
        return fail(err, "FOTY0014", NO_SPAN, "a function, a map or an array has no string value");
    if (item && item->type != TYPE_NODE)
        text = atomic_text(item, arena);
    else if (item && !node_string_value(item->node, arena, &text, err))
        return false;
    *string = item_string(text);
    return true;
}

static Found string_one(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Item item;
    const Found found = expr_one(expr->operands[0], scope, &item, err);
    if (found == FOUND_MANY)
        fail(err, "XPTY0004", NO_SPAN, "fn:string takes at most one item, and was given several");
    else if (found != FOUND_ERROR &&
             item_string_value(found == FOUND_ONE ? &item : NULL, &scope->run->arena, first, err))
        return FOUND_ONE;
    error_locate(err, expr->span);
    return FOUND_ERROR;
}

static Flow data_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr_push_atomized(expr->operands[0], scope, sink, err);
}

static bool data_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return expr_eval_atomized(expr->operands[0], scope, value, err);
}

static bool fn_node_name(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *node = optional_argument(call, 0);
    const QName *name = node ? node_name(node->node) : NULL;
    return name ? return_item(call, item_qname(name), result) : return_empty(result);
}

static bool fn_nilled(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *node = optional_argument(call, 0);
    return node && node_kind(node->node) == NODE_ELEMENT ? return_item(call, item_boolean(false), result)
                                                         : return_empty(result);
}

static bool return_uri_if_any(const Call *call, Bytes uri, Seq *result) {
    return uri.length ? return_item(call, (Item){TYPE_ANY_URI, .text = uri}, result) : return_empty(result);
}

static bool fn_base_uri(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *node = optional_argument(call, 0);
    return return_uri_if_any(call, node ? node_base_uri(node->node, call->arena) : BYTES(""), result);
}

static bool fn_document_uri(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *node = optional_argument(call, 0);
    const bool is_document = node && node_kind(node->node) == NODE_DOCUMENT;
    return return_uri_if_any(call, is_document ? node->node.tree->document_uri : BYTES(""), result);
}

typedef enum FocusPart { FOCUS_POSITION, FOCUS_SIZE } FocusPart;

static bool read_focus(const Builtin *builtin, const Scope *scope, Span span, Item *number, Error *err) {
    *number = item_integer(builtin->variant == FOCUS_SIZE ? scope->size : scope->position);
    return scope->item ||
           fail(err, "XPDY0002", span, "%s needs a context item, and there is none", builtin->name);
}

static bool fn_focus(const Call *call, Seq *result, Error *err) {
    Item number;
    return read_focus(call->builtin, call->scope, NO_SPAN, &number, err) && return_item(call, number, result);
}

static Found focus_one(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return read_focus(expr->builtin.definition, scope, expr->span, first, err) ? FOUND_ONE : FOUND_ERROR;
}

static const ExprOps string_ops = OPS_FROM_ONE(string_one);
static const ExprOps data_ops = {data_push, data_eval, one_by_push, test_by_push};
static const ExprOps focus_ops = OPS_FROM_ONE(focus_one);

const Builtin accessor_functions[] = {
    {"fn:string", "(item()?) as xs:string", 1, operator_body, BUILTIN_DEFAULTS_TO_CONTEXT,
     .ops = &string_ops},
    {"fn:data", "(item()*) as xs:anyAtomicType*", 1, operator_body, BUILTIN_DEFAULTS_TO_CONTEXT,
     .ops = &data_ops},
    {"fn:node-name", "(node()?) as xs:QName?", 1, fn_node_name, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:nilled", "(node()?) as xs:boolean?", 1, fn_nilled, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:base-uri", "(node()?) as xs:anyURI?", 1, fn_base_uri, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:document-uri", "(node()?) as xs:anyURI?", 1, fn_document_uri, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:position", "() as xs:integer", 0, fn_focus, BUILTIN_USES_FOCUS, FOCUS_POSITION, &focus_ops},
    {"fn:last", "() as xs:integer", 0, fn_focus, BUILTIN_USES_FOCUS, FOCUS_SIZE, &focus_ops},
    {0},
};
