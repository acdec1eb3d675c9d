/* prepare.c: gives each expression its operator. */
#include "galaxlite/exec/call.h"
#include "galaxlite/exec/flwor.h"

/* Clauses, cases and placeholders have none: their parents evaluate them. */
static Prepare *const preparers[EXPR_NATIVE + 1] = {
    [EXPR_CONSTANT] = prepare_constant,
    [EXPR_SEQUENCE] = prepare_sequence,
    [EXPR_RANGE] = prepare_range,
    [EXPR_CONTEXT_ITEM] = prepare_context_item,
    [EXPR_ROOT] = prepare_root,
    [EXPR_LOCAL] = prepare_local,
    [EXPR_GLOBAL] = prepare_global,
    [EXPR_SOURCE] = prepare_source,
    [EXPR_STEP] = prepare_step,
    [EXPR_PATH] = prepare_path,
    [EXPR_SIMPLE_MAP] = prepare_simple_map,
    [EXPR_FILTER] = prepare_filter,
    [EXPR_UNION] = prepare_union,
    [EXPR_INTERSECT] = prepare_intersect_or_except,
    [EXPR_EXCEPT] = prepare_intersect_or_except,
    [EXPR_AND] = prepare_logical,
    [EXPR_OR] = prepare_logical,
    [EXPR_VALUE_COMPARE] = prepare_value_compare,
    [EXPR_GENERAL_COMPARE] = prepare_general_compare,
    [EXPR_NODE_COMPARE] = prepare_node_compare,
    [EXPR_ARITHMETIC] = prepare_arithmetic,
    [EXPR_UNARY] = prepare_unary,
    [EXPR_CONCAT] = prepare_concat,
    [EXPR_ATOMIZE] = prepare_atomize,
    [EXPR_IF] = prepare_branching,
    [EXPR_SWITCH] = prepare_branching,
    [EXPR_TYPESWITCH] = prepare_branching,
    [EXPR_TRY] = prepare_try,
    [EXPR_SOME] = prepare_quantifier,
    [EXPR_EVERY] = prepare_quantifier,
    [EXPR_INSTANCE_OF] = prepare_instance_of,
    [EXPR_TREAT] = prepare_treat,
    [EXPR_CAST] = prepare_cast,
    [EXPR_CASTABLE] = prepare_castable,
    [EXPR_COERCE] = prepare_coerce,
    [EXPR_FLWOR] = flwor_prepare,
    [EXPR_CALL_BUILTIN] = prepare_builtin_call,
    [EXPR_CALL_FUNCTION] = prepare_function_call,
    [EXPR_CALL_DYNAMIC] = prepare_dynamic_call,
    [EXPR_PARTIAL] = prepare_partial,
    [EXPR_BUILTIN_ITEM] = prepare_builtin_item,
    [EXPR_FUNCTION_ITEM] = prepare_closure,
    [EXPR_MAP] = prepare_map,
    [EXPR_SQUARE_ARRAY] = prepare_array,
    [EXPR_CURLY_ARRAY] = prepare_array,
    [EXPR_LOOKUP] = prepare_lookup,
    [EXPR_ELEMENT] = prepare_constructor,
    [EXPR_ATTRIBUTE] = prepare_constructor,
    [EXPR_PROCESSING_INSTRUCTION] = prepare_constructor,
    [EXPR_NAMESPACE] = prepare_constructor,
    [EXPR_DOCUMENT] = prepare_constructor,
    [EXPR_TEXT] = prepare_constructor,
    [EXPR_COMMENT] = prepare_constructor,
    [EXPR_CACHE] = prepare_cache,
    [EXPR_CACHED] = prepare_cached,
    [EXPR_INDEX_LOOKUP] = prepare_index_lookup,
};

bool operand_may_be_reread(const Expr *parent, uint32_t operand) {
    if (expr_is(parent->operands[operand], PROPERTY_AT_MOST_ONE) && parent->kind != EXPR_INDEX_LOOKUP)
        return false;
    switch (parent->kind) {
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
    case EXPR_FILTER:
        return operand == 0 && expr_may(parent->operands[1], PROPERTY_USES_LAST) &&
               !(parent->kind == EXPR_FILTER && predicate_picks_last(parent->operands[1]));
    case EXPR_TRY:
        return operand == 0;
    case EXPR_CACHED:
    case EXPR_INDEX_LOOKUP:
        return operand > 0;
    default:
        return false;
    }
}

static void prepare_tree(Expr *expr, Arena *arena) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        prepare_tree(expr->operands[i], arena);
    mark_tail_calls(expr);
    if (!expr->ops && preparers[expr->kind])
        preparers[expr->kind](expr, arena);
}

static void prepare_function(Function *function, void *arena) { prepare_tree(function->body, arena); }

void exec_prepare(Program *program) {
    properties_infer(program);
    program_visit_functions(program, prepare_function, &program->arena);
}
