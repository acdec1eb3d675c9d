/* The C types of a PADS type: its rep, its parse descriptor and its mask. */
#include "padsc/emit/expression.h"

typedef struct Fields {
    Pieces rep, hidden, pd, mask;
} Fields;

static void declare(Arena *arena, Pieces *list, const char *type, const char *name) {
    pieces_add(arena, list, arena_printf(arena, "%s %s;\n", type, name));
}

/* What only the readers use follows the stored members, so that initializers need not know of it. */
static Fields member_fields(Arena *arena, const Type *type) {
    Fields fields = {0};
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (!member->name)
            continue;
        const size_t prefix = member->tag ? strlen("val.") : 0;
        if (member->kind != MEMBER_LITERAL)
            declare(arena, member->is_omitted ? &fields.hidden : &fields.rep, type_use_c_type(&member->use),
                    member_rep_path(arena, member) + prefix);
        if (member_is_c_string(member))
            declare(arena, &fields.hidden, "Pstring", arena_printf(arena, "P_shown_%s", member->c_name));
        declare(arena, &fields.pd, use_pd_type(arena, &member->use), member_pd_path(arena, member) + prefix);
        declare(arena, &fields.mask, use_mask_type(arena, &member->use), member->c_name);
        if (member->test.count)
            declare(arena, &fields.mask, "Pbase_m", member->test_mask_name);
    }
    if (!fields.rep.count && !fields.hidden.count)
        declare(arena, &fields.hidden, "char", "P_nothing");
    return fields;
}

static const char *tag_constants(Arena *arena, const Type *type) {
    Pieces tags = {0};
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++) {
        if (branch->tag)
            pieces_add(arena, &tags, arena_printf(arena, "%s = %u,\n", branch->tag_name, branch->tag));
    }
    return pieces_join(arena, tags, "");
}

static const char STRUCT_TYPES[] = "typedef struct P_rep__${T} {\n"
                                   "    ${rep}\n"
                                   "    ${hidden}\n"
                                   "} ${T};\n\n"
                                   "typedef struct P_pd__${T} {\n"
                                   "    P_PD_HEADER;\n"
                                   "    ${pd}\n"
                                   "} ${T}_pd;\n\n";

static const char UNION_TYPES[] = "typedef enum {\n"
                                  "    ${T}_err = 0,\n"
                                  "    ${tags}\n"
                                  "} ${T}_tag;\n\n"
                                  "typedef union {\n"
                                  "    ${rep}\n"
                                  "    ${hidden}\n"
                                  "} ${T}_u;\n\n"
                                  "typedef struct P_rep__${T} {\n"
                                  "    ${T}_tag tag;\n"
                                  "    ${T}_u val;\n"
                                  "} ${T};\n\n"
                                  "typedef struct P_pd__${T} {\n"
                                  "    P_PD_HEADER;\n"
                                  "    ${T}_tag tag;\n"
                                  "    ${T}_tag furthest;\n"
                                  "    union {\n"
                                  "        ${pd}\n"
                                  "    } val;\n"
                                  "} ${T}_pd;\n\n"
                                  "const char *${T}_tag2str(${T}_tag);\n\n";

static const char *compound_declarations(Arena *arena, const Type *type) {
    const Fields fields = member_fields(arena, type);
    return FILL(
        arena,
        "${types}"
        "typedef struct P_mask__${T} {\n"
        "    Pbase_m compoundLevel;\n"
        "    ${mask}\n"
        "} ${T}_m;\n",
        {"T", type->c_name}, {"mask", pieces_join(arena, fields.mask, "")},
        {"types",
         FILL(arena, type_is_union(type) ? UNION_TYPES : STRUCT_TYPES, {"T", type->c_name},
              {"rep", pieces_join(arena, fields.rep, "")}, {"hidden", pieces_join(arena, fields.hidden, "")},
              {"pd", pieces_join(arena, fields.pd, "")}, {"tags", tag_constants(arena, type)})});
}

static const char *enum_declarations(Arena *arena, const Type *type) {
    Pieces items = {0};
    for (const EnumItem *item = type->items; item < type->items + type->item_count; item++)
        pieces_add(arena, &items,
                   arena_printf(arena, "%s%s%s,\n", item->c_name, item->value ? " = " : "",
                                item->value ? expression_text(arena, item->value) : ""));
    return FILL(arena,
                "typedef enum {\n"
                "    ${items}\n"
                "} ${T};\n"
                "typedef Pbase_pd ${T}_pd;\n"
                "typedef Pbase_m ${T}_m;\n\n"
                "const char *${T}2str(${T});\n",
                {"T", type->c_name}, {"items", pieces_join(arena, items, "")});
}

static const char *wrapper_template(TypeKind kind) {
    switch (kind) {
    case TYPE_ARRAY:
        return "typedef struct {\n"
               "    Puint32 length;\n"
               "    ${rep} *elts;\n"
               "} ${T};\n\n"
               "typedef struct {\n"
               "    P_ARRAY_PD_HEADER;\n"
               "    ${pd} *elts;\n"
               "} ${T}_pd;\n\n"
               "typedef struct {\n"
               "    ${mask} element;\n"
               "    Pbase_m compoundLevel;\n"
               "} ${T}_m;\n";
    case TYPE_TYPEDEF:
        return "typedef ${rep} ${T};\n"
               "typedef ${pd} ${T}_pd;\n"
               "typedef struct {\n"
               "    ${mask} base;\n"
               "    Pbase_m compoundLevel;\n"
               "} ${T}_m;\n";
    case TYPE_RECUR:
        return "typedef struct P_rep__${rep} *${T};\n"
               "typedef struct {\n"
               "    P_PD_HEADER;\n"
               "    struct P_pd__${rep} *val;\n"
               "} ${T}_pd;\n"
               "typedef struct P_mask__${rep} *${T}_m;\n";
    default:
        return "typedef ${rep} ${T};\n"
               "typedef ${pd} ${T}_pd;\n"
               "typedef ${mask} ${T}_m;\n";
    }
}

const char *emit_declarations(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    if (type_is_struct(type) || type_is_union(type))
        return compound_declarations(arena, type);
    if (type->kind == TYPE_ENUM)
        return enum_declarations(arena, type);
    const TypeUse *use = type_inner_use(type);
    return FILL(arena, wrapper_template(type->kind), {"T", type->c_name}, {"rep", type_use_c_type(use)},
                {"pd", use_pd_type(arena, use)}, {"mask", use_mask_type(arena, use)});
}
