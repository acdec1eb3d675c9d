/* choices.c: reads each --when VIEW:FIELD=VALUE,... and finds from where its field can be looked at. */
#include "base/ascii.h"
#include "padsc/copybook/model.h"

/* As the copybook spells it, or as the description does. */
static bool is_called(const Item *item, Bytes name) {
    return ascii_equal_ignoring_case(item->word->text, name) ||
           ascii_equal_ignoring_case(bytes_of(item->name), name);
}

static Item *find_view(const Copybook *copybook, Bytes name) {
    for (size_t i = 0; i < copybook->item_count; i++)
        if (copybook->items[i]->is_view && is_called(copybook->items[i], name))
            return copybook->items[i];
    return NULL;
}

/* One in the view itself, or else the first in the record. */
static const Item *find_field(const Copybook *copybook, const Item *view, Bytes name) {
    const Item *found = NULL;
    for (size_t i = copybook->item_count; i-- > 0;) {
        const Item *item = copybook->items[i];
        if (item_holds(copybook->record, item) && is_called(item, name) &&
            (!item_holds(view, found) || item_holds(view, item)))
            found = item;
    }
    return found;
}

static bool append_comparison(Buffer *test, const Item *field, Bytes value, Error *err) {
    if (field->storage.type) {
        const int64_t magnitude = whole_number_of(bytes_from(value, bytes_starts_with(value, BYTES("-"))));
        if (!field->storage.is_whole_number || magnitude < 0 || magnitude > INT32_MAX)
            return fail(err, NULL, field->word->span,
                        "--when can compare text and whole numbers, but not this field with `%.*s`",
                        BYTES_ARG(value));
        buffer_printf(test, "value.coefficient == %s%d", value.data[0] == '-' ? "-" : "", (int)magnitude);
        return true;
    }
    while (bytes_ends_with(value, BYTES(" ")))
        value.length--;
    buffer_append_text(test, "Pstring_eq_cstr(&value, \"");
    for (size_t i = 0; i < value.length; i++)
        buffer_printf(test, ascii_is_alphanumeric(value.data[i]) ? "%c" : "\\%03o", (uint8_t)value.data[i]);
    buffer_append_text(test, "\")");
    return true;
}

static const char *test_of(Arena *arena, const Item *field, const char *values, Error *err) {
    Buffer test = {0};
    bool ok = true;
    do {
        const Bytes value = {values, strcspn(values, ",")};
        buffer_append_text(&test, test.length ? " || " : "");
        ok = append_comparison(&test, field, value, err);
        values += value.length;
    } while (ok && *values++);
    const char *text = buffer_finish(&test, arena).data;
    return ok ? text : NULL;
}

bool choice_add(Copybook *copybook, const char *rule, Error *err) {
    const char *colon = strchr(rule, ':'), *equals = colon ? strchr(colon, '=') : NULL;
    if (!equals)
        return fail(err, NULL, NO_SPAN, "--when takes VIEW:FIELD=VALUE, not `%s`", rule);
    const Bytes view_name = {rule, (size_t)(colon - rule)},
                field_name = {colon + 1, (size_t)(equals - colon - 1)};
    Item *view = find_view(copybook, view_name);
    if (!view)
        return fail(err, NULL, NO_SPAN, "--when: no item called `%.*s` shares its bytes with another",
                    BYTES_ARG(view_name));
    if (view->choice)
        return fail(err, NULL, NO_SPAN, "--when names `%.*s` twice; give its values as one list",
                    BYTES_ARG(view_name));
    const Item *field = find_field(copybook, view, field_name);
    if (!field)
        return fail(err, NULL, NO_SPAN, "--when: there is no field `%.*s`", BYTES_ARG(field_name));
    Item *group = view->parent;
    while (!item_holds(group, field))
        group = group->parent;
    for (const Item *outer = field; outer != group; outer = outer->parent)
        if (outer->occurs || outer->is_movable)
            return fail(err, NULL, field->word->span,
                        "--when needs a field with one fixed place, outside any table");
    Item *choice = view->choice = ARENA_NEW(copybook->arena, Item);
    *choice = (Item){.word = field->word,
                     .parent = group,
                     .tested = field,
                     .test = test_of(copybook->arena, field, equals + 1, err)};
    choice->name = choice->parameter_name = names_claim(
        copybook->arena, &copybook->names, arena_printf(copybook->arena, "has_%s", view->name), "");
    ARENA_APPEND(copybook->arena, group->choices, group->choice_count, choice);
    return choice->test && counter_pass_down(copybook, choice, view->parent, err);
}
