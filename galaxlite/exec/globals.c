/* globals.c: global variables, the initial context item, and the query body. */
#include "galaxlite/exec/call.h"
#include "galaxlite/exec/lazy.h"

struct GlobalValue {
    _Atomic LazyState state;
    bool is_bound;
    Seq value;
    const Item *own_focus; /* See globals_detach. */
    const Error *failure;
    Arena arena;
};

/* The context item comes after the variables. */
static uint32_t value_count(const Execution *execution) { return execution->program->global_count + 1; }

static GlobalValue *value_of(const Execution *execution, const Global *global) {
    const Program *program = execution->program;
    if (global->own_value)
        return global->own_value;
    return &execution->globals[global == program->context_item ? program->global_count : global->index];
}

void globals_start(Execution *execution) {
    execution->globals = ARENA_ARRAY(&execution->arena, GlobalValue, value_count(execution));
    if (execution->program->context_item && execution->context_item)
        execution_bind(execution, execution->program->context_item, (Seq){execution->context_item, 1});
}

void globals_finish(Execution *execution) {
    for (uint32_t i = 0; i < value_count(execution); i++)
        arena_free(&execution->globals[i].arena);
}

static void free_value(void *slot) { arena_free(&((GlobalValue *)slot)->arena); }

void globals_detach(Program *program, const Item *focus) {
    for (uint32_t i = 0; i < program->global_count; i++) {
        GlobalValue *slot = program->globals[i]->own_value = ARENA_NEW(&program->arena, GlobalValue);
        slot->own_focus = focus;
        arena_defer(&program->arena, free_value, slot);
    }
}

void execution_bind(Execution *execution, const Global *global, Seq value) {
    GlobalValue *slot = value_of(execution, global);
    slot->is_bound = global->is_external;
    slot->value = value;
}

bool error_is_from_global(const Execution *execution, const Error *err) {
    for (uint32_t i = 0; i < value_count(execution); i++) {
        const GlobalValue *slot = &execution->globals[i];
        if (slot->state == LAZY_FAILED && slot->failure->span.source == err->span.source &&
            slot->failure->span.begin == err->span.begin && strcmp(slot->failure->message, err->message) == 0)
            return true;
    }
    return strcmp(err->code, "XQDY0054") == 0;
}

static bool global_eval(const Global *global, Run *run, Seq *value, Error *err);

static bool find_initial_focus(Run *run, const Item **focus, Error *err) {
    const Global *declared = run->execution->program->context_item;
    *focus = run->execution->context_item;
    if (!declared || (!*focus && !declared->initializer && !value_of(run->execution, declared)->is_bound))
        return true;
    Seq value;
    if (!global_eval(declared, run, &value, err))
        return false;
    *focus = value.items;
    return value.count == 1 ||
           fail(err, "XPTY0004", declared->span, "the context item must be exactly one item");
}

static const char *describe(const Global *global, Run *run) {
    if (global == run->execution->program->context_item)
        return "the context item";
    return arena_printf(&run->arena, "$%s", qname_text(&global->name, &run->arena));
}

static bool initialize(const Global *global, Run *run, GlobalValue *slot, Error *err) {
    if (!run_has_stack(run, err))
        return false;
    if (!slot->is_bound) {
        if (!global->initializer)
            return fail(err, "XPDY0002", global->span, "%s has been given no value", describe(global, run));
        const Item *focus = slot->own_focus;
        if (!global->own_value && expr_may(global->initializer->body, PROPERTY_USES_FOCUS) &&
            !find_initial_focus(run, &focus, err))
            return false;
        if (!function_eval(global->initializer, run, focus, &slot->value, err))
            return false;
    }
    if (!global->declared || sequence_matches(slot->value, global->declared, &run->arena))
        return true;
    /* Text from a command line takes the declared type. */
    if (slot->is_bound && slot->value.count == 1 && slot->value.items->type == TYPE_UNTYPED_ATOMIC)
        return seq_coerce(slot->value, global->declared, describe(global, run), run, &slot->value, err);
    return fail_mismatch("XPTY0004", describe(global, run), global->declared, slot->value, run, err);
}

