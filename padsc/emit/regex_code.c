/* Most regexes in descriptions never need to give a byte back: each run of a class is followed by
 * something outside that class. Those become a vector scan per run. An automaton serves the others, but
 * cannot look ahead, so a regex that does is first split at its choices. */
#include "padsc/emit/regex_code.h"

/* From `least` to `most` of `set`, or of `escape` followed by one of `escaped`. */
typedef struct Run {
    ByteSet set, escaped;
    int escape;
    size_t least, most;
} Run;

static size_t range_count(ByteSet set) {
    size_t count = 0;
    for (size_t byte = 0; byte < COUNT_OF(set.has); byte++)
        count += set.has[byte] && (byte == 0 || !set.has[byte - 1]);
    return count;
}

/* The same text serves one byte and a vector of them. */
static const char *ranges_test(Arena *arena, ByteSet set, const char *value, const char *type) {
    Pieces tests = {0};
    for (size_t first = 0; first < COUNT_OF(set.has); first++) {
        size_t last = first;
        if (!set.has[first])
            continue;
        while (last < UINT8_MAX && set.has[last + 1])
            last++;
        const char *low = c_character(arena, (uint8_t)first);
        pieces_add(arena, &tests,
                   first == last
                       ? arena_printf(arena, "(%s == %s)", value, low)
                       : arena_printf(arena, "((%s)(%s - %s) <= %zu)", type, value, low, last - first));
        first = last;
    }
    if (tests.count == 0)
        return arena_printf(arena, "(%s < 0)", value);
    const char *joined = pieces_join(arena, tests, " | ");
    return tests.count == 1 ? joined : arena_printf(arena, "(%s)", joined);
}

static const char *set_test(Arena *arena, ByteSet set, const char *value, const char *type, char negation) {
    const ByteSet complement = set_complement(set);
    if (range_count(set) <= range_count(complement))
        return ranges_test(arena, set, value, type);
    return arena_printf(arena, "%c%s", negation, ranges_test(arena, complement, value, type));
}

static const char *byte_test(Arena *arena, ByteSet set, const char *value) {
    return range_count(set_complement(set)) ? set_test(arena, set, value, "Pbyte", '!') : "1";
}

/* An expression for the first byte from `from` on that is outside the set, or else `end`. */
static const char *span(Emitter *emitter, ByteSet set, const char *from, const char *end) {
    Arena *arena = emitter->arena;
    const ByteSet stops = set_complement(set);
    if (!range_count(stops))
        return end;
    const char *name = emitter_function(
        emitter, "stops",
        FILL(arena, "P_FAST Pvector ${name}(Pvector P_bytes) { return (Pvector)${test}; }\n",
             {"name", "${name}"}, {"test", set_test(arena, stops, "P_bytes", "Pvector", '~')}));
    return arena_printf(arena, "P_find_in(%s, %s, %s)", from, end, name);
}

static bool as_escaped_run(const RegexNode *choice, Run *run) {
    if (choice->kind != REGEX_CHOICE || choice->count != 2 || run->least > 1 || run->most != SIZE_MAX)
        return false;
    const bool pair_is_first = choice->parts[0]->count == 2;
    const RegexNode *plain = choice->parts[pair_is_first], *pair = choice->parts[!pair_is_first];
    if (plain->count != 1 || pair->count != 2 || plain->parts[0]->kind != REGEX_BYTE ||
        pair->parts[1]->kind != REGEX_BYTE)
        return false;
    run->set = plain->parts[0]->set;
    run->escape = set_only_byte(pair->parts[0]->set);
    run->escaped = pair->parts[1]->set;
    return run->escape >= 0 && !run->set.has[run->escape];
}

static bool as_run(const RegexNode *node, Run *run) {
    *run = (Run){.set = node->set, .escape = -1, .least = 1, .most = 1};
    if (node->kind != REGEX_REPEAT)
        return node->kind == REGEX_BYTE;
    *run = (Run){.set = node->parts[0]->set, .escape = -1, .least = node->least, .most = node->most};
    return node->parts[0]->kind == REGEX_BYTE || as_escaped_run(node->parts[0], run);
}

/* Whether what follows part `index` can gain nothing from a byte that the part gives back. */
static bool is_possessive(const RegexNode *sequence, size_t index) {
    const ByteSet own = regex_first_bytes(sequence->parts[index]);
    bool may_fail = false;
    for (size_t i = index + 1; i < sequence->count; i++) {
        const RegexNode *next = sequence->parts[i];
        const bool looks_ahead = next->kind == REGEX_LOOKAHEAD;
        const RegexNode *demand = looks_ahead ? next->parts[0] : next;
        if (next->is_negated || sets_overlap(own, regex_first_bytes(demand)))
            return false;
        if (!regex_may_be_empty(demand))
            return true;
        if (looks_ahead)
            return false;
        may_fail |= !regex_always_matches(next);
    }
    return !may_fail;
}

