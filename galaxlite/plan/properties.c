#include "galaxlite/plan/properties.h"

#include "galaxlite/exec/source.h"
#include "galaxlite/functions/builtin.h"

enum {
    /* What holds of each item on its own, wherever it is used. */
    ITEM_FACTS = PROPERTY_NODES | PROPERTY_ATOMIC | PROPERTY_NEVER_NUMERIC | PROPERTY_BOOLEAN,
    IN_ORDER_AND_APART = PROPERTY_ORDERED | PROPERTY_DISJOINT,
    SUBSEQUENCE_FACTS = PROPERTY_GUARANTEES & ~PROPERTY_AT_LEAST_ONE,
    VARIABLE_FACTS = PROPERTY_GUARANTEES & ~PROPERTY_IN_SUBTREE,
    ONE_BOOLEAN = PROPERTY_EXACTLY_ONE | PROPERTY_BOOLEAN,
    ONE_ATOMIC = PROPERTY_EXACTLY_ONE | PROPERTY_ATOMIC,
    OPTIONAL_ATOMIC = PROPERTY_AT_MOST_ONE | PROPERTY_ATOMIC,
    CALL_DEPENDENCIES = PROPERTY_MAKES_NODES | PROPERTY_HAS_EFFECTS | PROPERTY_READS_LARGE_SOURCE,
};

static uint32_t with_consequences(uint32_t facts) {
    if (facts & PROPERTY_BOOLEAN)
        facts |= PROPERTY_ATOMIC | PROPERTY_NEVER_NUMERIC;
    if (facts & PROPERTY_NODES)
        facts |= PROPERTY_NEVER_NUMERIC;
    if (facts & (PROPERTY_AT_MOST_ONE | PROPERTY_ATOMIC))
        facts |= IN_ORDER_AND_APART;
    return facts;
}

static uint32_t facts_of(const Expr *expr) { return expr->properties & PROPERTY_GUARANTEES; }
static uint32_t operand_facts(const Expr *expr, uint32_t index) { return facts_of(expr->operands[index]); }

static uint32_t item_type_facts(ItemType type) {
    if (type == TYPE_ANY)
        return 0;
    if (type == TYPE_NODE)
        return PROPERTY_NODES | PROPERTY_NEVER_NUMERIC;
    if (type_is_callable(type))
        return PROPERTY_NEVER_NUMERIC;
    if (type_is_numeric(type) || type == TYPE_NUMERIC || type == TYPE_ANY_ATOMIC)
        return PROPERTY_ATOMIC;
    return PROPERTY_ATOMIC | PROPERTY_NEVER_NUMERIC | (type == TYPE_BOOLEAN ? PROPERTY_BOOLEAN : 0);
}

static uint32_t type_facts(const SequenceType *type) {
    static const uint32_t counts[] = {[OCCURS_NEVER] = PROPERTY_AT_MOST_ONE,
                                      [OCCURS_ONCE] = PROPERTY_EXACTLY_ONE,
                                      [OCCURS_OPTIONAL] = PROPERTY_AT_MOST_ONE,
                                      [OCCURS_AT_LEAST_ONCE] = PROPERTY_AT_LEAST_ONE};
    if (!type)
        return 0;
    return counts[type->occurrence] | (type->occurrence == OCCURS_NEVER ? 0 : item_type_facts(type->type));
}

static uint32_t constant_facts(Seq value) {
    if (!value.count)
        return SUBSEQUENCE_FACTS;
    uint32_t facts = ITEM_FACTS;
    for (size_t i = 0; i < value.count; i++)
        facts &= item_type_facts(value.items[i].type);
    return facts | (value.count == 1 ? PROPERTY_EXACTLY_ONE : PROPERTY_AT_LEAST_ONE);
}

