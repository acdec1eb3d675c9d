#include "padsc/emit/careful.h"

#include "padsc/emit/expected.h"

#include "padsc/emit/layout.h"

Target member_target(Arena *arena, const Member *member) {
    return (Target){arena_printf(arena, "&P_mask->%s", member->c_name),
                    arena_printf(arena, "&P_pd->%s", member_pd_path(arena, member)),
                    arena_printf(arena, "&P_rep->%s", member_rep_path(arena, member))};
}

const char *careful_call(Arena *arena, const TypeUse *use, Target target) {
    return FILL(arena,
                "${read}(pads, ${mask}, ${pd}, ${rep}${arguments});\n"
                "${rewording}\n",
                {"rewording", rewording(arena, use, target.pd)}, {"read", use_function(arena, use, "read")},
                {"mask", target.mask}, {"pd", target.pd}, {"rep", target.rep},
                {"arguments", arguments_text(arena, use)});
}

static const char PLAIN_TEST[] = "if (P_tests_clean(${pd}, P_mask->${mask}) && !${condition})\n"
                                 "    P_fail_test(pads, ${pd}, P_USER_CONSTRAINT_VIOLATION, ${expected});\n";

static const char ENDIAN_TEST[] =
    "if (P_tests_clean(${pd}, P_mask->${mask}) && !${condition}) {\n"
    "    P_swap_bytes(${rep}, sizeof *${rep});\n"
    "    if ${condition} {\n"
    "        pads->settings.is_big_endian = !pads->settings.is_big_endian;\n"
    "    } else {\n"
    "        P_swap_bytes(${rep}, sizeof *${rep});\n"
    "        P_fail_test(pads, ${pd}, P_USER_CONSTRAINT_VIOLATION, ${expected});\n"
    "    }\n"
    "}\n";

const char *careful_field_test(Arena *arena, const Member *field) {
    if (!field->test.count)
        return "";
    const Target target = member_target(arena, field);
    return FILL(arena, field->is_endian ? ENDIAN_TEST : PLAIN_TEST, {"pd", target.pd}, {"rep", target.rep},
                {"mask", field->tag ? "compoundLevel" : field->test_mask_name},
                {"condition", test_condition(arena, field->test)},
                {"expected", test_expected(arena, field->test)});
}

static const char *computation(Emitter *emitter, const Member *member) {
    Arena *arena = emitter->arena;
    const Target target = member_target(arena, member);
    const char *template = member_is_c_string(member)
                               ? "P_rep->${path} = ${value};\n"
                                 "P_rep->${union}P_shown_${name} = P_string_of(P_rep->${path});\n"
                                 "P_adopt(pads, ${table}, ${pd}, &P_rep->${union}P_shown_${name});\n"
                               : "P_rep->${path} = ${value};\n"
                                 "P_adopt(pads, ${table}, ${pd}, ${rep});\n";
    return FILL(arena, template, {"path", member_rep_path(arena, member)}, {"name", member->c_name},
                {"union", member->tag ? "val." : ""}, {"value", expression_text(arena, member->value)},
                {"table", use_table(emitter, &member->use)}, {"pd", target.pd}, {"rep", target.rep});
}

/* Reads or computes a named member, and tests it. */
static const char *member_read(Emitter *emitter, const Type *type, const Member *member) {
    Arena *arena = emitter->arena;
    const Target target = member_target(arena, member);
    const char *read;
    if (member->kind == MEMBER_COMPUTED)
        read = computation(emitter, member);
    else if (member->kind == MEMBER_LITERAL)
        read = FILL(arena, "P_read_literal(pads, ${pd}, ${literal}, ${expected});\n", {"pd", target.pd},
                    {"literal", literal_value(arena, member->literal)},
                    {"expected", literal_expected(arena, member->literal)});
    else if (member == main_array_field(emitter->description, type))
        read = careful_walk_call(arena, member->use.type, target, careful_main_walk(type, member),
                                 arguments_text(arena, &member->use));
    else
        read = careful_call(arena, &member->use, target);
    return arena_printf(arena, "%s%s", read, careful_field_test(arena, member));
}

