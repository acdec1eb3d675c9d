/* The runtime's translator has already dealt with flags, escapes and classes, so that both agree on what
 * a regex means. What it writes has only brackets of \xHH, groups, bars, anchors and counted repeats. */
#include "padsc/emit/regex_tree.h"

#include <stdlib.h>

enum { DEEPEST_GROUP = 50 };

typedef struct Parser {
    Arena *arena;
    char *at;
    bool has_failed;
} Parser;

static ByteSet set_union(ByteSet a, ByteSet b) {
    for (size_t byte = 0; byte < COUNT_OF(a.has); byte++)
        a.has[byte] |= b.has[byte];
    return a;
}

ByteSet set_complement(ByteSet set) {
    for (size_t byte = 0; byte < COUNT_OF(set.has); byte++)
        set.has[byte] = !set.has[byte];
    return set;
}

bool sets_overlap(ByteSet a, ByteSet b) {
    for (size_t byte = 0; byte < COUNT_OF(a.has); byte++) {
        if (a.has[byte] && b.has[byte])
            return true;
    }
    return false;
}

size_t set_size(ByteSet set) {
    size_t size = 0;
    for (size_t byte = 0; byte < COUNT_OF(set.has); byte++)
        size += set.has[byte];
    return size;
}

int set_only_byte(ByteSet set) {
    const bool *first = memchr(set.has, true, sizeof set.has);
    return first && first == memrchr(set.has, true, sizeof set.has) ? (int)(first - set.has) : -1;
}

static bool take(Parser *parser, const char *text) {
    if (strncmp(parser->at, text, strlen(text)) != 0)
        return false;
    parser->at += strlen(text);
    return true;
}

static RegexNode *new_node(Parser *parser, RegexKind kind, const RegexNode *part) {
    RegexNode *node = ARENA_NEW(parser->arena, RegexNode);
    node->kind = kind;
    if (part)
        ARENA_APPEND(parser->arena, node->parts, node->count, part);
    return node;
}

static const RegexNode *parse_bracket(Parser *parser) {
    RegexNode *node = new_node(parser, REGEX_BYTE, NULL);
    const bool is_negated = take(parser, "^");
    while (take(parser, "\\x")) {
        const size_t first = strtoul(parser->at, &parser->at, 16);
        const size_t last = take(parser, "-\\x") ? strtoul(parser->at, &parser->at, 16) : first;
        memset(node->set.has + first, true, last - first + 1);
    }
    parser->has_failed |= !take(parser, "]");
    if (is_negated)
        node->set = set_complement(node->set);
    return node;
}

static const RegexNode *parse_choice(Parser *parser, size_t depth);

static const RegexNode *only_part(const RegexNode *node) {
    while ((node->kind == REGEX_CHOICE || node->kind == REGEX_SEQUENCE) && node->count == 1)
        node = node->parts[0];
    return node;
}

static const RegexNode *parse_atom(Parser *parser, size_t depth) {
    if (take(parser, "["))
        return parse_bracket(parser);
    if (take(parser, "$"))
        return new_node(parser, REGEX_END, NULL);
    const bool is_negated = take(parser, "(?!"), looks_ahead = is_negated || take(parser, "(?=");
    if (depth == DEEPEST_GROUP || !(looks_ahead || take(parser, "(?:") || take(parser, "("))) {
        parser->has_failed = true;
        return new_node(parser, REGEX_END, NULL);
    }
    const RegexNode *group = parse_choice(parser, depth + 1);
    parser->has_failed |= !take(parser, ")");
    if (!looks_ahead)
        return only_part(group);
    RegexNode *lookahead = new_node(parser, REGEX_LOOKAHEAD, group);
    lookahead->is_negated = is_negated;
    return lookahead;
}

/* A repeat of a repeat is left to the runtime. */
static const RegexNode *parse_piece(Parser *parser, size_t depth) {
    const RegexNode *atom = parse_atom(parser, depth);
    if (!take(parser, "{"))
        return atom;
    RegexNode *repeat = new_node(parser, REGEX_REPEAT, atom);
    repeat->least = strtoul(parser->at, &parser->at, 10);
    parser->has_failed |= !take(parser, ",");
    repeat->most = *parser->at == '}' ? SIZE_MAX : strtoul(parser->at, &parser->at, 10);
    parser->has_failed |= !take(parser, "}") || repeat->most < repeat->least;
    return repeat;
}

static const RegexNode *parse_sequence(Parser *parser, size_t depth) {
    RegexNode *sequence = new_node(parser, REGEX_SEQUENCE, NULL);
    while (!parser->has_failed && !strchr("|)", *parser->at)) {
        const RegexNode *piece = parse_piece(parser, depth);
        if (piece->kind != REGEX_SEQUENCE)
            ARENA_APPEND(parser->arena, sequence->parts, sequence->count, piece);
        for (size_t i = 0; piece->kind == REGEX_SEQUENCE && i < piece->count; i++)
            ARENA_APPEND(parser->arena, sequence->parts, sequence->count, piece->parts[i]);
    }
    return sequence;
}