static uint32_t sequence_facts(const Expr *expr) {
    if (expr->operand_count <= 1)
        return expr->operand_count ? operand_facts(expr, 0) : SUBSEQUENCE_FACTS;
    uint32_t all = ITEM_FACTS | PROPERTY_IN_SUBTREE;
    uint32_t any = 0;
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        all &= operand_facts(expr, i);
        any |= operand_facts(expr, i);
    }
    return all | (any & PROPERTY_AT_LEAST_ONE);
}

/* What all the operands from `first` on have in common. */
static uint32_t branch_facts(const Expr *expr, uint32_t first) {
    uint32_t facts = PROPERTY_GUARANTEES;
    for (uint32_t i = first; i < expr->operand_count; i++)
        facts &= operand_facts(expr, i);
    return facts;
}

static bool picks_one_position(const Expr *predicate) {
    if (predicate->kind == EXPR_CONSTANT)
        return predicate->constant.count == 1 && type_is_numeric(predicate->constant.items[0].type);
    return expr_calls(predicate, "last");
}

static uint32_t axis_facts(Axis axis, const NodeTest *test) {
    switch (axis) {
    case AXIS_CHILD:
        return PROPERTY_IN_SUBTREE | PROPERTY_DISJOINT;
    case AXIS_ATTRIBUTE:
        return PROPERTY_IN_SUBTREE | PROPERTY_DISJOINT |
               (test->tests_uri && test->tests_local ? PROPERTY_AT_MOST_ONE : 0);
    case AXIS_SELF:
        return PROPERTY_IN_SUBTREE | PROPERTY_AT_MOST_ONE;
    case AXIS_DESCENDANT:
    case AXIS_DESCENDANT_OR_SELF:
        return PROPERTY_IN_SUBTREE | (test->kind == NODE_TEXT ? PROPERTY_DISJOINT : 0);
    case AXIS_PARENT:
        return PROPERTY_AT_MOST_ONE;
    case AXIS_FOLLOWING_SIBLING:
    case AXIS_PRECEDING_SIBLING:
        return PROPERTY_DISJOINT;
    default:
        return 0;
    }
}

static uint32_t step_facts(const Expr *step) {
    uint32_t facts = PROPERTY_NODES | PROPERTY_ORDERED | axis_facts(step->step.axis, step->step.test);
    for (uint32_t i = 0; i < step->operand_count; i++)
        if (picks_one_position(step->operands[i]))
            facts |= PROPERTY_AT_MOST_ONE;
    return facts;
}

/* Of `right` evaluated for each item of `left`, with the results joined as they come. */
static uint32_t mapping_facts(const Expr *left, const Expr *right) {
    uint32_t facts = facts_of(right) & ITEM_FACTS;
    facts |= facts_of(left) & facts_of(right) & (PROPERTY_EXACTLY_ONE | PROPERTY_IN_SUBTREE);
    if (expr_is(left, PROPERTY_AT_MOST_ONE) ||
        (expr_is(left, IN_ORDER_AND_APART) && expr_is(right, PROPERTY_IN_SUBTREE)))
        facts |= facts_of(right) & IN_ORDER_AND_APART;
    if (expr_is_constructor(right))
        facts |= IN_ORDER_AND_APART;
    return facts;
}

bool mapping_is_ordered(const Expr *left, const Expr *right) {
    if (right->kind == EXPR_STEP && (right->step.axis == AXIS_ATTRIBUTE || right->step.axis == AXIS_SELF))
        return expr_is(left, PROPERTY_ORDERED);
    return with_consequences(mapping_facts(left, right)) & PROPERTY_ORDERED;
}

bool expr_names_large_source(const Expr *expr) {
    while (expr->kind == EXPR_PATH && expr->operands[1]->kind == EXPR_STEP &&
           !expr->operands[1]->operand_count)
        expr = expr->operands[0];
    return expr->kind == EXPR_SOURCE && expr->source->is_large;
}

static uint32_t path_facts(const Expr *left, const Expr *right) {
    const bool stays_apart = expr_is(left, PROPERTY_DISJOINT) && expr_is(right, PROPERTY_IN_SUBTREE);
    return mapping_facts(left, right) | PROPERTY_ORDERED |
           (stays_apart ? facts_of(right) & PROPERTY_DISJOINT : 0);
}

