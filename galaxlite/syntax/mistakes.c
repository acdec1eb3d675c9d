/* Syntax errors: what was found, what could have stood there, and the rules that the grammar leaves out. */
#include "galaxlite/syntax/parser.h"

#include "base/diagnostic.h"

enum { MOST_ALTERNATIVES = 16, LONGEST_QUOTATION = 40 };

static const char *const symbols[] = {
    [0] = "the end of the query",   [TOKEN_NCNAME] = "a name",     [TOKEN_STRING] = "a string",
    [TOKEN_INTEGER] = "an integer", [TOKEN_DOLLAR] = "a variable", [TOKEN_LEFT_PAREN] = "`(`",
    [TOKEN_RIGHT_PAREN] = "`)`",    [TOKEN_RIGHT_BRACKET] = "`]`", [TOKEN_LEFT_BRACE] = "`{`",
    [TOKEN_RIGHT_BRACE] = "`}`",    [TOKEN_COMMA] = "`,`",         [TOKEN_SEMICOLON] = "`;`",
    [TOKEN_COLON] = "`:`",          [TOKEN_ASSIGN] = "`:=`",       [TOKEN_EQUALS] = "`=`",
    [TOKEN_STAR] = "`*`",
};

/* Tokens that may continue almost any expression, and so say nothing about what is missing. */
static bool is_operator(int token) {
    static const int operators[] = {
        TOKEN_OR,
        TOKEN_AND,
        TOKEN_EQUALS,
        TOKEN_VALUE_COMPARISON,
        TOKEN_NODE_COMPARISON,
        TOKEN_TO,
        TOKEN_STAR,
        TOKEN_DIVISION,
        TOKEN_UNION,
        TOKEN_INTERSECT,
        TOKEN_EXCEPT,
        TOKEN_INSTANCE,
        TOKEN_TREAT,
        TOKEN_CASTABLE,
        TOKEN_CAST,
        TOKEN_LEFT_PAREN,
    };
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (operators[i] == token)
            return true;
    }
    return false;
}

typedef struct Expected {
    const char *phrases[MOST_ALTERNATIVES];
    size_t count;
    Suggestion keyword;
} Expected;

static void expect(Expected *expected, const char *phrase) {
    if (expected->count < MOST_ALTERNATIVES)
        expected->phrases[expected->count++] = phrase;
}

static void expect_token(const Parser *parser, Expected *expected, int token) {
    if ((size_t)token < COUNT_OF(symbols) && symbols[token])
        expect(expected, symbols[token]);
    const char *word;
    for (size_t i = 0; (word = keyword_spelling(token, i)); i++) {
        expect(expected, arena_printf(parser->lexer.arena, "`%s`", word));
        suggestion_offer(&expected->keyword, bytes_of(word));
    }
}

static void list_expected(const Parser *parser, Expected *expected) {
    const bool after_operand = automaton_accepts(parser, TOKEN_OR);
    if (!after_operand && automaton_accepts(parser, TOKEN_DOT)) {
        expect(expected, automaton_accepts(parser, TOKEN_MINUS) ? "an expression" : "a step");
    } else if (!after_operand && automaton_accepts(parser, TOKEN_PLAIN_KIND)) {
        expect(expected, automaton_accepts(parser, TOKEN_ITEM) ? "a type" : "a name or a kind test");
    } else {
        for (int token = 1; token < automaton_token_count(); token++) {
            if (automaton_accepts(parser, token) && !(after_operand && is_operator(token)))
                expect_token(parser, expected, token);
        }
        if (after_operand)
            expect(expected, "an operator");
        if (automaton_accepts(parser, 0))
            expect_token(parser, expected, 0);
    }
}

static const char *describe_found(const Parser *parser, const Syntax *token) {
    if (token->token == 0 || token->token == TOKEN_STRING)
        return symbols[token->token];
    if (token->text.length > LONGEST_QUOTATION)
        return "this";
    return arena_printf(parser->lexer.arena, "`%.*s`", BYTES_ARG(token->text));
}

