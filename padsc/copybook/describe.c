/* describe.c: writes the types of the description: a Pstruct for each group.
 *
 * The items that share storage by REDEFINES are *views*. Each is tried by a Ptry, from the same place, and in
 * it a number that is not valid is absent rather than damaged. Then the view that a choice vouches for, if
 * any, is read in earnest, and the rest of their area is passed.
 */
#include "padsc/copybook/struct_text.h"

#include <inttypes.h>

static const char OCCURRENCES[] =
    "\n/* How many elements a table has. A count that cannot be right gives none. */\n"
    "static Pint64 occurrences(Pint64 count, Pint64 most) {\n"
    "  return count < 0 || count > most ? 0 : count;\n"
    "}\n";

typedef struct Context {
    bool is_in_doubt; /* It is in a view that the record may not have. */
    bool is_last;     /* Nothing in the record comes after it. */
    bool may_be_cut;  /* The record may end within it. */
} Context;

/* The members of one Pstruct. */
typedef struct Body {
    Copybook *copybook;
    Buffer *out; /* For the types that they need. */
    const Item *group;
    Line *lines;
    size_t line_count;
} Body;

#define TEXT(body, ...) arena_printf((body)->copybook->arena, __VA_ARGS__)

static const char *claim(const Body *body, const char *stem, const char *ending) {
    return names_claim(body->copybook->arena, &body->copybook->names, stem, ending);
}

static void add_line(Body *body, const char *type, const char *name, const Item *item) {
    ARENA_APPEND(body->copybook->arena, body->lines, body->line_count, ((Line){type, name, item}));
}

static const char *any_bytes(const Body *body, int64_t size, Context context) {
    return TEXT(body, "%s(:%" PRId64 ":)", context.may_be_cut ? "Pclipped" : "Pbytes", size);
}

static void add_gap(Body *body, int64_t size, const char *name, Context context) {
    if (size)
        add_line(body, TEXT(body, "Pomit %s", any_bytes(body, size, context)), claim(body, name, ""), NULL);
}

/* As the members of this body see it. */
static const char *counter_value(const Body *body, const Item *counter) {
    if (!item_holds(body->group, counter))
        return counter->parameter_name;
    const char *path = counter->name;
    if (counter->test)
        return TEXT(body, "%s.tag == some_%s", path, counter->option_name);
    for (const Item *group = counter->parent; group != body->group; group = group->parent)
        path = TEXT(body, "%s.%s", group->name, path);
    if (!counter->option_name)
        return TEXT(body, "%s.coefficient", path);
    return TEXT(body, "(%s.tag == some_%s ? %s.val.some_%s.coefficient : -1)", path, counter->option_name,
                path, counter->option_name);
}

/* The parameters of a group's type, or the arguments for them. */
static const char *imports_of(const Body *body, const Item *group, bool declares) {
    const char *list = "";
    for (size_t i = 0; i < group->import_count; i++) {
        const Item *counter = group->imports[i];
        list = TEXT(body, "%s%s%s%s", list, i ? ", " : "", declares ? "Pint64 " : "",
                    declares ? counter->parameter_name : counter_value(body, counter));
    }
    return *list ? TEXT(body, "(:%s:)", list) : "";
}

static const char *declare_group(const Body *outer, const Item *group, Context context);

/* What stands in the place of an absent number, or NULL when it must be there. */
static const char *absence_clause(const Body *body, const Item *item, Context context) {
    if (context.is_in_doubt && item->storage.type && (item->storage.is_fallible || context.may_be_cut))
        return TEXT(body, " : Pelse %s", any_bytes(body, item->size, context));
    if (item->storage.is_fallible && body->copybook->allows_blanks && !item->is_counter)
        return TEXT(body, " : Pelse Pblank(:%" PRId64 ":)", item->size);
    return NULL;
}

/* The type of one element of the item. */
static const char *element_type(const Body *body, Item *item, Context context) {
    if (item->child_count)
        return TEXT(body, "%s%s", declare_group(body, item, context), imports_of(body, item, false));
    if (!item->storage.type)
        return TEXT(body, "%s(:%" PRId64 ":)", context.may_be_cut ? "Pclipped" : "Ppadded", item->size);
    const char *absence = absence_clause(body, item, context);
    if (!absence)
        return item->storage.type;
    item->option_name = claim(body, item->name, "_t");
    buffer_printf(body->out, "\nPopt %s %s%s;\n", item->storage.type, item->option_name, absence);
    return item->option_name;
}

static const char *element_count(const Body *body, const Item *table, const char *count) {
    return count ? TEXT(body, "occurrences(%s, %" PRId64 ")", count, table->occurs)
                 : TEXT(body, "%" PRId64, table->occurs);
}

