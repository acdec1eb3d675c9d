/* The loop that feeds tokens to the grammar, reading each in the way that the grammar can use. */
#include "galaxlite/syntax/parser.h"

static bool read_token(Parser *parser, Syntax *token) {
    if (!lexer_next(&parser->lexer, token))
        return false;
    if (token->token == TOKEN_LESS && automaton_accepts(parser, TOKEN_TAG_OPEN))
        return lexer_reread_as_markup(&parser->lexer, token);

    /* In `map{$m?a:b}` the colon is the entry's. */
    if ((token->token == TOKEN_QNAME || token->token == TOKEN_WILDCARD) && !token->has_uri &&
        !automaton_accepts(parser, token->token) &&
        automaton_accepts(parser, bytes_is(token->name.prefix, "*") ? TOKEN_STAR : TOKEN_NCNAME))
        lexer_reread_before_colon(&parser->lexer, token);
    if (token->token == TOKEN_NCNAME)
        keyword_recognize(parser, token);
    return true;
}

static bool feed_tokens(Parser *parser) {
    for (;;) {
        Syntax *token = ARENA_NEW(parser->lexer.arena, Syntax);
        if (!read_token(parser, token))
            return false;
        if (!automaton_accepts(parser, token->token)) {
            report_unexpected(parser, token);
            return false;
        }
        automaton_feed(parser, token);
        if (parser->failed || token->token == 0)
            return !parser->failed;
        parser->previous = token;
    }
}

Syntax *syntax_parse(const SourceText *source, SyntaxGoal goal, Arena *arena, Error *err) {
    static const int start_tokens[] = {
        [GOAL_MODULE] = TOKEN_START_MODULE,
        [GOAL_EXPRESSION] = TOKEN_START_EXPRESSION,
        [GOAL_SIGNATURE] = TOKEN_START_SIGNATURE,
    };
    Syntax start = {.token = start_tokens[goal]};
    Parser parser = {.previous = &start};
    if (!lexer_start(&parser.lexer, source, arena, err))
        return NULL;
    automaton_open(&parser);
    automaton_feed(&parser, &start);
    const bool parsed = feed_tokens(&parser);
    automaton_close(&parser);
    return parsed ? parser.result : NULL;
}