static const char *struct_member(Emitter *emitter, const Type *type, const Member *member) {
    Arena *arena = emitter->arena;
    if (member->kind == MEMBER_LITERAL)
        return FILL(arena, "P_struct_literal(pads, P_pd, ${literal}, ${expected});\n",
                    {"literal", literal_value(arena, member->literal)},
                    {"expected", literal_expected(arena, member->literal)});
    const Target target = member_target(arena, member);
    const char *is_due = member->kind == MEMBER_COMPUTED
                             ? "P_computed_is_due(pads, P_pd, ${pd}, sizeof *${pd}, ${rep}, sizeof *${rep})"
                             : "P_field_is_due(pads, P_pd, ${table}, ${pd}, ${rep})";
    return FILL(arena,
                "if (${is_due}) {\n"
                "    ${read}\n"
                "    P_end_field(pads, P_pd, ${pd});\n"
                "}\n",
                {"is_due", FILL(arena, is_due, {"pd", target.pd}, {"rep", target.rep},
                                {"table", use_table(emitter, &member->use)})},
                {"read", member_read(emitter, type, member)}, {"pd", target.pd});
}

const char *careful_members(Emitter *emitter, const Type *type, size_t begin, size_t end) {
    Pieces steps = {0};
    for (const Member *member = type->members + begin; member < type->members + end; member++) {
        pieces_add(emitter->arena, &steps, struct_member(emitter, type, member));
        if (type->kind == TYPE_ALTERNATES && member->kind != MEMBER_COMPUTED)
            pieces_add(emitter->arena, &steps, "P_end_alternative(pads, &P_overlay, P_pd);\n");
    }
    return pieces_join(emitter->arena, steps, "");
}

const char *careful_ending(Arena *arena, const Type *type) {
    const char *where = FILL(
        arena,
        "if (${is_tested}P_pd, P_mask->compoundLevel) && !${condition})\n"
        "    P_fail_test(pads, P_pd, ${code}, ${expected});\n",
        {"is_tested", type_is_struct(type) ? "P_tests_whole(pads, " : "P_tests_clean("},
        {"condition", test_condition(arena, type->where)}, {"expected", test_expected(arena, type->where)},
        {"code", type->kind == TYPE_TYPEDEF ? "P_TYPEDEF_CONSTRAINT_ERR" : "P_USER_CONSTRAINT_VIOLATION"});
    return FILL(arena,
                "${where}\n"
                "${record}\n",
                {"where", type->where.count ? where : ""},
                {"record", type->is_record ? "if (!P_has_given_up(pads, P_pd))\n"
                                             "    P_end_record(pads, P_pd);\n"
                                           : ""});
}

static const char *struct_body(Emitter *emitter, const Type *type) {
    const char *template = type->kind == TYPE_STRUCT ? "P_begin(pads, P_pd);\n"
                                                       "${members}\n"
                                                     : "Poverlay P_overlay;\n"
                                                       "P_begin_alternates(pads, &P_overlay, P_pd);\n"
                                                       "${members}\n"
                                                       "P_end_alternates(pads, &P_overlay, P_pd);\n";
    return FILL(emitter->arena, template, {"members", careful_members(emitter, type, 0, type->member_count)});
}

/* Where even Pelse does not fit, the value is read in earnest, to say what is wrong and keep the place. */
static const char *last_resort(Emitter *emitter, const Type *type) {
    if (type->kind != TYPE_OPTION || type->members[1].kind != MEMBER_FIELD)
        return "";
    return FILL(emitter->arena,
                "if (!P_rep->tag) {\n"
                "    ${read}\n"
                "    P_end_arm(P_pd, P_rep, ${tag});\n"
                "}\n",
                {"read", member_read(emitter, type, type->members)},
                {"tag", c_integer(emitter->arena, type->members->tag)});
}

