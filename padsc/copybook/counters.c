/* counters.c: finds the field that each OCCURS DEPENDING ON names, and the groups that must pass it down. */
#include "base/ascii.h"
#include "padsc/copybook/model.h"
#include "padsc/table.h"

enum { MOST_IMPORTS = 100 };

/* The items of one name, the latest first. */
typedef struct Namesake {
    Item *item;
    struct Namesake *earlier;
} Namesake;

static bool is_qualified_by(const Item *item, Reference reference) {
    size_t matched = 1;
    for (const Item *group = item->parent; group && matched < reference.count; group = group->parent)
        matched += ascii_equal_ignoring_case(group->word->text, reference.names[matched]->text);
    return matched == reference.count;
}

/* A name that is used in several records or groups means the nearest before the table. */
static Item *find_counter(Copybook *copybook, const Table *earlier, Reference reference) {
    const Namesake *namesake =
        table_get(earlier, name_in_capitals(copybook->arena, reference.names[0]->text));
    while (namesake && !is_qualified_by(namesake->item, reference))
        namesake = namesake->earlier;
    return namesake ? namesake->item : NULL;
}

static bool import_counter(Copybook *copybook, Item *group, Item *counter, Error *err) {
    for (size_t i = 0; i < group->import_count; i++)
        if (group->imports[i] == counter)
            return true;
    ARENA_APPEND(copybook->arena, group->imports, group->import_count, counter);
    return group->import_count <= MOST_IMPORTS ||
           fail(err, NULL, group->word->span, "this group depends on more than %d counts outside it",
                MOST_IMPORTS);
}

bool counter_pass_down(Copybook *copybook, Item *counter, Item *user, Error *err) {
    for (Item *group = user; !item_holds(group, counter); group = group->parent)
        if (!import_counter(copybook, group, counter, err))
            return false;
    return true;
}

static bool resolve(Copybook *copybook, const Table *earlier, Item *table, Error *err) {
    const Word *name = table->depends_on.names[0];
    Item *counter = table->counter = find_counter(copybook, earlier, table->depends_on);
    if (!counter) {
        fail(err, NULL, name->span, "%.*s is not a field that comes before this table",
             BYTES_ARG(name->text));
        return error_hint(err,
                          "if the count is not in the record, remove DEPENDING ON to read every element");
    }
    if (!counter->storage.is_whole_number)
        return fail(err, NULL, name->span, "%.*s is not a whole number", BYTES_ARG(name->text));
    for (const Item *outer = counter; !item_holds(outer, table); outer = outer->parent)
        if (outer->occurs)
            return fail(err, NULL, name->span, "%.*s has many values, as it is in a table itself",
                        BYTES_ARG(name->text));
    counter->is_counter = true;
    return counter_pass_down(copybook, counter, table->parent, err);
}

bool counters_resolve(Copybook *copybook, Error *err) {
    Table earlier = {0};
    for (size_t i = 0; i < copybook->item_count; i++) {
        Item *item = copybook->items[i];
        if (!item_holds(copybook->record, item))
            continue;
        if (item->depends_on.count && !resolve(copybook, &earlier, item, err))
            return false;
        if (item->is_filler)
            continue;
        const Bytes name = name_in_capitals(copybook->arena, item->word->text);
        const Namesake namesake = {item, table_get(&earlier, name)};
        table_set(&earlier, copybook->arena, name, arena_copy(copybook->arena, &namesake, sizeof namesake));
    }
    return true;
}
