/* The `order by` clause.
 *
 * Each tuple becomes a row of a Sorter. Its key ends with an ordinal, which makes the sort stable. Its value
 * is the variables that later clauses use, or else the items that the FLWOR returns for it. */
#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/aggregate/order_family.h"
#include "galaxlite/exec/deferred.h"
#include "galaxlite/exec/flwor/clause.h"
#include "galaxlite/exec/flwor/sort_key.h"
#include "galaxlite/plan/variables.h"
#include "galaxlite/spill/encoding.h"
#include "galaxlite/spill/sorter.h"

typedef struct Ordering Ordering;
struct Ordering {
    TupleSink stage;
    Sorter *sorter;
    OrderFamilies *families; /* For each key, those met so far. */
    const Expr *result;      /* When it is carried. */
    Buffer key, value;

    /* Of a twin. */
    Gatherer gatherer;
    Ordering *original;
};

typedef struct ResultEncoder {
    Sink sink;
    Buffer *out;
    Run *run;
} ResultEncoder;

/* Turns sorted rows back into tuples, or into items when `output` is set. */
typedef struct RowReader {
    Sink sink;
    const VariableList *carried;
    TupleSink *next;
    Sink *output;
    Run *run;
} RowReader;

static bool make_key(Ordering *ordering, Error *err) {
    const Expr *clause = ordering->stage.clause->expr;
    const Scope *scope = ordering->stage.scope;
    ordering->key.length = 0;
    for (uint32_t i = 0; i < clause->operand_count; i++) {
        Item value;
        const Found found = expr_atomic(clause->operands[i], scope, &value, err);
        if (found == FOUND_ERROR)
            return false;
        if (found == FOUND_ONE) {
            const OrderFamilies family = order_family(value.type);
            if (!family)
                return fail(err, "XPTY0004", clause->operands[i]->span, "values of type %s have no order",
                            type_name(value.type));
            ordering->families[i] |= family;
        }
        sort_key_append(&ordering->key, found == FOUND_ONE ? &value : NULL, &clause->order_keys[i],
                        scope->run);
    }
    sorter_key_number(&ordering->key, run_next_ordinal(scope->run));
    return true;
}

static void encode_variables(Ordering *ordering) {
    const VariableList *carried = ordering->stage.clause->plan;
    const Scope *scope = ordering->stage.scope;
    for (uint32_t i = 0; i < carried->count; i++)
        if (!seq_encode(&ordering->value, *slot_of(scope, carried->items[i]), &scope->run->arena))
            run_pin(scope->run);
}

static Flow encoder_accept(Sink *sink, const Item *item, Error *err) {
    const ResultEncoder *encoder = (ResultEncoder *)sink;
    (void)err;
    if (!item_encode(encoder->out, item, &encoder->run->arena))
        run_pin(encoder->run);
    return FLOW_MORE;
}

static void encode_result(Ordering *ordering, Error *err) {
    const Scope *scope = ordering->stage.scope;
    ResultEncoder encoder = {{encoder_accept}, &ordering->value, scope->run};
    if (expr_push(ordering->result, scope, &encoder.sink, err) == FLOW_ERROR) {
        const Item failure = deferred_error(err, &scope->run->arena);
        encoder_accept(&encoder.sink, &failure, err);
    }
}

static Flow ordering_accept(TupleSink *stage, Error *err) {
    Ordering *ordering = (Ordering *)stage;
    if (!make_key(ordering, err))
        return FLOW_ERROR;
    const Bytes key = buffer_bytes(&ordering->key);
    if (!sorter_wants(ordering->sorter, key))
        return FLOW_MORE;
    ordering->value.length = 0;
    if (ordering->result)
        encode_result(ordering, err);
    else
        encode_variables(ordering);
    if (ordering->result && ordering->value.length == 0)
        return FLOW_MORE;
    return sorter_add(ordering->sorter, key, buffer_bytes(&ordering->value), err) ? FLOW_MORE : FLOW_ERROR;
}

static void ordering_free(void *resource) {
    Ordering *ordering = resource;
    sorter_free(ordering->sorter);
    buffer_free(&ordering->key);
    buffer_free(&ordering->value);
}

static bool ordering_end_input(Gatherer *gatherer, Error *err) {
    const Ordering *twin = CONTAINER_OF(gatherer, Ordering, gatherer);
    for (uint32_t i = 0; i < twin->stage.clause->expr->operand_count; i++)
        twin->original->families[i] |= twin->families[i];
    return sorter_join(twin->original->sorter, twin->sorter, err);
}

static Encoded form_of_values(const Ordering *ordering) {
    return ordering->result ? ENCODED_ITEM : ENCODED_SEQ;
}

/* The families go first, in a row that starts with a zero byte. */
static bool ordering_send(Gatherer *gatherer, Channel *channel, Error *err) {
    const Ordering *twin = CONTAINER_OF(gatherer, Ordering, gatherer);
    channel->row.length = 0;
    buffer_append_char(&channel->row, 0);
    for (uint32_t i = 0; i < twin->stage.clause->expr->operand_count; i++)
        varint_append(&channel->row, twin->families[i]);
    return channel_send(channel, buffer_bytes(&channel->row), err) &&
           channel_send_sorted(channel, twin->sorter, form_of_values(twin), err);
}

