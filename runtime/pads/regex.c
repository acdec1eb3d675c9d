#include "pads/regex.h"

#include "pads/regex_syntax.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { FIRST_WORKSPACE_SIZE = 8192 };

struct Pregexp_t {
    pcre2_code *code; /* NULL for a run or the end of the record, which need no matcher. */
    bool is_end_of_record;
    bool wants_shortest;
    ByteSet set;
    size_t least, most;
};

static void free_code(void *code) { pcre2_code_free(code); }

static pcre2_code *compile_pattern(Arena *arena, Bytes pattern) {
    int problem;
    PCRE2_SIZE where;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)(pattern.length ? pattern.data : ""), pattern.length,
                                     PCRE2_DOLLAR_ENDONLY | PCRE2_NO_AUTO_POSSESS, &problem, &where, NULL);
    if (!code && problem == PCRE2_ERROR_HEAP_FAILED)
        memory_exhausted();
    if (code) {
        pcre2_jit_compile(code, PCRE2_JIT_COMPLETE | PCRE2_JIT_PARTIAL_HARD);
        arena_defer(arena, free_code, code);
    }
    return code;
}

const Pregexp_t *regexp_compile(Arena *arena, const char *text, const Pcharclass *charclasses) {
    RegexpTranslation translation;
    bool is_valid = regexp_translate(text, charclasses, &translation);
    const Bytes pattern = buffer_bytes(&translation.pattern);
    Pregexp_t regex = {.is_end_of_record = bytes_is(pattern, "$"),
                       .wants_shortest = translation.wants_shortest,
                       .set = translation.set,
                       .least = translation.least,
                       .most = translation.wants_shortest ? translation.least : translation.most};
    const bool is_simple_run =
        translation.is_run && translation.least <= 1 && translation.least <= translation.most;
    if (is_valid && !is_simple_run && !regex.is_end_of_record) {
        regex.code = compile_pattern(arena, pattern);
        is_valid = regex.code != NULL;
    }
    buffer_free(&translation.pattern);
    return is_valid ? arena_copy(arena, &regex, sizeof regex) : NULL;
}

void regexp_scratch_free(RegexpScratch *scratch) {
    pcre2_match_data_free(scratch->match_data);
    pcre2_match_context_free(scratch->no_limits);
    buffer_free(&scratch->workspace);
    *scratch = (RegexpScratch){0};
}

static pcre2_match_data *match_data_of(RegexpScratch *scratch) {
    if (!scratch->match_data)
        scratch->match_data = pcre2_match_data_create(1, NULL);
    if (!scratch->match_data)
        memory_exhausted();
    return scratch->match_data;
}

/* The automaton counts each starting place and each lookahead against the match limit, so the default one
 * would turn a match in a long record into none. */
static pcre2_match_context *no_limits_of(RegexpScratch *scratch) {
    if (scratch->no_limits)
        return scratch->no_limits;
    scratch->no_limits = pcre2_match_context_create(NULL);
    if (!scratch->no_limits)
        memory_exhausted();
    pcre2_set_match_limit(scratch->no_limits, UINT32_MAX);
    return scratch->no_limits;
}

static uint32_t options_for(Subject subject) {
    return (subject.starts_record ? 0 : PCRE2_NOTBOL) | (subject.ends_record ? 0 : PCRE2_NOTEOL) |
           (subject.may_grow ? PCRE2_PARTIAL_HARD : 0);
}

static PCRE2_SPTR start_of(Subject subject) {
    return (PCRE2_SPTR)(subject.bytes.length ? subject.bytes.data : "");
}

/* Of PCRE2's two matchers, only this one finds the longest match, and it never backtracks. */
static int run_automaton(const Pregexp_t *regex, RegexpScratch *scratch, Subject subject, uint32_t options) {
    for (size_t size = FIRST_WORKSPACE_SIZE;; size *= 2) {
        int *workspace = (int *)(void *)buffer_reserve(&scratch->workspace, size);
        const int result = pcre2_dfa_match(regex->code, start_of(subject), subject.bytes.length, 0,
                                           options | options_for(subject), match_data_of(scratch),
                                           no_limits_of(scratch), workspace, size / sizeof(int));
        if (result == PCRE2_ERROR_NOMEMORY || result == PCRE2_ERROR_HEAPLIMIT)
            memory_exhausted();
        if (result != PCRE2_ERROR_DFA_WSSIZE)
            return result;
    }
}

static Verdict match_run(const Pregexp_t *regex, Subject subject, size_t *length) {
    const size_t limit = subject.bytes.length < regex->most ? subject.bytes.length : regex->most;
    size_t count = 0;
    while (count < limit && regex->set.has[(uint8_t)subject.bytes.data[count]])
        count++;
    *length = count;
    if (subject.may_grow && count == subject.bytes.length && count < regex->most)
        return VERDICT_NEEDS_MORE;
    return count >= regex->least ? VERDICT_YES : VERDICT_NO;
}

static Verdict verdict_on_no_match(Subject subject) {
    return subject.may_grow ? VERDICT_NEEDS_MORE : VERDICT_NO;
}

/* At the end of the input, with no end of record, not even an empty match succeeds. */
static bool is_void(Subject subject) { return subject.bytes.length == 0 && !subject.ends_record; }

Verdict regexp_match(const Pregexp_t *regex, RegexpScratch *scratch, Subject subject, size_t *length) {
    *length = 0;
    if (is_void(subject))
        return verdict_on_no_match(subject);
    if (regex->is_end_of_record)
        return subject.bytes.length == 0 ? VERDICT_YES : VERDICT_NO;
    if (!regex->code)
        return match_run(regex, subject, length);
    const int result = run_automaton(regex, scratch, subject,
                                     PCRE2_ANCHORED | (regex->wants_shortest ? PCRE2_DFA_SHORTEST : 0));
    if (result < 0)
        return result == PCRE2_ERROR_PARTIAL ? VERDICT_NEEDS_MORE : VERDICT_NO;
    *length = pcre2_get_ovector_pointer(scratch->match_data)[1];
    return VERDICT_YES;
}

static Verdict search_run(const Pregexp_t *regex, Subject subject, size_t *begin) {
    size_t at = 0;
    while (regex->least && at < subject.bytes.length && !regex->set.has[(uint8_t)subject.bytes.data[at]])
        at++;
    *begin = at;
    return !regex->least || at < subject.bytes.length ? VERDICT_YES : verdict_on_no_match(subject);
}

Verdict regexp_search(const Pregexp_t *regex, RegexpScratch *scratch, Subject subject, size_t *begin) {
    *begin = subject.bytes.length;
    if (is_void(subject) || regex->is_end_of_record)
        return subject.ends_record ? VERDICT_YES : verdict_on_no_match(subject);
    if (!regex->code)
        return search_run(regex, subject, begin);
    /* Both matchers agree on where a match begins, so the faster one goes first. */
    int result = pcre2_match(regex->code, start_of(subject), subject.bytes.length, 0, options_for(subject),
                             match_data_of(scratch), NULL);
    if (result < 0 && result != PCRE2_ERROR_NOMATCH && result != PCRE2_ERROR_PARTIAL)
        result = run_automaton(regex, scratch, subject, PCRE2_DFA_SHORTEST);
    if (result < 0 && result != PCRE2_ERROR_PARTIAL)
        return verdict_on_no_match(subject);
    *begin = pcre2_get_ovector_pointer(scratch->match_data)[0];
    return result < 0 ? VERDICT_NEEDS_MORE : VERDICT_YES;
}