static const char *choice_body(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    Pieces branches = {0};
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++)
        pieces_add(arena, &branches,
                   FILL(arena,
                        "if (P_branch_is_due(pads, &P_choice)) {\n"
                        "    ${read}\n"
                        "    P_end_branch(pads, &P_choice, ${tag});\n"
                        "}\n",
                        {"read", member_read(emitter, type, branch)},
                        {"tag", c_integer(arena, branch->tag)}));
    return FILL(arena,
                "Pchoice P_choice;\n"
                "P_begin_choice(pads, &P_choice, &P_type__${T}, ${is_longest}, P_pd, P_rep);\n"
                "${branches}\n"
                "${last_resort}\n"
                "P_end_choice(pads, &P_choice, ${expected});\n",
                {"T", type->c_name}, {"is_longest", c_flag(type->is_longest)},
                {"last_resort", last_resort(emitter, type)}, {"branches", pieces_join(arena, branches, "")},
                {"expected", type->kind == TYPE_OPTION ? "NULL" : choices_expected(arena, type)});
}

static const char *switch_body(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    Pieces arms = {0};
    for (const Member *arm = type->members; arm < type->members + type->member_count; arm++)
        pieces_add(arena, &arms,
                   FILL(arena,
                        "${label}\n"
                        "    ${read}\n"
                        "    P_end_arm(P_pd, P_rep, ${tag});\n"
                        "    break;\n",
                        {"label", arm_label(arena, arm)}, {"read", member_read(emitter, type, arm)},
                        {"tag", c_integer(arena, arm->tag)}));
    const char *expected = arena_printf(arena, "a known value of %s", type->selector->text);
    return FILL(arena,
                "P_begin_switch(pads, &P_type__${T}, P_pd, P_rep);\n"
                "switch (0 + (${selector})) {\n"
                "${arms}\n"
                "}\n"
                "if (!P_rep->tag)\n"
                "    P_note_here(pads, P_pd, P_UNION_MATCH_ERR, ${expected});\n",
                {"T", type->c_name}, {"selector", expression_text(arena, type->selector)},
                {"arms", pieces_join(arena, arms, "")}, {"expected", c_string(arena, bytes_of(expected))});
}

static const char *spelled_enum_body(Arena *arena, const Type *type) {
    Pieces spellings = {0};
    for (const EnumItem *item = type->items; item < type->items + type->item_count; item++)
        pieces_add(
            arena, &spellings,
            arena_printf(arena, "{%s, %zu, 0},\n", c_string(arena, item->spelling), item->spelling.length));
    return FILL(arena,
                "static const Pliteral P_spellings[] = {\n"
                "    ${spellings}\n"
                "};\n"
                "*P_rep = (${T})P_read_enum(pads, &P_type__${T}, P_spellings, P_pd, ${expected});\n",
                {"T", type->c_name}, {"spellings", pieces_join(arena, spellings, "")},
                {"expected", choices_expected(arena, type)});
}

static const char *numbered_enum_body(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    return FILL(arena,
                "${rep} P_number;\n"
                "${mask} P_number_mask;\n"
                "P_mask_init(pads, ${table}, &P_number_mask, *P_mask | P_Set);\n"
                "${read}\n"
                "*P_rep = (${T})P_find_enum(pads, &P_type__${T}, (Pint64)P_number, P_pd, ${expected});\n",
                {"T", type->c_name}, {"rep", type_use_c_type(&type->use)},
                {"mask", use_mask_type(arena, &type->use)}, {"table", use_table(emitter, &type->use)},
                {"read", careful_call(arena, &type->use, (Target){"&P_number_mask", "P_pd", "&P_number"})},
                {"expected", choices_expected(arena, type)});
}

static const char *recursive_body(Arena *arena, const Type *type) {
    return FILL(arena,
                "if (P_body_is_due(pads, &P_type__${body}, P_pd, P_rep)) {\n"
                "    ${read}\n"
                "    P_end_body(pads, P_pd);\n"
                "}\n",
                {"body", type->use.type->c_name},
                {"read", careful_call(arena, &type->use, (Target){"*P_mask", "P_pd->val", "*P_rep"})});
}

