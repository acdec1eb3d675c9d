#include "corral/commands.h"
#include "corral/format_choice.h"
#include "galaxlite/xdm/atomic.h"
#include "padsc/padsc.h"
#include "padx/view_type.h"

enum { MOST_PATHS = 10000 };

typedef struct Line {
    Bytes path;
    const char *type, *doc;
} Line;

/* The types on the way down to the one being listed. */
typedef struct Ancestry {
    const ViewForms *forms;
    const struct Ancestry *parent;
} Ancestry;

typedef struct Listing {
    Arena *arena;
    const ViewType *main_array;
    Line *lines;
    uint32_t count;
} Listing;

static bool has_form(const ViewForms *forms, const ViewType *type) {
    for (uint32_t i = 0; i < forms->count; i++)
        if (forms->types[i] == type)
            return true;
    return false;
}

static bool repeats(const Ancestry *above, const ViewForms *forms) {
    for (; above; above = above->parent)
        for (uint32_t i = 0; i < forms->count; i++)
            if (forms->types[i] && forms->types[i]->member_count && has_form(above->forms, forms->types[i]))
                return true;
    return false;
}

static const char *kind_name(const ViewType *type) {
    if (!type)
        return "empty";
    if (view_type_is_simple(type))
        return type_name(type->item_type);
    if (view_type_is_keyed(type))
        return "keyed";
    return type->kind == P_KIND_ARRAY ? "array" : type->kind == P_KIND_UNION ? "union" : "struct";
}

static const char *kind_names(const ViewForms *forms, Arena *arena) {
    Buffer text = {0};
    for (uint32_t i = 0; i < forms->count; i++) {
        const char *name = kind_name(forms->types[i]);
        uint32_t first = 0;
        while (strcmp(kind_name(forms->types[first]), name) != 0)
            first++;
        if (first == i)
            buffer_printf(&text, "%s%s", i ? "|" : "", name);
    }
    return buffer_finish(&text, arena).data;
}

static void list_value(Listing *listing, const char *path, const ViewField *field, const Ancestry *above) {
    Arena *arena = listing->arena;
    const bool is_recursive = repeats(above, &field->forms);
    const char *mark = field->owner && field->owner->kind == P_KIND_ARRAY ? "*"
                       : field->forms.may_be_absent                       ? "?"
                                                                          : "";
    const char *shown = arena_printf(arena, "%s%s%s", kind_names(&field->forms, arena), mark,
                                     is_recursive ? " (recursive)" : "");
    ARENA_APPEND(arena, listing->lines, listing->count, ((Line){bytes_of(path), shown, field->doc}));
    const Ancestry ancestry = {&field->forms, above};
    uint32_t count;
    const ViewField *children = view_forms_fields(&field->forms, arena, &count);
    for (uint32_t i = 0; i < count && !is_recursive && listing->count < MOST_PATHS; i++) {
        const Bytes name =
            view_type_is_keyed(children[i].owner) ? BYTES("NAME") : children[i].member->name.local;
        const char *below = arena_printf(arena, "%s/%.*s", path, BYTES_ARG(name));
        if (children[i].owner == listing->main_array && strncmp(path, "$pads", strlen("$pads")) == 0) {
            ARENA_APPEND(arena, listing->lines, listing->count, ((Line){bytes_of(below), "$records"}));
            below = "$records";
        }
        list_value(listing, below, &children[i], &ancestry);
    }
}

static void append_paths(Buffer *out, const Pformat *format, Arena *arena) {
    ViewTypes types = {0};
    Listing listing = {arena, format->array ? view_type_of(&types, format->array, arena) : NULL};
    ViewField source = {0};
    view_forms_add(&source.forms, view_type_of(&types, format->source, arena), arena);
    list_value(&listing, "$pads/Psource", &source, NULL);
    int path_width = 0;
    int type_width = 0;
    for (const Line *line = listing.lines; line < listing.lines + listing.count; line++) {
        path_width = (int)line->path.length > path_width ? (int)line->path.length : path_width;
        type_width = (int)strlen(line->type) > type_width ? (int)strlen(line->type) : type_width;
    }
    for (const Line *line = listing.lines; line < listing.lines + listing.count; line++)
        buffer_printf(out, "%-*s  %-*s%s%s\n", path_width, line->path.data, line->doc ? type_width : 0,
                      line->type, line->doc ? "  " : "", line->doc ? line->doc : "");
    if (listing.count >= MOST_PATHS)
        buffer_append_text(out, "...\n");
}

static ExitStatus schema(Invocation *invocation) {
    const Pformat *format;
    uint32_t file_count;
    InputFile *files = invocation_files(invocation, &file_count);
    ExitStatus status = format_chosen(invocation, files, *invocation->operands ? file_count : 0, &format);
    if (status != EXIT_DONE)
        return status;
    Buffer text = {0};
    if (!invocation_option(invocation, "--xsd")) {
        append_paths(&text, format, &invocation->query.arena);
        return invocation_print(invocation, &text);
    }
    const char *name = invocation->format_name ? invocation->format_name : "";
    const bool is_file = bytes_ends_with(bytes_of(name), BYTES(".p"));
    const PadscInput input = {invocation->program,
                              is_file ? name : arena_printf(&invocation->query.arena, "%s.p", format->name),
                              is_file ? (Bytes){0} : bytes_of(format->text)};
    status = padsc_append_xsd(&input, &text);
    return status == EXIT_DONE ? invocation_print(invocation, &text) : status;
}

static const Option schema_options[] = {{"--xsd", NULL, "print the XML Schema instead"}, {0}};

const Command schema_command = {
    .name = "schema",
    .summary = "list the paths that a query can use, with their types",
    .usage = "(-d FORMAT | FILE...) [--xsd]",
    .about =
        "? marks what may be absent, and * what repeats. A simple value also has a child `rep`, an array a\n"
        "child `length`, and anything damaged a child `pd`. NAME stands for names that the data gives.\n",
    .examples = "schema -d weblog\nschema -d mine.p --xsd\n",
    .options = {format_options, schema_options},
    .perform = schema,
};
