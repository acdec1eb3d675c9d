#include "galaxlite/exec/cache.h"

#include "galaxlite/exec/holder.h"
#include "galaxlite/exec/lazy.h"

typedef struct CacheEntry CacheEntry;
struct CacheEntry {
    const CacheEntry *next;
    uint32_t key;
    Step outcome;
    const void *result; /* After STEP_ERROR, the Error. */
};

struct Cache {
    FunctionItem disguise; /* A variable holds the cache as an item that nothing calls. */
    bool is_lasting, is_being_filled;
    _Atomic uint32_t use_count;
    const CacheEntry *_Atomic entries;
    pthread_mutex_t lock; /* Unless it is lasting; see lazy.h. */
    Arena arena;
};

static void finish_cache(void *resource) {
    Cache *cache = resource;
    arena_free(&cache->arena);
    if (!cache->is_lasting)
        pthread_mutex_destroy(&cache->lock);
}

static Found one_new_cache(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    (void)expr, (void)err;
    Cache *cache = ARENA_NEW(&scope->run->arena, Cache);
    pthread_mutex_init(&cache->lock, NULL);
    arena_defer(&scope->run->arena, finish_cache, cache);
    *first = (Item){.type = TYPE_FUNCTION, .function = &cache->disguise};
    return FOUND_ONE;
}

/* The execution holds a lasting cache, and each run remembers where. */
typedef struct LastingKinds {
    StateKind cache, shortcut;
} LastingKinds;

void prepare_cache(Expr *expr, Arena *arena) {
    static const ExprOps ops = OPS_FROM_ONE(one_new_cache);
    static const LastingKinds kinds = {{sizeof(Cache), finish_cache}, {sizeof(Cache *)}};
    expr->ops = &ops;
    expr->plan = arena_copy(arena, &kinds, sizeof kinds);
}

Cache *cache_of(const Expr *user, const Scope *scope) {
    const Expr *operand = user->operands[0];
    if (operand->kind == EXPR_LOCAL)
        return (Cache *)scope->frame->slots[operand->variable->slot].items->function;
    const LastingKinds *kinds = operand->plan;
    Cache **shortcut = run_state(scope->run, &kinds->shortcut);
    if (!*shortcut) {
        Execution *execution = scope->run->execution;
        pthread_mutex_lock(&execution->lock);
        *shortcut = execution_state(execution, &kinds->cache);
        if (!(*shortcut)->is_lasting)
            (*shortcut)->is_lasting = true;
        pthread_mutex_unlock(&execution->lock);
    }
    return *shortcut;
}

bool cache_is_new(Cache *cache, uint32_t count) {
    return cache->use_count < count && cache->use_count++ < count;
}

static const CacheEntry *find_entry(const Cache *cache, uint32_t key) {
    const CacheEntry *entry = cache->entries;
    while (entry && entry->key != key)
        entry = entry->next;
    return entry;
}

static const CacheEntry *add_entry(Cache *cache, uint32_t key, CacheFiller *fill, const Expr *user,
                                   const Scope *scope, Error *err) {
    const ArenaMark mark = arena_mark(&cache->arena);
    CacheEntry entry = {cache->entries, key};
    Aside aside;
    cache->is_being_filled = true;
    run_step_aside(scope->run, &aside, &cache->arena, cache->is_lasting);
    entry.outcome = fill(user, key, scope, &entry.result, err);
    run_step_back(scope->run, &aside);
    cache->is_being_filled = false;
    if (entry.outcome != STEP_ITEM)
        arena_rewind(&cache->arena, mark);
    if (entry.outcome == STEP_ERROR)
        entry.result = arena_copy(&cache->arena, err, sizeof *err);
    const CacheEntry *added = arena_copy(&cache->arena, &entry, sizeof entry);
    cache->entries = added;
    return added;
}

Step cache_get(Cache *cache, uint32_t key, CacheFiller *fill, const Expr *user, const Scope *scope,
               const void **result, Error *err) {
    const CacheEntry *entry = find_entry(cache, key);
    if (!entry) {
        pthread_mutex_t *lock = cache->is_lasting ? scope->run->globals_lock : &cache->lock;
        pthread_mutex_lock(lock);
        entry = find_entry(cache, key);
        if (!entry && !cache->is_being_filled)
            entry = add_entry(cache, key, fill, user, scope, err);
        pthread_mutex_unlock(lock);
        if (!entry)
            return STEP_END;
    }
    if (entry->outcome == STEP_ERROR)
        *err = *(const Error *)entry->result;
    *result = entry->result;
    return entry->outcome;
}

static Step fill_value(const Expr *user, uint32_t key, const Scope *scope, const void **result, Error *err) {
    (void)key;
    const Expr *operand = user->operands[1];
    Seq *value = ARENA_NEW(&scope->run->arena, Seq);
    *result = value;
    if (expr_is(operand, PROPERTY_AT_MOST_ONE))
        return expr_eval(operand, scope, value, err) ? STEP_ITEM : STEP_ERROR;
    /* The consumer of a stream may stop before it comes to the error. */
    const Step step = expr_eval_within_budget(operand, scope, NULL, value, err);
    return step == STEP_ERROR && error_is_the_querys(err) ? STEP_END : step;
}

static Step find_value(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const void *result;
    const Step step = cache_get(cache_of(expr, scope), 0, fill_value, expr, scope, &result, err);
    if (step == STEP_ITEM)
        *value = *(const Seq *)result;
    return step;
}

static Flow push_cached(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Seq value;
    const Step step = find_value(expr, scope, &value, err);
    if (step == STEP_END)
        return expr_push(expr->operands[1], scope, sink, err);
    return step == STEP_ITEM ? sink_accept_all(sink, scope->run, value, err) : FLOW_ERROR;
}

static bool eval_cached(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const Step step = find_value(expr, scope, value, err);
    return step == STEP_END ? expr_eval(expr->operands[1], scope, value, err) : step == STEP_ITEM;
}

static Found one_cached(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Seq value;
    const Step step = find_value(expr, scope, &value, err);
    if (step == STEP_END)
        return expr_one(expr->operands[1], scope, first, err);
    return step == STEP_ITEM ? seq_first(value, first) : FOUND_ERROR;
}

static Truth test_cached(const Expr *expr, const Scope *scope, Error *err) {
    Seq value;
    Item first;
    const Step step = find_value(expr, scope, &value, err);
    if (step == STEP_END)
        return expr_test(expr->operands[1], scope, err);
    return step == STEP_ITEM ? found_truth(expr, seq_first(value, &first), &first, err) : TRUTH_ERROR;
}

bool expr_peek_stored(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (expr->kind == EXPR_CACHED)
        return find_value(expr, scope, value, err) == STEP_ITEM;
    return expr_is_stored(expr) && expr_eval(expr, scope, value, err);
}

void prepare_cached(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_cached, eval_cached, one_cached, test_cached};
    expr->ops = &ops;
}
