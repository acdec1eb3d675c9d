#include "galaxlite/functions/regex/regex.h"

#include "base/hash.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    CACHE_SLOTS = 1024,
    MAX_STEPS = 100 * 1000 * 1000,
    FIRST_STACK_SIZE = 32 * 1024,
    MAX_STACK_SIZE = 256 * 1024 * 1024,
};

struct Regex {
    Bytes pattern, flags;
    RegexOutline outline;
    bool matches_empty, is_machine_code;
    pcre2_code *code; /* NULL for a plain pattern, which is found by bytes_find. */
    pcre2_match_data *match;
    pcre2_match_context *limits;
    size_t *offsets; /* A pair for each group. */
};

/* When it is half full it starts afresh, so patterns that come from data take bounded memory. */
typedef struct RegexCache {
    Arena arena;
    uint64_t seed;
    pcre2_match_context *limits;
    size_t count;
    Regex *latest;
    Regex *slots[CACHE_SLOTS];
} RegexCache;

static void cache_clear(void *state) {
    RegexCache *cache = state;
    arena_free(&cache->arena);
    memset(cache, 0, sizeof *cache);
}

static const StateKind cache_kind = {sizeof(RegexCache), cache_clear};

static void free_limits(void *limits) { pcre2_match_context_free(limits); }
static void free_stack(void *stack) { pcre2_jit_stack_free(stack); }

static void free_compiled(void *compiled) {
    Regex *regex = compiled;
    pcre2_match_data_free(regex->match);
    pcre2_code_free(regex->code);
}

static pcre2_match_context *new_limits(Arena *arena) {
    pcre2_match_context *limits = pcre2_match_context_create(NULL);
    if (!limits)
        memory_exhausted();
    pcre2_jit_stack *stack = pcre2_jit_stack_create(FIRST_STACK_SIZE, MAX_STACK_SIZE, NULL);
    arena_defer(arena, free_limits, limits);
    arena_defer(arena, free_stack, stack);
    pcre2_jit_stack_assign(limits, NULL, stack); /* Without one, matches use a little of the C stack. */
    pcre2_set_match_limit(limits, MAX_STEPS);
    pcre2_set_heap_limit(limits, MAX_STACK_SIZE / 1024);
    return limits;
}

static bool fail_beyond_limits(const Regex *regex, int status, Error *err) {
    if (status == PCRE2_ERROR_HEAP_FAILED || status == PCRE2_ERROR_NOMEMORY)
        memory_exhausted();
    PCRE2_UCHAR cause[128];
    pcre2_get_error_message(status, cause, sizeof cause);
    fail(err, "XPDY0130", NO_SPAN, "gave up (%s) on the regular expression \"%.*s\"", (const char *)cause,
         BYTES_ARG(regex->pattern));
    return status == PCRE2_ERROR_MATCHLIMIT &&
           error_hint(err, "a repetition within a repetition, as in (a+)+, can match in very many ways");
}

static bool compile_translation(Regex *regex, Bytes translation, RegexCache *cache, Error *err) {
    int status;
    size_t offset;
    regex->code = pcre2_compile((PCRE2_SPTR)translation.data, translation.length,
                                PCRE2_UTF | PCRE2_MATCH_UNSET_BACKREF, &status, &offset, NULL);
    if (!regex->code)
        return fail_beyond_limits(regex, status, err);
    regex->is_machine_code = pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE) == 0;
    regex->match = pcre2_match_data_create_from_pattern(regex->code, NULL);
    if (!regex->match)
        memory_exhausted();
    regex->offsets = pcre2_get_ovector_pointer(regex->match);
    arena_defer(&cache->arena, free_compiled, regex);
    if (!cache->limits)
        cache->limits = new_limits(&cache->arena);
    regex->limits = cache->limits;
    return true;
}

static Regex *compile(RegexCache *cache, Bytes pattern, Bytes flags, Error *err) {
    Arena *arena = &cache->arena;
    Regex *regex = ARENA_NEW(arena, Regex);
    regex->pattern = arena_copy_bytes(arena, pattern);
    regex->flags = arena_copy_bytes(arena, flags);
    regex->offsets = ARENA_ARRAY(arena, size_t, 2);
    Buffer translation = {0};
    const bool is_compiled =
        regex_translate(pattern, flags, arena, &translation, &regex->outline, err) &&
        (regex->outline.is_plain || compile_translation(regex, buffer_bytes(&translation), cache, err));
    buffer_free(&translation);
    const Step on_empty = is_compiled ? regex_find(regex, BYTES(""), 0, err) : STEP_ERROR;
    regex->matches_empty = on_empty == STEP_ITEM;
    return on_empty == STEP_ERROR ? NULL : regex;
}

static bool is_for(const Regex *regex, Bytes pattern, Bytes flags) {
    return bytes_equal(regex->pattern, pattern) && bytes_equal(regex->flags, flags);
}

Regex *regex_get(Run *run, Bytes pattern, Bytes flags, Error *err) {
    RegexCache *cache = run_state(run, &cache_kind);
    if (cache->latest && is_for(cache->latest, pattern, flags))
        return cache->latest;
    if (cache->count == CACHE_SLOTS / 2)
        cache_clear(cache);
    if (cache->count == 0)
        cache->seed = hash_seed();
    size_t slot = hash_bytes(cache->seed, pattern) % CACHE_SLOTS;
    while (cache->slots[slot] && !is_for(cache->slots[slot], pattern, flags))
        slot = (slot + 1) % CACHE_SLOTS;
    if (!cache->slots[slot]) {
        cache->count++;
        cache->slots[slot] = compile(cache, pattern, flags, err);
    }
    return cache->latest = cache->slots[slot];
}

const RegexOutline *regex_outline(const Regex *regex) { return &regex->outline; }
bool regex_matches_empty(const Regex *regex) { return regex->matches_empty; }

static Step find_plain(Regex *regex, Bytes text, size_t offset) {
    const size_t found = bytes_find(bytes_from(text, offset), regex->pattern);
    if (found == BYTES_NOT_FOUND)
        return STEP_END;
    regex->offsets[0] = offset + found;
    regex->offsets[1] = offset + found + regex->pattern.length;
    return STEP_ITEM;
}

Step regex_find(Regex *regex, Bytes text, size_t offset, Error *err) {
    if (!regex->code)
        return find_plain(regex, text, offset);
    int status = PCRE2_ERROR_QUANTIFIER_TOO_BIG;
    if (!regex->outline.has_huge_repeat || text.length < REGEX_MAX_REPEAT) {
        status = (regex->is_machine_code ? pcre2_jit_match : pcre2_match)(
            regex->code, (PCRE2_SPTR)(text.data ? text.data : ""), text.length, offset, PCRE2_NO_UTF_CHECK,
            regex->match, regex->limits);
        if (status == PCRE2_ERROR_NOMATCH)
            return STEP_END;
        if (status > 0)
            return STEP_ITEM;
    }
    fail_beyond_limits(regex, status, err);
    return STEP_ERROR;
}

Capture regex_capture(const Regex *regex, uint32_t group) {
    const size_t *pair = regex->offsets + 2 * (size_t)group;
    return (Capture){pair[0], pair[1]};
}
