/* construct.c: node constructors.
 *
 * A constructor that is asked to push into another's content adds its node to that tree directly, so nested
 * constructors copy nothing, whatever conditionals, loops and calls lie between them. */
#include "base/ascii.h"
#include "galaxlite/exec/draft.h"
#include "galaxlite/exec/node_names.h"
#include "galaxlite/xdm/array.h"

/* Takes the items of one enclosed expression. */
typedef struct Content {
    Sink sink;
    Run *run;
    Draft *draft;
    const Expr *expr;
    bool follows_atomic;
} Content;

static Flow accept_content(Sink *sink, const Item *item, Error *err) {
    Content *content = (Content *)sink;
    const bool is_sure_content = item->type == TYPE_NODE
                                     ? content->draft->output && node_kind(item->node) == NODE_ELEMENT
                                     : type_is_atomic(item->type) && content->follows_atomic;
    if (is_sure_content && !draft_offer_part(content->draft, err))
        return FLOW_ERROR;
    if (type_is_atomic(item->type)) {
        if (content->follows_atomic)
            tree_add_text(content->draft->builder, BYTES(" "));
        tree_add_atomic(content->draft->builder, item);
        content->follows_atomic = true;
        return FLOW_MORE;
    }
    if (item->type == TYPE_ARRAY) {
        SeqBuilder flat = {0};
        array_flatten((Seq){item, 1}, &flat, &content->run->arena);
        return sink_accept_all(sink, content->run, seq_built(&flat), err);
    }
    content->follows_atomic = false;
    if (item->type != TYPE_NODE)
        fail(err, "XQTY0105", NO_SPAN, "a node cannot contain %s", type_name(item->type));
    else if (tree_add_copy(content->draft->builder, item->node, &content->run->arena, err))
        return FLOW_MORE;
    return flow_error_at(content->expr, err);
}

static bool add_content(const Expr *constructor, uint32_t first, const Scope *scope, Draft *draft,
                        Error *err) {
    const ArenaMark mark = arena_mark(&scope->run->arena);
    for (uint32_t i = first; i < constructor->operand_count; i++) {
        Content content = {{accept_content}, scope->run, draft, constructor->operands[i]};
        if (expr_push(content.expr, scope, &content.sink, err) == FLOW_ERROR)
            return false;
        run_release(scope->run, mark);
    }
    tree_close(draft->builder);
    return true;
}

typedef struct TextJoiner {
    Sink sink;
    Run *run;
    bool has_value;
} TextJoiner;

static Flow join_text(Sink *sink, const Item *item, Error *err) {
    (void)err;
    TextJoiner *joiner = (TextJoiner *)sink;
    if (joiner->has_value)
        buffer_append_char(&joiner->run->text, ' ');
    atomic_append(&joiner->run->text, item);
    joiner->has_value = true;
    return FLOW_MORE;
}

/* The text of the operands from `first` on. FOUND_NONE says that the last of them was empty. */
static Found eval_text(const Expr *constructor, uint32_t first, const Scope *scope, Bytes *text, Error *err) {
    Run *run = scope->run;
    const size_t start = run->text.length;
    Found found = FOUND_NONE;
    for (uint32_t i = first; i < constructor->operand_count && found != FOUND_ERROR; i++) {
        TextJoiner joiner = {{join_text}, run};
        if (expr_push_atomized(constructor->operands[i], scope, &joiner.sink, err) == FLOW_ERROR)
            found = FOUND_ERROR;
        else
            found = joiner.has_value ? FOUND_ONE : FOUND_NONE;
    }
    *text = run_take_text(run, start);
    return found;
}

static bool add_element(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    const QName *name = constructor_name(expr, scope, err);
    if (!name)
        return false;
    if (!draft_offer_part(draft, err))
        return false;
    tree_open_element(draft->builder, name);
    tree_disinherit(draft->builder, expr->element.direct_depth);
    for (uint32_t i = 0; i < expr->element.declared_count; i++)
        if (!tree_add_namespace(draft->builder, expr->element.declared[i], err))
            return false;
    return add_content(expr, 1, scope, draft, err);
}

static bool add_attribute(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    static const QName xml_id = {BYTES_INIT(NAMESPACE_XML), BYTES_INIT("xml"), BYTES_INIT("id")};
    const QName *name = constructor_name(expr, scope, err);
    Item value = item_string(BYTES(""));
    if (!name || eval_text(expr, 1, scope, &value.text, err) == FOUND_ERROR)
        return false;
    if (qname_equal(name, &xml_id) && !atomic_cast(&value, TYPE_TOKEN, NULL, &scope->run->arena, &value, err))
        return false;
    return tree_add_attribute(draft->builder, name, value.text, err);
}

