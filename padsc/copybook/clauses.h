/* clauses.h: reads what follows the level number and the name of an entry. */
#ifndef PADSC_COPYBOOK_CLAUSES_H
#define PADSC_COPYBOOK_CLAUSES_H

#include "padsc/copybook/model.h"

typedef struct Parser {
    Copybook *copybook;
    const Word *at;
    Table constants; /* The word that each name of level 78 stands for, by its name in capitals. */
    Error *err;
} Parser;

static inline bool parser_is_at_period(const Parser *parser) { return parser->at->kind <= WORD_PERIOD; }

/* Passes the next word if it is one of the choices. */
bool parser_accept(Parser *parser, const char *choices);

/* Fails with "expected WANTED, found ...". */
bool parser_refuse(const Parser *parser, const char *wanted);

/* Whether the entry has no name, because the next word starts a clause. */
bool clauses_start_here(const Parser *parser);

/* Each stops at the entry's period. */
bool clauses_read(Parser *parser, Item *item);
bool clauses_read_condition(Parser *parser);

#endif
