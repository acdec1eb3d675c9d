/* The choice of an accumulator, and the one that counts. */
#include "galaxlite/exec/aggregate/accumulator.h"

#include "galaxlite/spill/encoding.h"

static bool count_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                      Error *err) {
    (void)item, (void)collation, (void)workspace, (void)err;
    ++*(uint64_t *)state;
    return true;
}

static void count_save(const void *state, Buffer *out) { varint_append(out, *(const uint64_t *)state); }

static void count_absorb(void *state, const char **cursor, const Collation *collation, Workspace *workspace) {
    (void)collation, (void)workspace;
    *(uint64_t *)state += varint_read(cursor);
}

static bool count_finish(const void *state, Run *run, Seq *outcome, Error *err) {
    (void)err;
    *outcome = seq_of(&run->arena, item_integer(*(const uint64_t *)state));
    return true;
}

const Accumulator count_accumulator = {sizeof(uint64_t), count_add, count_save, count_absorb, count_finish};

const Accumulator *accumulator_of(TotalKind kind) {
    static const Accumulator *const accumulators[] = {
        [TOTAL_COUNT] = &count_accumulator,     [TOTAL_SUM] = &sum_accumulator,
        [TOTAL_AVERAGE] = &average_accumulator, [TOTAL_MINIMUM] = &minimum_accumulator,
        [TOTAL_MAXIMUM] = &maximum_accumulator, [TOTAL_FIRST] = &first_accumulator,
        [TOTAL_ALL] = &all_accumulator,         [TOTAL_DISTINCT] = &distinct_accumulator};
    return accumulators[kind];
}
