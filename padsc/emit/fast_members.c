/* The fast readers of structs, alternates and unions, up to their Pwhere. */
#include "padsc/emit/extent.h"
#include "padsc/emit/fast.h"
#include "padsc/emit/layout.h"

static const char *part_of(Arena *arena, const Type *type, const Member *member) {
    return arena_printf(arena, "P_parts[%td]", member - type->members);
}

static const char *field_call(Fast *fast, const Type *type, const Member *field, const char *window) {
    Arena *arena = fast->arena;
    const char *rep = arena_printf(arena, "&P_rep->%s", member_rep_path(arena, field));
    const int bit_offset = member_bit_offset(type, field);
    if (bit_offset < 0)
        return fast_call(fast, &field->use, arena_printf(arena, "&%s", part_of(arena, type, field)), rep,
                         window);
    return arena_printf(arena, "P_take_bits(pads, %s, %d, %s, %s)", rep, bit_offset,
                        c_integer(arena, field->use.arguments[0]->integer), window);
}

static const char *member_call(Fast *fast, const Type *type, const Member *member) {
    return member->kind == MEMBER_LITERAL ? fast_literal_call(fast, member->literal)
                                          : field_call(fast, type, member, FAST_WINDOW);
}

static const char *member_check(Fast *fast, const Type *type, const Member *member) {
    if (!member->test.count)
        return "";
    return FILL(fast->arena,
                "if (${part}.tests && !${condition})\n"
                "    return ${failure};\n",
                {"part", part_of(fast->arena, type, member)},
                {"condition", fast_condition(fast, member->test)},
                {"failure", member->is_endian ? FAST_SURPRISE : "NULL"});
}

/* The value is not copied, as all that it can point to lasts as long as the record. */
static const char *computation(Fast *fast, const Type *type, const Member *member) {
    Arena *arena = fast->arena;
    const char *template =
        !fast_knows(expression_mentions(member->value)) ? "if (${part}.is_read)\n"
                                                          "    return " FAST_SURPRISE ";\n"
        : member_is_c_string(member)
            ? "if (${part}.is_read)\n"
              "    P_rep->${union}P_shown_${name} = P_string_of(P_rep->${path} = ${value});\n"
            : "if (${part}.is_read)\n"
              "    P_rep->${path} = ${value};\n";
    return FILL(arena, template, {"part", part_of(arena, type, member)},
                {"path", member_rep_path(arena, member)}, {"union", member->tag ? "val." : ""},
                {"name", member->c_name}, {"value", expression_text(arena, member->value)});
}

/* Statements that move P_at past the member, or return. */
static const char *member_step(Fast *fast, const Type *type, const Member *member) {
    if (member->kind == MEMBER_COMPUTED)
        return arena_printf(fast->arena, "%s%s", computation(fast, type, member),
                            member_check(fast, type, member));
    return FILL(fast->arena,
                "if (!(P_at = ${call}))\n"
                "    return NULL;\n"
                "${check}\n"
                "${update}\n",
                {"call", member_call(fast, type, member)}, {"check", member_check(fast, type, member)},
                {"update", fast_window_update(fast, &member->use)});
}

static const char *general_struct(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    Pieces steps = {0}, targets = {0};
    for (size_t i = 0; i < type->member_count; i++) {
        const char *index = c_integer(arena, (int64_t)i);
        const bool may_skip = i == 0 || type->members[i - 1].kind != MEMBER_LITERAL;
        pieces_add(arena, &steps,
                   FILL(arena,
                        may_skip ? "if ((P_skip = P_parts[${i}].skip))\n"
                                   "    goto P_skipping;\n"
                                   "P_step_${i}:\n"
                                   "${step}\n"
                                 : "P_step_${i}:\n"
                                   "${step}\n",
                        {"i", index}, {"step", member_step(fast, type, &type->members[i])}));
        pieces_add(arena, &targets, FILL(arena, "case ${i}: goto P_step_${i};\n", {"i", index}));
    }
    return FILL(arena,
                "const Pskip *P_skip;\n"
                "${steps}\n"
                "goto P_read;\n"
                "P_skipping:\n"
                "switch (P_take_skip(P_skip, &P_at, P_end)) {\n"
                "${targets}\n"
                "}\n"
                "P_read:;\n",
                {"steps", pieces_join(arena, steps, "")}, {"targets", pieces_join(arena, targets, "")});
}

