#include "padsc/syntax/c_declaration.h"

static const char ANNOTATIONS[] = "__attribute__ __asm__ __asm asm _Alignas";
static const char QUALIFIERS[] =
    "typedef extern static auto register inline const volatile restrict _Noreturn "
    "_Thread_local __thread __extension__ __inline __inline__ __restrict __const";
static const char TYPE_WORDS[] =
    "void char short int long float double signed unsigned _Bool _Complex __int128";

static bool is_aggregate_word(const Token *token) { return token_is_any(token, "struct union enum"); }

static const Token *skip_annotations(const Token *at, const Token *end) {
    while (at + 1 < end && token_is_any(at, ANNOTATIONS))
        at = token_skip(at + 1, end);
    return at;
}

/* From `struct`, `union` or `enum` to its brace, or to what follows its tag. */
static const Token *skip_aggregate_head(const Token *at, const Token *end) {
    at = skip_annotations(at + 1, end);
    return at + (at < end && at->kind == TOKEN_NAME);
}

static const Token *skip_specifiers(const Token *at, const Token *end) {
    bool has_type = false;
    while ((at = skip_annotations(at, end)) < end && at->kind == TOKEN_NAME) {
        if (token_is_any(at, QUALIFIERS)) {
            at++;
            continue;
        }
        const bool has_implicit_int =
            token_is(at + 1, "(") ? !token_is(at + 2, "*") : token_is_any(at + 1, "= , ;");
        if (is_aggregate_word(at)) {
            at = skip_aggregate_head(at, end);
            at = at < end && token_is(at, "{") ? token_skip(at, end) : at;
        } else if (token_is_any(at, "typeof __typeof__ _Static_assert")) {
            at = token_skip(at + 1, end);
        } else if (token_is_any(at, TYPE_WORDS) || (!has_type && !has_implicit_int)) {
            at++;
        } else {
            break;
        }
        has_type = true;
    }
    return at;
}

static bool starts_function_body(const Token *at) {
    return token_is(at - 1, ")") &&
           (token_is(at, "{") || (at->kind == TOKEN_NAME && !token_is_any(at, ANNOTATIONS)));
}

/* Old-style parameters are bare names, which tells them from a prototype that lacks its semicolon. */
static bool follows_bare_names(const Token *at) {
    for (at--; at[-1].kind == TOKEN_NAME && !token_is_c_keyword(at - 1); at -= 2)
        if (!token_is(at - 2, ","))
            return token_is(at - 2, "(");
    return false;
}

bool c_declaration_find_end(const Token **at, const Token *end) {
    const Token *const first = *at;
    bool is_in_initializer = false, is_old_style = false;
    if (first->kind != TOKEN_NAME)
        return false;
    for (*at = skip_specifiers(first, end); *at < end; *at = token_skip(*at, end)) {
        const Token *token = *at;
        if (token_closes(token))
            return false;
        if (token_is(token, ";") && !is_old_style) {
            ++*at;
            return true;
        }
        if (token_is_any(token, "= ,"))
            is_in_initializer = token_is(token, "=");
        if (is_in_initializer)
            continue;
        if (token_is(token, "{")) {
            if (!is_old_style && !starts_function_body(token))
                return false;
            *at = token_skip(token, end);
            return token_is(*at - 1, "}");
        }
        if (!is_old_style && token > first && starts_function_body(token) &&
            !(is_old_style = follows_bare_names(token)))
            return false;
    }
    return false;
}

static void find_constants(CDeclaration *declaration, Arena *arena) {
    const Token *end = tokens_end(declaration->specifiers);
    for (const Token *word = declaration->specifiers.first; word < end; word++) {
        const Token *brace = token_is(word, "enum") ? skip_aggregate_head(word, end) : end;
        if (brace == end || !token_is(brace, "{"))
            continue;
        for (const Token *at = brace + 1; at < end && !token_is(at, "}"); at = token_skip(at, end))
            if (at->kind == TOKEN_NAME && token_is_any(at - 1, "{ ,"))
                ARENA_APPEND(arena, declaration->constants, declaration->constant_count, at);
    }
}

static const Token *find_name(Tokens declarator) {
    const Token *end = tokens_end(declarator);
    for (const Token *at = declarator.first; (at = skip_annotations(at, end)) < end; at++)
        if (at->kind == TOKEN_NAME && !token_is_any(at, QUALIFIERS))
            return at;
    return NULL;
}

CDeclaration c_declaration_outline(Tokens tokens, Arena *arena) {
    const Token *end = tokens_end(tokens), *at = skip_specifiers(tokens.first, end);
    CDeclaration declaration = {tokens_between(tokens.first, at)};
    find_constants(&declaration, arena);
    for (; at < end && !declaration.body.count; at++) {
        const Token *first = at;
        while (at < end && !token_is_any(at, "= , ;") && (at == first || !starts_function_body(at)))
            at = token_skip(at, end);
        Declarator declarator = {.tokens = tokens_between(first, at)};
        if (at < end && token_is(at, "=")) {
            for (first = ++at; at < end && !token_is_any(at, ", ;");)
                at = token_skip(at, end);
            declarator.initializer = tokens_between(first, at);
        } else if (at < end && !token_is_any(at, ", ;")) {
            declaration.body = tokens_between(at, end);
        }
        declarator.name = find_name(declarator.tokens);
        if (!declarator.name)
            continue;
        declarator.is_function = token_is(declarator.name + 1, "(") || declaration.body.count;
        ARENA_APPEND(arena, declaration.declarators, declaration.declarator_count, declarator);
    }
    return declaration;
}
