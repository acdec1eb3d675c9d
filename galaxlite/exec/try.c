/* try.c: try and catch. */
#include "base/diagnostic.h"
#include "galaxlite/exec/holder.h"
#include "galaxlite/exec/lazy.h"
#include "galaxlite/exec/operators.h"

static QName code_of(const Error *err, Arena *arena) {
    const RaisedError *raised = err->raised;
    if (raised)
        return raised->code;
    return (QName){BYTES(NAMESPACE_ERR), BYTES("err"), arena_copy_bytes(arena, bytes_of(err->code))};
}

static void bind_error(const Handler *handler, const QName *code, const Error *err, const Scope *scope) {
    Arena *arena = &scope->run->arena;
    const RaisedError *raised = err->raised;
    Seq values[CATCH_VARIABLE_COUNT] = {0};
    values[CATCH_CODE] = seq_of(arena, item_qname(arena_copy(arena, code, sizeof *code)));
    const size_t start = raised ? raised->description_start : 0;
    values[CATCH_DESCRIPTION] = seq_of(
        arena, item_string(start == SIZE_MAX ? raised->description
                                             : arena_copy_bytes(arena, bytes_of(err->message + start))));
    if (raised)
        values[CATCH_VALUE] = raised->value;
    if (err->span.source) {
        const LineColumn place = span_line_column(err->span);
        values[CATCH_MODULE] = seq_of(arena, item_string(bytes_of(err->span.source->name)));
        values[CATCH_LINE_NUMBER] = seq_of(arena, item_integer(place.line));
        values[CATCH_COLUMN_NUMBER] = seq_of(arena, item_integer(place.column));
    }
    for (uint32_t i = 0; i < CATCH_VARIABLE_COUNT; i++)
        if (handler->variables[i])
            scope->frame->slots[handler->variables[i]->slot] = values[i];
}

/* The result of the clause that catches the error, or NULL. */
static const Expr *find_handler(const Expr *expr, const Scope *scope, const Error *err) {
    if (!error_is_the_querys(err) || error_is_from_global(scope->run->execution, err))
        return NULL;
    const QName code = code_of(err, &scope->run->arena);
    for (uint32_t i = 1; i < expr->operand_count; i++) {
        const Handler *handler = expr->operands[i]->handler;
        for (uint32_t j = 0; j < handler->code_count; j++)
            if (name_matches(&code, &handler->codes[j])) {
                bind_error(handler, &code, err, scope);
                return expr->operands[i]->operands[0];
            }
    }
    return NULL;
}

static bool eval_try(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (expr_eval(expr->operands[0], scope, value, err))
        return true;
    const Expr *handler = find_handler(expr, scope, err);
    return handler && expr_eval(handler, scope, value, err);
}

/* Nothing goes out until the whole body is known to succeed. */
static Flow push_try(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    if (expr_is(expr->operands[0], PROPERTY_AT_MOST_ONE))
        return push_by_eval(expr, scope, sink, err);
    const ArenaMark mark = arena_mark(&scope->run->arena);
    int64_t count;
    Seq value;
    const Step step = expr_eval_within_budget(expr->operands[0], scope, &count, &value, err);
    if (step == STEP_ITEM)
        return sink_accept_all(sink, scope->run, value, err);
    if (step == STEP_END)
        run_release(scope->run, mark);
    const Expr *outcome = step == STEP_END ? expr->operands[0] : find_handler(expr, scope, err);
    return outcome ? expr_push(outcome, scope, sink, err) : FLOW_ERROR;
}

void prepare_try(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_try, eval_try, one_by_eval, test_by_eval};
    expr->ops = &ops;
}
