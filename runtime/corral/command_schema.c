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
    const ViewType *type;
    const struct Ancestry *parent;
} Ancestry;

typedef struct Listing {
    Arena *arena;
    const ViewType *main_array;
    Line *lines;
    uint32_t count;
} Listing;

static bool repeats(const Ancestry *ancestry, const ViewType *type) {
    return ancestry && (ancestry->type == type || repeats(ancestry->parent, type));
}

static const char *kind_name(const ViewType *type) {
    if (!type)
        return "empty";
    if (view_type_is_simple(type))
        return type_name(type->item_type);
    return type->kind == P_KIND_ARRAY ? "array" : type->kind == P_KIND_UNION ? "union" : "struct";
}

static void list_value(Listing *listing, const char *path, const ViewType *declared, const char *doc,
                       const char *mark, const Ancestry *above) {
    const ViewType *type = view_type_content(declared);
    const bool is_recursive = type && repeats(above, type);
    if (declared && declared->kind == P_KIND_OPTION && !*mark)
        mark = "?";
    const char *shown =
        arena_printf(listing->arena, "%s%s%s", kind_name(type), mark, is_recursive ? " (recursive)" : "");
    ARENA_APPEND(listing->arena, listing->lines, listing->count, ((Line){bytes_of(path), shown, doc}));
    const Ancestry ancestry = {type, above};
    for (uint32_t i = 0; type && !is_recursive && i < type->member_count && listing->count < MOST_PATHS;
         i++) {
        const ViewMember *member = &type->members[i];
        const char *below = arena_printf(listing->arena, "%s/%.*s", path, BYTES_ARG(member->name.local));
        const char *member_mark = type->kind == P_KIND_ARRAY ? "*" : type->kind == P_KIND_UNION ? "?" : "";
        if (type == listing->main_array && strncmp(path, "$pads", strlen("$pads")) == 0) {
            ARENA_APPEND(listing->arena, listing->lines, listing->count,
                         ((Line){bytes_of(below), "$records"}));
            below = "$records";
        }
        list_value(listing, below, member->type, member->layout->doc, member_mark, &ancestry);
    }
}

static void append_paths(Buffer *out, const Pformat *format, Arena *arena) {
    ViewTypes types = {0};
    Listing listing = {arena, format->array ? view_type_of(&types, format->array, arena) : NULL};
    list_value(&listing, "$pads/Psource", view_type_of(&types, format->source, arena), NULL, "", NULL);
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
    ExitStatus status = format_chosen(invocation, &format);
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
    .usage = "-d FORMAT [--xsd]",
    .about =
        "? marks what may be absent, and * what repeats. A simple value also has a child `rep`, an array a\n"
        "child `length`, and anything damaged a child `pd`.\n",
    .examples = "schema -d weblog\nschema -d mine.p --xsd\n",
    .options = {format_options, schema_options},
    .perform = schema,
};