/* A field of known width, `offset` bytes on. The window is as short as it can be, so its checks fold away. */
static const char *placed_field(Fast *fast, const Type *type, const Member *field, int64_t offset) {
    Arena *arena = fast->arena;
    const int bit_offset = member_bit_offset(type, field);
    const int64_t view_reach = member_view_reach(field);
    const int64_t reach = view_reach != NO_WIDTH ? view_reach
                          : bit_offset < 0       ? member_width(type, field).bytes
                                                 : (bit_offset + field->use.arguments[0]->integer + 7) / 8;
    const char *start = c_integer(arena, offset);
    const char *window = arena_printf(arena, "P_at + %s, P_at + %s", start, c_integer(arena, offset + reach));
    if (fast->window == WINDOW_BUFFERED && !use_width(&field->use).is_infallible)
        window = arena_printf(arena, "P_at + %s, P_end", start);
    return FILL(arena,
                field->test.count ? "if (${part}.is_read && !${call})\n"
                                    "    return NULL;\n"
                                    "${check}\n"
                                  : "if (!${call})\n"
                                    "    return NULL;\n",
                {"part", part_of(arena, type, field)}, {"call", field_call(fast, type, field, window)},
                {"check", member_check(fast, type, field)});
}

/* It costs nothing to have members that the query leaves alone. */
static const char *fixed_layout(Fast *fast, const Type *type, int64_t width) {
    Pieces steps = {0};
    int64_t offset = 0;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        pieces_add(
            fast->arena, &steps,
            FILL(fast->arena,
                 "case ${i}:\n"
                 "    ${step}\n"
                 "    break;\n",
                 {"i", c_integer(fast->arena, member - type->members)},
                 {"step", member->kind == MEMBER_COMPUTED ? member_step(fast, type, member)
                                                          : placed_field(fast, type, member, offset)}));
        if (type->kind == TYPE_STRUCT && member_view_reach(member) == NO_WIDTH)
            offset += member_width(type, member).bytes;
    }
    return FILL(fast->arena,
                "if (P_end - P_at < ${width})\n"
                "    return ${too_short};\n"
                "for (Puint32 P_step = ${count}; (P_step = P_parts[P_step].next_visit) < ${count};) {\n"
                "    switch (P_step) {\n"
                "    ${steps}\n"
                "    }\n"
                "}\n"
                "P_at += ${width};\n",
                {"count", c_integer(fast->arena, (int64_t)type->member_count)},
                {"width", c_integer(fast->arena, width)}, {"too_short", fast_too_short(fast)},
                {"steps", pieces_join(fast->arena, steps, "")});
}

static const char *general_alternates(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    Pieces steps = {0};
    for (const Member *member = type->members; member < type->members + type->member_count; member++)
        pieces_add(arena, &steps,
                   FILL(arena,
                        "if (${part}.skip)\n"
                        "    goto P_read;\n"
                        "P_at = P_start;\n"
                        "P_end = P_start_end;\n"
                        "${step}\n"
                        "P_furthest = P_further(P_furthest, P_at);\n",
                        {"part", part_of(arena, type, member)}, {"step", member_step(fast, type, member)}));
    return FILL(arena,
                "const Pbyte *const P_start = P_at, *const P_start_end = P_end, *P_furthest = P_at;\n"
                "${steps}\n"
                "P_read:\n"
                "P_at = P_furthest;\n"
                "${update}\n",
                {"steps", pieces_join(arena, steps, "")},
                {"update", fast_window_update(fast, &(TypeUse){.type = type})});
}

const char *fast_struct_body(Fast *fast, const Type *type) {
    Type unmarked = *type;
    unmarked.is_record = false;
    const int64_t width = use_width(&(TypeUse){.type = &unmarked}).bytes;
    if (width != NO_WIDTH)
        return fixed_layout(fast, type, width);
    return type->kind == TYPE_STRUCT ? general_struct(fast, type) : general_alternates(fast, type);
}

static const char CLEARING[] = "if (P_plan->stores)\n"
                               "    memset(P_rep, 0, sizeof *P_rep);\n";

static const char *switched_union(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    Pieces arms = {0};
    for (const Member *arm = type->members; arm < type->members + type->member_count; arm++)
        pieces_add(arena, &arms,
                   FILL(arena,
                        "${label}\n"
                        "    ${step}\n"
                        "    P_rep->tag = ${tag};\n"
                        "    goto P_chosen;\n",
                        {"label", arm_label(arena, arm)}, {"step", member_step(fast, type, arm)},
                        {"tag", arm->tag_name}));
    return FILL(arena,
                "${clear}\n"
                "switch (0 + (${selector})) {\n"
                "${arms}\n"
                "}\n"
                "return NULL;\n"
                "P_chosen:;\n",
                {"clear", CLEARING}, {"selector", expression_text(arena, type->selector)},
                {"arms", pieces_join(arena, arms, "")});
}

