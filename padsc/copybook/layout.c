/* layout.c: the offset and the size of every item, with the slack bytes that SYNCHRONIZED asks for. */
#include "base/ascii.h"
#include "padsc/copybook/model.h"

static bool choose_storage(Copybook *copybook, Item *item, Error *err) {
    item->is_synchronized |= item->parent && item->parent->is_synchronized;
    for (size_t i = 0; i < item->child_count; i++)
        if (!choose_storage(copybook, item->children[i], err))
            return false;
    return item->child_count || storage_choose(copybook, item, err);
}

static int64_t leading_alignment(const Item *item) {
    while (item->child_count)
        item = item->children[0];
    return item->is_synchronized && item->storage.alignment ? item->storage.alignment : 1;
}

static int64_t greatest_alignment(const Item *item) {
    int64_t greatest = leading_alignment(item);
    for (size_t i = 0; i < item->child_count; i++) {
        const int64_t alignment = greatest_alignment(item->children[i]);
        greatest = alignment > greatest ? alignment : greatest;
    }
    return greatest;
}

static int64_t slack_for(int64_t offset, int64_t alignment) {
    return (alignment - offset % alignment) % alignment;
}

/* The target may be the item that first took the storage, or any that has redefined it since. */
static bool find_overlaid(Item *group, size_t index, Error *err) {
    Item *item = group->children[index];
    item->overlays = item->level == 1 && index > 0;
    for (size_t i = index; item->redefines && !item->overlays && i-- > 0;) {
        item->overlays = ascii_equal_ignoring_case(group->children[i]->word->text, item->redefines->text);
        if (!group->children[i]->overlays)
            break;
    }
    /* What the first item redefines is in the program that copies it. */
    return item->overlays || !item->redefines || index == 0 ||
           fail(err, NULL, item->redefines->span, "%.*s is not the item just before this one at its level",
                BYTES_ARG(item->redefines->text));
}

typedef struct Placer {
    Copybook *copybook;
    const Item *varying; /* The latest table with DEPENDING ON that comes before this place. */
    Error *err;
} Placer;

static bool place(Placer *placer, Item *item);

static bool place_children(Placer *placer, Item *group) {
    const Item *varying_before = NULL, *varying_in_any = NULL;
    int64_t start = 0, least_before = 0, least = 0;
    for (size_t i = 0; i < group->child_count; i++) {
        Item *item = group->children[i];
        if (!find_overlaid(group, i, placer->err))
            return false;
        if (item->overlays) {
            item->is_view = group->children[i - 1]->is_view = true;
            placer->varying = varying_before;
        } else {
            item->slack_before = slack_for(group->offset + group->size, leading_alignment(item));
            start = group->size + item->slack_before;
            least_before += least + item->slack_before;
            varying_before = placer->varying = varying_in_any ? varying_in_any : placer->varying;
        }
        item->offset = group->offset + start;
        if (!place(placer, item))
            return false;
        varying_in_any = placer->varying ? placer->varying : varying_in_any;
        const int64_t own_least = item_least_extent(item);
        least = item->overlays && least < own_least ? least : own_least;
        if (start + item_extent(item) > group->size)
            group->size = start + item_extent(item);
        if (group->offset + group->size > LARGEST_ITEM)
            return fail(placer->err, NULL, item->word->span,
                        "with this item, the record is longer than 1 GB");
    }
    placer->varying = varying_in_any;
    group->slack_at_end = group->occurs ? slack_for(group->size, greatest_alignment(group)) : 0;
    group->size += group->slack_at_end;
    group->least_size = least_before + least + group->slack_at_end;
    return true;
}

static void note_moved(Copybook *copybook, const Item *table) {
    if (!copybook->first_moved)
        copybook->first_moved = table;
}

static bool place(Placer *placer, Item *item) {
    Copybook *copybook = placer->copybook;
    const Item *varying_before = placer->varying;
    if (varying_before)
        note_moved(copybook, varying_before);
    item->is_movable = varying_before && copybook->occurs_layout != OCCURS_FULL;
    if (item->is_movable && leading_alignment(item) > 1)
        return fail(placer->err, NULL, item->word->span,
                    "a SYNCHRONIZED item cannot be placed after a table that shrinks");
    item->least_size = item->size;
    if (item->child_count && !place_children(placer, item))
        return false;
    if (item->occurs > LARGEST_ITEM / item->size)
        return fail(placer->err, NULL, item->word->span, "this table is longer than 1 GB");
    if (item->occurs && placer->varying != varying_before)
        note_moved(copybook, placer->varying);
    if (item->depends_on.count) {
        placer->varying = item;
        copybook->first_table = copybook->first_table ? copybook->first_table : item;
    }
    return true;
}

bool layout_place(Copybook *copybook, Error *err) {
    return choose_storage(copybook, copybook->record, err) &&
           place(&(Placer){copybook, .err = err}, copybook->record);
}
