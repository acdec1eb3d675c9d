/* Telling keywords from names. A word is a keyword where the grammar can take that keyword; where it could
 * take a name too, what follows decides. */
#include "galaxlite/syntax/parser.h"

#include "galaxlite/core/program.h"

typedef struct Keyword {
    const char *word;
    int token;
    int32_t value;
    /* Where a name could stand instead, the word is this keyword only before one of these blank-separated
     * tokens. NAME{ stands for any name and then a brace. */
    const char *before;
} Keyword;

#define PROLOG_WORDS \
    "% base-uri boundary-space construction context copy-namespaces decimal-format default function " \
    "namespace option ordering variable updating revalidation"

/* Where a word has several entries, the first that fits is taken. */
static const Keyword keywords[] = {
    {"child", TOKEN_AXIS, AXIS_CHILD, "::"},
    {"attribute", TOKEN_AXIS, AXIS_ATTRIBUTE, "::"},
    {"self", TOKEN_AXIS, AXIS_SELF, "::"},
    {"descendant", TOKEN_AXIS, AXIS_DESCENDANT, "::"},
    {"descendant-or-self", TOKEN_AXIS, AXIS_DESCENDANT_OR_SELF, "::"},
    {"following-sibling", TOKEN_AXIS, AXIS_FOLLOWING_SIBLING, "::"},
    {"following", TOKEN_AXIS, AXIS_FOLLOWING, "::"},
    {"parent", TOKEN_AXIS, AXIS_PARENT, "::"},
    {"ancestor", TOKEN_AXIS, AXIS_ANCESTOR, "::"},
    {"ancestor-or-self", TOKEN_AXIS, AXIS_ANCESTOR_OR_SELF, "::"},
    {"preceding-sibling", TOKEN_AXIS, AXIS_PRECEDING_SIBLING, "::"},
    {"preceding", TOKEN_AXIS, AXIS_PRECEDING, "::"},

    {"node", TOKEN_PLAIN_KIND, NODE_ANY, "("},
    {"text", TOKEN_PLAIN_KIND, NODE_TEXT, "("},
    {"comment", TOKEN_PLAIN_KIND, NODE_COMMENT, "("},
    {"namespace-node", TOKEN_PLAIN_KIND, NODE_NAMESPACE, "("},
    {"document-node", TOKEN_DOCUMENT_NODE, NODE_DOCUMENT, "("},
    {"schema-element", TOKEN_SCHEMA_ELEMENT, NODE_ELEMENT, "("},
    {"schema-attribute", TOKEN_SCHEMA_ATTRIBUTE, NODE_ATTRIBUTE, "("},
    {"element", TOKEN_ELEMENT, NODE_ELEMENT, "( { NAME{"},
    {"attribute", TOKEN_ATTRIBUTE, NODE_ATTRIBUTE, "( { NAME{"},
    {"processing-instruction", TOKEN_PROCESSING_INSTRUCTION, NODE_PROCESSING_INSTRUCTION, "( { NAME{"},
    {"namespace", TOKEN_NAMESPACE, NODE_NAMESPACE, "{ NAME{"},
    {"document", TOKEN_DOCUMENT, NODE_DOCUMENT, "{"},
    {"text", TOKEN_TEXT, NODE_TEXT, "{"},
    {"comment", TOKEN_COMMENT, NODE_COMMENT, "{"},
    {"item", TOKEN_ITEM, 0, "("},
    {"empty-sequence", TOKEN_EMPTY_SEQUENCE, 0, "("},
    {"function", TOKEN_FUNCTION, 0, "("},
    {"map", TOKEN_MAP, 0, "( {"},
    {"array", TOKEN_ARRAY, 0, "( {"},

    {"for", TOKEN_FOR, 0, "$ tumbling sliding"},
    {"let", TOKEN_LET, 0, "$"},
    {"some", TOKEN_QUANTIFIER, EXPR_SOME, "$"},
    {"every", TOKEN_QUANTIFIER, EXPR_EVERY, "$"},
    {"if", TOKEN_IF, 0, "("},
    {"switch", TOKEN_SWITCH, 0, "("},
    {"typeswitch", TOKEN_TYPESWITCH, 0, "("},
    {"try", TOKEN_TRY, 0, "{"},
    {"ordered", TOKEN_ORDERING_MODE, 0, "{"},
    {"unordered", TOKEN_ORDERING_MODE, 0, "{"},
    {"validate", TOKEN_VALIDATE, 0, "{ lax strict type"},
    {"xquery", TOKEN_XQUERY, 0, "version encoding"},
    {"module", TOKEN_MODULE, 0, "namespace"},
    {"import", TOKEN_IMPORT, 0, "module schema"},
    {"declare", TOKEN_DECLARE, 0, PROLOG_WORDS},

    {"or", TOKEN_OR},
    {"and", TOKEN_AND},
    {"eq", TOKEN_VALUE_COMPARISON, COMPARE_EQ},
    {"ne", TOKEN_VALUE_COMPARISON, COMPARE_NE},
    {"lt", TOKEN_VALUE_COMPARISON, COMPARE_LT},
    {"le", TOKEN_VALUE_COMPARISON, COMPARE_LE},
    {"gt", TOKEN_VALUE_COMPARISON, COMPARE_GT},
    {"ge", TOKEN_VALUE_COMPARISON, COMPARE_GE},
    {"is", TOKEN_NODE_COMPARISON, COMPARE_EQ},
    {"to", TOKEN_TO},
    {"div", TOKEN_DIVISION, ARITHMETIC_DIVIDE},
    {"idiv", TOKEN_DIVISION, ARITHMETIC_INTEGER_DIVIDE},
    {"mod", TOKEN_DIVISION, ARITHMETIC_MODULO},
    {"union", TOKEN_UNION},
    {"intersect", TOKEN_INTERSECT},
    {"except", TOKEN_EXCEPT},
    {"instance", TOKEN_INSTANCE, EXPR_INSTANCE_OF},
    {"of", TOKEN_OF},
    {"treat", TOKEN_TREAT, EXPR_TREAT},
    {"castable", TOKEN_CASTABLE, EXPR_CASTABLE},
    {"cast", TOKEN_CAST, EXPR_CAST},
    {"as", TOKEN_AS},

    {"return", TOKEN_RETURN},
    {"in", TOKEN_IN},
    {"at", TOKEN_AT},
    {"allowing", TOKEN_ALLOWING},
    {"empty", TOKEN_EMPTY},
    {"where", TOKEN_WHERE},
    {"count", TOKEN_COUNT},
    {"group", TOKEN_GROUP},
    {"order", TOKEN_ORDER},
    {"stable", TOKEN_STABLE},
    {"by", TOKEN_BY},
    {"ascending", TOKEN_DIRECTION, false},
    {"descending", TOKEN_DIRECTION, true},
    {"least", TOKEN_EMPTY_PLACE, false},
    {"greatest", TOKEN_EMPTY_PLACE, true},
    {"collation", TOKEN_COLLATION},
    {"tumbling", TOKEN_WINDOW_KIND, false},
    {"sliding", TOKEN_WINDOW_KIND, true},
    {"window", TOKEN_WINDOW},
    {"start", TOKEN_START},
    {"end", TOKEN_END},
    {"only", TOKEN_ONLY},
    {"previous", TOKEN_PREVIOUS},
    {"next", TOKEN_NEXT},
    {"when", TOKEN_WHEN},
    {"satisfies", TOKEN_SATISFIES},
    {"then", TOKEN_THEN},
    {"else", TOKEN_ELSE},
    {"case", TOKEN_CASE},
    {"default", TOKEN_DEFAULT},
    {"catch", TOKEN_CATCH},
    {"lax", TOKEN_VALIDATION_MODE},
    {"strict", TOKEN_VALIDATION_MODE},
    {"type", TOKEN_TYPE},

    {"version", TOKEN_VERSION},
    {"encoding", TOKEN_ENCODING},
    {"schema", TOKEN_SCHEMA},
    {"variable", TOKEN_VARIABLE},
    {"external", TOKEN_EXTERNAL},
    {"context", TOKEN_CONTEXT},
    {"option", TOKEN_OPTION},
    {"base-uri", TOKEN_BASE_URI},
    {"boundary-space", TOKEN_BOUNDARY_SPACE},
    {"construction", TOKEN_CONSTRUCTION},
    {"ordering", TOKEN_ORDERING},
    {"copy-namespaces", TOKEN_COPY_NAMESPACES},
    {"preserve", TOKEN_PRESERVE, true},
    {"strip", TOKEN_STRIP, false},
    {"no-preserve", TOKEN_NO_PRESERVE, false},
    {"inherit", TOKEN_INHERIT_MODE, true},
    {"no-inherit", TOKEN_INHERIT_MODE, false},
    {"decimal-format", TOKEN_DECIMAL_FORMAT},
    {"decimal-separator", TOKEN_DECIMAL_PROPERTY, DECIMAL_SEPARATOR},
    {"grouping-separator", TOKEN_DECIMAL_PROPERTY, DECIMAL_GROUPING_SEPARATOR},
    {"exponent-separator", TOKEN_DECIMAL_PROPERTY, DECIMAL_EXPONENT_SEPARATOR},
    {"infinity", TOKEN_DECIMAL_PROPERTY, DECIMAL_INFINITY},
    {"minus-sign", TOKEN_DECIMAL_PROPERTY, DECIMAL_MINUS_SIGN},
    {"NaN", TOKEN_DECIMAL_PROPERTY, DECIMAL_NAN},
    {"percent", TOKEN_DECIMAL_PROPERTY, DECIMAL_PERCENT},
    {"per-mille", TOKEN_DECIMAL_PROPERTY, DECIMAL_PER_MILLE},
    {"zero-digit", TOKEN_DECIMAL_PROPERTY, DECIMAL_ZERO_DIGIT},
    {"digit", TOKEN_DECIMAL_PROPERTY, DECIMAL_DIGIT},
    {"pattern-separator", TOKEN_DECIMAL_PROPERTY, DECIMAL_PATTERN_SEPARATOR},
};

