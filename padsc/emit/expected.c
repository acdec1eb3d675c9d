#include "padsc/emit/expected.h"

#include "padsc/emit/emitter.h"
#include "padsc/emit/expression.h"
#include "padsc/emit/layout.h"

enum { LONGEST_CITED = 80 };

static const char *quoted_phrase(Arena *arena, const char *phrase) {
    enum { LONGEST = 160 };
    if (strlen(phrase) > LONGEST)
        phrase = arena_printf(arena, "%.*s...", LONGEST, phrase);
    return c_string(arena, bytes_of(phrase));
}

const char *test_expected(Arena *arena, Test test) {
    Pieces parts = {0};
    for (const TestPart *part = test.parts; part < test.parts + test.count; part++) {
        const char *each = part->kind == PART_FORALL ? arena_printf(arena, " for each %s", part->index) : "";
        pieces_add(arena, &parts, arena_printf(arena, "%s%s", part->expr->text, each));
    }
    return quoted_phrase(arena,
                         arena_printf(arena, "a value such that %s", pieces_join(arena, parts, " && ")));
}

static const char *literal_phrase(Arena *arena, const Literal *literal) {
    if (!literal->is_constant)
        return arena_printf(arena, "the text of %s", literal->expr->text);
    if (literal->kind != LITERAL_REGEX)
        return c_string(arena, literal->bytes);
    if (bytes_is(literal->expr->regex->pattern, "$"))
        return "the end of the record";
    return arena_printf(arena, "text that matches %.*s", BYTES_ARG(literal->expr->string));
}

const char *literal_expected(Arena *arena, const Literal *literal) {
    if (!literal->is_constant && literal->kind == LITERAL_CHAR)
        return arena_printf(arena, "P_spell_char((Pchar)(%s))", expression_text(arena, literal->expr));
    return quoted_phrase(arena, literal_phrase(arena, literal));
}

static const char *branch_phrase(Arena *arena, const Member *branch) {
    if (branch->literal)
        return literal_phrase(arena, branch->literal);
    const bool is_number = branch->use.base && branch->use.base->value_kind <= P_VALUE_DECIMAL;
    if (!is_number)
        return branch->name;
    return strcmp(branch->name, "number") == 0 ? "a number"
                                               : arena_printf(arena, "a number (%s)", branch->name);
}

static void add_choice(Arena *arena, Pieces *choices, const char *phrase) {
    for (size_t i = 0; i < choices->count; i++)
        if (strcmp(choices->items[i], phrase) == 0)
            return;
    pieces_add(arena, choices, phrase);
}

/* NULL where only the field's name can tell. */
static const char *base_phrase(Arena *arena, const TypeUse *use) {
    const Pvalue_kind kind = use->base->value_kind;
    if (kind <= P_VALUE_DECIMAL || kind >= P_VALUE_TIMESTAMP)
        return kind <= P_VALUE_DECIMAL ? "a number" : "a valid time";
    if (base_is(use, "Pquoted") || base_is(use, "Pip?(addr)"))
        return base_is(use, "Pquoted") ? "a quoted string" : "an IP address";
    if (base_is(use, "*_ME") && use->arguments[0]->is_string &&
        use->arguments[0]->string.length <= LONGEST_CITED)
        return arena_printf(arena, "text that matches %.*s", BYTES_ARG(use->arguments[0]->string));
    return NULL;
}

/* Regexes and omitted fields mostly look ahead or pass over blanks. */
static bool says_little(const Member *field) {
    return field->kind == MEMBER_COMPUTED || field->is_omitted ||
           (field->literal && field->literal->kind == LITERAL_REGEX);
}

/* What may stand at the start of a member, or of `use` if there is none. */
static void add_openings(Arena *arena, Pieces *choices, const Member *member, const TypeUse *use,
                         const char *name, int depth) {
    enum { DEEPEST = 8 };
    const Type *type = use->type;
    if (member && member->literal) {
        if (!member->literal->is_constant || member->literal->kind == LITERAL_REGEX ||
            member->literal->bytes.length)
            add_choice(arena, choices, literal_phrase(arena, member->literal));
    } else if (!type || type->kind == TYPE_ENUM || depth == DEEPEST) {
        const char *phrase = use->base ? base_phrase(arena, use) : NULL;
        add_choice(arena, choices, phrase ? phrase : name);
    } else if (type->use.name) {
        add_openings(arena, choices, NULL, &type->use, name, depth + 1);
    } else {

        for (const Member *part = type->members; part < type->members + type->member_count; part++) {
            if (type->kind == TYPE_UNION ? part->kind == MEMBER_COMPUTED : says_little(part))
                continue;
            add_openings(arena, choices, part, &part->use, name, depth + 1);
            if (type->kind != TYPE_UNION)
                return;
        }
        if (type->kind != TYPE_UNION)
            add_choice(arena, choices, name);
    }
}

/* A query sees no branches in a transparent union, so their names would mean nothing. */
const char *choices_expected(Arena *arena, const Type *type) {
    Pieces choices = {0};
    for (size_t i = 0; i < type->item_count; i++)
        pieces_add(arena, &choices,
                   type->use.name ? type->items[i].name : c_string(arena, type->items[i].spelling));
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++) {
        if (branch->kind != MEMBER_COMPUTED && type->is_transparent)
            add_openings(arena, &choices, branch, &branch->use, branch->name, 0);
        else if (branch->kind != MEMBER_COMPUTED)
            pieces_add(arena, &choices, branch_phrase(arena, branch));
    }
    if (choices.count < 2)
        return quoted_phrase(arena, choices.count ? choices.items[0] : type->name);
    const char *last = choices.items[--choices.count];
    return quoted_phrase(arena, arena_printf(arena, "%s or %s", pieces_join(arena, choices, ", "), last));
}

/* A base type's reader cannot put its regex or its time format into constant words, but we can. */
const char *rewording(Arena *arena, const TypeUse *use, const char *pd) {
    Pieces steps = {0};
    for (size_t i = 0; use->base && i < use->argument_count; i++) {
        const char parameter = use->base->parameters[i];
        const CExpr *argument = use->arguments[i];
        if (!argument->is_string || argument->string.length > LONGEST_CITED || !strchr("rf", parameter))
            continue;
        const char *phrase = parameter == 'f'                 ? "a valid time in the format"
                             : strstr(use->base->name, "_SE") ? "text up to a match of"
                                                              : "text that matches";
        const char *expected = arena_printf(arena, "%s %.*s", phrase, BYTES_ARG(argument->string));
        pieces_add(arena, &steps,
                   FILL(arena, "${reword}(${pd}, ${expected});\n", {"pd", pd},
                        {"reword", parameter == 'f' ? "P_cite_format" : "P_cite_regex"},
                        {"expected", c_string(arena, bytes_of(expected))}));
    }
    return pieces_join(arena, steps, "");
}
