/* unit.h: what a CUnit test file provides. unit.c supplies `main`. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include "base/bytes.h"

#include <CUnit/CUnit.h>

#define UNIT_TEST(function) \
    { #function, function }

extern const CU_TestInfo unit_tests[]; /* Ends with CU_TEST_INFO_NULL. */

/* Like CU_ASSERT_STRING_EQUAL, but a failure shows both texts. */
#define ASSERT_TEXT(actual, expected) unit_assert_text((actual), (expected), __FILE__, __LINE__)
void unit_assert_text(Bytes actual, const char *expected, const char *file, uint32_t line);

#endif