/* Such as blanks. A branch on each byte, which is mostly foreseen, is then quicker than a scan. */
static bool is_likely_short(const Run *run) {
    enum { FEW = 6 };
    return run->escape < 0 && run->most == SIZE_MAX && set_size(run->set) <= FEW;
}

static const char *run_statements(Emitter *emitter, const Run *run) {
    Arena *arena = emitter->arena;
    const char *test = byte_test(arena, run->set, "*P_at");
    if (run->most == 1)
        return FILL(arena,
                    run->least ? "if (P_at == P_end || !${test})\n"
                                 "    return NULL;\n"
                                 "P_at++;\n"
                               : "if (P_at < P_end && ${test})\n"
                                 "    P_at++;\n",
                    {"test", test});
    const char *end =
        run->most == SIZE_MAX ? "P_end" : arena_printf(arena, "P_within(P_at, P_end, %zu)", run->most);
    const char *escapes = run->escape < 0
                              ? ""
                              : FILL(arena,
                                     "while (P_UNLIKELY(*P_at == ${escape}) && P_end - P_at > 1 && ${test})\n"
                                     "    P_at = ${span};\n",
                                     {"escape", c_character(arena, (uint8_t)run->escape)},
                                     {"test", byte_test(arena, run->escaped, "P_at[1]")},
                                     {"span", span(emitter, run->set, "P_at + 2", "P_end")});
    const char *scan =
        FILL(arena,
             is_likely_short(run) ? "if (P_at < P_end && ${test} && ++P_at < P_end && ${test})\n"
                                    "    P_at = ${span};\n"
                                  : "P_at = ${span};\n",
             {"test", test}, {"span", span(emitter, run->set, "P_at", end)});
    return FILL(arena,
                run->least ? "P_from = P_at;\n"
                             "${scan}\n"
                             "${escapes}\n"
                             "if (P_at - P_from < ${least})\n"
                             "    return NULL;\n"
                           : "${scan}\n"
                             "${escapes}\n",
                {"scan", scan}, {"escapes", escapes}, {"least", c_integer(arena, (int64_t)run->least)});
}

static const char *part_statements(Emitter *emitter, const RegexNode *sequence, size_t index) {
    const RegexNode *part = sequence->parts[index];
    Run run;
    if (as_run(part, &run))
        return run.least == run.most || is_possessive(sequence, index) ? run_statements(emitter, &run) : NULL;
    if (part->kind == REGEX_END)
        return "if (P_at != P_end)\n"
               "    return NULL;\n";
    const char *lookahead = part->kind == REGEX_LOOKAHEAD ? regex_matcher(emitter, part->parts[0]) : NULL;
    if (!lookahead)
        return NULL;
    return FILL(emitter->arena,
                "if (${not}${matcher}(P_at, P_end))\n"
                "    return NULL;\n",
                {"not", part->is_negated ? "" : "!"}, {"matcher", lookahead});
}

static const char *share_function(Emitter *emitter, const char *verb, const char *statements) {
    if (!statements)
        return NULL;
    return emitter_function(emitter, verb,
                            FILL(emitter->arena,
                                 "P_FAST const Pbyte *${name}(const Pbyte *P_at, const Pbyte *P_end) {\n"
                                 "    ${statements}\n"
                                 "}\n",
                                 {"name", "${name}"}, {"statements", statements}));
}

/* The parts of `head`, which may be NULL, and then those of the sequence from `first` on. */
static const RegexNode *followed_by(Arena *arena, const RegexNode *head, const RegexNode *sequence,
                                    size_t first) {
    RegexNode *joined = ARENA_NEW(arena, RegexNode);
    joined->kind = REGEX_SEQUENCE;
    if (head && head->kind != REGEX_SEQUENCE)
        ARENA_APPEND(arena, joined->parts, joined->count, head);
    for (size_t i = 0; head && head->kind == REGEX_SEQUENCE && i < head->count; i++)
        ARENA_APPEND(arena, joined->parts, joined->count, head->parts[i]);
    for (size_t i = first; i < sequence->count; i++)
        ARENA_APPEND(arena, joined->parts, joined->count, sequence->parts[i]);
    return joined;
}

