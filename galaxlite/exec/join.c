/* join.c: the index lookup, which gives the items of an input whose key compares with a probe.
 *
 * The index only narrows the search. Whatever it cannot prove to match goes through the comparison itself,
 * and whatever goes wrong, with the probe or while indexing, leads to a plain scan, which raises the error
 * where the query as written does. */
#include "galaxlite/exec/cache.h"
#include "galaxlite/exec/join_index.h"

/* An index costs as much as several scans, so it is not built for a few probes or a few items. */
enum { SCANS_BEFORE_INDEXING = 3, FEWEST_ITEMS_TO_INDEX = 4 };

static const Expr *input_of(const Expr *lookup) { return lookup->operands[1]; }
static const Expr *key_of(const Expr *lookup) { return lookup->operands[2]; }
static const Expr *probe_of(const Expr *lookup) { return lookup->operands[3]; }

static void bind_item(const Expr *lookup, const Item *item, const Scope *scope) {
    scope->frame->slots[lookup->index.item->slot] = seq_of(&scope->run->arena, *item);
}

/* The plan is the comparison, as the query wrote it. */
static Flow pass_if_matching(const Forwarder *forwarder, const Item *item, Error *err) {
    bind_item(forwarder->expr, item, &forwarder->scope);
    const Truth truth = expr_test(forwarder->expr->plan, &forwarder->scope, err);
    if (truth == TRUTH_FALSE)
        return FLOW_MORE;
    return truth == TRUTH_TRUE ? sink_accept(forwarder->downstream, item, err) : FLOW_ERROR;
}

static Flow accept_to_compare(Sink *sink, const Item *item, Error *err) {
    return pass_if_matching((Forwarder *)sink, item, err);
}

static Flow scan(const Expr *lookup, const Scope *scope, Sink *sink, Error *err) {
    Forwarder forwarder = {{accept_to_compare, forwarder_fork}, *scope, lookup, sink};
    return expr_push(input_of(lookup), scope, lookup->index.is_rough ? sink : &forwarder.sink, err);
}

typedef struct Indexed {
    KeyCoder coder;
    JoinIndex *index;
} Indexed;

typedef struct Indexer {
    Sink sink;
    const Scope *scope;
    Indexed *indexed;
} Indexer;

static Flow accept_to_index(Sink *sink, const Item *item, Error *err) {
    const Indexer *indexer = (Indexer *)sink;
    const Scope *scope = indexer->scope;
    KeyCoder *coder = &indexer->indexed->coder;
    const Expr *lookup = coder->lookup;
    bind_item(lookup, item, scope);
    Seq keys;
    const bool has_keys = expr_eval_atomized(key_of(lookup), scope, &keys, err);
    if (!has_keys && !error_is_the_querys(err))
        return FLOW_ERROR;
    if (!has_keys || (keys.count > 1 && !lookup->index.is_general))
        return join_index_add(indexer->indexed->index, item, &(uint64_t){CODE_DOUBTFUL}, 1, err);
    uint64_t *codes = arena_alloc(&scope->run->arena, keys.count * sizeof *codes);
    size_t count = 0;
    for (size_t i = 0; i < keys.count; i++)
        count += key_code(coder, &keys.items[i], scope, &codes[count]);
    return join_index_add(indexer->indexed->index, item, codes, count, err);
}

static Sink *fork_indexer(Sink *sink, Worker *worker) {
    (void)worker;
    join_index_expect_workers(((Indexer *)sink)->indexed->index);
    return NULL;
}

/* An inequality finds so much of a large input that reading it from an index would be no quicker. */
static Step build_index(const Expr *lookup, uint32_t domain, const Scope *scope, const void **result,
                        Error *err) {
    Indexed *indexed = ARENA_NEW(&scope->run->arena, Indexed);
    indexed->coder = key_coder(lookup, (ItemType)domain);
    indexed->index = join_index_new(scope->run, lookup->index.comparison == COMPARE_EQ);
    *result = indexed;
    Indexer indexer = {{accept_to_index, fork_indexer}, scope, indexed};
    const Flow flow =
        join_index_seal(indexed->index, expr_push(input_of(lookup), scope, &indexer.sink, err), err);
    if (flow == FLOW_ERROR && !error_is_the_querys(err))
        return STEP_ERROR;
    return flow == FLOW_MORE ? STEP_ITEM : STEP_END;
}