static bool add_comment(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    Bytes text;
    if (eval_text(expr, 0, scope, &text, err) == FOUND_ERROR)
        return false;
    if (bytes_find(text, BYTES("--")) != BYTES_NOT_FOUND || bytes_ends_with(text, BYTES("-")))
        return fail(err, "XQDY0072", expr->span, "a comment cannot contain \"--\" or end in \"-\"");
    tree_add_comment(draft->builder, text);
    return true;
}

static bool add_instruction(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    Bytes target;
    Bytes text;
    if (!constructor_target(expr, scope, &target, err) ||
        eval_text(expr, 1, scope, &text, err) == FOUND_ERROR)
        return false;
    if (bytes_find(text, BYTES("?>")) != BYTES_NOT_FOUND)
        return fail(err, "XQDY0026", expr->span, "a processing instruction cannot contain \"?>\"");
    while (text.length && ascii_is_space(text.data[0]))
        text = bytes_from(text, 1);
    tree_add_instruction(draft->builder, target, text);
    return true;
}

static bool add_namespace(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    NamespaceBinding binding;
    return constructor_binding(expr, scope, &binding, err) &&
           tree_add_namespace(draft->builder, binding, err);
}

static bool add_document(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    tree_open_document(draft->builder);
    return add_content(expr, 0, scope, draft, err);
}

static Found add_node(const Expr *expr, const Scope *scope, Draft *draft, Error *err) {
    static bool (*const adders[])(const Expr *, const Scope *, Draft *, Error *) = {
        [EXPR_ELEMENT] = add_element,     [EXPR_ATTRIBUTE] = add_attribute,
        [EXPR_NAMESPACE] = add_namespace, [EXPR_PROCESSING_INSTRUCTION] = add_instruction,
        [EXPR_DOCUMENT] = add_document,   [EXPR_COMMENT] = add_comment};
    if (expr->kind != EXPR_TEXT)
        return adders[expr->kind](expr, scope, draft, err) ? FOUND_ONE : found_error_at(expr, err);
    Bytes text;
    const Found found = eval_text(expr, 0, scope, &text, err);
    if (found == FOUND_ONE)
        tree_add_text(draft->builder, text);
    return found;
}

static Found build(const Expr *expr, const Scope *scope, Sink *output, ElementPart *last, Error *err) {
    Draft draft = draft_open(expr, scope->run, output);
    const ArenaMark mark = arena_mark(&scope->run->arena);
    const Found found = add_node(expr, scope, &draft, err);
    draft_close(&draft);
    if (found != FOUND_ONE)
        return found;
    run_release(scope->run, mark);
    *last = (ElementPart){.reopened = draft.reopened};
    return draft_finish(&draft, &last->root, err) ? FOUND_ONE : found_error_at(expr, err);
}

static Found one_constructor(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    ElementPart whole = {0};
    const Found found = build(expr, scope, NULL, &whole, err);
    *first = item_node(whole.root);
    return found;
}

static Flow push_in_parts(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    ElementPart last;
    if (build(expr, scope, sink, &last, err) != FOUND_ONE)
        return FLOW_ERROR;
    if (last.reopened)
        return sink->accept_part(sink, &last, err) ? FLOW_MORE : FLOW_ERROR;
    const Item whole = item_node(last.root);
    return sink_accept(sink, &whole, err);
}

/* Building an element in place gives what copying it would, if copies keep their namespaces. A direct
 * constructor within another is never copied. */
static bool can_build_in_place(const Expr *expr, const Content *content) {
    if (expr->kind != EXPR_ELEMENT)
        return expr->kind != EXPR_DOCUMENT;
    const Module *module = expr->statics->module;
    return module == content->expr->statics->module &&
           ((module->copy_preserves_namespaces && module->copy_inherits_namespaces) ||
            expr->element.direct_depth);
}

static Flow push_constructor(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Content *content = (Content *)sink;
    if (sink->accept_part && expr->kind == EXPR_ELEMENT)
        return push_in_parts(expr, scope, sink, err);
    if (sink->accept != accept_content || !can_build_in_place(expr, content))
        return push_by_one(expr, scope, sink, err);
    const Found found = add_node(expr, scope, content->draft, err);
    content->follows_atomic &= found == FOUND_NONE;
    return found == FOUND_ERROR ? FLOW_ERROR : FLOW_MORE;
}

void prepare_constructor(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_constructor, eval_by_one, one_constructor, test_by_one};
    expr->ops = &ops;
}
