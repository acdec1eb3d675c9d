/* eval.h: evaluating an expression.
 *
 * A consumer asks in the form that it needs: a stream, a sequence, one item or a truth value. An
 * operator implements the forms that suit it and takes the others from the adapters below.
 */
#ifndef GALAXLITE_EXEC_EVAL_H
#define GALAXLITE_EXEC_EVAL_H

#include "galaxlite/exec/sink.h"
#include "galaxlite/plan/properties.h"

typedef enum Found { FOUND_ERROR, FOUND_NONE, FOUND_ONE, FOUND_MANY } Found;
typedef enum Truth { TRUTH_ERROR = -1, TRUTH_FALSE, TRUTH_TRUE } Truth;

struct ExprOps {
    Flow (*push)(const Expr *expr, const Scope *scope, Sink *sink, Error *err);
    bool (*eval)(const Expr *expr, const Scope *scope, Seq *value, Error *err);
    Found (*one)(const Expr *expr, const Scope *scope, Item *first, Error *err); /* May stop at the second. */
    Truth (*test)(const Expr *expr, const Scope *scope, Error *err); /* The effective boolean value. */
};

static inline Flow expr_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr->ops->push(expr, scope, sink, err);
}

static inline bool expr_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return expr->ops->eval(expr, scope, value, err);
}

static inline Found expr_one(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return expr->ops->one(expr, scope, first, err);
}

static inline Truth expr_test(const Expr *expr, const Scope *scope, Error *err) {
    return expr->ops->test(expr, scope, err);
}

Flow push_by_eval(const Expr *expr, const Scope *scope, Sink *sink, Error *err);
Flow push_by_one(const Expr *expr, const Scope *scope, Sink *sink, Error *err);
bool eval_by_push(const Expr *expr, const Scope *scope, Seq *value, Error *err);
bool eval_by_one(const Expr *expr, const Scope *scope, Seq *value, Error *err);
Found one_by_push(const Expr *expr, const Scope *scope, Item *first, Error *err);
Found one_by_eval(const Expr *expr, const Scope *scope, Item *first, Error *err);
Found one_by_test(const Expr *expr, const Scope *scope, Item *first, Error *err);
Truth test_by_push(const Expr *expr, const Scope *scope, Error *err);
Truth test_by_eval(const Expr *expr, const Scope *scope, Error *err);
Truth test_by_one(const Expr *expr, const Scope *scope, Error *err);

/* The ExprOps of an operator that has one form of its own. OPS_FROM_ONE is for at most one item. */
#define OPS_FROM_PUSH(push) \
    { (push), eval_by_push, one_by_push, test_by_push }
#define OPS_FROM_EVAL(eval) \
    { push_by_eval, (eval), one_by_eval, test_by_eval }
#define OPS_FROM_ONE(one) \
    { push_by_one, eval_by_one, (one), test_by_one }
#define OPS_FROM_TEST(test) \
    { push_by_one, eval_by_one, one_by_test, (test) }

Found expr_one_atomized(const Expr *expr, const Scope *scope, Item *first, Error *err);

/* expr_one, for a consumer that atomizes. Several items take a second look, which a large source is spared.
 */
static inline Found expr_one_to_atomize(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return expr_may(expr, PROPERTY_READS_LARGE_SOURCE) ? expr_one_atomized(expr, scope, first, err)
                                                       : expr_one(expr, scope, first, err);
}

/* What expr_atomic does when expr_one has found many items, or one that is not atomic. */
Found expr_atomize_found(const Expr *expr, const Scope *scope, Found found, Item *value, Error *err);

/* The atomized value, which must be at most one item: it fails with XPTY0004 rather than find many. */
static inline Found expr_atomic(const Expr *expr, const Scope *scope, Item *value, Error *err) {
    const Found found = expr_one_to_atomize(expr, scope, value, err);
    if (found < FOUND_ONE || (found == FOUND_ONE && type_is_atomic(value->type)))
        return found;
    return expr_atomize_found(expr, scope, found, value, err);
}

/* For a consumer to which neither the order of nodes nor their duplicates matter. */
Flow expr_push_any_order(const Expr *expr, const Scope *scope, Sink *sink, Error *err);

Flow expr_push_atomized(const Expr *expr, const Scope *scope, Sink *sink, Error *err);
bool expr_eval_atomized(const Expr *expr, const Scope *scope, Seq *value, Error *err);

bool seq_atomize(Seq value, Arena *arena, Seq *atomized, Error *err);
bool seq_document_order(Seq nodes, Arena *arena, Seq *ordered, Error *err); /* Drops duplicates too. */
Truth seq_truth(Seq value, Error *err);

/* The function conversion rules. `role` names the value in a message: "argument 2 of fn:substring". */
bool seq_coerce(Seq value, const SequenceType *type, const char *role, Run *run, Seq *coerced, Error *err);

/* Such a role, for an argument counted from 1, or with 0 for the result. The name may be NULL. */
const char *function_role(const QName *name, uint32_t argument, Arena *arena);

bool variable_check(const Variable *variable, Seq value, Run *run,
                    Error *err); /* Against its declared type. */

/* The items must be in the arena, not on the stack: results may point to them. */
static inline bool variable_bind(const Variable *variable, Seq value, const Scope *scope, Error *err) {
    scope->frame->slots[variable->slot] = value;
    return !variable->declared || variable_check(variable, value, scope->run, err);
}

/* Pushes the nodes along an axis, in the axis's own direction. */
Flow axis_push(Node node, Axis axis, const NodeTest *test, Run *run, Sink *sink, Error *err);

/* Each kind of function item starts with this. */
struct FunctionItem {
    const QName *name; /* NULL if it has none. */
    const Signature *signature;
    bool (*invoke)(const FunctionItem *function, Run *run, const Seq *arguments, Seq *result, Error *err);
};

/* Calls a function, map or array, checking the arity and coercing the arguments. */
bool function_call(const Item *function, Run *run, const Seq *arguments, uint32_t count, Seq *result,
                   Error *err);

/* Evaluates a function of no parameters in a new frame. The focus may be NULL. */
bool function_eval(const Function *function, Run *run, const Item *focus, Seq *result, Error *err);

/* Evaluates the query body. */
Flow exec_push_program(Run *run, Sink *sink, Error *err);

/* Whether one evaluation of the parent may evaluate the operand again, as when it proves too large to hold.
 */
bool operand_may_be_reread(const Expr *parent, uint32_t operand);

/* Gives every expression that has no `ops` its own. It is the last pass, and infers the properties afresh.
 * Operands are prepared before their parent. */
void exec_prepare(Program *program);

#endif
