/* editing.c: functions that insert into, remove from, search, or check the length of a sequence. */
#include "galaxlite/functions/builtin.h"

static Seq splice(Seq target, size_t begin, size_t end, Seq inserted, Arena *arena) {
    SeqBuilder spliced = {0};
    seq_add_all(&spliced, arena, (Seq){target.items, begin});
    seq_add_all(&spliced, arena, inserted);
    if (end < target.count)
        seq_add_all(&spliced, arena, (Seq){target.items + end, target.count - end});
    return seq_built(&spliced);
}

static bool fn_insert_before(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Seq target = call->arguments[0];
    const Int128 position = call->arguments[1].items->integer;
    const size_t index = position < 1                      ? 0
                         : position > (Int128)target.count ? target.count
                                                           : (size_t)position - 1;
    *result = splice(target, index, index, call->arguments[2], call->arena);
    return true;
}

static bool fn_remove(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Seq target = call->arguments[0];
    const Int128 position = call->arguments[1].items->integer;
    if (position < 1 || position > (Int128)target.count)
        *result = target;
    else if (position == 1 || position == (Int128)target.count)
        *result = (Seq){target.items + (position == 1), target.count - 1};
    else
        *result = splice(target, (size_t)position - 1, (size_t)position, EMPTY_SEQ, call->arena);
    return true;
}

static bool fn_index_of(const Call *call, Seq *result, Error *err) {
    const Seq values = call->arguments[0];
    const Item *wanted = call->arguments[1].items;
    Comparer comparer;
    if (!comparer_argument(call, 2, &comparer, err))
        return false;
    const bool is_nan = item_is_nan(wanted);
    SeqBuilder positions = {0};
    for (size_t i = 0; !is_nan && i < values.count; i++)
        if (atomic_same_value(&values.items[i], wanted, comparer))
            seq_add(&positions, call->arena, item_integer((Int128)i + 1));
    *result = seq_built(&positions);
    return true;
}

/* The variant is the Occurrence that the function allows. */
static bool check_count(const Builtin *builtin, size_t count, Span span, Error *err) {
    const Occurrence allowed = (Occurrence)builtin->variant;
    if (count == 1 || allowed == OCCURS_ANY || allowed == (count ? OCCURS_AT_LEAST_ONCE : OCCURS_OPTIONAL))
        return true;
    const char *code = allowed == OCCURS_OPTIONAL ? "FORG0003"
                       : allowed == OCCURS_ONCE   ? "FORG0005"
                                                  : "FORG0004";
    return fail(err, code, span, "%s was given %s", builtin->name,
                count ? "several items" : "an empty sequence");
}

static bool fn_checked(const Call *call, Seq *result, Error *err) {
    *result = call->arguments[0];
    return check_count(call->builtin, result->count, NO_SPAN, err);
}

static Found single_one(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const Found found = expr_one(expr->operands[0], scope, first, err);
    if (found == FOUND_ONE || found == FOUND_ERROR)
        return found;
    return check_count(expr->builtin.definition, found == FOUND_MANY ? 2 : 0, expr->span, err) ? found
                                                                                               : FOUND_ERROR;
}

static Flow unordered_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr_push(expr->operands[0], scope, sink, err);
}

static const ExprOps single_ops = OPS_FROM_ONE(single_one);
static const ExprOps unordered_ops = OPS_FROM_PUSH(unordered_push);

const Builtin editing_functions[] = {
    {"fn:insert-before", "(item()*, xs:integer, item()*) as item()*", 3, fn_insert_before},
    {"fn:remove", "(item()*, xs:integer) as item()*", 2, fn_remove},
    {"fn:index-of", "(xs:anyAtomicType*, xs:anyAtomicType, xs:string) as xs:integer*", 2, fn_index_of},
    {"fn:zero-or-one", "(item()*) as item()?", 1, fn_checked, .variant = OCCURS_OPTIONAL, .ops = &single_ops},
    {"fn:exactly-one", "(item()*) as item()", 1, fn_checked, .variant = OCCURS_ONCE, .ops = &single_ops},
    {"fn:one-or-more", "(item()*) as item()+", 1, fn_checked, .variant = OCCURS_AT_LEAST_ONCE},
    {"fn:unordered", "(item()*) as item()*", 1, fn_checked, .variant = OCCURS_ANY, .ops = &unordered_ops},
    {0},
};
