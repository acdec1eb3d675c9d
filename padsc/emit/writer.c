/* P_write__T, which adds a value's physical form to the handle's output. */
#include "padsc/emit/expression.h"

static const char FAILURE[] = "P_write_fail(pads);\n";

static const char *write_call(Arena *arena, const TypeUse *use, const char *rep) {
    return FILL(arena, "${write}(pads, ${rep}${arguments});\n", {"write", use_function(arena, use, "write")},
                {"rep", rep}, {"arguments", arguments_text(arena, use)});
}

static const char *literal_write(Arena *arena, const Literal *literal) {
    return arena_printf(arena, "P_write_literal(pads, %s);\n", literal_value(arena, literal));
}

static const char *member_write(Arena *arena, const Type *type, const Member *member) {
    if (member->kind == MEMBER_COMPUTED || (member->is_omitted && member->kind == MEMBER_FIELD))
        return "";
    for (const Member *earlier = type->members; earlier < member; earlier++) {
        if (earlier->is_omitted && reading_names(member, earlier))
            return FAILURE;
    }
    if (member->kind == MEMBER_LITERAL)
        return literal_write(arena, member->literal);
    return write_call(arena, &member->use, arena_printf(arena, "&P_rep->%s", member_rep_path(arena, member)));
}

static const char *struct_steps(Arena *arena, const Type *type) {
    const char *template = type->kind == TYPE_STRUCT
                               ? "${write}\n"
                               : "P_member_begin = P_write_offset(pads);\n"
                                 "${write}\n"
                                 "P_write_overlay(pads, P_overlay_begin, P_member_begin);\n";
    Pieces steps = {0};
    if (type->kind == TYPE_ALTERNATES)
        pieces_add(arena, &steps, "size_t P_overlay_begin = P_write_offset(pads), P_member_begin;\n");
    for (const Member *member = type->members; member < type->members + type->member_count; member++)
        pieces_add(arena, &steps, FILL(arena, template, {"write", member_write(arena, type, member)}));
    return pieces_join(arena, steps, "");
}

static const char *union_steps(Arena *arena, const Type *type) {
    Pieces arms = {0};
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++)
        pieces_add(arena, &arms,
                   FILL(arena,
                        "case ${tag}:\n"
                        "    ${write}\n"
                        "    break;\n",
                        {"tag", branch->tag_name}, {"write", member_write(arena, type, branch)}));
    return FILL(arena,
                "switch (P_rep->tag) {\n"
                "${arms}\n"
                "default:\n"
                "    P_write_fail(pads);\n"
                "}\n",
                {"arms", pieces_join(arena, arms, "")});
}

static const char *array_steps(Arena *arena, const Type *type) {
    const char *separator =
        type->separator ? arena_printf(arena, "if (P_count)\n    %s", literal_write(arena, type->separator))
                        : "";
    return FILL(arena,
                "for (Puint32 P_count = 0; P_count < P_rep->length; P_count++) {\n"
                "    ${separator}\n"
                "    ${write}\n"
                "}\n",
                {"separator", separator}, {"write", write_call(arena, &type->use, "&P_rep->elts[P_count]")});
}

static const char *enum_steps(Arena *arena, const Type *type) {
    if (type->use.name)
        return FILL(arena,
                    "${number} P_number = (${number})*P_rep;\n"
                    "${write}\n",
                    {"number", type_use_c_type(&type->use)},
                    {"write", write_call(arena, &type->use, "&P_number")});
    Pieces choices = {0};
    for (const EnumItem *item = type->items; item < type->items + type->item_count; item++)
        pieces_add(arena, &choices,
                   FILL(arena,
                        "if (*P_rep == ${value})\n"
                        "    P_write_literal(pads, P_TEXT(${spelling}));\n",
                        {"value", item->c_name}, {"spelling", c_string(arena, item->spelling)}));
    return arena_printf(arena, "%selse\n    %s", pieces_join(arena, choices, "else "), FAILURE);
}

static const char *transform_steps(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    return FILL(arena,
                "${T}_pd P_logical_pd;\n"
                "${rep} P_physical;\n"
                "${pd} P_physical_pd;\n"
                "P_pd_init(pads, &P_type__${T}, &P_logical_pd);\n"
                "memset(&P_physical, 0, sizeof P_physical);\n"
                "memset(&P_physical_pd, 0, sizeof P_physical_pd);\n"
                "${transform}P_rep, &P_logical_pd, &P_physical, &P_physical_pd);\n"
                "if (P_physical_pd.nerr)\n"
                "    P_write_fail(pads);\n"
                "else\n"
                "    ${write}\n",
                {"T", type->c_name}, {"rep", type_use_c_type(&type->use)},
                {"pd", use_pd_type(arena, &type->use)}, {"transform", call_prefix(arena, &type->to_physical)},
                {"write", write_call(arena, &type->use, "&P_physical")});
}

static const char *writer_steps(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    switch (type->kind) {
    case TYPE_STRUCT:
    case TYPE_ALTERNATES:
        return struct_steps(arena, type);
    case TYPE_UNION:
    case TYPE_OPTION:
        return union_steps(arena, type);
    case TYPE_ARRAY:
        return array_steps(arena, type);
    case TYPE_ENUM:
        return enum_steps(arena, type);
    case TYPE_TYPEDEF:
        return write_call(arena, &type->use, "P_rep");
    case TYPE_RECUR:
        return arena_printf(arena, "if (*P_rep)\n    %selse\n    %s", write_call(arena, &type->use, "*P_rep"),
                            FAILURE);
    case TYPE_TRANS:
        return transform_steps(emitter, type);
    default:
        return "";
    }
}

const char *emit_writer_prototype(Emitter *emitter, const Type *type) {
    return FILL(emitter->arena, "P_CAREFUL void P_write__${T}(P_t *pads, ${T} *P_rep${formals})",
                {"T", type->c_name}, {"formals", formals_declared(emitter->arena, type)});
}

const char *emit_writer(Emitter *emitter, const Type *type) {
    const char *template = type_ends_record(type)
                               ? "${prototype} {\n"
                                 "    const size_t P_record_begin = P_write_record_begin(pads);\n"
                                 "    ${steps}\n"
                                 "    P_write_record_end(pads, P_record_begin);\n"
                                 "}\n"
                               : "${prototype} {\n"
                                 "    ${steps}\n"
                                 "}\n";
    return FILL(emitter->arena, template, {"prototype", emit_writer_prototype(emitter, type)},
                {"steps", writer_steps(emitter, type)});
}
