/* The node reps of pads/type.h. */
#include "padsc/emit/emitter.h"

static const char *offset_of(Arena *arena, const Type *type, const char *suffix, const char *path) {
    return path ? arena_printf(arena, "offsetof(%s%s, %s)", type->c_name, suffix, path) : "P_NO_OFFSET";
}

static const char *shown_path(Arena *arena, const Member *member) {
    if (member->kind == MEMBER_LITERAL || member->is_omitted || (member->use.c_type && !member->use.shown_as))
        return NULL;
    if (member_is_c_string(member))
        return arena_printf(arena, "%sP_shown_%s", member->tag ? "val." : "", member->c_name);
    return member_rep_path(arena, member);
}

static const char *member_row(Emitter *emitter, const Type *type, const Member *member) {
    Arena *arena = emitter->arena;
    return FILL(arena,
                "{${name}, ${doc}, ${type}, ${tag}, ${rep},\n"
                " ${pd}, ${mask}},\n",
                {"name", c_string_or_null(arena, member->name)},
                {"doc", c_string_or_null(arena, member->doc)}, {"type", use_table(emitter, &member->use)},
                {"tag", c_integer(arena, member->tag)},
                {"rep", offset_of(arena, type, "", shown_path(arena, member))},
                {"pd", offset_of(arena, type, "_pd", member_pd_path(arena, member))},
                {"mask", offset_of(arena, type, "_m", member->c_name)});
}

static const char *item_row(Arena *arena, const EnumItem *item) {
    return FILL(arena, "{${name}, ${doc}, NULL, ${value}, P_NO_OFFSET, 0, 0},\n",
                {"name", c_string(arena, item->spelling)}, {"doc", c_string_or_null(arena, item->doc)},
                {"value", item->c_name});
}

/* The one member of an array, an alias or a pointer, whose mask comes first in the whole's. */
static const char *inner_row(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    return FILL(arena, "{\"${name}\", NULL, ${type}, 0, 0, ${pd}, 0},\n",
                {"name", type->kind == TYPE_ARRAY ? "elt" : type->name},
                {"type", use_table(emitter, type_inner_use(type))},
                {"pd", type->kind == TYPE_RECUR ? offset_of(arena, type, "_pd", "val") : "0"});
}

static Pieces member_rows(Emitter *emitter, const Type *type) {
    Pieces rows = {0};
    const size_t member_count = type->kind == TYPE_OPTION ? 1 : type->member_count;
    for (const Member *member = type->members; member < type->members + member_count; member++) {
        if (member->name)
            pieces_add(emitter->arena, &rows, member_row(emitter, type, member));
    }
    for (size_t i = 0; i < type->item_count; i++)
        pieces_add(emitter->arena, &rows, item_row(emitter->arena, &type->items[i]));
    if (!type->member_count && !type->item_count)
        pieces_add(emitter->arena, &rows, inner_row(emitter, type));
    return rows;
}

static const char *level_offset(Arena *arena, const Type *type) {
    if (type->kind == TYPE_ENUM)
        return "0";
    const bool has_level = type->kind != TYPE_RECUR && type->kind != TYPE_TRY && type->kind != TYPE_TRANS;
    return offset_of(arena, type, "_m", has_level ? "compoundLevel" : NULL);
}

static const char *naming_function(Arena *arena, const Type *type) {
    const char *template =
        type->kind == TYPE_ENUM
            ? "\nconst char *${T}2str(${T} P_value) { return P_member_name(&P_type__${T}, P_value); }\n"
        : type->kind == TYPE_UNION
            ? "\nconst char *${T}_tag2str(${T}_tag P_tag) { return P_member_name(&P_type__${T}, P_tag); }\n"
        : type->kind == TYPE_OPTION
            ? "\nconst char *${T}_tag2str(${T}_tag P_tag) {\n"
              "    return P_tag == 2 ? \"${last}\" : P_member_name(&P_type__${T}, P_tag);\n"
              "}\n"
            : "";
    return FILL(arena, template, {"T", type->c_name},
                {"last", type->kind == TYPE_OPTION ? type->members[1].name : ""});
}

static const char *view_marks(Arena *arena, const Type *type) {
    if (type->key)
        return arena_printf(arena, ".is_transparent = 1, .key = &P_members__%s[%zu],", type->c_name,
                            member_row_index(type, type->key));
    return type->is_transparent ? ".is_transparent = 1," : type->is_untyped ? ".is_untyped = 1," : "";
}

const char *emit_table(Emitter *emitter, const Type *type, size_t step_count) {
    static const char *const KINDS[] = {
        [TYPE_STRUCT] = "STRUCT", [TYPE_ALTERNATES] = "STRUCT", [TYPE_UNION] = "UNION",
        [TYPE_OPTION] = "OPTION", [TYPE_ARRAY] = "ARRAY",       [TYPE_ENUM] = "ENUM",
        [TYPE_TYPEDEF] = "ALIAS", [TYPE_RECUR] = "POINTER",     [TYPE_TRY] = "ALIAS",
        [TYPE_TRANS] = "ALIAS"};
    Arena *arena = emitter->arena;
    const Pieces rows = member_rows(emitter, type);
    return FILL(arena,
                "static const Pmember P_members__${T}[] = {\n"
                "    ${rows}\n"
                "};\n\n"
                "static const Ptype P_type__${T} = {\n"
                "    .name = \"${name}\", .kind = P_KIND_${kind}, .is_record = ${is_record},\n"
                "    .rep_size = sizeof(${T}), .pd_size = sizeof(${T}_pd), .mask_size = sizeof(${T}_m),\n"
                "    .level_mask_offset = ${level},\n"
                "    .member_count = ${count}, .members = P_members__${T},\n"
                "    ${marks}\n"
                "    ${steps}\n"
                "};\n"
                "${naming}\n",
                {"T", type->c_name}, {"name", type->name}, {"kind", KINDS[type->kind]},
                {"rows", rows.count ? pieces_join(arena, rows, "") : "{0},"},
                {"is_record", c_flag(type->is_record)}, {"marks", view_marks(arena, type)},
                {"level", level_offset(arena, type)}, {"count", c_integer(arena, (int64_t)rows.count)},
                {"naming", naming_function(arena, type)},
                {"steps", step_count ? arena_printf(arena, ".step_count = %zu, .steps = P_steps__%s,",
                                                    step_count, type->c_name)
                                     : ""});
}
