/* The Psteps of pads/fast.h, from which a plan is made for each query. */
#include "padsc/emit/extent.h"
#include "padsc/emit/fast.h"
#include "padsc/emit/layout.h"

static const char ITSELF[] = "(const Pint32[]){0, -1}";

static void add_field(Arena *arena, Pieces *fields, const char *name, const char *value) {
    if (value)
        pieces_add(arena, fields, arena_printf(arena, ".%s = %s", name, value));
}

static void add_flag(Arena *arena, Pieces *fields, const char *name, bool value) {
    add_field(arena, fields, name, value ? "1" : NULL);
}

static const char *row(Arena *arena, Pieces fields) {
    return arena_printf(arena, "{%s},\n", fields.count ? pieces_join(arena, fields, ", ") : "0");
}

static const char *step_list(Arena *arena, Pieces indices) {
    pieces_add(arena, &indices, "-1");
    return arena_printf(arena, "(const Pint32[]){%s}", pieces_join(arena, indices, ", "));
}

static const char *steps_tested(Arena *arena, const Type *type, Test test) {
    Pieces indices = {0};
    for (size_t i = 0; i < type->member_count; i++) {
        if (test_names(test, &type->members[i]) || (test_mentions(test) & MENTIONS(MENTION_VAL)))
            pieces_add(arena, &indices, c_integer(arena, (int64_t)i));
    }
    if (test_mentions(test) & (MENTIONS(MENTION_VALUE) | MENTIONS(MENTION_ELTS)))
        return ITSELF;
    return test.count ? step_list(arena, indices) : NULL;
}

static const char *steps_read(Arena *arena, const Type *type, const Member *member) {
    Pieces indices = {0};
    for (const Member *earlier = type->members; earlier < member; earlier++) {
        if (reading_names(member, earlier))
            pieces_add(arena, &indices, c_integer(arena, earlier - type->members));
    }
    return indices.count ? step_list(arena, indices) : NULL;
}

static bool is_plain_text(Fast *fast, const Member *member) {
    const Literal *literal = member->literal;
    return literal && literal->is_constant && literal->kind != LITERAL_REGEX && literal->bytes.length &&
           fast_compares_bytes(fast, literal->bytes);
}

static void add_landing(Fast *fast, Pieces *fields, const Type *type, const Member *field) {
    const Member *next = field;
    while (next < type->members + type->member_count && next->kind != MEMBER_LITERAL)
        next++;
    if (next == type->members + type->member_count || !is_plain_text(fast, next))
        return;
    const Landing landing = field_landing(fast->emitter, field, (uint8_t)next->literal->bytes.data[0]);
    add_flag(fast->arena, fields, "stops_at_literal", landing.is_certain);
    add_flag(fast->arena, fields, "may_take_blanks", landing.may_take_blanks);
    add_flag(fast->arena, fields, "is_cheap", field->use.base && (leaf_of(&field->use)->traits & LEAF_CHEAP));
    add_flag(fast->arena, fields, "has_guard", landing.guard != NO_GUARD);
    add_field(fast->arena, fields, "guard",
              landing.guard == NO_GUARD ? NULL : c_character(fast->arena, (uint8_t)landing.guard));
}

static void add_extent(Fast *fast, Pieces *fields, const Type *type, const Member *member) {
    Arena *arena = fast->arena;
    const Width width = member_width(type, member);
    add_flag(arena, fields, "is_infallible", width.is_infallible);
    add_flag(arena, fields, "carries_year", use_carries_year(&member->use));
    add_flag(arena, fields, "holds_records", use_holds_records(&member->use));
    if (type->kind != TYPE_STRUCT)
        return;
    add_flag(arena, fields, "has_width", width.bytes != NO_WIDTH);
    add_field(arena, fields, "width", width.bytes > 0 ? c_integer(arena, width.bytes) : NULL);
    add_landing(fast, fields, type, member);
}

static const char *member_row(Fast *fast, const Type *type, const Member *member) {
    static const char *const KINDS[] = {
        [MEMBER_COMPUTED] = "P_STEP_COMPUTED", [MEMBER_LITERAL] = "P_STEP_LITERAL"};
    Arena *arena = fast->arena;
    const bool has_row = member->name && (type->kind != TYPE_OPTION || member == type->members);
    Pieces fields = {0};
    add_field(arena, &fields, "kind", KINDS[member->kind]);
    add_field(arena, &fields, "type",
              member->kind == MEMBER_LITERAL ? NULL : use_table(fast->emitter, &member->use));
    add_field(arena, &fields, "member",
              has_row ? c_integer(arena, (int64_t)member_row_index(type, member)) : "-1");
    add_field(arena, &fields, "reads", steps_read(arena, type, member));
    add_field(arena, &fields, "tests", steps_tested(arena, type, member->test));
    add_flag(arena, &fields, "is_tentative", type_is_union(type) && !type->selector);
    if (member->kind == MEMBER_FIELD)
        add_extent(fast, &fields, type, member);
    else if (type->kind == TYPE_STRUCT && is_plain_text(fast, member))
        add_field(arena, &fields, "literal",
                  arena_printf(arena, "{%s, %zu}", c_string(arena, member->literal->bytes),
                               member->literal->bytes.length));
    return row(arena, fields);
}

static const char *inner_row(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    const Mentions mentions = arguments_mentions(&type->use) | test_mentions(type->omit) |
                              test_mentions(type->ended) | test_mentions(type->last);
    const bool is_examined =
        type->kind == TYPE_ENUM || (mentions & (MENTIONS(MENTION_ELT) | MENTIONS(MENTION_ELTS)));
    Pieces fields = {0};
    add_field(arena, &fields, "type", use_table(fast->emitter, &type->use));
    add_field(arena, &fields, "reads", is_examined ? ITSELF : NULL);
    add_flag(arena, &fields, "is_tentative", type->kind == TYPE_TRY || type->is_longest || type->ended.count);
    add_flag(arena, &fields, "is_infallible", use_width(&type->use).is_infallible);
    add_flag(arena, &fields, "carries_year", use_carries_year(&type->use));
    add_flag(arena, &fields, "holds_records", use_holds_records(&type->use));
    return row(arena, fields);
}

const char *fast_steps(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    Pieces rows = {0}, own = {0};
    for (const Member *member = type->members; member < type->members + type->member_count; member++)
        pieces_add(arena, &rows, member_row(fast, type, member));
    if (type->use.name)
        pieces_add(arena, &rows, inner_row(fast, type));
    add_field(arena, &own, "tests", steps_tested(arena, type, type->where));
    return FILL(arena,
                "static const Pstep P_steps__${T}[] = {\n"
                "    ${rows}\n"
                "    ${own}\n"
                "};\n",
                {"T", type->c_name}, {"rows", pieces_join(arena, rows, "")}, {"own", row(arena, own)});
}