static const char *add_checked_count(Body *body, const Item *table, const char *count) {
    const char *name = claim(body, table->name, "_count");
    add_line(body, "Pcompute Pomit Pint64",
             TEXT(body, "%s = %s : %s >= 0 && %s <= %" PRId64, name, count, name, name, table->occurs), NULL);
    return name;
}

static void add_unused_elements(Body *body, const Item *table, Context context) {
    const bool may_be_left_off = context.is_last && body->copybook->doubts_occurs_layout;
    if (!may_be_left_off && body->copybook->occurs_layout != OCCURS_FULL)
        return;
    const char *type = context.may_be_cut ? "Pclipped" : may_be_left_off ? "Popt Pbytes" : "Pbytes";
    add_line(body,
             TEXT(body, "Pomit %s(:%" PRId64 " * (%" PRId64 " - %s.length):)", type, table->size,
                  table->occurs, table->name),
             claim(body, "unused", ""), NULL);
}

static void add_table(Body *body, Item *table, Context context) {
    Context inner = context;
    inner.is_last = false;
    const char *element = element_type(body, table, inner);
    const char *count = table->counter ? counter_value(body, table->counter) : NULL;
    if (count && !context.is_in_doubt)
        count = add_checked_count(body, table, count);
    add_line(body, TEXT(body, "%s[%s]", element, element_count(body, table, count)), table->name, table);
    if (table->counter)
        add_unused_elements(body, table, context);
}

static bool is_all_filler(const Item *item) {
    for (size_t i = 0; i < item->child_count; i++)
        if (!is_all_filler(item->children[i]))
            return false;
    return item->is_filler && !item->counter;
}

static void add_field(Body *body, Item *item, Context context) {
    const char *absence = absence_clause(body, item, context);
    if (is_all_filler(item))
        add_line(body, TEXT(body, "Pomit %s", any_bytes(body, item_extent(item), context)), item->name, item);
    else if (item->occurs)
        add_table(body, item, context);
    else if (absence && !item->is_counter)
        add_line(body, TEXT(body, "Popt %s", item->storage.type), TEXT(body, "%s%s", item->name, absence),
                 item);
    else
        add_line(body, element_type(body, item, context), item->name, item);
}

/* A view's type stands apart from the struct, and takes as parameters the counts and choices that it needs.
 */
static Item imports_of_view(Arena *arena, const Item *view) {
    Item apart = {0};
    for (size_t i = 0; i < view->import_count; i++)
        if (view->imports[i] != view->counter)
            ARENA_APPEND(arena, apart.imports, apart.import_count, view->imports[i]);
    if (view->counter)
        ARENA_APPEND(arena, apart.imports, apart.import_count, view->counter);
    return apart;
}

static const char *view_type(const Body *alone, Item *view, Context context) {
    context.is_last &= !view->occurs;
    const char *type = element_type(alone, view, context);
    if (!view->occurs)
        return type;
    const char *table = claim(alone, view->name, "_table");
    buffer_printf(alone->out, "\nParray %s%s { %s[%s]; };\n", table, imports_of(alone, alone->group, true),
                  type, element_count(alone, view, view->counter ? view->counter->parameter_name : NULL));
    return TEXT(alone, "%s%s", table, imports_of(alone, alone->group, false));
}

static const char *with_first(const Body *body, const char *first, const char *list) {
    return *list ? TEXT(body, "(:%s, %s", first, list + strlen("(:")) : TEXT(body, "(:%s:)", first);
}

/* `is_chosen` is NULL for a view that is only tried. */
static void add_view(Body *body, Item *view, const char *is_chosen, Context context) {
    const Item apart = imports_of_view(body->copybook->arena, view);
    const char *type = view_type(&(Body){body->copybook, body->out, &apart}, view, context);
    const char *name = claim(body, view->name, "_view"), *arguments = imports_of(body, &apart, false);
    const char *parameters = imports_of(body, &apart, true);
    if (is_chosen) {
        parameters = with_first(body, "int is_chosen", parameters);
        arguments = with_first(body, is_chosen, arguments);
        buffer_printf(body->out,
                      "\nPtransparent Punion %s%s {\n"
                      "  Pswitch (is_chosen) { Pcase 1: %s view; Pdefault: Pempty; }\n"
                      "};\n",
                      name, parameters, type);
    } else {
        buffer_printf(body->out, "\nPtry %s%s %s;\n", name, parameters, type);
    }
    add_line(body, TEXT(body, "%s%s", name, arguments), view->name, view);
}

/* These are read in earnest, so a record has only the first that is chosen. Returns the bytes that this took.
 */