/* Whether every item lies at or below the variable's node. */
static bool is_below_variable(const Expr *expr, const Variable *variable) {
    switch (expr->kind) {
    case EXPR_LOCAL:
        return expr->variable == variable;
    case EXPR_PATH:
        return expr_is(expr->operands[1], PROPERTY_IN_SUBTREE) &&
               is_below_variable(expr->operands[0], variable);
    case EXPR_FILTER:
        return is_below_variable(expr->operands[0], variable);
    default:
        return false;
    }
}

static uint32_t flwor_facts(const Expr *flwor) {
    const Expr *result = expr_last_operand(flwor);
    const Expr *loop = NULL;
    uint32_t facts = facts_of(result);
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_LET || clause->kind == EXPR_COUNT)
            continue;
        facts &= ~(uint32_t)PROPERTY_AT_LEAST_ONE;
        if (clause->kind == EXPR_FOR && !loop)
            loop = clause;
        else if (clause->kind != EXPR_WHERE)
            return facts & (ITEM_FACTS | PROPERTY_IN_SUBTREE);
    }
    if (!loop || expr_is(loop->operands[0], PROPERTY_AT_MOST_ONE))
        return facts;
    const bool keeps_order = expr_is_constructor(result) || (expr_is(loop->operands[0], IN_ORDER_AND_APART) &&
                                                             is_below_variable(result, loop->loop.item));
    return facts & (ITEM_FACTS | PROPERTY_IN_SUBTREE | (keeps_order ? IN_ORDER_AND_APART : 0));
}

static uint32_t builtin_facts(const Expr *call) {
    static const char *const selecting[] = {"head",        "tail",        "subsequence", "remove",
                                            "exactly-one", "zero-or-one", "one-or-more", "filter"};
    const uint32_t declared = type_facts(call->builtin.signature->result);
    for (size_t i = 0; i < COUNT_OF(selecting); i++)
        if (expr_calls(call, selecting[i]))
            return declared | (operand_facts(call, 0) & SUBSEQUENCE_FACTS);
    if (expr_calls(call, "reverse"))
        return operand_facts(call, 0) & ~(uint32_t)PROPERTY_ORDERED;
    return declared;
}

static uint32_t global_facts(const Global *global) {
    const bool is_computed = !global->is_external && global->initializer && global->initializer->body;
    return type_facts(global->declared) |
           (is_computed ? facts_of(global->initializer->body) & VARIABLE_FACTS : 0);
}

static uint32_t atomized_facts(const Expr *value) {
    return expr_is(value, PROPERTY_ATOMIC) ? facts_of(value) & VARIABLE_FACTS : PROPERTY_ATOMIC;
}

static uint32_t coerced_facts(const Expr *expr) {
    const ItemType type = expr->coercion.type->type;
    const bool keeps_items = type == TYPE_ANY || type == TYPE_NODE;
    return type_facts(expr->coercion.type) | (keeps_items ? operand_facts(expr, 0) : 0);
}

static uint32_t cast_facts(const SequenceType *type) {
    const bool is_list = type->type >= TYPE_NMTOKENS && type->type <= TYPE_ENTITIES;
    return is_list ? PROPERTY_ATOMIC : type_facts(type);
}