static const char *try_body(Arena *arena, const Type *type) {
    return FILL(arena,
                "const Pmark P_start = P_begin_try(pads);\n"
                "${read}\n"
                "return P_end_try(pads, &P_start, P_pd);\n",
                {"read", careful_call(arena, &type->use, (Target){"P_mask", "P_pd", "P_rep"})});
}

static const char *transform_body(Emitter *emitter, const Type *type) {
    Arena *arena = emitter->arena;
    const bool maps_mask = type->mask_map.function;
    const char *mapping = FILL(arena,
                               "${mask} P_physical_mask;\n"
                               "P_mask_init(pads, ${table}, &P_physical_mask, P_CheckAndSet);\n"
                               "${map}&P_physical_mask, (${T}_m *)P_mask);\n",
                               {"T", type->c_name}, {"mask", use_mask_type(arena, &type->use)},
                               {"table", use_table(emitter, &type->use)},
                               {"map", maps_mask ? call_prefix(arena, &type->mask_map) : ""});
    const Target physical = {maps_mask ? "&P_physical_mask" : "P_mask", "&P_physical_pd", "&P_physical"};
    return FILL(arena,
                "${rep} P_physical;\n"
                "${pd} P_physical_pd;\n"
                "${mapping}\n"
                "${read}\n"
                "memset(P_rep, 0, sizeof *P_rep);\n"
                "memset(P_pd, 0, sizeof *P_pd);\n"
                "${transform}&P_physical, &P_physical_pd, P_rep, P_pd);\n"
                "return P_end_transform(pads, ${logical}, &P_physical_pd, P_pd, P_rep);\n",
                {"rep", type_use_c_type(&type->use)}, {"pd", use_pd_type(arena, &type->use)},
                {"mapping", maps_mask ? mapping : ""}, {"read", careful_call(arena, &type->use, physical)},
                {"transform", call_prefix(arena, &type->to_logical)},
                {"logical", use_table(emitter, &type->logical)});
}

/* The steps before the ending, for the kinds that share it. */
static const char *steps_before_ending(Emitter *emitter, const Type *type) {
    if (type_is_struct(type))
        return struct_body(emitter, type);
    if (type_is_union(type))
        return type->selector ? switch_body(emitter, type) : choice_body(emitter, type);
    if (type->kind == TYPE_ENUM)
        return type->use.name ? numbered_enum_body(emitter, type) : spelled_enum_body(emitter->arena, type);
    if (type->kind == TYPE_RECUR)
        return recursive_body(emitter->arena, type);
    return careful_call(emitter->arena, &type->use, (Target){"&P_mask->base", "P_pd", "P_rep"});
}

static const char *reader_body(Emitter *emitter, const Type *type) {
    if (type->kind == TYPE_ARRAY)
        return careful_array_body(emitter, type);
    if (type->kind == TYPE_TRY)
        return try_body(emitter->arena, type);
    if (type->kind == TYPE_TRANS)
        return transform_body(emitter, type);
    return FILL(emitter->arena,
                "${steps}\n"
                "${ending}\n"
                "return P_finish(pads, P_pd);\n",
                {"steps", steps_before_ending(emitter, type)},
                {"ending", type->kind == TYPE_RECUR ? "" : careful_ending(emitter->arena, type)});
}

const char *emit_careful_prototype(Emitter *emitter, const Type *type) {
    return FILL(
        emitter->arena,
        "P_CAREFUL Perror_t P_read__${T}(P_t *pads, const ${T}_m *P_mask, ${T}_pd *P_pd, ${T} *P_rep${formals})",
        {"T", type->c_name}, {"formals", formals_declared(emitter->arena, type)});
}

const char *emit_careful_reader(Emitter *emitter, const Type *type) {
    return FILL(emitter->arena,
                "${walk}\n"
                "${prototype} {\n"
                "    ${body}\n"
                "}\n",
                {"walk", type->kind == TYPE_ARRAY ? careful_walk(emitter, type) : ""},
                {"prototype", emit_careful_prototype(emitter, type)}, {"body", reader_body(emitter, type)});
}
