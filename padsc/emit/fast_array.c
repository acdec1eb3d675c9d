/* The fast reader of an array, up to the end of its record. Whatever a careful reader would have to recover
 * from fails here; whatever needs a damaged element's partial value is a surprise. */
#include "padsc/emit/extent.h"
#include "padsc/emit/fast.h"

static const char *bounds(Fast *fast, const Type *type) {
    if (!type->minimum && !type->maximum)
        return "";
    return FILL(fast->arena,
                "const Pint64 P_minimum = (Pint64)(${minimum});\n"
                "const Pint64 P_maximum = (Pint64)(${maximum});\n"
                "if (P_minimum < 0 || P_maximum < P_minimum)\n"
                "    return NULL;\n",
                {"minimum", type->minimum ? expression_text(fast->arena, type->minimum) : "0"},
                {"maximum", type->maximum ? expression_text(fast->arena, type->maximum) : "INT64_MAX"});
}

/* Elements that nothing looks at are passed all at once. */
static const char *bulk_step(Fast *fast, const Type *type) {
    const int64_t width = use_width(&type->use).bytes;
    if (!array_is_only_counted(type) || width <= 0)
        return "";
    return FILL(fast->arena,
                "if (!P_parts->is_read && P_maximum <= (P_end - P_at) / ${width}) {\n"
                "    P_count = (Puint32)P_maximum;\n"
                "    P_at += P_maximum * ${width};\n"
                "    goto P_closing;\n"
                "}\n",
                {"width", c_integer(fast->arena, width)});
}

/* Room for all the elements at once, where their count is known and the input can hold them. */
static const char *first_capacity(Fast *fast, const Type *type) {
    const int64_t width = use_width(&type->use).bytes;
    if (!array_is_only_counted(type) || width <= 0)
        return "P_plan->capacity";
    return arena_printf(fast->arena, "P_room_for(P_plan, P_maximum, (P_end - P_at) / %s)",
                        c_integer(fast->arena, width));
}

static const char *end_check(Fast *fast, const Type *type, bool ends_at_eor) {
    Pieces conditions = {0};
    if (type->maximum)
        pieces_add(fast->arena, &conditions, "P_count >= P_maximum");
    if (type->terminator)
        pieces_add(fast->arena, &conditions, fast_literal_call(fast, type->terminator));
    if (ends_at_eor && fast->window != WINDOW_BUFFERED)
        pieces_add(fast->arena, &conditions, "P_at == P_end");
    const char *ends = FILL(fast->arena,
                            "if (${conditions})\n"
                            "    goto P_closing;\n",
                            {"conditions", pieces_join(fast->arena, conditions, " || ")});
    return arena_printf(fast->arena, "%s%s", conditions.count ? ends : "",
                        fast->window == WINDOW_BUFFERED ? "if (P_at == P_end)\n"
                                                          "    return " FAST_SURPRISE ";\n"
                                                        : "");
}

static const char GIVE_BACK[] = "P_at = P_round;\n"
                                "P_end = P_round_end;\n"
                                "goto P_closing;\n";

static const char *element_step(Fast *fast, const Type *type) {
    const char *failure = type->omit.count || type->ended.count ? "return " FAST_SURPRISE ";\n"
                          : type->is_longest                    ? GIVE_BACK
                                                                : "return NULL;\n";
    return FILL(fast->arena,
                "if (!(P_at = ${call})) {\n"
                "    ${failure}\n"
                "}\n"
                "${update}\n",
                {"call", fast_call(fast, &type->use, "P_parts", "P_elt", FAST_WINDOW)}, {"failure", failure},
                {"update", fast_window_update(fast, &type->use)});
}

static const char *clause(Fast *fast, const char *template, Test test) {
    return test.count ? FILL(fast->arena, template, {"condition", fast_condition(fast, test)},
                             {"give_back", GIVE_BACK})
                      : "";
}

static const char *clauses(Fast *fast, const Type *type) {
    const bool has_clauses = type->omit.count || type->ended.count || type->last.count;
    return FILL(fast->arena,
                "${count}\n"
                "${omit}\n"
                "${ended}\n"
                "${last}\n"
                "${omitted}\n",
                {"count", has_clauses ? "P_rep->length = ++P_count;" : "P_count++;"},
                {"omit", clause(fast,
                                "if ${condition} {\n"
                                "    P_count--;\n"
                                "    goto P_omitted;\n"
                                "}\n",
                                type->omit)},
                {"ended", clause(fast,
                                 "P_consume = 0;\n"
                                 "if ${condition} {\n"
                                 "    if (P_consume)\n"
                                 "        goto P_closing;\n"
                                 "    P_count--;\n"
                                 "    ${give_back}\n"
                                 "}\n",
                                 type->ended)},
                {"last", clause(fast,
                                "if ${condition}\n"
                                "    goto P_closing;\n",
                                type->last)},
                {"omitted", type->omit.count ? "P_omitted:" : ""});
}