static uint32_t guarantees(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return constant_facts(expr->constant);
    case EXPR_SEQUENCE:
        return sequence_facts(expr);
    case EXPR_RANGE:
        return PROPERTY_ATOMIC;
    case EXPR_CONTEXT_ITEM:
        return PROPERTY_EXACTLY_ONE | PROPERTY_IN_SUBTREE;
    case EXPR_LOCAL:
        return expr->variable->properties;
    case EXPR_GLOBAL:
        return global_facts(expr->global);
    case EXPR_SOURCE:
        return expr->source->is_ordered ? PROPERTY_NODES | IN_ORDER_AND_APART : 0;
    case EXPR_STEP:
        return step_facts(expr);
    case EXPR_PATH:
        return path_facts(expr->operands[0], expr->operands[1]);
    case EXPR_SIMPLE_MAP:
        return mapping_facts(expr->operands[0], expr->operands[1]);
    case EXPR_FILTER:
        return (operand_facts(expr, 0) & SUBSEQUENCE_FACTS) |
               (picks_one_position(expr->operands[1]) ? PROPERTY_AT_MOST_ONE : 0);
    case EXPR_UNION:
        return PROPERTY_NODES | PROPERTY_ORDERED | (branch_facts(expr, 0) & PROPERTY_IN_SUBTREE);
    case EXPR_INTERSECT:
    case EXPR_EXCEPT:
        return PROPERTY_NODES | PROPERTY_ORDERED |
               (operand_facts(expr, 0) & (PROPERTY_IN_SUBTREE | PROPERTY_DISJOINT | PROPERTY_AT_MOST_ONE));
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_GENERAL_COMPARE:
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_INSTANCE_OF:
    case EXPR_CASTABLE:
        return ONE_BOOLEAN;
    case EXPR_VALUE_COMPARE:
    case EXPR_NODE_COMPARE:
        return PROPERTY_AT_MOST_ONE | PROPERTY_BOOLEAN;
    case EXPR_ARITHMETIC:
    case EXPR_UNARY:
        return OPTIONAL_ATOMIC;
    case EXPR_CONCAT:
        return ONE_ATOMIC | PROPERTY_NEVER_NUMERIC;
    case EXPR_ATOMIZE:
        return atomized_facts(expr->operands[0]);
    case EXPR_IF:
    case EXPR_SWITCH:
    case EXPR_TYPESWITCH:
        return branch_facts(expr, 1);
    case EXPR_TRY:
        return branch_facts(expr, 0);
    case EXPR_SWITCH_CASE:
    case EXPR_TYPE_CASE:
    case EXPR_CATCH:
    case EXPR_CACHED:
        return facts_of(expr_last_operand(expr));
    case EXPR_TREAT:
        return type_facts(expr->type) | operand_facts(expr, 0);
    case EXPR_CAST:
        return cast_facts(expr->type);
    case EXPR_COERCE:
        return coerced_facts(expr);
    case EXPR_FLWOR:
        return flwor_facts(expr);
    case EXPR_CALL_BUILTIN:
        return builtin_facts(expr);
    case EXPR_CALL_FUNCTION:
        return type_facts(expr->function->signature.result);
    case EXPR_PARTIAL:
    case EXPR_BUILTIN_ITEM:
    case EXPR_FUNCTION_ITEM:
    case EXPR_MAP:
    case EXPR_SQUARE_ARRAY:
    case EXPR_CURLY_ARRAY:
    case EXPR_CACHE:
        return PROPERTY_EXACTLY_ONE | PROPERTY_NEVER_NUMERIC;
    case EXPR_ROOT:
    case EXPR_ELEMENT:
    case EXPR_ATTRIBUTE:
    case EXPR_PROCESSING_INSTRUCTION:
    case EXPR_NAMESPACE:
    case EXPR_DOCUMENT:
    case EXPR_COMMENT:
        return PROPERTY_EXACTLY_ONE | PROPERTY_NODES;
    case EXPR_TEXT:
        return PROPERTY_AT_MOST_ONE | PROPERTY_NODES;
    case EXPR_INDEX_LOOKUP:
        return operand_facts(expr, 1) & SUBSEQUENCE_FACTS;
    case EXPR_NATIVE:
        return facts_of(expr);
    default:
        return 0;
    }
}

