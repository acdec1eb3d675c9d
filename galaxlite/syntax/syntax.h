/* syntax.h: a query as it was written, before any name is resolved.
 *
 * Tokens are the leaves of the tree. The tree and its text live in the arena given to syntax_parse.
 */
#ifndef GALAXLITE_SYNTAX_SYNTAX_H
#define GALAXLITE_SYNTAX_SYNTAX_H

#include "base/arena.h"
#include "base/error.h"
#include "galaxlite/syntax/grammar.h"
#include "galaxlite/xdm/qname.h"

/* Each comment lists the children. One in brackets is NULL when it was left out; a plural is a SYNTAX_LIST;
 * a word in capitals is a token. */
typedef enum SyntaxKind {
    SYNTAX_TOKEN,
    SYNTAX_LIST,

    SYNTAX_MODULE,                   /* [version], [namespace], declarations, [body] */
    SYNTAX_VERSION,                  /* [STRING], [STRING of the encoding] */
    SYNTAX_NAMESPACE_BINDING,        /* NCNAME, STRING */
    SYNTAX_DEFAULT_NAMESPACE,        /* ELEMENT or FUNCTION, STRING */
    SYNTAX_SETTER,                   /* the keyword that names the setting, value, [second value] */
    SYNTAX_DECIMAL_FORMAT,           /* [name], pairs of DECIMAL_PROPERTY and STRING */
    SYNTAX_SCHEMA_IMPORT,            /* [NCNAME or DEFAULT], STRING, locations */
    SYNTAX_MODULE_IMPORT,            /* [NCNAME], STRING, locations */
    SYNTAX_GLOBAL,                   /* annotations, variable, [EXTERNAL], [value] */
    SYNTAX_CONTEXT_ITEM_DECLARATION, /* [item type], [EXTERNAL], [value] */
    SYNTAX_FUNCTION,                 /* annotations, [name], variables, [type], [body] */
    SYNTAX_OPTION,                   /* name, STRING */
    SYNTAX_VARIABLE,                 /* name, [type] */
    SYNTAX_PAIR,                     /* first, second */

    SYNTAX_SEQUENCE,   /* item... */
    SYNTAX_ENCLOSED,   /* [expression], in parentheses or braces */
    SYNTAX_OR,         /* operand... */
    SYNTAX_AND,        /* operand... */
    SYNTAX_CONCAT,     /* operand... */
    SYNTAX_BINARY,     /* left, OPERATOR, right */
    SYNTAX_UNARY,      /* PLUS or MINUS, operand */
    SYNTAX_TYPE_CHECK, /* operand, INSTANCE or TREAT, type */
    SYNTAX_CAST,       /* operand, CAST or CASTABLE, name, [QUESTION] */
    SYNTAX_IF,         /* condition, then, else */
    SYNTAX_SWITCH,     /* operand, pairs of values and result, default */
    SYNTAX_TYPESWITCH, /* operand, type cases */
    SYNTAX_TYPE_CASE,  /* [variable], [types], result */
    SYNTAX_TRY,        /* body, pairs of name tests and handler */
    SYNTAX_QUANTIFIED, /* QUANTIFIER, pairs of variable and input, condition */
    SYNTAX_VALIDATE,
    SYNTAX_EXTENSION, /* PRAGMAs, enclosed */
    SYNTAX_ROOT,
    SYNTAX_PATH,      /* left, SLASH or DOUBLE_SLASH or BANG, right */
    SYNTAX_STEP,      /* [AXIS], name test or kind test, predicates */
    SYNTAX_FILTER,    /* input, predicate */
    SYNTAX_LOOKUP,    /* [input], key */
    SYNTAX_REFERENCE, /* name */
    SYNTAX_CONTEXT_ITEM,
    SYNTAX_CALL,               /* name, arguments; a placeholder is a QUESTION */
    SYNTAX_DYNAMIC_CALL,       /* function, arguments */
    SYNTAX_NAMED_FUNCTION,     /* name, INTEGER */
    SYNTAX_MAP,                /* key, value, key, value... */
    SYNTAX_SQUARE_ARRAY,       /* member... */
    SYNTAX_CURLY_ARRAY,        /* enclosed */
    SYNTAX_STRING_CONSTRUCTOR, /* CHARACTERS and enclosed expressions */

    SYNTAX_FLWOR,       /* clauses, result. A `for` or `let` is a list of its bindings. */
    SYNTAX_FOR,         /* variable, [ALLOWING], [position], input */
    SYNTAX_LET,         /* variable, value */
    SYNTAX_WINDOW,      /* WINDOW_KIND, variable, input, start, [ONLY], [end] */
    SYNTAX_WINDOW_EDGE, /* [item], [position], [previous], [next], condition */
    SYNTAX_WHERE,       /* condition */
    SYNTAX_COUNT,       /* variable */
    SYNTAX_GROUP_BY,    /* key... */
    SYNTAX_GROUP_KEY,   /* variable, [value], [STRING of the collation] */
    SYNTAX_ORDER_BY,    /* key... */
    SYNTAX_ORDER_KEY,   /* value, [DIRECTION], [EMPTY_PLACE], [STRING of the collation] */

    SYNTAX_DIRECT_ELEMENT, /* TAG_OPEN, pairs of ATTRIBUTE_OPEN and parts, [contents], [END_TAG] */
    SYNTAX_COMPUTED_NODE,  /* the keyword of its kind, [name or enclosed], enclosed */

    SYNTAX_SEQUENCE_TYPE, /* [item type], [occurrence indicator]; with neither, empty-sequence() */
    SYNTAX_KIND_TEST,     /* the keyword of its kind, [name or kind test], [type name] */
    SYNTAX_ANY_ITEM,
    SYNTAX_FUNCTION_TEST, /* annotations, [types], [type] */
    SYNTAX_MAP_TEST,      /* [name], [type] */
    SYNTAX_ARRAY_TEST,    /* [type] */
} SyntaxKind;

typedef struct Syntax Syntax;
struct Syntax {
    SyntaxKind kind;
    Span span;
    Syntax **children;
    uint32_t count, depth;

    /* Of a token. */
    int token;     /* A TOKEN_ code of the grammar; 0 for the end of the text. */
    int32_t value; /* Which member of its class it is: an Axis, a Comparison, a NodeKind and so on. */
    Bytes text;    /* Of a literal or of characters, with escapes undone; otherwise as written. */
    QName name;    /* The parts of a name or wildcard that were written. */
    bool has_uri;  /* It was written with Q{...}. */
};

typedef enum SyntaxGoal {
    GOAL_MODULE,
    GOAL_EXPRESSION,
    GOAL_SIGNATURE, /* "(xs:string, item()*) as xs:boolean", which gives a SYNTAX_FUNCTION_TEST. */
} SyntaxGoal;

/* NULL on failure. No tree is deep enough to exhaust the stack that queries are compiled on. */
Syntax *syntax_parse(const SourceText *source, SyntaxGoal goal, Arena *arena, Error *err);

bool word_list_contains(const char *words, Bytes word); /* The words are separated by blanks. */

static inline bool syntax_is_token(const Syntax *syntax, int token) {
    return syntax && syntax->kind == SYNTAX_TOKEN && syntax->token == token;
}

#endif
