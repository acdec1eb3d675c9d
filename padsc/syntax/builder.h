/* builder.h: the grammar's actions, which fill in one declaration, and the parser that Lemon makes. */
#ifndef PADSC_SYNTAX_BUILDER_H
#define PADSC_SYNTAX_BUILDER_H

#include "padsc/syntax/parse.h"

typedef struct Expressions {
    const CExpr **items;
    size_t count;
} Expressions;

typedef struct Builder {
    Arena *arena;
    Mistakes *mistakes;
    Declaration declaration;
    Type *type; /* NULL once the declaration turns out to be no type. */

    Member member; /* The one being read, which starts at `member_start`. */
    const Token *member_start;
    const Token *option_mark; /* Its Popt. */
    const char *some_name;
    Test some, none;
    TypeUse filler; /* Of its Pelse. */
    bool is_too_deep;
} Builder;

Tokens tokens_through(const Token *first, const Token *last);
CExpr *build_expression(Builder *builder, Tokens tokens);
Expressions build_argument(Builder *builder, Expressions earlier, Tokens tokens);
Literal *build_literal(Builder *builder, Tokens tokens, bool is_regex);
TypeUse build_use(Builder *builder, Tokens words, Expressions arguments);
Call build_call(Builder *builder, Tokens function, Expressions arguments);
TestPart build_part(Builder *builder, PartKind kind, Tokens tokens);
TestPart build_forall(Builder *builder, const Token *index, Tokens low, Tokens high, Tokens body);
Test build_test(Builder *builder, Test earlier, TestPart part);

void build_name(Builder *builder, const Token *name);
void build_formal(Builder *builder, Tokens tokens);
void build_constraint(Builder *builder, const Token *value_name, Test test);
void build_option(Builder *builder, TypeUse use);
void build_some(Builder *builder, const Token *name, Test test);
void build_item(Builder *builder, const Token *name, Tokens spelling, Tokens value);
void build_prefix(Builder *builder, Tokens strings);
void build_charclass(Builder *builder, const Token *name, Tokens predicate);

void build_size(Builder *builder, const CExpr *minimum, const CExpr *maximum);
void build_delimiter(Builder *builder, const Token *keyword, const Literal *literal); /* NULL for Pnosep. */
void build_stop(Builder *builder, const Token *keyword, Test test);

void build_field(Builder *builder, TypeUse use, const Token *name);
void build_computed(Builder *builder, Tokens words, Expressions arguments, const Token *name, Tokens value);
void build_literal_member(Builder *builder, const Token *tag, const Literal *literal);
void build_cases(Builder *builder, const Token *colon);
void build_member_end(Builder *builder, const Token *semicolon);
void build_member_start(Builder *builder, const Token *first);

void *description_parserAlloc(void *(*allocate)(size_t), Builder *builder);
void description_parser(void *parser, int terminal,
                        const Token *token); /* Terminal 0 ends the declaration. */
void description_parserFree(void *parser, void (*release)(void *));
bool description_parser_accepts(const void *parser, int terminal);

/* Forgets what was read last until the terminal is acceptable; false if it never is. */
bool description_parser_back_up(void *parser, int terminal);

#endif