static const char *add_chosen_views(Body *body, Item *const *views, size_t count, Context context) {
    const char *taken = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!views[i]->choice)
            continue;
        const char *is_chosen = counter_value(body, views[i]->choice);
        is_chosen = taken ? TEXT(body, "!%s && %s", taken, is_chosen) : is_chosen;
        add_view(body, views[i], is_chosen, context);
        const char *name = claim(body, "taken", "");
        add_line(body, "Pcompute Pomit Pint64",
                 TEXT(body, "%s = %s ? %" PRId64 " : %s", name, is_chosen, item_extent(views[i]),
                      taken ? taken : "0"),
                 NULL);
        taken = name;
    }
    return taken;
}

/* At the end of a record, the area may be as short as its shortest view. */
static void add_views(Body *body, Item *const *views, size_t count, Context context) {
    int64_t size = 0, least = LARGEST_ITEM;
    for (size_t i = 0; i < count; i++) {
        size = item_extent(views[i]) > size ? item_extent(views[i]) : size;
        least = item_least_extent(views[i]) < least ? item_least_extent(views[i]) : least;
    }
    least = context.is_last && !context.may_be_cut ? least : size;
    const Context inner = {true, context.is_last, context.may_be_cut || least < size};
    for (size_t i = 0; i < count; i++)
        if (!views[i]->choice && !is_all_filler(views[i]))
            add_view(body, views[i], NULL, inner);
    const char *taken = add_chosen_views(body, views, count, context);
    if (!taken) {
        add_gap(body, least, "area", context);
        add_gap(body, size - least, "area", inner);
    } else if (inner.may_be_cut && context.is_last) {
        add_gap(body, size, "area", inner);
    } else {
        add_line(
            body,
            TEXT(body, "Pomit %s(:%" PRId64 " - %s:)", inner.may_be_cut ? "Pclipped" : "Pbytes", size, taken),
            claim(body, "area", ""), NULL);
    }
}

/* Looks ahead from the start of the group, since the field may be in the very view that it chooses. */
static void add_choice(Body *body, Item *choice) {
    const Item *field = choice->tested;
    const char *mark = claim(body, choice->name, "_mark"), *peek = claim(body, choice->name, "_peek");
    const char *type =
        field->storage.type ? field->storage.type : TEXT(body, "Pclipped(:%" PRId64 ":)", field->size);
    choice->option_name = claim(body, choice->name, "_t");
    buffer_printf(body->out,
                  "\nPstruct %s {\n"
                  "  Pomit Pbytes(:%" PRId64 ":) before;\n"
                  "  %s value : %s; /- %s\n"
                  "};\n"
                  "Ptry %s %s;\n"
                  "Popt %s %s;\n",
                  mark, field->offset - body->group->offset, type, choice->test, field->name, peek, mark,
                  peek, choice->option_name);
    add_line(body, TEXT(body, "Pomit %s", choice->option_name), choice->name, NULL);
}

static void add_members(Body *body, Context context) {
    const Item *group = body->group;
    for (size_t i = 0; i < group->choice_count; i++)
        add_choice(body, group->choices[i]);
    for (size_t begin = 0, end; begin < group->child_count; begin = end) {
        for (end = begin + 1; end < group->child_count && group->children[end]->overlays;)
            end++;
        Context inner = context;
        inner.is_last &= end == group->child_count;
        add_gap(body, group->children[begin]->slack_before, "slack", context);
        if (end - begin > 1)
            add_views(body, group->children + begin, end - begin, inner);
        else
            add_field(body, group->children[begin], inner);
    }
    add_gap(body, group->slack_at_end, "slack", context);
}

static const char *declare_group(const Body *outer, const Item *group, Context context) {
    Body body = {outer->copybook, outer->out, group};
    add_members(&body, context);
    const bool is_record = group == body.copybook->record && body.copybook->has_record_marks;
    if (is_record && body.copybook->first_table && body.copybook->occurs_layout == OCCURS_PADDED)
        add_line(&body, "Pomit Prest", claim(&body, "padding", ""), NULL);
    const char *name = claim(&body, group->name, "_t");
    buffer_printf(body.out, "\n%sPstruct %s%s {\n", is_record ? "Precord " : "", name,
                  imports_of(&body, group, true));
    lines_append(body.out, body.lines, body.line_count);
    buffer_append_text(body.out, "};\n");
    return name;
}

void describe_record(Copybook *copybook, Buffer *out) {
    const Body outermost = {copybook, out};
    for (size_t i = 0; i < copybook->item_count; i++) {
        Item *item = copybook->items[i];
        if (item->is_counter)
            item->parameter_name = claim(&outermost, item->name, "_value");
    }
    if (copybook->first_table)
        buffer_append_text(out, OCCURRENCES);
    const Context whole = {.is_last = copybook->has_record_marks, .may_be_cut = copybook->has_short_lines};
    const char *record = declare_group(&outermost, copybook->record, whole);
    if (!copybook->has_record_marks)
        buffer_printf(out, "\nPsource Parray %s { %s[]; };\n", claim(&outermost, "records", "_t"), record);
}
