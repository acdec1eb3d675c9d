#include "padsc/emit/emitter.h"

/* Returns its index. */
static size_t add_if_new(Arena *arena, Pieces *pieces, const char *text) {
    size_t index = 0;
    while (index < pieces->count && strcmp(pieces->items[index], text) != 0)
        index++;
    if (index == pieces->count)
        pieces_add(arena, pieces, text);
    return index;
}

const char *emitter_function(Emitter *emitter, const char *stem, const char *text) {
    static const char HOLE[] = "${name}";
    Arena *arena = emitter->arena;
    const size_t index = add_if_new(arena, &emitter->function_texts, text);
    const char *name = arena_printf(arena, "P_%s__%zu", stem, index), *hole = strstr(text, HOLE);
    /* The rest of the text may hold a description's strings, so it is not filled again. */
    if (index == emitter->functions.count)
        pieces_add(arena, &emitter->functions,
                   arena_printf(arena, "%.*s%s%s", (int)(hole - text), text, name, hole + strlen(HOLE)));
    return name;
}

const char *use_pd_type(Arena *arena, const TypeUse *use) {
    return use->type ? arena_printf(arena, "%s_pd", use->type->c_name) : "Pbase_pd";
}

const char *use_mask_type(Arena *arena, const TypeUse *use) {
    return use->type ? arena_printf(arena, "%s_m", use->type->c_name) : "Pbase_m";
}

const char *use_function(Arena *arena, const TypeUse *use, const char *verb) {
    return use->type ? arena_printf(arena, "P_%s__%s", verb, use->type->c_name)
                     : arena_printf(arena, "%s_%s", use->base->name, verb);
}

static const char *const VALUE_KINDS[] = {
    [P_VALUE_SIGNED] = "SIGNED",
    [P_VALUE_UNSIGNED] = "UNSIGNED",
    [P_VALUE_FLOAT] = "FLOAT",
    [P_VALUE_FIXED] = "FIXED",
    [P_VALUE_UNSIGNED_FIXED] = "UNSIGNED_FIXED",
    [P_VALUE_DECIMAL] = "DECIMAL",
    [P_VALUE_BOOLEAN] = "BOOLEAN",
    [P_VALUE_CHAR] = "CHAR",
    [P_VALUE_STRING] = "STRING",
    [P_VALUE_BYTES] = "BYTES",
    [P_VALUE_IP4] = "IP4",
    [P_VALUE_TIMESTAMP] = "TIMESTAMP",
    [P_VALUE_DATE] = "DATE",
    [P_VALUE_TIME] = "TIME",
    [P_VALUE_INSTANT] = "INSTANT",
    [P_VALUE_INSTANT_DATE] = "INSTANT_DATE",
    [P_VALUE_INSTANT_TIME] = "INSTANT_TIME",
};

const char *use_table(Emitter *emitter, const TypeUse *use) {
    Arena *arena = emitter->arena;
    if (use->type)
        return arena_printf(arena, "&P_type__%s", use->type->c_name);
    const BaseType *base = use->base ? use->base : use->shown_as;
    if (!base)
        return "NULL";
    const Pvalue_kind kind = use->base ? type_use_value_kind(use) : base->value_kind;
    const char *name =
        arena_printf(arena, "P_base__%s%s", base->name, kind == base->value_kind ? "" : VALUE_KINDS[kind]);
    add_if_new(arena, &emitter->base_tables,
               FILL(arena,
                    "static const Ptype ${table} = P_BASE_TABLE(\"${name}\", ${rep}, P_VALUE_${kind});\n",
                    {"table", name}, {"name", base->name}, {"rep", base->rep}, {"kind", VALUE_KINDS[kind]}));
    return arena_printf(arena, "&%s", name);
}

const char *member_rep_path(Arena *arena, const Member *member) {
    return arena_printf(arena, "%s%s%s", member->tag ? "val." : "", member->is_omitted ? "P_omitted_" : "",
                        member->c_name);
}

const char *member_pd_path(Arena *arena, const Member *member) {
    static const char *const HEADER[] = {"pstate",   "nerr",  "errCode", "wanted", "loc",
                                         "expected", "ahead", "start",   "stop",   "finding"};
    if (member->tag)
        return arena_printf(arena, "val.%s", member->c_name);
    for (size_t i = 0; i < COUNT_OF(HEADER); i++) {
        if (strcmp(member->c_name, HEADER[i]) == 0)
            return arena_printf(arena, "%s_pd", member->c_name);
    }
    return member->c_name;
}

size_t member_row_index(const Type *type, const Member *member) {
    size_t index = 0;
    for (const Member *earlier = type->members; earlier < member; earlier++)
        index += earlier->name != NULL;
    return index;
}

bool member_is_c_string(const Member *member) {
    const TypeUse *use = &member->use;
    return use->c_type && use->shown_as && use->shown_as->value_kind == P_VALUE_STRING;
}

const char *formals_declared(Arena *arena, const Type *type) {
    const char *text = "";
    for (size_t i = 0; i < type->formal_count; i++)
        text = arena_printf(arena, "%s, %s %s", text, type->formals[i].c_type, type->formals[i].c_name);
    return text;
}

const char *formals_passed(Arena *arena, const Type *type) {
    const char *text = "";
    for (size_t i = 0; i < type->formal_count; i++)
        text = arena_printf(arena, "%s, %s", text, type->formals[i].c_name);
    return text;
}
