/* describe.c: writes the types of the description: a Pstruct for each group.
 *
 * The items that share storage by REDEFINES are *views*. Each is read by a Ptry, from the same place, and
 * then their area is passed. Nothing says which view a record has, so in a view a number that is not valid
 * is absent rather than damaged.
 */
#include "padsc/copybook/model.h"

#include <inttypes.h>

static const char OCCURRENCES[] =
    "\n/* How many elements a table has. A count that cannot be right gives none. */\n"
    "static Pint64 occurrences(Pint64 count, Pint64 most) {\n"
    "  return count < 0 || count > most ? 0 : count;\n"
    "}\n";

typedef struct Context {
    bool is_in_view;
    bool is_last;    /* Nothing in the record comes after it. */
    bool may_be_cut; /* The record may end within it. */
} Context;

typedef struct Line {
    const char *type, *name;
    const Item *item; /* For the comments; may be NULL. */
} Line;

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
    for (const Item *group = counter->parent; group != body->group; group = group->parent)
        path = TEXT(body, "%s.%s", group->name, path);
    if (!counter->option_name)
        return TEXT(body, "%s.coefficient", path);
    return TEXT(body, "(%s.tag == some_%s ? %s.val.some_%s.coefficient : 0)", path, counter->option_name,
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
    if (context.is_in_view && item->storage.type && (item->storage.is_fallible || context.may_be_cut))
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

static const char *element_count(const Body *body, const Item *table) {
    return table->counter ? TEXT(body, "occurrences(%s, %" PRId64 ")", counter_value(body, table->counter),
                                 table->occurs)
                          : TEXT(body, "%" PRId64, table->occurs);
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
    add_line(body, TEXT(body, "%s[%s]", element, element_count(body, table)), table->name, table);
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
    else if (item->most_counted && !context.is_in_view)
        add_line(body, item->storage.type,
                 TEXT(body, "%s : %s.coefficient >= 0 && %s.coefficient <= %" PRId64, item->name, item->name,
                      item->name, item->most_counted),
                 item);
    else
        add_line(body, element_type(body, item, context), item->name, item);
}

/* A Ptry stands apart from the struct, so it takes the counts that its view needs as parameters. */
static void add_view(Body *body, Item *view, Context context) {
    Item apart = {.imports = NULL};
    Arena *arena = body->copybook->arena;
    for (size_t i = 0; i < view->import_count; i++)
        if (view->imports[i] != view->counter)
            ARENA_APPEND(arena, apart.imports, apart.import_count, view->imports[i]);
    if (view->counter)
        ARENA_APPEND(arena, apart.imports, apart.import_count, view->counter);
    const Body alone = {body->copybook, body->out, &apart};
    const char *parameters = imports_of(body, &apart, true);
    context.is_last &= !view->occurs;
    const char *type = element_type(&alone, view, context);
    if (view->occurs) {
        const char *table = claim(body, view->name, "_table");
        buffer_printf(body->out, "\nParray %s%s { %s[%s]; };\n", table, parameters, type,
                      element_count(&alone, view));
        type = TEXT(body, "%s%s", table, imports_of(&alone, &apart, false));
    }
    const char *name = claim(body, view->name, "_view");
    buffer_printf(body->out, "\nPtry %s%s %s;\n", name, parameters, type);
    add_line(body, TEXT(body, "%s%s", name, imports_of(body, &apart, false)), view->name, view);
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
        if (!is_all_filler(views[i]))
            add_view(body, views[i], inner);
    add_gap(body, least, "area", context);
    add_gap(body, size - least, "area", inner);
}

static void add_members(Body *body, Context context) {
    const Item *group = body->group;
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

/* A final backslash would join the next line to the comment. */
static void append_comment_text(Buffer *out, Bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        buffer_append_char(out, (char)(c < ' ' || c > '~' || (c == '\\' && i + 1 == text.length) ? '?' : c));
    }
}

static void append_comments(Buffer *out, const Item *item) {
    if (!item->is_movable || item->picture || item->usage.word)
        buffer_append_text(out, " /-");
    if (!item->is_movable)
        buffer_printf(out, " byte %" PRId64 "%s", item->offset + 1,
                      item->picture || item->usage.word ? ":" : "");
    if (item->picture)
        buffer_printf(out, " PIC %.*s", BYTES_ARG(item->picture->text));
    if (item->usage.word)
        buffer_printf(out, " %.*s", BYTES_ARG(item->usage.word->text));
    for (size_t i = 0; i < item->condition_count; i++) {
        buffer_append_text(out, "\n    // 88");
        append_comment_text(out, bytes_of(item->conditions[i]));
    }
}

/* The width of a column: that of its widest entry, apart from those too long to line up with. */
static int widened(int width, const char *entry) {
    enum { WIDEST = 36 };
    const size_t length = strlen(entry);
    return length <= WIDEST && (int)length > width ? (int)length : width;
}

static void append_lines(const Body *body) {
    int type_width = 0, name_width = 0;
    for (const Line *line = body->lines; line < body->lines + body->line_count; line++) {
        type_width = widened(type_width, line->type);
        name_width = widened(name_width, line->name);
    }
    for (const Line *line = body->lines; line < body->lines + body->line_count; line++) {
        buffer_printf(body->out, "  %-*s %-*s", type_width, line->type, name_width + 1,
                      TEXT(body, "%s;", line->name));
        if (line->item)
            append_comments(body->out, line->item);
        while (body->out->data[body->out->length - 1] == ' ')
            body->out->length--;
        buffer_append_char(body->out, '\n');
    }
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
    append_lines(&body);
    buffer_append_text(body.out, "};\n");
    return name;
}

void describe_record(Copybook *copybook, Buffer *out) {
    const Body outermost = {copybook, out};
    for (size_t i = 0; i < copybook->item_count; i++) {
        Item *item = copybook->items[i];
        if (item->is_counter)
            item->parameter_name = claim(&outermost, item->name, "_count");
    }
    if (copybook->first_table)
        buffer_append_text(out, OCCURRENCES);
    const Context whole = {.is_last = copybook->has_record_marks, .may_be_cut = copybook->has_short_lines};
    const char *record = declare_group(&outermost, copybook->record, whole);
    if (!copybook->has_record_marks)
        buffer_printf(out, "\nPsource Parray %s { %s[]; };\n", claim(&outermost, "records", "_t"), record);
}
