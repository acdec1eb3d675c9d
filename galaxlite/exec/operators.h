/* operators.h: what the evaluator's files share. Nothing outside exec/ needs it. */
#ifndef GALAXLITE_EXEC_OPERATORS_H
#define GALAXLITE_EXEC_OPERATORS_H

#include "galaxlite/exec/eval.h"
#include "galaxlite/plan/properties.h"

/* Sets the `ops` and `plan` of an expression whose operands have theirs. */
typedef void Prepare(Expr *expr, Arena *arena);

Prepare prepare_constant, prepare_sequence, prepare_range, prepare_context_item, prepare_root, prepare_local,
    prepare_source;                                                                   /* primary.c */
Prepare prepare_global;                                                               /* globals.c */
Prepare prepare_step;                                                                 /* step.c */
Prepare prepare_path, prepare_simple_map;                                             /* path.c */
Prepare prepare_filter;                                                               /* filter.c */
Prepare prepare_union, prepare_intersect_or_except;                                   /* node_set.c */
Prepare prepare_value_compare, prepare_general_compare, prepare_node_compare;         /* compare.c */
Prepare prepare_arithmetic, prepare_unary, prepare_concat;                            /* arithmetic.c */
Prepare prepare_atomize;                                                              /* atomize.c */
Prepare prepare_logical, prepare_branching, prepare_quantifier;                       /* control.c */
Prepare prepare_try;                                                                  /* try.c */
Prepare prepare_instance_of, prepare_treat, prepare_cast, prepare_castable;           /* cast.c */
Prepare prepare_coerce;                                                               /* coerce.c */
Prepare prepare_builtin_call;                                                         /* call_builtin.c */
Prepare prepare_function_call;                                                        /* call_function.c */
Prepare prepare_dynamic_call, prepare_partial, prepare_builtin_item, prepare_closure; /* function_item.c */
Prepare prepare_map, prepare_array, prepare_lookup;                                   /* containers.c */
Prepare prepare_constructor;                                                          /* construct.c */
Prepare prepare_cache, prepare_cached;                                                /* cache.c */
Prepare prepare_index_lookup;                                                         /* join.c */

static inline Truth truth_of(bool value) { return value ? TRUTH_TRUE : TRUTH_FALSE; }

static inline Found seq_first(Seq value, Item *first) {
    if (!value.count)
        return FOUND_NONE;
    *first = value.items[0];
    return value.count == 1 ? FOUND_ONE : FOUND_MANY;
}

/* These give an error the expression's place, if it has none, and return the failure of their type. */
static inline Flow flow_error_at(const Expr *expr, Error *err) {
    error_locate(err, expr->span);
    return FLOW_ERROR;
}

static inline Found found_error_at(const Expr *expr, Error *err) {
    error_locate(err, expr->span);
    return FOUND_ERROR;
}

static inline Truth truth_error_at(const Expr *expr, Error *err) {
    error_locate(err, expr->span);
    return TRUTH_ERROR;
}

/* The effective boolean value of what expr_one found. */
Truth found_truth(const Expr *expr, Found found, const Item *first, Error *err);

/* Stops the producer at the first item, so that FLOW_STOP means that there is one. */
static inline Flow stop_at_first(Sink *sink, const Item *item, Error *err) {
    (void)sink, (void)item, (void)err;
    return FLOW_STOP;
}

static inline Truth truth_of_stop(Flow flow) {
    return flow == FLOW_ERROR ? TRUTH_ERROR : truth_of(flow == FLOW_STOP);
}

/* A sink that evaluates an expression for each item and sends what comes of it on. */
typedef struct Forwarder {
    Sink sink;
    Scope scope;
    const Expr *expr;
    Sink *downstream;
} Forwarder;

/* For `fork`: a copy of the `size` bytes that start with the forwarder, connected to the worker. */
Sink *forwarder_twin(const Forwarder *forwarder, size_t size, Worker *worker);
Sink *forwarder_fork(Sink *sink, Worker *worker); /* For a bare Forwarder. */

/* For a source that can do such a sink's work itself. If the sink filters by a condition that ignores
 * positions, or maps, these give that expression and move `*sink` on to the next. Otherwise NULL. */
const Expr *sink_take_condition(Sink **sink);
const Expr *sink_take_mapping(Sink **sink);

/* Whether workers may evaluate it for items whose position they do not know. */
static inline bool expr_suits_workers(const Expr *expr) {
    return !expr_may(expr, PROPERTY_USES_POSITION | PROPERTY_HAS_EFFECTS);
}

/* The operands' nodes, in document order. */
Flow push_union_of(Expr *const *operands, uint32_t count, const Scope *scope, Sink *sink, Error *err);

bool predicate_picks_last(const Expr *predicate);

bool scope_context_node(const Expr *expr, const Scope *scope, Error *err); /* Checks that there is one. */

/* The integers that an EXPR_RANGE stands for. */
bool range_bounds(const Expr *range, const Scope *scope, Int128 *first, Int128 *last, Error *err);

/* Whether expr_eval gives it in constant time. */
static inline bool expr_is_stored(const Expr *expr) {
    return expr->kind == EXPR_CONSTANT || expr->kind == EXPR_LOCAL || expr->kind == EXPR_GLOBAL;
}

/* Gives the value if it is stored or cached. False says nothing of errors: push the expression instead. */
bool expr_peek_stored(const Expr *expr, const Scope *scope, Seq *value, Error *err);

/* A failure with no code, such as a full disk, is not. */
static inline bool error_is_the_querys(const Error *err) { return err->code[0] || err->raised; }

/* The result operand that an `if`, `switch` or `typeswitch` chooses; NULL on failure. */
const Expr *branch_choose(const Expr *expr, const Scope *scope, Error *err);

bool item_atomize(const Item *item, Arena *arena, Seq *atomized, Error *err); /* It may lend `item`. */

/* Turns what expr_one_to_atomize found into what it would have found of the atomized expression. */
Found expr_first_value(const Expr *expr, const Scope *scope, Found found, Item *value, Error *err);

/* The atomic values of a binary operator's operands; FOUND_NONE if either is empty. */
static inline Found find_operand_pair(const Expr *expr, const Scope *scope, Item *a, Item *b, Error *err) {
    const Found found = expr_atomic(expr->operands[0], scope, a, err);
    return found == FOUND_ONE ? expr_atomic(expr->operands[1], scope, b, err) : found;
}

/* One pair of a value or general comparison, in the expression's static context. */
Truth compare_values(const Expr *expr, Comparison comparison, bool is_general, const Item *a, const Item *b,
                     const Scope *scope, Error *err);

#endif
