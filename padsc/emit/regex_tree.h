/* regex_tree.h: a constant regex as a tree, and what can be told from it. */
#ifndef PADSC_EMIT_REGEX_TREE_H
#define PADSC_EMIT_REGEX_TREE_H

#include "pads/regex_syntax.h"
#include "padsc/emit/emitter.h"

typedef enum RegexKind {
    REGEX_BYTE, /* One of `set`. */
    REGEX_SEQUENCE,
    REGEX_CHOICE,
    REGEX_REPEAT, /* Its one part, from `least` to `most` times. */
    REGEX_END,
    REGEX_LOOKAHEAD
} RegexKind;

typedef struct RegexNode RegexNode;

struct RegexNode {
    RegexKind kind;
    ByteSet set;
    const RegexNode **parts;
    size_t count;
    size_t least, most; /* SIZE_MAX is no bound. */
    bool is_negated;    /* Of a lookahead. */
};

/* The result is a REGEX_CHOICE of REGEX_SEQUENCEs. It is NULL for a regex that only the runtime can
 * match: it is not constant, or has `^`, the flag `?` or a class of the description's own. */
const RegexNode *regex_tree(const Emitter *emitter, const CExpr *expr);

bool regex_may_be_empty(const RegexNode *node);   /* Before the end of the record. */
bool regex_always_matches(const RegexNode *node); /* If only the empty string. */
bool regex_looks_ahead(const RegexNode *node);
ByteSet regex_first_bytes(const RegexNode *node); /* Of the matches that are not empty. */

enum { NO_GUARD = -1 };

/* Whether a match may hold `byte` before it holds `guard`. */
bool regex_may_hold(const RegexNode *node, uint8_t byte, int guard);

ByteSet set_complement(ByteSet set);
bool sets_overlap(ByteSet a, ByteSet b);
size_t set_size(ByteSet set);
int set_only_byte(ByteSet set); /* -1 unless it has exactly one. */

#endif
