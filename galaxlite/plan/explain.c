/* explain.c: a plan as an indented tree. Small expressions take one line, written much as in a query. */
#include "galaxlite/exec/source.h"
#include "galaxlite/functions/builtin.h"
#include "galaxlite/plan/plan.h"
#include "galaxlite/plan/properties.h"

#include <stdio.h>

enum { LONGEST_LINE = 100, MOST_ITEMS_SHOWN = 8 };

static void append_name(Buffer *out, const char *before, const QName *name) {
    buffer_printf(out, "%s%.*s%s%.*s", before, BYTES_ARG(name->prefix), name->prefix.length ? ":" : "",
                  BYTES_ARG(name->local));
}

static void append_variable(Buffer *out, const char *before, const Variable *variable) {
    if (variable) {
        buffer_append_text(out, before);
        append_name(out, "$", &variable->name);
    }
}

static void append_item(Buffer *out, const Item *item) {
    const bool is_bare =
        type_is_numeric(item->type) || item->type == TYPE_BOOLEAN || item->type == TYPE_QNAME;
    const bool is_typed = !is_bare && item->type != TYPE_STRING;
    buffer_printf(out, "%s%s%s", is_typed ? type_name(item->type) : "", is_typed ? "(" : "",
                  is_bare ? "" : "\"");
    const size_t start = out->length;
    if (type_is_atomic(item->type))
        atomic_append(out, item);
    for (size_t i = start; i < out->length; i++)
        if ((uint8_t)out->data[i] < ' ')
            out->data[i] = ' ';
    buffer_printf(out, "%s%s", is_bare ? "" : "\"", is_typed ? ")" : item->type == TYPE_BOOLEAN ? "()" : "");
}

static void append_constant(Buffer *out, Seq value) {
    buffer_append_text(out, value.count == 1 ? "" : "(");
    for (size_t i = 0; i < value.count && i < MOST_ITEMS_SHOWN; i++) {
        buffer_append_text(out, i ? ", " : "");
        append_item(out, &value.items[i]);
    }
    buffer_append_text(out, value.count > MOST_ITEMS_SHOWN ? ", ...)" : value.count == 1 ? "" : ")");
}

static void append_step(Buffer *out, Axis axis, const NodeTest *test) {
    static const char *const axes[] = {"",
                                       "@",
                                       "self::",
                                       "descendant::",
                                       "descendant-or-self::",
                                       "following-sibling::",
                                       "following::",
                                       "parent::",
                                       "ancestor::",
                                       "ancestor-or-self::",
                                       "preceding-sibling::",
                                       "preceding::"};
    buffer_append_text(out, axes[axis]);
    if (test->kind != (axis == AXIS_ATTRIBUTE ? NODE_ATTRIBUTE : NODE_ELEMENT) || test->tests_type)
        sequence_type_append(out, &(SequenceType){OCCURS_ONCE, TYPE_NODE, *test});
    else if (test->tests_local)
        append_name(out, test->tests_uri ? "" : "*:", &test->name);
    else
        buffer_append_char(out, '*');
}

static const char *comparison_symbol(Comparison comparison, bool is_general) {
    static const char *const symbols[][COMPARE_GE + 1] = {{"eq", "ne", "lt", "le", "gt", "ge"},
                                                          {"=", "!=", "<", "<=", ">", ">="}};
    return symbols[is_general][comparison];
}

/* What stands between the operands, or NULL if it is not that kind of operator. */
static const char *infix_of(const Expr *expr) {
    static const char *const arithmetic[] = {"+", "-", "*", "div", "idiv", "mod"};
    static const char *const others[EXPR_NATIVE + 1] = {
        [EXPR_RANGE] = "to",      [EXPR_SIMPLE_MAP] = "!",
        [EXPR_UNION] = "union",   [EXPR_INTERSECT] = "intersect",
        [EXPR_EXCEPT] = "except", [EXPR_AND] = "and",
        [EXPR_OR] = "or",         [EXPR_CONCAT] = "||"};
    switch (expr->kind) {
    case EXPR_ARITHMETIC:
        return arithmetic[expr->arithmetic];
    case EXPR_VALUE_COMPARE:
    case EXPR_GENERAL_COMPARE:
        return comparison_symbol(expr->comparison, expr->kind == EXPR_GENERAL_COMPARE);
    case EXPR_NODE_COMPARE:
        return expr->comparison == COMPARE_EQ ? "is" : expr->comparison == COMPARE_LT ? "<<" : ">>";
    default:
        return others[expr->kind];
    }
}