static bool ordering_receive(Gatherer *gatherer, Channel *channel, Bytes row, Error *err) {
    const Ordering *ordering = CONTAINER_OF(gatherer, Ordering, gatherer)->original;
    if (row.data[0] != 0)
        return channel_receive_sorted(channel, ordering->sorter, form_of_values(ordering), row, err);
    const char *cursor = row.data + 1;
    for (uint32_t i = 0; i < ordering->stage.clause->expr->operand_count; i++)
        ordering->families[i] |= varint_read(&cursor);
    return true;
}

static TupleSink *ordering_fork(TupleSink *stage, Worker *worker) {
    Ordering *ordering = (Ordering *)stage;
    if (!stage->clause->may_fork)
        return NULL;
    Ordering *twin = tuple_sink_twin(stage, sizeof *twin, worker);
    twin->sorter = sorter_fork(ordering->sorter, worker_run(worker));
    twin->families = worker_alloc(worker, stage->clause->expr->operand_count * sizeof *twin->families);
    twin->result = ordering->result;
    twin->gatherer = (Gatherer){NULL, ordering_end_input, ordering_send, ordering_receive};
    twin->original = ordering;
    worker_gather(worker, &twin->gatherer);
    worker_defer(worker, ordering_free, twin);
    return &twin->stage;
}

static Flow read_tuple(Sink *sink, const Item *row, Error *err) {
    const RowReader *reader = (RowReader *)sink;
    const char *cursor = row->text.data;
    for (uint32_t i = 0; i < reader->carried->count; i++) {
        Seq *slot = slot_of(reader->next->scope, reader->carried->items[i]);
        if (!seq_decode(&cursor, &reader->run->arena, slot, err))
            return FLOW_ERROR;
    }
    return tuple_accept(reader->next, err);
}

static Flow read_result(Sink *sink, const Item *row, Error *err) {
    const RowReader *reader = (RowReader *)sink;
    Flow flow = FLOW_MORE;
    for (const char *cursor = row->text.data;
         flow == FLOW_MORE && cursor < row->text.data + row->text.length;) {
        Item item;
        if (!item_decode(&cursor, &reader->run->arena, &item, err) || !deferred_check(&item, err))
            return FLOW_ERROR;
        flow = sink_accept(reader->output, &item, err);
    }
    return flow;
}

static Sink *reader_fork(Sink *sink, Worker *worker) {
    RowReader twin = *(RowReader *)sink;
    twin.run = worker_run(worker);
    if (twin.output)
        twin.output = worker_fork(worker, twin.output);
    else
        twin.next = tuple_sink_fork(twin.next, worker);
    return twin.next ? memcpy(worker_alloc(worker, sizeof twin), &twin, sizeof twin) : NULL;
}

static Flow pass_on_sorted(const Ordering *ordering, Error *err) {
    const TupleSink *stage = &ordering->stage;
    const Expr *clause = stage->clause->expr;
    for (uint32_t i = 0; i < clause->operand_count; i++)
        if (!order_families_check(ordering->families[i], "XPTY0004", clause->operands[i]->span, err))
            return FLOW_ERROR;
    RowReader reader = {{read_tuple, reader_fork}, stage->clause->plan, stage->next, NULL, stage->scope->run};
    if (ordering->result) {
        reader.sink.accept = read_result;
        reader.output = ((ReturnSink *)stage->next)->sink;
    }
    return sorter_push(ordering->sorter, &reader.sink, err);
}

static Flow order_by_push(const Clause *clause, const Scope *scope, TupleSink *next, Error *err) {
    const Expr *expr = clause->expr;
    Run *run = scope->run;
    Ordering ordering = {{ordering_accept, ordering_fork, clause, scope, next},
                         sorter_new(run, expr->order_limit ? expr->order_limit : SORT_ALL),
                         ARENA_ARRAY(&run->arena, OrderFamilies, expr->operand_count),
                         expr->order_carries_result && !next->clause ? ((ReturnSink *)next)->result : NULL};
    const ArenaMark pinned = run->pinned;
    Flow flow = push_incoming_tuples(&ordering.stage, err);
    run->pinned = pinned;
    if (flow == FLOW_MORE)
        flow = pass_on_sorted(&ordering, err);
    ordering_free(&ordering);
    return flow;
}

/* What is bound before the first loop is the same in every tuple, and stays in its slot. */
void order_by_prepare(Clause *clause, const Expr *flwor, uint32_t index, Arena *arena) {
    uint32_t first_loop = 0;
    while (flwor->operands[first_loop]->kind == EXPR_LET || flwor->operands[first_loop]->kind == EXPR_WHERE)
        first_loop++;
    VariableList bound = {0};
    for (uint32_t i = first_loop; i < index; i++)
        variables_add_bound(&bound, flwor->operands[i], arena);
    VariableList *carried = ARENA_NEW(arena, VariableList);
    for (uint32_t i = 0; i < bound.count; i++)
        if (flwor_uses_after(flwor, index, bound.items[i]))
            ARENA_APPEND(arena, carried->items, carried->count, bound.items[i]);
    clause->push = order_by_push;
    clause->plan = carried;
}