static uint32_t builtin_dependencies(const Builtin *builtin, uint32_t arity) {
    uint32_t found = (builtin->traits & BUILTIN_HAS_EFFECTS ? PROPERTY_HAS_EFFECTS : 0) |
                     (builtin->traits & BUILTIN_MAKES_NODES ? PROPERTY_MAKES_NODES : 0);
    if (arity < builtin->least_arity)
        return found | PROPERTY_USES_ITEM;
    if (!(builtin->traits & BUILTIN_USES_FOCUS))
        return found;
    if (strcmp(builtin->name, "fn:position") == 0)
        return found | PROPERTY_USES_POSITION;
    if (strcmp(builtin->name, "fn:last") == 0)
        return found | PROPERTY_USES_LAST;
    return found |
           (strcmp(builtin->name, "fn:function-lookup") == 0 ? PROPERTY_USES_FOCUS : PROPERTY_USES_ITEM);
}

static uint32_t call_dependencies(const Function *function) {
    return function->body ? function->body->properties & CALL_DEPENDENCIES : 0;
}

static bool calls_function_items(const Expr *expr) {
    if (expr->kind != EXPR_CALL_BUILTIN)
        return expr->kind == EXPR_CALL_DYNAMIC;
    const Signature *signature = expr->builtin.signature;
    for (uint32_t i = 0; i < signature->arity; i++)
        if (signature->parameters[i]->type == TYPE_FUNCTION)
            return true;
    return false;
}

static uint32_t own_dependencies(const Expr *expr) {
    /* A call of a function item keeps what properties_infer found of all the program's function items. */
    const uint32_t kept = calls_function_items(expr) ? expr->properties & CALL_DEPENDENCIES : 0;
    switch (expr->kind) {
    case EXPR_CONTEXT_ITEM:
    case EXPR_ROOT:
    case EXPR_STEP:
        return PROPERTY_USES_ITEM;
    case EXPR_SOURCE:
        return expr->source->is_large ? PROPERTY_READS_LARGE_SOURCE : 0;
    case EXPR_CALL_BUILTIN:
        return kept | builtin_dependencies(expr->builtin.definition, expr->builtin.signature->arity);
    case EXPR_BUILTIN_ITEM:
        return builtin_dependencies(expr->builtin.definition, expr->builtin.signature->arity) &
               PROPERTY_USES_FOCUS;
    case EXPR_CALL_FUNCTION:
        return call_dependencies(expr->function);
    case EXPR_CACHE: /* Like a new node, it may not be moved or made twice. */
        return expr->is_lasting ? 0 : PROPERTY_MAKES_NODES;
    case EXPR_NATIVE:
        return expr->properties & ~(uint32_t)PROPERTY_GUARANTEES;
    default:
        return expr_is_constructor(expr) ? PROPERTY_MAKES_NODES : kept;
    }
}

static uint32_t dependencies(const Expr *expr) {
    uint32_t found = own_dependencies(expr);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        found |= expr->operands[i]->properties &
                 (expr_sets_focus_of(expr, i) ? CALL_DEPENDENCIES : ~(uint32_t)PROPERTY_GUARANTEES);
    return found;
}

static void describe(Variable *variable, uint32_t facts) {
    if (variable)
        variable->properties = with_consequences((facts & VARIABLE_FACTS) | type_facts(variable->declared));
}

static void describe_edge(const WindowEdge *edge, uint32_t item_facts) {
    describe(edge->item, item_facts | PROPERTY_AT_MOST_ONE);
    describe(edge->previous, item_facts | PROPERTY_AT_MOST_ONE);
    describe(edge->next, item_facts | PROPERTY_AT_MOST_ONE);
    describe(edge->position, ONE_ATOMIC);
}

static void describe_grouping(const Expr *clause) {
    const Grouping *grouping = clause->grouping;
    for (uint32_t i = 0; i < clause->operand_count; i++)
        if (grouping->totals[i].kind == TOTAL_COUNT)
            describe(grouping->totals[i].variable, ONE_ATOMIC);
        else if (grouping->totals[i].kind == TOTAL_FIRST)
            describe(grouping->totals[i].variable,
                     (operand_facts(clause, i) & ITEM_FACTS) | PROPERTY_AT_MOST_ONE);
    for (uint32_t i = 0; i < grouping->key_count; i++)
        describe(grouping->keys[i].after, OPTIONAL_ATOMIC);
    for (uint32_t i = 0; i < grouping->other_count; i++)
        describe(grouping->others[i].after, grouping->others[i].before->properties & ITEM_FACTS);
}