static const char *branch_attempt(Fast *fast, const Type *type, const Member *branch) {
    Arena *arena = fast->arena;
    const bool is_computed = branch->kind == MEMBER_COMPUTED;
    return FILL(arena,
                type->is_longest
                    ? "${clear}\n"
                      "${computation}\n"
                      "if ((P_next = ${call})${test} && (!P_best_end || P_next > P_best_end)) {\n"
                      "    P_rep->tag = ${tag};\n"
                      "    P_best = *P_rep;\n"
                      "    P_best_end = P_next;\n"
                      "}\n"
                    : "${clear}\n"
                      "${computation}\n"
                      "if ((P_next = ${call})${test}) {\n"
                      "    P_rep->tag = ${tag};\n"
                      "    goto P_chosen;\n"
                      "}\n",
                {"clear", CLEARING}, {"computation", is_computed ? computation(fast, type, branch) : ""},
                {"call", is_computed ? "P_at" : member_call(fast, type, branch)}, {"tag", branch->tag_name},
                {"test", branch->test.count
                             ? arena_printf(arena, " && %s", fast_condition_at(fast, branch->test, "P_next"))
                             : ""});
}

/* For an option of a plain integer in text, a way past its branches. */
static const char *optional_integer(Fast *fast, const Type *type) {
    const Member *some = type->members;
    const TypeUse *use = &some->use;
    const char *plan = "P_parts";
    for (; use->type && use->type->kind == TYPE_TYPEDEF && !use->type->where.count && !use->type->is_record;
         use = &use->type->use)
        plan = arena_printf(fast->arena, "%s->parts", plan);
    if (type->kind != TYPE_OPTION || some[0].test.count || some[1].test.count ||
        some[1].kind != MEMBER_COMPUTED || !base_is(use, "P?(u)int+([0-9])") ||
        use->base->charset == CHARSET_EBCDIC || fast->expects_ebcdic || fast->window == WINDOW_BUFFERED)
        return "";
    return FILL(
        fast->arena,
        "P_next = P_quick_optional_integer(pads, ${plan}->stores, &P_rep->${path}, sizeof P_rep->${path},\n"
        "                                  ${is_signed}, P_at, P_end);\n"
        "if (P_next != P_UNDECIDED) {\n"
        "    P_rep->tag = (${T}_tag)(${none} - (P_next != P_at));\n"
        "    goto P_chosen;\n"
        "}\n",
        {"plan", plan}, {"path", member_rep_path(fast->arena, some)}, {"T", type->c_name},
        {"none", some[1].tag_name}, {"is_signed", c_flag(use->base->value_kind == P_VALUE_SIGNED)});
}

const char *fast_union_body(Fast *fast, const Type *type) {
    if (type->selector)
        return switched_union(fast, type);
    Pieces attempts = {0};
    pieces_add(fast->arena, &attempts, optional_integer(fast, type));
    pieces_add(fast->arena, &attempts, use_carries_year(&(TypeUse){.type = type}) ? FAST_KEEP_YEAR : "");
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++) {
        pieces_add(fast->arena, &attempts, branch_attempt(fast, type, branch));
        if (branch->kind == MEMBER_FIELD && use_carries_year(&branch->use))
            pieces_add(fast->arena, &attempts, FAST_RESTORE_YEAR);
    }
    return FILL(fast->arena,
                type->is_longest ? "const Pbyte *P_next, *P_best_end = NULL;\n"
                                   "${T} P_best = {0};\n"
                                   "${attempts}\n"
                                   "if (!(P_at = P_best_end))\n"
                                   "    return NULL;\n"
                                   "*P_rep = P_best;\n"
                                   "${update}\n"
                                 : "const Pbyte *P_next;\n"
                                   "${attempts}\n"
                                   "return NULL;\n"
                                   "P_chosen:\n"
                                   "P_at = P_next;\n"
                                   "${update}\n",
                {"T", type->c_name}, {"attempts", pieces_join(fast->arena, attempts, "")},
                {"update", fast_window_update(fast, &(TypeUse){.type = type})});
}