/* Adds at most two. */
static size_t add_searches(const Expr *lookup, CodeRange ties, IndexSearch *searches) {
    const Comparison written = lookup->index.comparison;
    const Comparison comparison = lookup->index.has_key_on_right ? comparison_mirrored(written) : written;
    size_t count = 0;
    searches[count++] = (IndexSearch){ties};
    if ((comparison == COMPARE_LT || comparison == COMPARE_LE) && ties.first > CODE_DOUBTFUL + 1)
        searches[count++] = (IndexSearch){{CODE_DOUBTFUL + 1, ties.first - 1}, true};
    if ((comparison == COMPARE_GT || comparison == COMPARE_GE) && ties.last < UINT64_MAX)
        searches[count++] = (IndexSearch){{ties.last + 1, UINT64_MAX}, true};
    return count;
}

typedef struct Prober {
    IndexVisitor visitor;
    Forwarder forwarder;
} Prober;

static Flow visit_candidate(IndexVisitor *visitor, const Item *item, bool is_certain, Error *err) {
    const Forwarder *forwarder = &((Prober *)visitor)->forwarder;
    return is_certain || forwarder->expr->index.is_rough ? sink_accept(forwarder->downstream, item, err)
                                                         : pass_if_matching(forwarder, item, err);
}

static Flow search(const Expr *lookup, const Indexed *indexed, Seq probes, const Scope *scope, Sink *sink,
                   Error *err) {
    IndexSearch *searches = arena_alloc(&scope->run->arena, (2 * probes.count + 1) * sizeof *searches);
    size_t count = 0;
    for (size_t i = 0; i < probes.count; i++) {
        CodeRange ties;
        if (probe_domain(lookup, &probes.items[i]) != indexed->coder.probe_domain ||
            !probe_ties(&indexed->coder, &probes.items[i], scope, &ties))
            return scan(lookup, scope, sink, err);
        count += add_searches(lookup, ties, &searches[count]);
    }
    Prober prober = {{visit_candidate}, {{0}, *scope, lookup, sink}};
    return join_index_search(indexed->index, searches, count, scope->run, &prober.visitor, err);
}

static Flow push_lookup(const Expr *lookup, const Scope *scope, Sink *sink, Error *err) {
    Seq stored;
    if (expr_peek_stored(input_of(lookup), scope, &stored, err) && stored.count < FEWEST_ITEMS_TO_INDEX)
        return scan(lookup, scope, sink, err);
    Seq probes;
    if (!expr_eval_atomized(probe_of(lookup), scope, &probes, err))
        return error_is_the_querys(err) ? scan(lookup, scope, sink, err) : FLOW_ERROR;
    Cache *cache = cache_of(lookup, scope);
    if (cache_is_new(cache, SCANS_BEFORE_INDEXING) || (probes.count > 1 && !lookup->index.is_general))
        return scan(lookup, scope, sink, err);
    if (!probes.count)
        return FLOW_MORE;
    const void *indexed;
    const Step step =
        cache_get(cache, probe_domain(lookup, probes.items), build_index, lookup, scope, &indexed, err);
    if (step == STEP_ERROR)
        return FLOW_ERROR;
    return step == STEP_ITEM ? search(lookup, indexed, probes, scope, sink, err)
                             : scan(lookup, scope, sink, err);
}

void prepare_index_lookup(Expr *expr, Arena *arena) {
    static const ExprOps ops = OPS_FROM_PUSH(push_lookup);
    const bool swaps = expr->index.has_key_on_right;
    Expr *comparison =
        expr_new(arena, expr->index.is_general ? EXPR_GENERAL_COMPARE : EXPR_VALUE_COMPARE, expr, 2,
                 (Expr *[]){expr->operands[swaps ? 3 : 2], expr->operands[swaps ? 2 : 3]});
    comparison->comparison = expr->index.comparison;
    (expr->index.is_general ? prepare_general_compare : prepare_value_compare)(comparison, arena);
    expr->plan = comparison;
    expr->ops = &ops;
}