static void append_grouping(Buffer *out, const Grouping *grouping) {
    buffer_append_text(out, grouping->key_count ? "group by" : "aggregate in one pass");
    for (uint32_t i = 0; i < grouping->key_count; i++)
        append_variable(out, i ? ", " : " ", grouping->keys[i].after);
    for (uint32_t i = 0; i < grouping->other_count; i++)
        append_variable(out, i ? ", " : ", keeping all of ", grouping->others[i].after);
}

static void append_join(Buffer *out, const Expr *lookup) {
    const char *symbol = comparison_symbol(lookup->index.comparison, lookup->index.is_general);
    const bool swaps = lookup->index.has_key_on_right;
    buffer_printf(out, "%s join on %s %s %s", lookup->index.comparison == COMPARE_EQ ? "hash" : "sorted",
                  swaps ? "probe" : "key", symbol, swaps ? "key" : "probe");
    append_variable(out, " for each ", lookup->index.item);
}

static const char *const titles[EXPR_NATIVE + 1] = {
    [EXPR_SEQUENCE] = "sequence",
    [EXPR_CONTEXT_ITEM] = ".",
    [EXPR_ROOT] = "root()",
    [EXPR_PATH] = "path",
    [EXPR_FILTER] = "filter",
    [EXPR_ATOMIZE] = "data",
    [EXPR_IF] = "if",
    [EXPR_SWITCH] = "switch",
    [EXPR_SWITCH_CASE] = "case",
    [EXPR_TYPESWITCH] = "typeswitch",
    [EXPR_TYPE_CASE] = "case",
    [EXPR_TRY] = "try",
    [EXPR_CATCH] = "catch",
    [EXPR_SOME] = "some",
    [EXPR_EVERY] = "every",
    [EXPR_INSTANCE_OF] = "instance of ",
    [EXPR_TREAT] = "treat as ",
    [EXPR_CAST] = "cast as ",
    [EXPR_CASTABLE] = "castable as ",
    [EXPR_COERCE] = "convert to ",
    [EXPR_FLWOR] = "flwor",
    [EXPR_FOR] = "for",
    [EXPR_LET] = "let",
    [EXPR_WINDOW] = "window",
    [EXPR_WHERE] = "where",
    [EXPR_ORDER_BY] = "order by",
    [EXPR_COUNT] = "count",
    [EXPR_CALL_DYNAMIC] = "call",
    [EXPR_PARTIAL] = "partial",
    [EXPR_PLACEHOLDER] = "?",
    [EXPR_MAP] = "map",
    [EXPR_SQUARE_ARRAY] = "array",
    [EXPR_CURLY_ARRAY] = "array of items",
    [EXPR_LOOKUP] = "lookup",
    [EXPR_ELEMENT] = "element",
    [EXPR_ATTRIBUTE] = "attribute",
    [EXPR_PROCESSING_INSTRUCTION] = "processing-instruction",
    [EXPR_NAMESPACE] = "namespace",
    [EXPR_DOCUMENT] = "document",
    [EXPR_TEXT] = "text",
    [EXPR_COMMENT] = "comment",
    [EXPR_CACHE] = "new-cache()",
    [EXPR_CACHED] = "once",
};

