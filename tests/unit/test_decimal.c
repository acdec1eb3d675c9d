#include "tests/unit/unit.h"

#include "base/decimal.h"

#define NINES_38 "99999999999999999999999999999999999999"
#define LEAST "-170141183460469231731687303715884105728"

static Decimal decimal(const char *text) {
    Decimal value = {0};
    CU_ASSERT_EQUAL(decimal_parse(bytes_of(text), &value), DECIMAL_PARSED);
    return value;
}

static void assert_result(bool fits, const Decimal *value, const char *expected) {
    Buffer text = {0};
    if (fits)
        decimal_append(&text, *value);
    else
        buffer_append_text(&text, "overflow");
    ASSERT_TEXT(buffer_bytes(&text), expected);
    buffer_free(&text);
}

static bool divide_whole(Decimal a, Decimal b, Decimal *result) {
    result->scale = 0;
    return decimal_divide_whole(a, b, &result->coefficient);
}

static bool remainder_of(Decimal a, Decimal b, Decimal *result) {
    *result = decimal_remainder(a, b);
    return true;
}

static void operations_are_exact_or_round_half_to_even(void) {
    static const struct {
        bool (*operation)(Decimal, Decimal, Decimal *);
        const char *a, *b, *expected;
    } rows[] = {
        {decimal_add, "0.1", "0.2", "0.3"},
        {decimal_add, "10000000000000000000000000000000000002", "0.5",
         "10000000000000000000000000000000000002.5"},
        {decimal_add, "20000000000000000000000000000000000002", "0.5",
         "20000000000000000000000000000000000002"},
        {decimal_add, "20000000000000000000000000000000000002", "0.5000001",
         "20000000000000000000000000000000000003"},
        {decimal_add, NINES_38, NINES_38, "overflow"},
        {decimal_subtract, "1", "0.0" NINES_38, "0.9"},
        {decimal_subtract, "0", LEAST, "overflow"},
        {decimal_multiply, "-1.5", "0.02", "-0.03"},
        {decimal_multiply, "0." NINES_38, "0." NINES_38, "0.99999999999999999999999999999999999998"},
        {decimal_multiply, NINES_38, "2", "overflow"},
        {decimal_divide, "1", "1024", "0.0009765625"},
        {decimal_divide, "-2", "3", "-0.66666666666666666666666666666666666667"},
        {decimal_divide, "1", "0.00000000000000000001", "100000000000000000000"},
        {decimal_divide, NINES_38, "33333333333333333333333333333333333333", "3"},
        {decimal_divide, NINES_38, "0.1", "overflow"},
        {divide_whole, "-7.5", "2", "-3"},
        {divide_whole, LEAST, "-1", "overflow"},
        {remainder_of, "-7.5", "2", "-1.5"},
        {remainder_of, NINES_38, "0.0007", "0.0004"},
        {remainder_of, LEAST, "-1", "0"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Decimal result;
        assert_result(rows[i].operation(decimal(rows[i].a), decimal(rows[i].b), &result), &result,
                      rows[i].expected);
    }
}

static void each_rounding_treats_halves_its_own_way(void) {
    static const struct {
        const char *value;
        int32_t places;
        const char *expected[5]; /* By Rounding. */
    } rows[] = {
        {"2.5", 0, {"2", "3", "2", "3", "2"}},
        {"-2.5", 0, {"-3", "-2", "-2", "-2", "-2"}},
        {"0.135", 2, {"0.13", "0.14", "0.13", "0.14", "0.14"}},
        {"1250", -2, {"1200", "1300", "1200", "1300", "1200"}},
        {"7", -50, {"0", "overflow", "0", "0", "0"}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (Rounding rounding = ROUND_FLOOR; rounding <= ROUND_HALF_EVEN; rounding++) {
            Decimal result;
            assert_result(decimal_round(decimal(rows[i].value), rows[i].places, rounding, &result), &result,
                          rows[i].expected[rounding]);
        }
    }
}

static void comparison_ignores_the_scale(void) {
    CU_ASSERT_EQUAL(decimal_compare(decimal("1.50"), decimal("1.5")), 0);
    CU_ASSERT_EQUAL(decimal_compare(decimal(NINES_38), decimal("0." NINES_38)), 1);
    CU_ASSERT_EQUAL(decimal_compare(decimal("-" NINES_38), decimal("-0." NINES_38)), -1);
}

static void parsing_tells_malformed_from_too_large(void) {
    static const char *const malformed[] = {"", ".", "-", "1.2.3", "1e3", " 1", "--1"};
    Decimal value;
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        CU_ASSERT_EQUAL(decimal_parse(bytes_of(malformed[i]), &value), DECIMAL_MALFORMED);
    CU_ASSERT_EQUAL(decimal_parse(BYTES(NINES_38 NINES_38), &value), DECIMAL_TOO_LARGE);
    value = decimal("+000." NINES_38 NINES_38);
    assert_result(true, &value, "1");
}

static void doubles_convert_to_the_nearest_value(void) {
    Decimal value;
    assert_result(decimal_from_double(0.1, &value), &value, "0.10000000000000000555111512312578270212");
    assert_result(decimal_from_double(-1e-300, &value), &value, "0");
    assert_result(decimal_from_double(1e39, &value), &value, "overflow");
    CU_ASSERT_EQUAL(decimal_to_double(decimal("9007199254740993.0000000001")), 9007199254740994.0);
    CU_ASSERT_EQUAL(decimal_to_float(decimal("16777217.000000000000001")), 16777218.0F);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(operations_are_exact_or_round_half_to_even),
    UNIT_TEST(each_rounding_treats_halves_its_own_way),
    UNIT_TEST(comparison_ignores_the_scale),
    UNIT_TEST(parsing_tells_malformed_from_too_large),
    UNIT_TEST(doubles_convert_to_the_nearest_value),
    CU_TEST_INFO_NULL,
};