static bool may_be_empty(Fast *fast, const Literal *literal) {
    if (literal->kind != LITERAL_REGEX)
        return literal->is_constant ? !literal->bytes.length : literal->kind != LITERAL_CHAR;
    const RegexNode *tree = regex_tree(fast->emitter, literal->expr);
    return !tree || regex_may_be_empty(tree) ||
           memchr(literal->expr->string.data, '$', literal->expr->string.length);
}

/* A round that consumed nothing. */
static const char *progress_check(Fast *fast, const Type *type) {
    if (type->separator ? !may_be_empty(fast, type->separator) : use_width(&type->use).bytes > 0)
        return "";
    if (type->separator || type->omit.count)
        return "if (P_at == P_round)\n"
               "    return " FAST_SURPRISE ";\n";
    return "if (P_at == P_round) {\n"
           "    P_count--;\n"
           "    goto P_closing;\n"
           "}\n";
}

static const char *separator_step(Fast *fast, const Type *type) {
    if (!type->separator)
        return "";
    return FILL(fast->arena,
                "if (!(P_at = ${call})) {\n"
                "    ${failure}\n"
                "}\n",
                {"call", fast_literal_call(fast, type->separator)},
                {"failure", type->ends_without_separator || type->is_longest ? GIVE_BACK : "return NULL;"});
}

static const char *closing_checks(Fast *fast, const Type *type) {
    Pieces checks = {0};
    /* Plongest forgives a terminator that is not next, if it comes before the next separator. */
    if (type->terminator)
        pieces_add(fast->arena, &checks,
                   arena_printf(fast->arena, "if (!%s)\n    return %s;\n",
                                fast_literal_call(fast, type->terminator),
                                type->is_longest && type->separator ? FAST_SURPRISE : "NULL"));
    if (type->minimum)
        pieces_add(fast->arena, &checks, "if (P_count < P_minimum)\n    return NULL;\n");
    for (TestPart *part = type->where.parts; part < type->where.parts + type->where.count; part++) {
        const bool is_known = fast_knows(test_mentions((Test){part, 1}));
        pieces_add(fast->arena, &checks,
                   FILL(fast->arena,
                        "if (P_plan->tests) {\n"
                        "    ${check}\n"
                        "}\n",
                        {"check", is_known ? array_part_check(fast->arena, part, "return NULL;")
                                           : "return " FAST_SURPRISE ";"}));
    }
    return pieces_join(fast->arena, checks, "");
}

const char *fast_array_body(Fast *fast, const Type *type) {
    return FILL(fast->arena,
                "${bounds}\n"
                "Puint32 P_count = 0, P_capacity = ${capacity};\n"
                "const Pbyte *P_round = P_at, *P_round_end = P_end;\n"
                "${consume}\n"
                "${element} *P_elts = P_rep->elts = P_alloc(pads, P_capacity * sizeof *P_elts);\n"
                "${bulk}\n"
                "${is_empty}\n"
                "for (;;) {\n"
                "    if (P_UNLIKELY((P_count & P_plan->index_mask) == P_capacity)) {\n"
                "        P_elts = P_rep->elts = P_doubled(pads, P_elts, P_capacity * sizeof *P_elts);\n"
                "        P_capacity *= 2;\n"
                "    }\n"
                "    ${element} *const P_elt = &P_elts[P_count & P_plan->index_mask];\n"
                "    ${read}\n"
                "    ${clauses}\n"
                "    ${is_over}\n"
                "    ${progress}\n"
                "    if (P_UNLIKELY(P_count == P_plan->leading)) {\n"
                "        P_rep->length = P_count;\n"
                "        goto P_read;\n"
                "    }\n"
                "    P_round = P_at;\n"
                "    P_round_end = P_end;\n"
                "    ${separator}\n"
                "}\n"
                "P_closing:\n"
                "if (!(P_rep->length = P_count))\n"
                "    memset(P_elts, 0, sizeof *P_elts);\n"
                "${checks}\n"
                "P_read:;\n",
                {"bounds", bounds(fast, type)}, {"capacity", first_capacity(fast, type)},
                {"consume", type->ended.count ? "int P_consume;" : ""},
                {"element", type_use_c_type(&type->use)}, {"bulk", bulk_step(fast, type)},
                {"is_empty", end_check(fast, type, type->is_record)}, {"read", element_step(fast, type)},
                {"clauses", clauses(fast, type)},
                {"is_over", end_check(fast, type, type->is_record || (!type->terminator && !type->maximum))},
                {"progress", progress_check(fast, type)}, {"separator", separator_step(fast, type)},
                {"checks", closing_checks(fast, type)});
}
