/* Joining a worker's groups to the table, which takes them over where they lie. */
#include "galaxlite/exec/aggregate/group_parts.h"

/* The ordinal of a group that another has taken in. It is below every true one. */
enum { ABSORBED = 0 };

static void free_storage(void *storage) { arena_free(storage); }

static void adopt_storage(GroupTable *table, GroupTable *fork) {
    Arena *own = &table->workspace.storage, *other = &fork->workspace.storage;
    table->adopted_size += arena_mark(other) + fork->adopted_size;
    arena_defer(own, free_storage, arena_copy(own, other, sizeof *other));
    *other = (Arena){0};
}

static void exchange_slots(GroupTable *a, GroupTable *b) {
    const GroupTable old = *a;
    a->slots = b->slots, a->slot_count = b->slot_count, a->count = b->count;
    b->slots = old.slots, b->slot_count = old.slot_count, b->count = old.count;
}

/* Of two groups with equal keys, the one that appeared first takes in the other. */
static void adopt_group(GroupTable *table, GroupSlot adopted) {
    GroupSlot *slot = group_table_slot(table, adopted.hash, adopted.group->keys);
    if (!slot->group) {
        *slot = adopted;
        table->count++;
        return;
    }
    Group *later = adopted.group;
    if (later->ordinal < slot->group->ordinal) {
        later = slot->group;
        slot->group = adopted.group;
    }
    table->row.length = 0;
    group_save_cells(table->layout, later, &table->row);
    group_absorb_cells(table->layout, table->row.data, slot->group, &table->workspace);
    later->ordinal = ABSORBED;
}

static void adopt_slots(GroupTable *table, const GroupTable *fork) {
    enum { LOOKAHEAD = 16 };
    for (size_t i = 0; i < fork->slot_count; i++) {
        const GroupSlot *coming = &fork->slots[(i + LOOKAHEAD) & (fork->slot_count - 1)];
        if (coming->group) {
            group_prefetch(table, coming->group);
            group_table_prefetch_group(table, coming->hash);
        }
        if (fork->slots[i].group)
            adopt_group(table, fork->slots[i]);
    }
}

static void merge_lists(GroupTable *table, Group *other) {
    Group *own = table->first, **link = &table->first;
    while (own || other) {
        Group **from = own && (!other || own->ordinal < other->ordinal) ? &own : &other;
        Group *group = *from;
        *from = group->later;
        if (group->ordinal == ABSORBED)
            continue;
        *link = table->last = group;
        link = &group->later;
    }
    *link = NULL;
}

bool group_table_join(GroupTable *table, GroupTable *fork, Error *err) {
    if (fork->count) {
        adopt_storage(table, fork);
        if (fork->count > table->count)
            exchange_slots(table, fork);
        adopt_slots(table, fork);
        merge_lists(table, fork->first);
        table->is_shuffled |= fork->is_shuffled;
        group_table_clear(fork);
    }
    return group_table_make_room(table, err) && sorter_join(table->overflow, fork->overflow, err);
}
