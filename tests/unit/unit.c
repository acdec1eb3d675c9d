#include "tests/unit/unit.h"

#include <CUnit/Basic.h>
#include <stdio.h>

void unit_assert_text(Bytes actual, const char *expected, const char *file, uint32_t line) {
    char message[1024];
    snprintf(message, sizeof message, "wanted \"%s\", got \"%.*s\"", expected, BYTES_ARG(actual));
    CU_assertImplementation(bytes_is(actual, expected), line, message, file, "", CU_FALSE);
}

int main(void) {
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    CU_pSuite suite = CU_add_suite("unit", NULL, NULL);
    for (const CU_TestInfo *test = unit_tests; test->pName; test++)
        CU_add_test(suite, test->pName, test->pTestFunc);
    CU_run_all_tests();
    CU_basic_show_failures(CU_get_failure_list());
    const uint32_t failed = CU_get_number_of_tests_failed();
    printf("\n%u passed, %u failed\n", CU_get_number_of_tests_run() - failed, failed);
    CU_cleanup_registry();
    return failed != 0;
}
