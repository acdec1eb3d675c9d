/* P_verify__T, which notes the failed tests of a value in memory in a pd that starts out clean. */
#include "padsc/emit/expected.h"
#include "padsc/emit/expression.h"

static bool names_omitted(const CExpr *expr) {
    for (size_t i = 0; i < expr->mention_count; i++) {
        if (expr->mentions[i].member && expr->mentions[i].member->is_omitted)
            return true;
    }
    return false;
}

/* The parts that need neither the input nor an omitted field. */
static Test verifiable(Arena *arena, Test test) {
    Test kept = {0};
    for (const TestPart *part = test.parts; part < test.parts + test.count; part++) {
        if (part->kind != PART_PARSECHECK && !names_omitted(part->expr))
            ARENA_APPEND(arena, kept.parts, kept.count, *part);
    }
    return kept;
}

static const char *check(Arena *arena, Test test, const char *guard, const char *pd, const char *code) {
    test = verifiable(arena, test);
    if (!test.count)
        return "";
    return FILL(arena,
                "if (${guard}!${condition})\n"
                "    P_fail_verify(${pd}, ${code}, ${expected});\n",
                {"guard", guard}, {"condition", test_condition_before(arena, test, "-1")}, {"pd", pd},
                {"code", code}, {"expected", test_expected(arena, test)});
}

static const char *verify_call(Arena *arena, const TypeUse *use, const char *pd, const char *rep) {
    if (!use->type || use->argument_count != use->type->formal_count)
        return "";
    for (size_t i = 0; i < use->argument_count; i++) {
        if (names_omitted(use->arguments[i]))
            return "";
    }
    return FILL(arena, "P_verify__${T}(pads, ${pd}, ${rep}${arguments});\n", {"T", use->type->c_name},
                {"pd", pd}, {"rep", rep}, {"arguments", arguments_text(arena, use)});
}

static const char *member_checks(Arena *arena, const Member *member, const char *pd) {
    const char *rep = arena_printf(arena, "&P_rep->%s", member_rep_path(arena, member));
    const char *guard = arena_printf(arena, "!%s.nerr && ", pd + 1);
    return arena_printf(arena, "%s%s", member->is_omitted ? "" : verify_call(arena, &member->use, pd, rep),
                        check(arena, member->test, guard, pd, "P_USER_CONSTRAINT_VIOLATION"));
}

static const char *member_steps(Arena *arena, const Type *type) {
    Pieces steps = {0};
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        const char *pd =
            member->name ? arena_printf(arena, "&P_pd->%s", member_pd_path(arena, member)) : NULL;
        const char *checks = pd ? member_checks(arena, member, pd) : "";
        if (member->tag)
            pieces_add(arena, &steps,
                       FILL(arena,
                            "case ${tag}:\n"
                            "    ${checks}\n"
                            "    P_end_arm(P_pd, P_rep, ${tag});\n"
                            "    break;\n",
                            {"tag", member->tag_name}, {"checks", checks}));
        else if (*checks)
            pieces_add(arena, &steps, arena_printf(arena, "%sP_end_field(pads, P_pd, %s);\n", checks, pd));
    }
    return pieces_join(arena, steps, "");
}

static const char *array_steps(Arena *arena, const Type *type) {
    Pieces steps = {0};
    const char *element = verify_call(arena, &type->use, "&P_pd->elts[P_count]", "&P_rep->elts[P_count]");
    if (*element)
        pieces_add(arena, &steps,
                   FILL(arena,
                        "for (Puint32 P_count = 0; P_count < P_rep->length; P_count++) {\n"
                        "    ${element}\n"
                        "    P_end_verified_element(P_pd, &P_pd->elts[P_count], P_count);\n"
                        "}\n",
                        {"element", element}));
    const Test where = verifiable(arena, type->where);
    for (TestPart *part = where.parts; part < where.parts + where.count; part++)
        pieces_add(
            arena, &steps,
            array_part_check(arena, part,
                             arena_printf(arena, "P_fail_verify(P_pd, P_ARRAY_USER_CONSTRAINT_ERR, %s);",
                                          test_expected(arena, (Test){part, 1}))));
    return pieces_join(arena, steps, "");
}

static const char *verifier_steps(Arena *arena, const Type *type) {
    switch (type->kind) {
    case TYPE_STRUCT:
    case TYPE_ALTERNATES:
        return arena_printf(arena, "%s%s", member_steps(arena, type),
                            check(arena, type->where, "", "P_pd", "P_USER_CONSTRAINT_VIOLATION"));
    case TYPE_UNION:
    case TYPE_OPTION:
        return FILL(
            arena,
            "switch (P_rep->tag) {\n"
            "${arms}\n"
            "default:\n"
            "    P_fail_verify(P_pd, P_UNION_MATCH_ERR, \"the tag of a branch\");\n"
            "}\n"
            "${where}\n",
            {"arms", member_steps(arena, type)},
            {"where", check(arena, type->where, "!P_pd->nerr && ", "P_pd", "P_USER_CONSTRAINT_VIOLATION")});
    case TYPE_ARRAY:
        return array_steps(arena, type);
    case TYPE_ENUM:
        return "";
    case TYPE_RECUR:
        return FILL(arena,
                    "if (*P_rep) {\n"
                    "    ${body}\n"
                    "}\n"
                    "if (!*P_rep || P_pd->val->nerr)\n"
                    "    P_fail_verify(P_pd, P_RECUR_VAL_ERR, *P_rep ? P_pd->val->expected : \"a value\");\n",
                    {"body", verify_call(arena, &type->use, "P_pd->val", "*P_rep")});
    default:
        return arena_printf(arena, "%s%s", verify_call(arena, type_inner_use(type), "P_pd", "P_rep"),
                            check(arena, type->where, "!P_pd->nerr && ", "P_pd", "P_TYPEDEF_CONSTRAINT_ERR"));
    }
}

const char *emit_verifier_prototype(Emitter *emitter, const Type *type) {
    return FILL(emitter->arena,
                "P_CAREFUL void P_verify__${T}(P_t *pads, ${T}_pd *P_pd, ${T} *P_rep${formals})",
                {"T", type->c_name}, {"formals", formals_declared(emitter->arena, type)});
}

const char *emit_verifier(Emitter *emitter, const Type *type) {
    return FILL(emitter->arena,
                "${prototype} {\n"
                "    ${steps}\n"
                "}\n",
                {"prototype", emit_verifier_prototype(emitter, type)},
                {"steps", verifier_steps(emitter->arena, type)});
}