static void settle(const Global *global, Run *run, GlobalValue *slot, Error *err) {
    Aside aside;
    slot->state = LAZY_IN_PROGRESS;
    run_step_aside(run, &aside, &slot->arena, true);
    const bool succeeded = initialize(global, run, slot, err) || error_locate(err, global->span);
    run_step_back(run, &aside);
    if (!succeeded)
        slot->failure = arena_copy(&slot->arena, err, sizeof *err);
    slot->state = succeeded ? LAZY_READY : LAZY_FAILED;
}

static bool await_value(const Global *global, Run *run, GlobalValue *slot, Error *err) {
    pthread_mutex_lock(run->globals_lock);
    if (slot->state == LAZY_UNTOUCHED)
        settle(global, run, slot, err);
    const LazyState state = slot->state;
    pthread_mutex_unlock(run->globals_lock);
    if (state == LAZY_IN_PROGRESS)
        return fail(err, "XQDY0054", global->span, "%s depends on itself", describe(global, run));
    if (state == LAZY_FAILED)
        *err = *slot->failure;
    return state == LAZY_READY;
}

static bool global_eval(const Global *global, Run *run, Seq *value, Error *err) {
    GlobalValue *slot = value_of(run->execution, global);
    if (slot->state != LAZY_READY && !await_value(global, run, slot, err))
        return false;
    *value = slot->value;
    return true;
}

/* Whether evaluating it cannot lead to a scan, which may be under way. */
static bool stands_alone(const Expr *expr) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!stands_alone(expr->operands[i]))
            return false;
    return expr->kind != EXPR_SOURCE && expr->kind != EXPR_CALL_FUNCTION && expr->kind != EXPR_CALL_DYNAMIC &&
           expr->kind != EXPR_FUNCTION_ITEM && !(expr->kind == EXPR_GLOBAL && expr->global->initializer);
}

void globals_make_trees(Run *run) {
    const Program *program = run->execution->program;
    for (uint32_t i = 0; i < program->global_count; i++) {
        const Function *initializer = program->globals[i]->initializer;
        Seq value;
        Error kept_for_its_use;
        if (initializer && expr_may(initializer->body, PROPERTY_MAKES_NODES) &&
            !expr_may(initializer->body, PROPERTY_HAS_EFFECTS | PROPERTY_USES_FOCUS) &&
            stands_alone(initializer->body))
            global_eval(program->globals[i], run, &value, &kept_for_its_use);
    }
}

static bool eval_global(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return global_eval(expr->global, scope->run, value, err);
}

void prepare_global(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_EVAL(eval_global);
    expr->ops = &ops;
}

bool function_eval(const Function *function, Run *run, const Item *focus, Seq *result, Error *err) {
    return expr_eval(function->body, &(Scope){run, frame_new(function, run), focus, 1, 1}, result, err);
}

bool focus_suits_modules(const Program *program, const Item *focus, const char *code, Run *run, Error *err) {
    for (uint32_t i = 0; focus && i < program->context_type_count; i++)
        if (!item_matches(focus, program->context_types[i], &run->arena))
            return fail_mismatch(code, "a module's context item", program->context_types[i], (Seq){focus, 1},
                                 run, err);
    return true;
}

Flow exec_push_program(Run *run, Sink *sink, Error *err) {
    const Function *body = &run->execution->program->main;
    const Item *focus;
    if (!find_initial_focus(run, &focus, err) ||
        !focus_suits_modules(run->execution->program, focus, "XPTY0004", run, err))
        return FLOW_ERROR;
    return expr_push(body->body, &(Scope){run, frame_new(body, run), focus, 1, 1}, sink, err);
}
