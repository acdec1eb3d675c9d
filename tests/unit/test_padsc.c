#include "padsc/check/base_types.h"
#include "padsc/padsc.h"
#include "tests/unit/unit.h"

static const char *argument_for(char parameter) {
    return parameter == 'c'   ? "','"
           : parameter == 'n' ? "1"
           : parameter == 'r' ? "\"/a/\""
           : parameter == 'R' ? "P_find_regex(pads, \"/a/\")"
           : parameter == 'f' ? "\"%Y\""
                              : "P_cstr2timezone(\"UTC\")";
}

/* The C compiler judges the table against the runtime's headers. */
static void every_base_type_has_a_reader_of_its_rep_and_parameters(void) {
    Arena arena = {0};
    Buffer text = {0};
    const BaseTypes types = base_types_list(&arena);
    buffer_append_text(&text, "Pinclude(: #pragma GCC diagnostic error \"-Wincompatible-pointer-types\" :)\n"
                              "Pinclude(: #pragma GCC diagnostic error \"-Wint-conversion\" :)\n"
                              "void read_all(P_t *pads) {\n");
    for (const BaseType *type = types.items; type < types.items + types.count; type++) {
        buffer_printf(&text, "_Static_assert(sizeof(%s) == %u, \"\"); %s_read(pads, 0, 0, (%s *)0", type->rep,
                      type->rep_size, type->name, type->rep);
        for (const char *parameter = type->parameters; *parameter; parameter++)
            buffer_printf(&text, ", %s", argument_for(*parameter));
        buffer_append_text(&text, ");\n");
    }
    buffer_append_text(&text, "}\n");
    CU_ASSERT_EQUAL(padsc_check(&(PadscInput){"test", "all.p", buffer_finish(&text, &arena)}), EXIT_DONE);
    arena_free(&arena);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(every_base_type_has_a_reader_of_its_rep_and_parameters),
    CU_TEST_INFO_NULL,
};
