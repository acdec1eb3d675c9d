#include "padsc/emit/expression.h"

static const char *const MENTION_TEXTS[] = {
    [MENTION_VALUE] = "(*P_rep)",
    [MENTION_INDEX] = "P_index",
    [MENTION_PADS] = "pads",
    [MENTION_POSITION] = "P_position(pads)",
    [MENTION_BEGIN] = "P_pd->start",
    [MENTION_END] = "P_position(pads)",
    [MENTION_TAG] = "P_rep->tag",
    [MENTION_VAL] = "P_rep->val",
    [MENTION_ELTS] = "P_rep->elts",
    [MENTION_LENGTH] = "P_rep->length",
    [MENTION_CURRENT] = "((int)P_rep->length - 1)",
    [MENTION_ELT] = "(*P_elt)",
    [MENTION_CONSUME] = "P_consume",
    [MENTION_PDS] = "P_pd->elts",
    [MENTION_PD] = "(*P_elt_pd)",
    [MENTION_NUM_READ] = "P_pd->numRead",
    [MENTION_ELT_BEGIN] = "P_walk->round_start",
    [MENTION_ELT_END] = "P_position(pads)",
    [MENTION_NEXT] = "P_next_byte",
};

static const char *mention_text(Arena *arena, const Mention *mention, bool is_argument) {
    if (mention->kind == MENTION_FORMAL)
        return mention->formal->c_name;
    if (mention->kind == MENTION_MEMBER)
        return arena_printf(arena, "P_rep->%s", member_rep_path(arena, mention->member));
    if (mention->kind == MENTION_MEMBER_PD)
        return arena_printf(arena, "P_pd->%s", member_pd_path(arena, mention->member));
    if (is_argument && mention->kind == MENTION_LENGTH)
        return "P_count";
    if (is_argument && mention->kind == MENTION_CURRENT)
        return "((int)P_count)";
    return MENTION_TEXTS[mention->kind];
}

static const char *substituted(Arena *arena, const CExpr *expr, bool is_argument) {
    Buffer out = {0};
    size_t done = 0;
    for (const Mention *mention = expr->mentions; mention < expr->mentions + expr->mention_count; mention++) {
        buffer_append(&out, bytes_slice(bytes_of(expr->text), done, mention->begin));
        buffer_append_text(&out, mention_text(arena, mention, is_argument));
        done = mention->end;
    }
    buffer_append_text(&out, expr->text + done);
    const char *text = buffer_finish(&out, arena).data;
    return expr->is_integer || expr->is_string ? text : text_from(arena, expr->span, text);
}

const char *expression_text(Arena *arena, const CExpr *expr) { return substituted(arena, expr, false); }

const char *arguments_text(Arena *arena, const TypeUse *use) {
    const char *text = "";
    for (size_t i = 0; i < use->argument_count; i++)
        text = arena_printf(arena, "%s, %s", text, substituted(arena, use->arguments[i], true));
    return text;
}

const char *call_prefix(Arena *arena, const Call *call) {
    const char *text = arena_printf(arena, "%s(", expression_text(arena, call->function));
    for (size_t i = 0; i < call->argument_count; i++)
        text = arena_printf(arena, "%s%s, ", text, expression_text(arena, call->arguments[i]));
    return text;
}

const char *arm_label(Arena *arena, const Member *arm) {
    return arm->case_label ? arena_printf(arena, "case %s:", expression_text(arena, arm->case_label))
                           : "default:";
}

const char *test_condition_before(Arena *arena, Test test, const char *next_byte) {
    Pieces parts = {0};
    for (size_t i = 0; i < test.count; i++)
        pieces_add(arena, &parts, arena_printf(arena, "(%s)", expression_text(arena, test.parts[i].expr)));
    const char *joined = pieces_join(arena, parts, " && ");
    if (test_mentions(test) & MENTIONS(MENTION_NEXT))
        return arena_printf(arena, "({ const int P_next_byte = %s; %s; })", next_byte, joined);
    return test.count == 1 ? joined : arena_printf(arena, "(%s)", joined);
}

const char *test_condition(Arena *arena, Test test) {
    return test_condition_before(arena, test, "P_peek(pads)");
}

const char *array_part_check(Arena *arena, const TestPart *part, const char *failure) {
    const char *condition = expression_text(arena, part->expr);
    if (part->kind != PART_FORALL)
        return FILL(arena,
                    "if (!(${condition}))\n"
                    "    ${failure}\n",
                    {"condition", condition}, {"failure", failure});
    return FILL(arena,
                "for (int P_index = (int)(${low}), P_high = (int)(${high}); P_index <= P_high; P_index++) {\n"
                "    if (P_index < 0 || (Puint32)P_index >= P_rep->length || !(${condition})) {\n"
                "        ${failure}\n"
                "        break;\n"
                "    }\n"
                "}\n",
                {"low", part->low ? expression_text(arena, part->low) : "0"},
                {"high", part->high ? expression_text(arena, part->high) : "P_rep->length - 1"},
                {"condition", condition}, {"failure", failure});
}

const char *literal_value(Arena *arena, const Literal *literal) {
    if (literal->kind != LITERAL_REGEX && literal->is_constant)
        return arena_printf(arena, "P_TEXT(%s)", c_string(arena, literal->bytes));
    const char *template = literal->kind == LITERAL_REGEX && literal->is_pstring
                               ? "P_regex_of(pads, ${value})"
                           : literal->kind == LITERAL_REGEX ? "P_REGEX(${value})"
                           : literal->kind == LITERAL_CHAR  ? "P_CHAR(${value})"
                           : literal->is_pstring            ? "P_literal_of(${value})"
                                                            : "P_literal_of(P_string_of(${value}))";
    return FILL(arena, template, {"value", expression_text(arena, literal->expr)});
}

Mentions expression_mentions(const CExpr *expr) {
    Mentions mentions = 0;
    for (size_t i = 0; expr && i < expr->mention_count; i++)
        mentions |= MENTIONS(expr->mentions[i].kind);
    return mentions;
}

Mentions arguments_mentions(const TypeUse *use) {
    Mentions mentions = 0;
    for (size_t i = 0; i < use->argument_count; i++)
        mentions |= expression_mentions(use->arguments[i]);
    return mentions;
}

Mentions test_mentions(Test test) {
    Mentions mentions = 0;
    for (const TestPart *part = test.parts; part < test.parts + test.count; part++)
        mentions |= expression_mentions(part->expr) | expression_mentions(part->low) |
                    expression_mentions(part->high);
    return mentions;
}

bool array_names_elements(const Type *array) {
    const Mentions mentions = arguments_mentions(&array->use) | test_mentions(array->omit) |
                              test_mentions(array->ended) | test_mentions(array->last) |
                              test_mentions(array->where);
    return mentions & (MENTIONS(MENTION_ELTS) | MENTIONS(MENTION_PDS));
}

static bool expression_names(const CExpr *expr, const Member *member) {
    for (size_t i = 0; expr && i < expr->mention_count; i++) {
        if (expr->mentions[i].member == member)
            return true;
    }
    return false;
}

bool test_names(Test test, const Member *member) {
    for (size_t i = 0; i < test.count; i++) {
        if (expression_names(test.parts[i].expr, member))
            return true;
    }
    return false;
}

bool reading_names(const Member *reader, const Member *member) {
    for (size_t i = 0; i < reader->use.argument_count; i++) {
        if (expression_names(reader->use.arguments[i], member))
            return true;
    }
    return expression_names(reader->value, member) ||
           (reader->literal && expression_names(reader->literal->expr, member));
}