static bool comes_before(const Lexer *lexer, const char *followers) {
    Error ignored;
    Lexer ahead = *lexer;
    ahead.err = &ignored;
    Syntax next;
    if (!lexer_next(&ahead, &next) || next.token == TOKEN_STRING)
        return false;
    if (word_list_contains(followers, next.text))
        return true;
    return (next.token == TOKEN_NCNAME || next.token == TOKEN_QNAME) &&
           word_list_contains(followers, BYTES("NAME{")) && lexer_next(&ahead, &next) &&
           next.token == TOKEN_LEFT_BRACE;
}

bool word_list_contains(const char *words, Bytes word) {
    while (*words) {
        const size_t length = strcspn(words, " ");
        if (bytes_equal((Bytes){words, length}, word))
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

void keyword_recognize(const Parser *parser, Syntax *name) {
    for (const Keyword *keyword = keywords; keyword < keywords + COUNT_OF(keywords); keyword++) {
        if (keyword->word[0] != name->text.data[0] || !bytes_is(name->text, keyword->word) ||
            !automaton_accepts(parser, keyword->token))
            continue;
        if (!automaton_accepts(parser, TOKEN_NCNAME) ||
            (keyword->before && comes_before(&parser->lexer, keyword->before))) {
            name->token = keyword->token;
            name->value = keyword->value;
            return;
        }
    }
}

const char *keyword_spelling(int token, size_t index) {
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (keywords[i].token == token && index-- == 0)
            return keywords[i].word;
    }
    return NULL;
}