/* The expression without its operands. */
static void append_heading(Buffer *out, const Expr *expr) {
    const char *title = infix_of(expr) ? infix_of(expr) : titles[expr->kind];
    buffer_append_text(out, title ? title : "");
    switch (expr->kind) {
    case EXPR_CONSTANT:
        append_constant(out, expr->constant);
        break;
    case EXPR_LOCAL:
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_LET:
    case EXPR_COUNT:
        append_variable(out, title ? " " : "", expr->variable);
        break;
    case EXPR_GLOBAL:
        append_name(out, "$", &expr->global->name);
        break;
    case EXPR_SOURCE:
        buffer_append_text(out, expr->source->name);
        break;
    case EXPR_STEP:
        append_step(out, expr->step.axis, expr->step.test);
        break;
    case EXPR_UNARY:
        buffer_append_char(out, expr->negate ? '-' : '+');
        break;
    case EXPR_INSTANCE_OF:
    case EXPR_TREAT:
    case EXPR_CAST:
    case EXPR_CASTABLE:
    case EXPR_COERCE:
        sequence_type_append(out, expr->kind == EXPR_COERCE ? expr->coercion.type : expr->type);
        break;
    case EXPR_FOR:
        append_variable(out, " ", expr->loop.item);
        append_variable(out, " at ", expr->loop.position);
        break;
    case EXPR_WINDOW:
        append_variable(out, " ", expr->window->variable);
        break;
    case EXPR_GROUP_BY:
        append_grouping(out, expr->grouping);
        break;
    case EXPR_ORDER_BY:
        if (expr->order_limit)
            buffer_printf(out, ", keeping the first %llu", (unsigned long long)expr->order_limit);
        break;
    case EXPR_CALL_BUILTIN:
    case EXPR_BUILTIN_ITEM: {
        const char *name = expr->builtin.definition->name;
        buffer_append_text(out, strncmp(name, "fn:", 3) == 0 ? name + 3 : name);
        break;
    }
    case EXPR_CALL_FUNCTION:
    case EXPR_FUNCTION_ITEM:
        append_name(out, "",
                    expr->function->name ? expr->function->name : &(QName){.local = BYTES("function")});
        break;
    case EXPR_INDEX_LOOKUP:
        append_join(out, expr);
        break;
    case EXPR_NATIVE:
        buffer_append_text(out, expr->label ? expr->label : "native");
        break;
    default:
        break;
    }
}

static uint32_t first_shown_operand(const Expr *expr) {
    return expr->kind == EXPR_CACHED || expr->kind == EXPR_INDEX_LOOKUP;
}

static bool append_inline(Buffer *out, const Expr *expr, size_t limit);

static bool append_operands(Buffer *out, const Expr *expr, uint32_t first, const char *separator,
                            size_t limit) {
    for (uint32_t i = first; i < expr->operand_count; i++) {
        const bool needs_brackets =
            infix_of(expr->operands[i]) &&
            (infix_of(expr) || expr->kind == EXPR_PATH || (expr->kind == EXPR_FILTER && i == 0));
        buffer_printf(out, "%s%s", i > first ? separator : "", needs_brackets ? "(" : "");
        if (!append_inline(out, expr->operands[i], limit))
            return false;
        buffer_append_text(out, needs_brackets ? ")" : "");
    }
    return true;
}

static bool append_enclosed(Buffer *out, const Expr *expr, const char *open, const char *separator,
                            const char *close, size_t limit) {
    buffer_append_text(out, open);
    const bool fits = append_operands(out, expr, first_shown_operand(expr), separator, limit);
    buffer_append_text(out, close);
    return fits;
}

