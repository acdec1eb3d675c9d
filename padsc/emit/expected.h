/* expected.h: the words with which a careful reader says what it expected. */
#ifndef PADSC_EMIT_EXPECTED_H
#define PADSC_EMIT_EXPECTED_H

#include "padsc/model.h"

/* C strings that complete "expected ...". */
const char *test_expected(Arena *arena, Test test);
const char *literal_expected(Arena *arena, const Literal *literal);
const char *choices_expected(Arena *arena, const Type *type); /* Of a union or an enum. */

/* Statements for after a read into `pd`. They cite the regex or the time format of a base type. */
const char *rewording(Arena *arena, const TypeUse *use, const char *pd);

#endif