/* The sequence from `index` on, as a choice among ways that start more simply; or NULL. */
static const RegexNode *split_at(Arena *arena, const RegexNode *sequence, size_t index) {
    const RegexNode *part = sequence->parts[index];
    const bool is_optional = part->kind == REGEX_REPEAT && part->least == 0 && part->most == 1;
    if (part->kind != REGEX_CHOICE && !is_optional)
        return NULL;
    RegexNode *ways = ARENA_NEW(arena, RegexNode);
    ways->kind = REGEX_CHOICE;
    for (size_t i = 0; i < part->count + is_optional; i++) {
        const RegexNode *way =
            followed_by(arena, i < part->count ? part->parts[i] : NULL, sequence, index + 1);
        ARENA_APPEND(arena, ways->parts, ways->count, way);
    }
    return ways;
}

static const char *choice_matcher(Emitter *emitter, const RegexNode *tree, size_t *splits_left);

/* For the parts from `index` on, the first of which is no simple run. */
static const char *rest_matcher(Emitter *emitter, const RegexNode *sequence, size_t index,
                                size_t *splits_left) {
    const RegexNode *rest = followed_by(emitter->arena, NULL, sequence, index);
    if (!regex_looks_ahead(rest))
        return share_function(emitter, "match", regex_automaton(emitter->arena, rest));
    const RegexNode *ways = *splits_left ? split_at(emitter->arena, sequence, index) : NULL;
    if (!ways)
        return NULL;
    --*splits_left;
    return choice_matcher(emitter, ways, splits_left);
}

/* Without `splits_left`, every part must be a simple run. */
static const char *sequence_matcher(Emitter *emitter, const RegexNode *sequence, size_t *splits_left) {
    Pieces parts = {0};
    const char *result = "P_at";
    for (size_t i = 0; i < sequence->count; i++) {
        const char *statements = part_statements(emitter, sequence, i);
        if (statements) {
            pieces_add(emitter->arena, &parts, statements);
            continue;
        }
        const char *rest = splits_left ? rest_matcher(emitter, sequence, i, splits_left) : NULL;
        if (!rest || i == 0)
            return rest;
        result = arena_printf(emitter->arena, "%s(P_at, P_end)", rest);
        break;
    }
    const char *steps = pieces_join(emitter->arena, parts, "");
    return share_function(emitter, "match",
                          arena_printf(emitter->arena, "%s%sreturn %s;\n",
                                       strstr(steps, "P_from") ? "const Pbyte *P_from;\n" : "", steps,
                                       result));
}

static const char *choice_matcher(Emitter *emitter, const RegexNode *tree, size_t *splits_left) {
    Arena *arena = emitter->arena;
    const char *longest = NULL;
    for (size_t i = 0; i < tree->count; i++) {
        const char *matcher = sequence_matcher(emitter, tree->parts[i], splits_left);
        if (!matcher || tree->count == 1)
            return matcher;
        const char *call = arena_printf(arena, "%s(P_at, P_end)", matcher);
        longest = longest ? arena_printf(arena, "P_further(%s, %s)", longest, call) : call;
    }
    return share_function(emitter, "match", arena_printf(arena, "return %s;\n", longest));
}

const char *regex_matcher(Emitter *emitter, const RegexNode *tree) {
    enum { MOST_TRIED_IN_TURN = 3, MOST_SPLITS = 12 };
    if (regex_looks_ahead(tree))
        return choice_matcher(emitter, tree, &(size_t){MOST_SPLITS});
    const char *matcher = tree->count <= MOST_TRIED_IN_TURN ? choice_matcher(emitter, tree, NULL) : NULL;
    return matcher ? matcher : share_function(emitter, "match", regex_automaton(emitter->arena, tree));
}

const char *regex_searcher(Emitter *emitter, const RegexNode *tree) {
    const char *matcher = regex_matcher(emitter, tree);
    if (!matcher)
        return NULL;
    const char *candidate = regex_may_be_empty(tree)
                                ? "P_at"
                                : span(emitter, set_complement(regex_first_bytes(tree)), "P_at", "P_end");
    return share_function(emitter, "search",
                          FILL(emitter->arena,
                               "for (; P_at <= P_end; P_at++) {\n"
                               "    const Pbyte *const P_candidate = ${candidate};\n"
                               "    if (${matcher}(P_candidate, P_end))\n"
                               "        return P_candidate;\n"
                               "    P_at = P_candidate;\n"
                               "}\n"
                               "return NULL;\n",
                               {"candidate", candidate}, {"matcher", matcher}));
}