/* False when it takes more than a line, or the text would pass `limit`. */
static bool append_inline(Buffer *out, const Expr *expr, size_t limit) {
    if (out->length > limit || expr->kind == EXPR_FLWOR || expr->kind == EXPR_INDEX_LOOKUP ||
        (expr->kind == EXPR_GROUP_BY && expr->operand_count))
        return false;
    if (infix_of(expr)) {
        char separator[16];
        snprintf(separator, sizeof separator, " %s ", infix_of(expr));
        return append_operands(out, expr, 0, separator, limit);
    }
    if (expr->kind == EXPR_PATH || expr->kind == EXPR_FILTER)
        return expr->kind == EXPR_PATH ? append_enclosed(out, expr, "", "/", "", limit)
                                       : append_enclosed(out, expr, "", "[", "]", limit);
    if (expr->kind != EXPR_SEQUENCE)
        append_heading(out, expr);
    if (!expr->operand_count && expr->kind != EXPR_CALL_BUILTIN && expr->kind != EXPR_CALL_FUNCTION &&
        expr->kind != EXPR_SEQUENCE)
        return true;
    if (expr->kind >= EXPR_FOR && expr->kind <= EXPR_COUNT)
        return append_enclosed(out, expr,
                               expr->kind == EXPR_FOR   ? " in "
                               : expr->kind == EXPR_LET ? " := "
                                                        : " ",
                               ", ", "", limit);
    return expr->kind == EXPR_STEP ? append_enclosed(out, expr, "[", "][", "]", limit)
                                   : append_enclosed(out, expr, "(", ", ", ")", limit);
}

static const char *role_of(const Expr *parent, uint32_t operand) {
    static const char *const of_join[] = {"", "index ", "key ", "probe "};
    static const char *const of_condition[] = {"", "then ", "else "};
    static const char *const of_total[] = {"running count of ",
                                           "running sum of ",
                                           "running average of ",
                                           "running minimum of ",
                                           "running maximum of ",
                                           "first of ",
                                           "all of ",
                                           "distinct values of "};
    switch (parent->kind) {
    case EXPR_INDEX_LOOKUP:
        return of_join[operand];
    case EXPR_IF:
        return of_condition[operand];
    case EXPR_FLWOR:
        return operand + 1 == parent->operand_count ? "return " : "";
    case EXPR_GROUP_BY:
        return of_total[parent->grouping->totals[operand].kind];
    case EXPR_STEP:
    case EXPR_FILTER:
        return expr_sets_focus_of(parent, operand) ? "where " : "";
    default:
        return "";
    }
}

static void append_tree(Buffer *out, const char *role, const Expr *expr, int indent) {
    const size_t limit = out->length + LONGEST_LINE;
    buffer_printf(out, "%*s%s", indent, "", role);
    const size_t start = out->length;
    if (append_inline(out, expr, limit) && out->length <= limit) {
        buffer_append_char(out, '\n');
        return;
    }
    out->length = start;
    append_heading(out, expr);
    buffer_append_char(out, '\n');
    for (uint32_t i = first_shown_operand(expr); i < expr->operand_count; i++)
        append_tree(out, role_of(expr, i), expr->operands[i], indent + 2);
}

/* The function or initialiser that the expression refers to, or NULL. */
static const Function *definition_of(const Expr *expr) {
    if (expr->kind == EXPR_GLOBAL)
        return expr->global->initializer;
    return expr->kind == EXPR_CALL_FUNCTION || expr->kind == EXPR_FUNCTION_ITEM ? expr->function : NULL;
}

/* The first use of each definition. */
typedef struct References {
    Arena arena;
    const Expr **items;
    size_t count;
} References;

static void add_references(References *references, const Expr *expr) {
    bool is_new = definition_of(expr) != NULL;
    for (size_t i = 0; is_new && i < references->count; i++)
        is_new = definition_of(references->items[i]) != definition_of(expr);
    if (is_new)
        ARENA_APPEND(&references->arena, references->items, references->count, expr);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        add_references(references, expr->operands[i]);
}

void plan_explain(const Program *program, Buffer *out) {
    References references = {0};
    append_tree(out, "", program->main.body, 0);
    add_references(&references, program->main.body);
    for (size_t i = 0; i < references.count; i++) {
        const Expr *body = definition_of(references.items[i])->body;
        append_heading(out, references.items[i]);
        buffer_append_text(out, " is\n");
        append_tree(out, "", body, 2);
        add_references(&references, body);
    }
    arena_free(&references.arena);
}