static void add_hint(const Parser *parser, const Syntax *token, Bytes similar_keyword) {
    Error *err = parser->lexer.err;
    const Bytes before = parser->previous->token == TOKEN_NCNAME ? parser->previous->text : BYTES("");
    const bool is_update = word_list_contains("insert delete replace rename copy", before) ||
                           word_list_contains("updating revalidation", token->text);
    if (is_update)
        error_hint(err, "XQuery Update is not supported");
    else if (word_list_contains("for let some every", before) && token->token == TOKEN_DOLLAR)
        error_hint(err, "as an operand, a `%.*s` expression needs parentheses around it", BYTES_ARG(before));
    else if (word_list_contains("for let some every", before))
        error_hint(err, "a variable's name starts with `$`");
    else if (token->token == TOKEN_DOUBLE_COLON && before.length)
        error_hint(err, "there is no axis `%.*s`", BYTES_ARG(before));
    else if (bytes_is(before, "not"))
        error_hint(err, "`not` is a function: write not(...)");
    else if (automaton_accepts(parser, TOKEN_COLLATION) && automaton_accepts(parser, TOKEN_ASSIGN) &&
             token->token == TOKEN_SLASH)
        error_hint(err, "a key needs a name: write `group by $key := EXPRESSION`");
    else if (token->token == TOKEN_EQUALS && automaton_accepts(parser, TOKEN_ASSIGN))
        error_hint(err, "a variable is bound with `:=`");
    else if (token->token == TOKEN_NCNAME && similar_keyword.length)
        error_hint(err, "did you mean `%.*s`?", BYTES_ARG(similar_keyword));
    else if (automaton_accepts(parser, TOKEN_ELSE))
        error_hint(err, "every `if` has an `else`; write `else ()` for nothing");
}

void report_unexpected(Parser *parser, const Syntax *token) {
    Expected expected = {.keyword.typed = token->text};
    list_expected(parser, &expected);
    Buffer list = {0};
    for (size_t i = 0; i < expected.count; i++)
        buffer_printf(&list, "%s%s",
                      i == 0                   ? ""
                      : i + 1 < expected.count ? ", "
                                               : " or ",
                      expected.phrases[i]);

    /* The end of the text is shown where the query stops, not after its trailing lines. */
    const uint32_t stop = parser->previous->span.end;
    const Span span = token->token ? token->span : (Span){parser->lexer.source, stop, stop};
    fail(parser->lexer.err, "XPST0003", span, "expected %.*s, found %s", BYTES_ARG(buffer_bytes(&list)),
         describe_found(parser, token));
    buffer_free(&list);
    add_hint(parser, token, expected.keyword.best);
}

Syntax *checked_function_name(Parser *parser, Syntax *name) {
    static const char reserved[] = "array attribute comment document-node element empty-sequence function if "
                                   "item map namespace-node node processing-instruction schema-attribute "
                                   "schema-element switch text typeswitch";
    if (parser->failed || !word_list_contains(reserved, name->text))
        return name;
    parser->failed = true;
    fail(parser->lexer.err, "XPST0003", name->span, "`%.*s` cannot be the name of a function",
         BYTES_ARG(name->text));
    if (word_list_contains("if switch typeswitch", name->text))
        error_hint(parser->lexer.err, "as an operand or a step, this expression needs parentheses around it");
    return name;
}

static bool is_definition(const Syntax *declaration) {
    return declaration->kind == SYNTAX_GLOBAL || declaration->kind == SYNTAX_FUNCTION ||
           declaration->kind == SYNTAX_OPTION || declaration->kind == SYNTAX_CONTEXT_ITEM_DECLARATION;
}

Syntax *checked_declaration(Parser *parser, const Syntax *earlier, Syntax *declaration) {
    if (!parser->failed && earlier->count && is_definition(earlier->children[earlier->count - 1]) &&
        !is_definition(declaration)) {
        parser->failed = true;
        fail(parser->lexer.err, "XPST0003", declaration->span,
             "imports, namespaces and settings must come before variables, functions and options");
    }
    return declaration;
}
