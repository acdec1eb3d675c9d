#include "padx/scan_count.h"

#include "galaxlite/exec/eval.h"

typedef struct ScanCounter {
    const ScanTargets *targets;
    bool has_scanned;
    SecondScan second;
    Arena arena;
    const void **visited; /* Functions, and the cache variables that are bound only once. */
    uint32_t visited_count;
} ScanCounter;

static bool was_visited(const ScanCounter *counter, const void *thing) {
    for (uint32_t i = 0; i < counter->visited_count; i++)
        if (counter->visited[i] == thing)
            return true;
    return false;
}

static void visit(ScanCounter *counter, const void *thing) {
    ARENA_APPEND(&counter->arena, counter->visited, counter->visited_count, thing);
}

static void note_scan(ScanCounter *counter, const Expr *expr, const char *repetition) {
    const char *reason = repetition             ? repetition
                         : counter->has_scanned ? "the records are used a second time here"
                                                : NULL;
    if (reason && !counter->second.reason)
        counter->second = (SecondScan){reason, expr->span};
    counter->has_scanned = true;
}

/* The number of child steps from the documents, with no predicate above the records; or -1 for any other
 * path. */
static int32_t plain_depth(const ScanCounter *counter, const Expr *expr) {
    if (expr->kind == EXPR_SOURCE)
        return expr->source == counter->targets->documents ? 0 : -1;
    if (expr->kind != EXPR_PATH || expr->operands[1]->kind != EXPR_STEP ||
        expr->operands[1]->step.axis != AXIS_CHILD)
        return -1;
    const int32_t above = plain_depth(counter, expr->operands[0]);
    const bool is_record = above + 1 == (int32_t)counter->targets->record_depth;
    return above >= 0 && above < (int32_t)counter->targets->record_depth &&
                   (is_record || !expr->operands[1]->operand_count)
               ? above + 1
               : -1;
}

static bool walks_content_once(const Expr *parent) {
    return !parent || parent->kind == EXPR_SEQUENCE || expr_is_constructor(parent) ||
           expr_calls(parent, "string") || expr_calls(parent, "data");
}

static bool cache_is_filled_once(const ScanCounter *counter, const Expr *cache) {
    return cache->kind == EXPR_CACHE ? cache->is_lasting
                                     : cache->kind == EXPR_LOCAL && was_visited(counter, cache->variable);
}

static bool multiplies_tuples(const Expr *clause) {
    return clause->kind == EXPR_WINDOW ||
           (clause->kind == EXPR_FOR && !expr_is(clause->operands[0], PROPERTY_AT_MOST_ONE));
}

static void count_scans(ScanCounter *counter, const Expr *expr, const Expr *parent, bool repeats);

static void count_in_function(ScanCounter *counter, const Function *function, const Expr *use, bool repeats) {
    if (!function || !function->body || was_visited(counter, function))
        return;
    visit(counter, function);
    count_scans(counter, function->body, use, repeats);
}

static void count_in_flwor(ScanCounter *counter, const Expr *flwor, bool repeats) {
    bool loops = repeats;
    for (uint32_t i = 0; i < flwor->operand_count; i++) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_LET && clause->operands[0]->kind == EXPR_CACHE && !loops)
            visit(counter, clause->variable);
        count_scans(counter, clause, flwor, loops);
        loops = clause->kind == EXPR_GROUP_BY && !clause->grouping->key_count
                    ? repeats
                    : loops || multiplies_tuples(clause);
    }
}

static bool operand_repeats(const ScanCounter *counter, const Expr *expr, uint32_t index, bool repeats) {
    if (operand_may_be_reread(expr, index))
        return true;
    switch (expr->kind) {
    case EXPR_CACHED:
        return repeats && !cache_is_filled_once(counter, expr->operands[0]);
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_WINDOW:
        return repeats || index > 0;
    default:
        return repeats || expr_sets_focus_of(expr, index);
    }
}

static void count_scans(ScanCounter *counter, const Expr *expr, const Expr *parent, bool repeats) {
    const ScanTargets *targets = counter->targets;
    const char *repetition = repeats ? "the records are read again for each round of a loop" : NULL;
    const int32_t depth = plain_depth(counter, expr);
    if (depth >= 0) {
        const bool streams = depth == (int32_t)targets->record_depth || walks_content_once(parent);
        note_scan(counter, expr,
                  repetition || streams ? repetition : "this may go down into the records more than once");
        if (depth > 0)
            count_scans(counter, expr->operands[1], expr, true);
    } else if (expr->kind == EXPR_SOURCE &&
               (expr->source == targets->records || expr->source == targets->damaged)) {
        note_scan(counter, expr, repetition);
    } else if (expr->kind == EXPR_FLWOR) {
        count_in_flwor(counter, expr, repeats);
    } else {
        for (uint32_t i = 0; i < expr->operand_count; i++)
            count_scans(counter, expr->operands[i], expr, operand_repeats(counter, expr, i, repeats));
        if (expr->kind == EXPR_GLOBAL)
            count_in_function(counter, expr->global->initializer, expr, false);
        else if (expr->kind == EXPR_CALL_FUNCTION || expr->kind == EXPR_FUNCTION_ITEM)
            count_in_function(counter, expr->function, expr, true);
    }
}

SecondScan find_second_scan(const Program *program, const ScanTargets *targets) {
    ScanCounter counter = {targets};
    if (program->context_item && program->context_item->initializer)
        count_scans(&counter, program->context_item->initializer->body, program->main.body, false);
    count_scans(&counter, program->main.body, NULL, false);
    arena_free(&counter.arena);
    return counter.second;
}