/* Describes the variables that take their values from the operand, before the next operand uses them. */
static void describe_bound_to(const Expr *expr, uint32_t operand) {
    const uint32_t facts = operand_facts(expr, operand);
    const uint32_t item_facts = facts & ITEM_FACTS;
    if (expr->kind == EXPR_FUNCTION_ITEM)
        describe(expr->function->captures[operand], facts);
    if (operand != (expr->kind == EXPR_INDEX_LOOKUP ? 1 : 0))
        return;
    switch (expr->kind) {
    case EXPR_LET:
        describe(expr->variable, facts);
        break;
    case EXPR_SOME:
    case EXPR_EVERY:
        describe(expr->variable, item_facts | PROPERTY_EXACTLY_ONE);
        break;
    case EXPR_INDEX_LOOKUP:
        describe(expr->index.item, item_facts | PROPERTY_EXACTLY_ONE);
        break;
    case EXPR_FOR:
        describe(expr->loop.item,
                 item_facts | (expr->loop.allowing_empty ? PROPERTY_AT_MOST_ONE : PROPERTY_EXACTLY_ONE));
        describe(expr->loop.position, ONE_ATOMIC);
        break;
    case EXPR_WINDOW:
        describe(expr->window->variable, facts & SUBSEQUENCE_FACTS);
        describe_edge(&expr->window->start, item_facts);
        describe_edge(&expr->window->end, item_facts);
        break;
    case EXPR_TYPESWITCH:
        for (uint32_t i = 1; i < expr->operand_count; i++)
            describe(expr->operands[i]->type_case.variable, facts);
        break;
    default:
        break;
    }
}

void properties_update(Expr *expr) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        describe_bound_to(expr, i);
    if (expr->kind == EXPR_GROUP_BY)
        describe_grouping(expr);
    else if (expr->kind == EXPR_COUNT)
        describe(expr->variable, ONE_ATOMIC);
    expr->properties = with_consequences(guarantees(expr)) | dependencies(expr);
}

/* What calling a function item may do: as assumed in this round, and as found for the next. */
typedef struct Inference {
    uint32_t assumed, found;
    bool has_changed;
} Inference;

static uint32_t function_item_dependencies(const Expr *expr) {
    if (expr->kind == EXPR_FUNCTION_ITEM)
        return call_dependencies(expr->function);
    if (expr->kind == EXPR_BUILTIN_ITEM)
        return builtin_dependencies(expr->builtin.definition, UINT32_MAX) & CALL_DEPENDENCIES;
    const bool finds_functions =
        expr_calls(expr, "function-lookup") || expr_calls(expr, "load-xquery-module");
    return finds_functions ? PROPERTY_MAKES_NODES | PROPERTY_HAS_EFFECTS : 0;
}

static void infer(Expr *expr, Inference *inference) {
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        infer(expr->operands[i], inference);
        describe_bound_to(expr, i);
    }
    if (calls_function_items(expr))
        expr->properties |= inference->assumed;
    inference->found |= function_item_dependencies(expr);
    properties_update(expr);
}

void properties_infer_tree(Expr *expr) { infer(expr, &(Inference){0}); }

static void infer_function(Function *function, void *context) {
    Inference *inference = context;
    for (uint32_t i = 0; i < function->signature.arity; i++)
        function->parameters[i]->properties =
            with_consequences(type_facts(function->signature.parameters[i]));
    const uint32_t before = function->body->properties;
    infer(function->body, inference);
    inference->has_changed |= function->body->properties != before;
}

void properties_infer(Program *program) {
    Inference inference = {0};
    do {
        inference = (Inference){inference.found, inference.found, false};
        program_visit_functions(program, infer_function, &inference);
    } while (inference.has_changed || inference.found != inference.assumed);
}
