/* state.c: tells whether one read can affect another, so that records must be read once and in order.
 *
 * The answer errs towards yes: only calls that are known to be pure, and variables that are plainly
 * never written, count as harmless. */
#include "padsc/check/checker.h"

static const char PURE_FUNCTIONS[] =
    "abs labs llabs div atoi atol atoll atof strtol strtoul strtoll strtoull strtod strtof tolower toupper "
    "strlen strnlen strcmp strncmp strcasecmp strncasecmp strchr strrchr strstr strspn strcspn strpbrk strcpy "
    "strncpy strcat strncat strdup strndup memcmp memchr memrchr memmem memcpy memmove memset sprintf snprintf "
    "sscanf malloc calloc realloc free ntohs ntohl htons htonl fabs fabsf floor ceil round trunc rint lround "
    "llround fmod fmin fmax pow sqrt cbrt hypot exp exp2 log log2 log10 ldexp frexp sin cos tan asin acos atan "
    "atan2 isnan isinf isfinite isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct "
    "isspace isupper isxdigit offsetof assert abort P_fmt_str P_cstr2timezone P_find_regex P_heading";
static const char *const PURE_FAMILIES[] = {"Pstring", "P_FPOINT2",  "P_PS_", "P_Test_", "P_Do_",
                                            "P_Dont_", "__builtin_", "INT",   "UINT"};
static const char WRITING_OPERATORS[] = "= += -= *= /= %= &= |= ^= <<= >>= ++ --";

static bool is_pure_call(const Checker *checker, const Token *name) {
    const Symbol *symbol = names_c_symbol(checker, name->text);
    if (token_is_c_keyword(name) || token_is_any(name, PURE_FUNCTIONS) ||
        (symbol && (symbol->kind == SYMBOL_TYPE || (symbol->kind == SYMBOL_FUNCTION && symbol->is_defined))))
        return true;
    for (size_t i = 0; i < COUNT_OF(PURE_FAMILIES); i++)
        if (bytes_starts_with(name->text, bytes_of(PURE_FAMILIES[i])))
            return true;
    return table_get(&checker->generated, name->text) &&
           (bytes_ends_with(name->text, BYTES("2str")) || bytes_ends_with(name->text, BYTES("_verify")));
}

static bool is_unary(const Token *symbol) {
    return symbol[-1].kind == TOKEN_PUNCTUATION ? !token_is(symbol - 1, "]") : token_is_c_keyword(symbol - 1);
}

/* Whether this use of a global variable may change it, or hand it to code that may. */
static bool may_write(Checker *checker, const Symbol *variable, const Token *name, const Token *end) {
    const Declarator *declarator = variable->declarator;
    const bool is_pointer = tokens_contain(declarator->tokens, "*");
    if (name == declarator->name || (tokens_contain(variable->specifiers, "const") && !is_pointer))
        return false;
    const Token *before = name - 1, *after = name + 1;
    while (token_is_any(before, "( *"))
        before--;
    while (after < end && token_is_any(after, "[ )"))
        after = token_skip(after, end);
    if (token_is_any(before, "++ --") || (token_is(before, "&") && is_unary(before)) ||
        token_is_any(after, WRITING_OPERATORS))
        return true;
    if (is_pointer &&
        (tokens_contain(variable->specifiers, "const") ||
         (declarator->initializer.count == 1 && declarator->initializer.first->kind == TOKEN_STRING)))
        return false;
    /* What remains is safe if it yields a copy: a number, or an element of a flat array of numbers. */
    const Token *declarator_end = tokens_end(declarator->tokens);
    const bool is_element =
        token_is(name + 1, "[") && token_skip(declarator->name + 1, declarator_end) == declarator_end;
    return is_pointer || !c_type_shown_as(checker, variable->specifiers, (Tokens){0}) ||
           (tokens_contain(declarator->tokens, "[") && !is_element);
}

static const char *reason_in_tokens(Checker *checker, Tokens tokens) {
    for (const Token *token = tokens.first; token && token < tokens_end(tokens); token++) {
        if (token->kind != TOKEN_NAME || token_is_any(token - 1, ". ->"))
            continue;
        const Symbol *own = table_get(&checker->own, token->text);
        if (token_is(token, "static") && !token_is(token + 1, "const"))
            return "its C code has a static variable";
        if (token_is(token, "pads") && token_is(token + 1, "->"))
            return "its C code uses the handle";
        if (token_is(token + 1, "(") && !is_pure_call(checker, token))
            return arena_printf(checker->arena, "its C code calls %.*s", BYTES_ARG(token->text));
        if (own && own->kind == SYMBOL_VARIABLE &&
            (!own->is_defined || may_write(checker, own, token, tokens_end(tokens))))
            return arena_printf(checker->arena, "its C code may change the global variable %.*s",
                                BYTES_ARG(token->text));
    }
    return NULL;
}

void note_state(Checker *checker, Tokens code) {
    if (!checker->description->state_reason)
        checker->description->state_reason = reason_in_tokens(checker, code);
}

void note_state_of_function(Checker *checker, const CExpr *function) {
    if (function && !checker->description->state_reason && !is_pure_call(checker, function->tokens.first))
        checker->description->state_reason =
            arena_printf(checker->arena, "its C code calls %s", function->text);
}

static bool reaches_endian(const Type *type, bool *is_visited) {
    if (!type || is_visited[type->index])
        return false;
    is_visited[type->index] = true;
    for (size_t i = 0; i < type->member_count; i++)
        if (type->members[i].is_endian || reaches_endian(type->members[i].use.type, is_visited))
            return true;
    return reaches_endian(type->use.type, is_visited);
}

void note_state_of_byte_order(Checker *checker) {
    Description *description = checker->description;
    if (reaches_endian(description->main_array, ARENA_ARRAY(checker->arena, bool, description->type_count)))
        description->state_reason = "a Pendian field can change the byte order";
}
