#include "padsc/syntax/parse.h"

#include "padsc/syntax/builder.h"
#include "padsc/syntax/c_declaration.h"
#include "padsc/syntax/grammar.h"

typedef struct Parser {
    Arena *arena;
    Mistakes *mistakes;
    const Token *at, *end;
    Syntax syntax;
} Parser;

/* Those that can be part of a C expression come first. */
static const struct {
    const char *text;
    int terminal;
} SPELLINGS[] = {
    {"*", TERMINAL_STAR},
    {"|", TERMINAL_BAR},
    {"=", TERMINAL_ASSIGN},
    {"?", TERMINAL_QUESTION},
    {"(", TERMINAL_LPAREN},
    {"[", TERMINAL_LBRACKET},
    {";", TERMINAL_SEMICOLON},
    {",", TERMINAL_COMMA},
    {":", TERMINAL_COLON},
    {")", TERMINAL_RPAREN},
    {"]", TERMINAL_RBRACKET},
    {"{", TERMINAL_LBRACE},
    {"}", TERMINAL_RBRACE},
    {"(:", TERMINAL_LARGS},
    {":)", TERMINAL_RARGS},
    {"..", TERMINAL_RANGE},
    {"=>", TERMINAL_ARROW},
    {"<=>", TERMINAL_BOTH_WAYS},
    {"Palternates", TERMINAL_PALTERNATES},
    {"Parray", TERMINAL_PARRAY},
    {"Pcase", TERMINAL_PCASE},
    {"Pcharclass", TERMINAL_PCHARCLASS},
    {"Pcompute", TERMINAL_PCOMPUTE},
    {"Pdefault", TERMINAL_PDEFAULT},
    {"Pelse", TERMINAL_PELSE},
    {"Pempty", TERMINAL_PEMPTY},
    {"Pended", TERMINAL_PENDED},
    {"Pendian", TERMINAL_PENDIAN},
    {"Penum", TERMINAL_PENUM},
    {"Pforall", TERMINAL_PFORALL},
    {"Pfrom", TERMINAL_PFROM},
    {"Pin", TERMINAL_PIN},
    {"Pkey", TERMINAL_PKEY},
    {"Plast", TERMINAL_PLAST},
    {"Plongest", TERMINAL_PLONGEST},
    {"Pmaskmap", TERMINAL_PMASKMAP},
    {"Pnone", TERMINAL_PNONE},
    {"Pnosep", TERMINAL_PNOSEP},
    {"Pomit", TERMINAL_POMIT},
    {"Popt", TERMINAL_POPT},
    {"Pparsecheck", TERMINAL_PPARSECHECK},
    {"Pprefix", TERMINAL_PPREFIX},
    {"Pre", TERMINAL_PRE},
    {"Precord", TERMINAL_PRECORD},
    {"Precur", TERMINAL_PRECUR},
    {"Pselect", TERMINAL_PSELECT},
    {"Psep", TERMINAL_PSEP},
    {"Psome", TERMINAL_PSOME},
    {"Psource", TERMINAL_PSOURCE},
    {"Pstruct", TERMINAL_PSTRUCT},
    {"Pswitch", TERMINAL_PSWITCH},
    {"Pterm", TERMINAL_PTERM},
    {"Ptrans", TERMINAL_PTRANS},
    {"Ptransparent", TERMINAL_PTRANSPARENT},
    {"Ptry", TERMINAL_PTRY},
    {"Ptypedef", TERMINAL_PTYPEDEF},
    {"Punion", TERMINAL_PUNION},
    {"Puntyped", TERMINAL_PUNTYPED},
    {"Pwhere", TERMINAL_PWHERE},
};

enum { EXPRESSION_SPELLING_COUNT = 6, MOST_ALTERNATIVES = 7, NO_TERMINAL = -1 };

/* Popt and Plongest start declarations too, but also stand inside them. */
static const char OUTER_WORDS[] =
    "Palternates Parray Pcharclass Penum Precord Precur Pselect Psource Pstruct Ptrans Ptransparent Ptry "
    "Ptypedef Punion Puntyped";

static int spelled_terminal(const Token *token) {
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++)
        if (token_is(token, SPELLINGS[i].text))
            return SPELLINGS[i].terminal;
    return NO_TERMINAL;
}

static bool is_keyword(const Token *token) {
    return token->kind == TOKEN_NAME && spelled_terminal(token) != NO_TERMINAL;
}

bool is_pads_word(Bytes name) { return is_keyword(&(Token){TOKEN_NAME, name}) || bytes_is(name, "Peor"); }

