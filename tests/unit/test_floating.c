#include "tests/unit/unit.h"

#include "base/floating.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void numbers_are_spelled_as_in_xquery(void) {
    static const struct {
        double value;
        const char *as_double, *as_float;
    } rows[] = {
        {0.0, "0", "0"},
        {-0.0, "-0", "-0"},
        {0.1 + 0.2, "0.30000000000000004", "0.3"},
        {999999, "999999", "999999"},
        {1e6, "1.0E6", "1.0E6"},
        {1e-6, "0.000001", "0.000001"},
        {-1.5e-7, "-1.5E-7", "-1.5E-7"},
        {1e23, "1.0E23", "1.0E23"},
        {0x1p-44, "5.684341886080802E-14", "5.684342E-14"},
        {DBL_MAX, "1.7976931348623157E308", "INF"},
        {-INFINITY, "-INF", "-INF"},
        {-NAN, "NaN", "NaN"},
    };
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        text.length = 0;
        double_append(&text, rows[i].value);
        ASSERT_TEXT(buffer_bytes(&text), rows[i].as_double);
        text.length = 0;
        float_append(&text, (float)rows[i].value);
        ASSERT_TEXT(buffer_bytes(&text), rows[i].as_float);
    }
    buffer_free(&text);
}

static bool is_shortest_spelling(double value) {
    Buffer text = {0};
    double back = 0;
    double_append(&text, value);
    const bool reads_back = double_parse(buffer_bytes(&text), &back) && back == value;
    buffer_free(&text);
    const int32_t digits = integer_digit_count(double_shortest(value).digits);
    char shorter[64];
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    return reads_back && (digits == 1 || strtod(shorter, NULL) != value);
}

static void every_magnitude_reads_back_from_the_fewest_digits(void) {
    uint32_t wrong = 0;
    uint64_t bits = 1;
    for (int exponent = -1074; exponent < 1024; exponent++) {
        wrong += !is_shortest_spelling(ldexp(1, exponent));
        for (int i = abs(exponent) < 70 ? 200 : 1; i > 0; i--) {
            bits = bits * UINT64_C(6364136223846793005) + 1;
            wrong += !is_shortest_spelling(ldexp(1 + (double)(bits >> 12) * 0x1p-52, exponent));
        }
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

static void parsing_agrees_with_the_c_library(void) {
    static const char *const texts[] = {"1.",
                                        ".5",
                                        "+1E+2",
                                        "9007199254740993",
                                        "9007199254740993.00000000000000000001",
                                        "1.00000005960464477539062500001",
                                        "2.2250738585072011e-308",
                                        "1e400",
                                        "1e-99999999999999999999",
                                        "-INF"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        double wide;
        float narrow;
        CU_ASSERT(double_parse(bytes_of(texts[i]), &wide) && wide == strtod(texts[i], NULL));
        CU_ASSERT(float_parse(bytes_of(texts[i]), &narrow) && narrow == strtof(texts[i], NULL));
    }
}

static void other_spellings_are_refused(void) {
    static const char *const texts[] = {"",    ".",    "e5",  "1e",   "1e+", "1e1.0",
                                        "1,5", "0x10", "inf", "-NaN", "1 "};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        CU_ASSERT_FALSE(double_parse(bytes_of(texts[i]), &(double){0}));
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(numbers_are_spelled_as_in_xquery),
    UNIT_TEST(every_magnitude_reads_back_from_the_fewest_digits),
    UNIT_TEST(parsing_agrees_with_the_c_library),
    UNIT_TEST(other_spellings_are_refused),
    CU_TEST_INFO_NULL,
};
