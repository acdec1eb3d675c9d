#include "padsc/emit/careful.h"

#include "padsc/emit/expected.h"

#include "padsc/emit/layout.h"

static void add_literal_rule(Arena *arena, Pieces *rules, const char *role, const Literal *literal) {
    if (literal)
        pieces_add(arena, rules,
                   FILL(arena, ".${role} = ${value}, .expected_${role} = ${expected},\n", {"role", role},
                        {"value", literal_value(arena, literal)},
                        {"expected", literal_expected(arena, literal)}));
}

static const char *rules_text(Arena *arena, const Type *array) {
    Pieces rules = {0};
    add_literal_rule(arena, &rules, "separator", array->separator);
    add_literal_rule(arena, &rules, "terminator", array->terminator);
    if (array->minimum)
        pieces_add(arena, &rules,
                   arena_printf(arena, ".minimum = (Pint64)(%s),\n", expression_text(arena, array->minimum)));
    if (array->maximum)
        pieces_add(arena, &rules,
                   arena_printf(arena, ".maximum = (Pint64)(%s), .has_maximum = 1,\n",
                                expression_text(arena, array->maximum)));
    pieces_add(arena, &rules, array->ends_without_separator ? ".ends_without_separator = 1,\n" : "");
    pieces_add(arena, &rules, array->is_longest ? ".is_longest = 1,\n" : "");
    pieces_add(arena, &rules, array->ended.count ? ".has_ended = 1,\n" : "");
    pieces_add(arena, &rules, use_holds_records(&array->use) ? ".holds_records = 1,\n" : "");
    return pieces_join(arena, rules, "");
}

static const char *clause(Arena *arena, const char *template, Test test) {
    return test.count ? FILL(arena, template, {"condition", test_condition(arena, test)}) : "";
}

static const char *clause_steps(Arena *arena, const Type *array) {
    const char *omit = clause(arena,
                              "if ${condition} {\n"
                              "    P_omit_element(P_walk);\n"
                              "    continue;\n"
                              "}\n",
                              array->omit);
    const char *ended = clause(arena,
                               "int P_consume = 0;\n"
                               "if ${condition} {\n"
                               "    P_end_at_element(pads, P_walk, P_consume != 0);\n"
                               "    continue;\n"
                               "}\n",
                               array->ended);
    const char *last = clause(arena,
                              "if (P_keep_element(pads, P_walk) && ${condition})\n"
                              "    P_walk->is_over = 1;\n",
                              array->last);
    return arena_printf(arena, "%s%s%s", omit, ended, *last ? last : "P_keep_element(pads, P_walk);\n");
}

static const char *closing(Arena *arena, const Type *array) {
    Pieces checks = {0};
    for (TestPart *part = array->where.parts; part < array->where.parts + array->where.count; part++) {
        const char *failure = arena_printf(arena, "P_fail_test(pads, P_pd, P_ARRAY_USER_CONSTRAINT_ERR, %s);",
                                           test_expected(arena, (Test){part, 1}));
        pieces_add(arena, &checks,
                   FILL(arena,
                        "if (P_is_closed && P_tests_whole(pads, P_pd, P_mask->compoundLevel)) {\n"
                        "    ${check}\n"
                        "}\n",
                        {"check", array_part_check(arena, part, failure)}));
    }
    return arena_printf(arena, "%sP_end_rounds(pads, P_walk);\n%s",
                        checks.count ? "const _Bool P_is_closed = " : "", pieces_join(arena, checks, ""));
}

const char *careful_walk(Emitter *emitter, const Type *array) {
    Arena *arena = emitter->arena;
    const bool counts =
        arguments_mentions(&array->use) & (MENTIONS(MENTION_LENGTH) | MENTIONS(MENTION_CURRENT));
    return FILL(
        arena,
        "P_CAREFUL Pread_res_t P_walk__${T}(P_t *pads, const ${T}_m *P_mask, ${T}_pd *P_pd, ${T} *P_rep,\n"
        "        Pwalk *P_walk${formals}) {\n"
        "    const Parray_rules P_rules = {\n"
        "        .type = &P_type__${T},\n"
        "        ${rules}\n"
        "    };\n"
        "    P_begin_rounds(pads, P_walk, &P_rules, P_mask->compoundLevel, P_pd, P_rep);\n"
        "    while (P_next_round(pads, P_walk)) {\n"
        "        ${element_pd} *const P_elt_pd = P_walk->element_pd;\n"
        "        ${element} *const P_elt = P_walk->element;\n"
        "        ${count}\n"
        "        ${read}\n"
        "        if (!P_count_element(pads, P_walk))\n"
        "            continue;\n"
        "        ${clauses}\n"
        "    }\n"
        "    ${closing}\n"
        "    return P_walk->result;\n"
        "}\n\n",
        {"T", array->c_name}, {"formals", formals_declared(arena, array)},
        {"rules", rules_text(arena, array)}, {"element", type_use_c_type(&array->use)},
        {"element_pd", use_pd_type(arena, &array->use)},
        {"count", counts ? "const Puint32 P_count = P_rep->length;" : ""},
        {"read", careful_call(arena, &array->use, (Target){"&P_mask->element", "P_elt_pd", "P_elt"})},
        {"clauses", clause_steps(arena, array)}, {"closing", closing(arena, array)});
}

const char *careful_walk_call(Arena *arena, const Type *array, Target target, const char *walk,
                              const char *arguments) {
    return FILL(arena, "P_walk__${T}(pads, ${mask}, ${pd}, ${rep}, &(Pwalk){${walk}}${arguments});\n",
                {"T", array->c_name}, {"mask", target.mask}, {"pd", target.pd}, {"rep", target.rep},
                {"walk", walk}, {"arguments", arguments});
}

const char *careful_main_walk(const Type *source, const Member *field) {
    return !field || is_last_read(source, field) ? ".is_main = 1, .is_final = 1" : ".is_main = 1";
}

const char *careful_own_walk(const Description *description, const Type *array) {
    if (is_source_type(description, array) || (array == description->main_array && !description->array_field))
        return careful_main_walk(array, NULL);
    if (array != description->main_array || main_array_field(description, description->source))
        return NULL;
    return careful_main_walk(source_struct(description), description->array_field);
}

const char *careful_array_body(Emitter *emitter, const Type *array) {
    Arena *arena = emitter->arena;
    const char *walk = careful_own_walk(emitter->description, array);
    return FILL(arena,
                "${walk}\n"
                "return P_pd->nerr ? P_ERR : P_OK;\n",
                {"walk", careful_walk_call(arena, array, (Target){"P_mask", "P_pd", "P_rep"},
                                           walk ? walk : "0", formals_passed(arena, array))});
}