static int terminal_of(const Parser *parser, const void *lemon) {
    static const int BY_KIND[] = {[TOKEN_END] = NO_TERMINAL,         [TOKEN_NAME] = TERMINAL_NAME,
                                  [TOKEN_NUMBER] = TERMINAL_NUMBER,  [TOKEN_CHAR] = TERMINAL_CHAR,
                                  [TOKEN_STRING] = TERMINAL_STRING,  [TOKEN_PUNCTUATION] = TERMINAL_OPERATOR,
                                  [TOKEN_HEADER_LINE] = NO_TERMINAL, [TOKEN_STRAY] = NO_TERMINAL};
    const Token *token = parser->at;
    if (token_is(token, "&&") &&
        (is_keyword(token + 1) || !description_parser_accepts(lemon, TERMINAL_OPERATOR)))
        return TERMINAL_CUT;
    const int spelled = spelled_terminal(token);
    return spelled == NO_TERMINAL ? BY_KIND[token->kind] : spelled;
}

static bool starts_declaration(const Token *token) {
    return token_is_any(token, OUTER_WORDS) || token_is_any(token, "Popt Plongest");
}

/* The shortest keywords are close to too many names to be suggested. */
static Suggestion nearest_keyword(const Token *token) {
    Suggestion suggestion = {token->text};
    for (size_t i = 0; token->kind == TOKEN_NAME && !is_keyword(token) && i < COUNT_OF(SPELLINGS); i++)
        if (strlen(SPELLINGS[i].text) > strlen("Pin"))
            suggestion_offer(&suggestion, bytes_of(SPELLINGS[i].text));
    return suggestion;
}

static bool is_near_keyword(const Token *token) {
    return nearest_keyword(token).best.length && !token_is_c_keyword(token);
}

static void suggest_keyword(Error *err, const Token *token, size_t greatest_distance) {
    const Suggestion suggestion = nearest_keyword(token);
    if (suggestion.best_distance <= greatest_distance && !err->hint[0])
        mistake_suggest(err, &suggestion);
}

static const char *describe_expected(Parser *parser, const void *lemon) {
    if (description_parser_accepts(lemon, TERMINAL_PEMPTY))
        return "a field or a literal";
    const bool takes_c = description_parser_accepts(lemon, TERMINAL_OPERATOR);
    const char *alternatives[COUNT_OF(SPELLINGS) + 3];
    size_t count = 0;
    if (!takes_c && description_parser_accepts(lemon, TERMINAL_NAME))
        alternatives[count++] = "a name";
    if (!takes_c && description_parser_accepts(lemon, TERMINAL_STRING))
        alternatives[count++] = "a string";
    if (!takes_c && description_parser_accepts(lemon, TERMINAL_CUT))
        alternatives[count++] = "'&&'";
    for (size_t i = takes_c ? EXPRESSION_SPELLING_COUNT : 0; i < COUNT_OF(SPELLINGS); i++)
        if (description_parser_accepts(lemon, SPELLINGS[i].terminal) &&
            !(takes_c && SPELLINGS[i].text[0] == 'P'))
            alternatives[count++] = arena_printf(parser->arena, "'%s'", SPELLINGS[i].text);
    if (count == 0)
        return "an expression";
    if (count > MOST_ALTERNATIVES)
        return "a type's declaration";
    Buffer text = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&text, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", alternatives[i]);
    return buffer_finish(&text, parser->arena).data;
}

static Error *refuse_token(Parser *parser, const Token *token, const char *expected) {
    if (token->kind == TOKEN_END)
        return mistake(parser->mistakes, token->span, "expected %s, but the description ends", expected);
    const char *quote = token->kind == TOKEN_CHAR || token->kind == TOKEN_STRING ? "" : "'";
    const Bytes shown = bytes_slice(token->text, 0, token->text.length < 60 ? token->text.length : 60);
    return mistake(parser->mistakes, token->span, "expected %s, found %s%.*s%s", expected, quote,
                   BYTES_ARG(shown), quote);
}

static void report(Parser *parser, const void *lemon, const Builder *builder) {
    const Token *token = parser->at;
    Error *err = refuse_token(parser, token, describe_expected(parser, lemon));
    if (token_is(token, "(") && description_parser_accepts(lemon, TERMINAL_LARGS))
        error_hint(err, "the arguments of a type stand between (: and :)");
    else if (token_is(token, "[") && description_parser_accepts(lemon, TERMINAL_SEMICOLON))
        error_hint(err, "the size follows the type, as in 'Puint8[4] bytes;'");
    else if (is_keyword(token) && !token->starts_line && description_parser_accepts(lemon, TERMINAL_NAME))
        error_hint(err, "%.*s is a keyword", BYTES_ARG(token->text));
    suggest_keyword(err, token, 2);
    if (builder->member_start)
        suggest_keyword(err, builder->member_start, 1);
}

static void note_skipped(Parser *parser, const Token *first) {
    for (; first < parser->at; first++)
        if (first->kind == TOKEN_NAME)
            table_set(&parser->syntax.skipped_names, parser->arena, first->text, parser);
}

static void skip_declaration(Parser *parser, const Token *first) {
    while (parser->at < parser->end && (parser->at == first || !token_is_any(parser->at, OUTER_WORDS)))
        parser->at++;
    note_skipped(parser, first);
}

