/* parser.h: what the grammar, the lexer and the loop between them share. */
#ifndef GALAXLITE_SYNTAX_PARSER_H
#define GALAXLITE_SYNTAX_PARSER_H

#include "galaxlite/syntax/lexer.h"

typedef struct Parser {
    Lexer lexer;
    void *automaton;
    const Syntax *previous; /* The last token taken in, with which any rule being reduced ends. */
    Syntax *result;
    bool failed;
} Parser;

/* grammar.y */
void automaton_open(Parser *parser);
void automaton_feed(Parser *parser, Syntax *token);
void automaton_close(Parser *parser);
bool automaton_accepts(const Parser *parser, int token); /* Whether the token could come next. */
int automaton_token_count(void);

/* keywords.c */
void keyword_recognize(const Parser *parser, Syntax *name); /* Makes an NCNAME the keyword it is here. */
const char *keyword_spelling(int token, size_t index);      /* NULL after the token's last. */

/* mistakes.c */
void report_unexpected(Parser *parser, const Syntax *token);
Syntax *checked_function_name(Parser *parser, Syntax *name);
Syntax *checked_declaration(Parser *parser, const Syntax *earlier, Syntax *declaration);

/* tree.c. A node starts where `first` does, or is empty if that is NULL. */
Syntax *tree_node(Parser *parser, SyntaxKind kind, const Syntax *first, Syntax *const *children,
                  size_t count);
Syntax *tree_add(Parser *parser, Syntax *node, Syntax *child);
Syntax *tree_chain(Parser *parser, SyntaxKind kind, Syntax *left, Syntax *right); /* Keeps `a, b, c` flat. */
Syntax *tree_relabel(Parser *parser, SyntaxKind kind, const Syntax *first, Syntax *list);
Syntax *tree_arrow_call(Parser *parser, SyntaxKind kind, Syntax *input, Syntax *function, Syntax *arguments);
Syntax *tree_parent_step(Parser *parser, Syntax *dots, Syntax *predicates);

#endif
