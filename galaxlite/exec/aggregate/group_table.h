/* group_table.h: groups by their keys, each with running totals, in as much memory as the budget allows.
 *
 * When memory is short the groups so far move to a Sorter, by hash, and the table starts afresh. At the end
 * the parts of each group are merged, and a second sort restores the order of first appearance. A table
 * belongs to one run; workers fill forks of it, which are then joined to it.
 */
#ifndef GALAXLITE_EXEC_AGGREGATE_GROUP_TABLE_H
#define GALAXLITE_EXEC_AGGREGATE_GROUP_TABLE_H

#include "galaxlite/exec/aggregate/accumulator.h"
#include "galaxlite/spill/allowance.h"
#include "galaxlite/spill/sorter.h"

#define ABSENT_KEY ((Item){.type = TYPE_ANY})

static inline bool is_absent_key(const Item *key) { return key->type == TYPE_ANY; }

typedef struct Column {
    const Accumulator *accumulator;
    const Collation *collation;
    Span span;
    size_t offset; /* Of its Cell in a group. */
} Column;

typedef struct GroupLayout {
    uint32_t key_count, column_count;
    const Collation *const *collations; /* Of the keys. */
    Column *columns;
    size_t size; /* Of a group. */
} GroupLayout;

GroupLayout group_layout(uint32_t key_count, const Collation *const *collations);
void group_layout_add(GroupLayout *layout, TotalKind kind, const Expr *call, Arena *arena);

typedef struct Group {
    struct Group *later;
    uint64_t ordinal; /* Of its first appearance. */
    Item keys[];      /* The cells follow. */
} Group;

typedef struct Cell {
    const struct Failure *failure; /* The first, if there has been one. */
    uint64_t state[];
} Cell;

typedef struct GroupSlot {
    uint64_t hash;
    Group *group;
} GroupSlot;

typedef struct GroupTable {
    const GroupLayout *layout;
    Workspace workspace; /* Its storage holds the groups too. */
    size_t adopted_size; /* Of the storage that it has taken over from its forks. */
    Allowance allowance;
    uint64_t seed;
    GroupSlot *slots;
    size_t slot_count, count;
    Group *first, *last;
    bool is_shuffled; /* The list from `first` is not in order of appearance. */
    Sorter *overflow; /* Or NULL. */
    Buffer key, row;
} GroupTable;

GroupTable group_table_new(const GroupLayout *layout, Run *run);
void group_table_free(GroupTable *table);  /* Forks go first. */
void group_table_clear(GroupTable *table); /* Forgets the groups that are in memory. */

GroupTable group_table_fork(GroupTable *table, Run *worker);
bool group_table_join(GroupTable *table, GroupTable *fork, Error *err); /* Leaves the fork empty. */

/* The same for a fork in another process, whose groups come one to a row. */
bool group_table_send(GroupTable *fork, Channel *channel, Error *err);
bool group_table_receive(GroupTable *table, Channel *channel, Bytes row, Error *err);

/* These look among the groups that are in memory. The second adds one, with a copy of the keys, if need be.
 */
bool group_table_has(const GroupTable *table, const Item *keys);
Group *group_table_enter(GroupTable *table, const Item *keys);

/* Entering in steps, for a caller that has other work to do while memory answers. The table has groups. */
uint64_t group_table_hash(const GroupTable *table, const Item *keys);

static inline void group_table_prefetch_slot(const GroupTable *table, uint64_t hash) {
    __builtin_prefetch(&table->slots[hash & (table->slot_count - 1)]);
}

void group_table_prefetch_group(const GroupTable *table, uint64_t hash);
Group *group_table_enter_hashed(GroupTable *table, uint64_t hash, const Item *keys);

static inline bool group_table_is_full(GroupTable *table) {
    /* When the slots double, the old and the new are both there for a moment. */
    const size_t slots_size = 2 * table->slot_count * sizeof(GroupSlot);
    return !allowance_covers(&table->allowance,
                             arena_mark(&table->workspace.storage) + table->adopted_size + slots_size);
}

bool group_table_overflow(GroupTable *table, Error *err);

/* To be called now and then. No Group outlasts it. */
static inline bool group_table_make_room(GroupTable *table, Error *err) {
    return !group_table_is_full(table) || group_table_overflow(table, err);
}

static inline Cell *group_cell(const Group *group, const Column *column) {
    return (Cell *)((const char *)group + column->offset);
}

static inline bool group_add(GroupTable *table, Group *group, const Column *column, const Item *item,
                             Error *err) {
    return column->accumulator->add(group_cell(group, column)->state, item, column->collation,
                                    &table->workspace, err);
}

static inline bool group_has_failed(const Group *group, const Column *column) {
    return group_cell(group, column)->failure != NULL;
}

void group_defer_error(GroupTable *table, Group *group, const Column *column, const Error *error);

/* The column's value, or the error that it met, as exec/deferred.h has it. This fails only when an item that
 * the column kept cannot be read back. */
bool group_outcome(const Group *group, const Column *column, Run *run, Seq *outcome, Error *err);

/* What a Sink is to items, except that a pin does not keep the group. */
typedef struct GroupSink GroupSink;
struct GroupSink {
    Flow (*accept)(GroupSink *sink, const Group *group, Error *err);
    GroupSink *(*fork)(GroupSink *sink, Worker *worker);
};

Flow group_table_push(GroupTable *table, GroupSink *sink, Error *err); /* In order of first appearance. */

#endif