/* Steps over the member that has the mistake, and tells whether the declaration can go on after it. */
static bool skip_member(Parser *parser, void *lemon, const Builder *builder) {
    const Token *first = builder->member_start, *at = first;
    if (!first)
        return false;
    for (size_t depth = 0; at < parser->at || !(token_is(at, ";") || (depth == 0 && token_is(at, "}")));
         at++) {
        if (at == parser->end || token_is_any(at, OUTER_WORDS) || (depth == 0 && token_is(at, "}")))
            return false;
        depth = depth + token_is(at, "{") - token_is(at, "}");
    }
    at += token_is(at, ";");
    if (!description_parser_back_up(lemon, TERMINAL_SKIPPED))
        return false;
    description_parser(lemon, TERMINAL_SKIPPED, at);
    parser->at = at;
    note_skipped(parser, first);
    return true;
}

static Span after(const Token *token) { return (Span){token->span.source, token->span.end, token->span.end}; }

/* The grammar lets an expression run on, but two operands in a row on different lines cannot be one. */
static bool lacks_semicolon(const Parser *parser, const void *lemon, bool is_acceptable) {
    const Token *token = parser->at;
    const bool is_on_new_line = token->line != token[-1].line && token->kind != TOKEN_PUNCTUATION;
    const bool is_unexpected = is_acceptable ? is_on_new_line && tokens_lack_operator(token - 1) &&
                                                   description_parser_accepts(lemon, TERMINAL_OPERATOR)
                                             : is_on_new_line || token_is(token, "}");
    return is_unexpected && description_parser_accepts(lemon, TERMINAL_SEMICOLON);
}

/* A declaration ends where it is whole and the next token cannot continue it. */
static bool feed(Parser *parser, void *lemon, Builder *builder) {
    while (!builder->is_too_deep) {
        const int terminal = terminal_of(parser, lemon);
        const bool is_acceptable = terminal != NO_TERMINAL && description_parser_accepts(lemon, terminal);
        if (lacks_semicolon(parser, lemon, is_acceptable)) {
            mistake(parser->mistakes, after(parser->at - 1), "expected ';'");
            description_parser(lemon, TERMINAL_SEMICOLON, parser->at - 1);
        } else if (is_acceptable) {
            description_parser(lemon, terminal, parser->at++);
        } else if (description_parser_accepts(lemon, 0)) {
            description_parser(lemon, 0, parser->at);
            return true;
        } else {
            report(parser, lemon, builder);
            if (!skip_member(parser, lemon, builder))
                return false;
        }
    }
    mistake(parser->mistakes, parser->at[-1].span, "this expression is nested too deeply");
    return false;
}

static void add(Parser *parser, Declaration declaration) {
    ARENA_APPEND(parser->arena, parser->syntax.declarations, parser->syntax.count, declaration);
}

static void parse_pads(Parser *parser) {
    const Token *first = parser->at;
    Builder builder = {parser->arena, parser->mistakes, .type = ARENA_NEW(parser->arena, Type)};
    void *lemon = description_parserAlloc(memory_alloc, &builder);
    if (!feed(parser, lemon, &builder))
        skip_declaration(parser, first);
    else if (builder.type)
        add(parser, (Declaration){DECLARATION_TYPE, builder.type->span, builder.type});
    else if (builder.declaration.kind == DECLARATION_CHARCLASS)
        add(parser, builder.declaration);
    description_parserFree(lemon, memory_free);
}

static void parse_c(Parser *parser) {
    const Token *first = parser->at, *stop = first;
    const bool is_whole = c_declaration_find_end(&stop, parser->end);
    const Token *fault = first;
    while (fault < stop && !is_keyword(fault) && fault->kind != TOKEN_HEADER_LINE)
        fault++;
    parser->at = fault;
    if (is_whole && fault == stop) {
        const Tokens tokens = tokens_between(first, stop);
        add(parser, (Declaration){DECLARATION_C, tokens_span(tokens), .tokens = tokens});
        return;
    }
    if (fault == first || is_near_keyword(first))
        suggest_keyword(refuse_token(parser, first, "a declaration"), first, 2);
    else
        refuse_token(parser, fault, "the rest of a C declaration");
    skip_declaration(parser, first);
}

Syntax parse(Tokens tokens, Arena *arena, Mistakes *mistakes) {
    Parser parser = {arena, mistakes, tokens.first, tokens_end(tokens)};
    while (parser.at < parser.end) {
        const Token *token = parser.at;
        if (token->kind == TOKEN_HEADER_LINE)
            add(&parser, (Declaration){DECLARATION_INCLUDE, token->span,
                                       .header_text = arena_printf(arena, "%.*s\n", BYTES_ARG(token->text))});
        if (token->kind == TOKEN_HEADER_LINE || token_is(token, ";"))
            parser.at++;
        else if (starts_declaration(token))
            parse_pads(&parser);
        else
            parse_c(&parser);
    }
    return parser.syntax;
}