/* Alternatives of one byte are merged into the first. */
static const RegexNode *parse_choice(Parser *parser, size_t depth) {
    RegexNode *choice = new_node(parser, REGEX_CHOICE, NULL), *bytes = NULL;
    do {
        const RegexNode *sequence = parse_sequence(parser, depth), *only = only_part(sequence);
        if (only->kind != REGEX_BYTE) {
            ARENA_APPEND(parser->arena, choice->parts, choice->count, sequence);
            continue;
        }
        if (!bytes) {
            bytes = new_node(parser, REGEX_BYTE, NULL);
            ARENA_APPEND(parser->arena, choice->parts, choice->count,
                         new_node(parser, REGEX_SEQUENCE, bytes));
        }
        bytes->set = set_union(bytes->set, only->set);
    } while (take(parser, "|"));
    return choice;
}

static bool names_own_class(const Emitter *emitter, const char *regex) {
    for (size_t i = 0; i < emitter->description->declaration_count; i++) {
        const char *name = emitter->description->declarations[i].class_name;
        if (name && strstr(regex, arena_printf(emitter->arena, "[:%s:]", name)))
            return true;
    }
    return false;
}

const RegexNode *regex_tree(const Emitter *emitter, const CExpr *expr) {
    if (!expr->is_string)
        return NULL;
    const char *regex = arena_string(emitter->arena, expr->string);
    RegexpTranslation translation;
    const bool is_valid = regexp_translate(regex, NULL, &translation);
    Parser parser = {emitter->arena, (char *)buffer_finish(&translation.pattern, emitter->arena).data};
    if (!is_valid || translation.wants_shortest || names_own_class(emitter, regex))
        return NULL;
    const RegexNode *tree = parse_choice(&parser, 0);
    return parser.has_failed || *parser.at ? NULL : tree;
}

/* Whether some match has no byte outside `allowed`, where $ holds only if `is_at_end`. */
static bool matches_within(const RegexNode *node, const ByteSet *allowed, bool is_at_end) {
    switch (node->kind) {
    case REGEX_BYTE:
        return sets_overlap(node->set, *allowed);
    case REGEX_END:
        return is_at_end;
    case REGEX_LOOKAHEAD:
        return true;
    case REGEX_REPEAT:
        return node->least == 0 || matches_within(node->parts[0], allowed, is_at_end);
    default:
        for (size_t i = 0; i < node->count; i++) {
            if (matches_within(node->parts[i], allowed, is_at_end) == (node->kind == REGEX_CHOICE))
                return node->kind == REGEX_CHOICE;
        }
        return node->kind == REGEX_SEQUENCE;
    }
}

bool regex_may_be_empty(const RegexNode *node) { return matches_within(node, &(ByteSet){0}, false); }

bool regex_always_matches(const RegexNode *node) {
    if (node->kind == REGEX_REPEAT)
        return node->least == 0 || regex_always_matches(node->parts[0]);
    if (node->kind != REGEX_CHOICE && node->kind != REGEX_SEQUENCE)
        return false;
    for (size_t i = 0; i < node->count; i++) {
        if (regex_always_matches(node->parts[i]) == (node->kind == REGEX_CHOICE))
            return node->kind == REGEX_CHOICE;
    }
    return node->kind == REGEX_SEQUENCE;
}

bool regex_looks_ahead(const RegexNode *node) {
    for (size_t i = 0; i < node->count; i++) {
        if (regex_looks_ahead(node->parts[i]))
            return true;
    }
    return node->kind == REGEX_LOOKAHEAD;
}

ByteSet regex_first_bytes(const RegexNode *node) {
    ByteSet first = node->set;
    for (size_t i = 0; i < node->count && node->kind != REGEX_LOOKAHEAD; i++) {
        first = set_union(first, regex_first_bytes(node->parts[i]));
        if (node->kind == REGEX_SEQUENCE && !regex_may_be_empty(node->parts[i]))
            break;
    }
    return first;
}

bool regex_may_hold(const RegexNode *node, uint8_t byte, int guard) {
    ByteSet unguarded = set_complement((ByteSet){0});
    if (guard != NO_GUARD)
        unguarded.has[guard] = false;
    for (size_t i = 0; i < node->count && node->kind != REGEX_LOOKAHEAD; i++) {
        if (regex_may_hold(node->parts[i], byte, guard))
            return true;
        if (node->kind == REGEX_SEQUENCE && !matches_within(node->parts[i], &unguarded, true))
            break;
    }
    return node->set.has[byte];
}
