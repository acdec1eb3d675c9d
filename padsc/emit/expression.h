/* expression.h: a description's C expressions, tests and literals as they stand in generated code.
 *
 * Every product calls the value it works on P_rep and its pd P_pd. An array's current element is P_elt,
 * and P_count is the number of elements before the one whose arguments are evaluated.
 */
#ifndef PADSC_EMIT_EXPRESSION_H
#define PADSC_EMIT_EXPRESSION_H

#include "padsc/emit/emitter.h"

const char *expression_text(Arena *arena, const CExpr *expr);
const char *arguments_text(Arena *arena, const TypeUse *use); /* A comma precedes each. */
const char *call_prefix(Arena *arena, const Call *call);      /* "function(a, b, " */
const char *arm_label(Arena *arena, const Member *arm);       /* "case 1:" */

/* One condition for all the parts, none of which is a Pforall. */
const char *test_condition(Arena *arena, Test test);
const char *test_condition_before(Arena *arena, Test test, const char *next_byte); /* The C for `next`. */

/* Statements that run `failure` once if the part of an array's Pwhere does not hold. */
const char *array_part_check(Arena *arena, const TestPart *part, const char *failure);

const char *literal_value(Arena *arena, const Literal *literal); /* A Pliteral. */

/* Sets of MentionKind. */
typedef uint32_t Mentions;
#define MENTIONS(kind) (UINT32_C(1) << (kind))

Mentions expression_mentions(const CExpr *expr); /* Of NULL, none. */
Mentions arguments_mentions(const TypeUse *use);
Mentions test_mentions(Test test);

bool array_names_elements(const Type *array); /* So it must hold them. */
bool test_names(Test test, const Member *member);
bool reading_names(const Member *reader, const Member *member); /* In its arguments, value or literal. */

#endif
