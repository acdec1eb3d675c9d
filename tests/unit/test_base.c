#include "tests/unit/unit.h"

#include "base/calendar.h"
#include "base/diagnostic.h"
#include "base/integer.h"
#include "base/utf8.h"

static void count_call(void *calls) { ++*(int32_t *)calls; }

static void rewinding_runs_later_cleanups_and_keeps_earlier_blocks(void) {
    Arena arena = {0};
    int32_t early = 0;
    int32_t late = 0;
    const Bytes kept = arena_copy_bytes(&arena, BYTES("kept"));
    arena_defer(&arena, count_call, &early);
    const ArenaMark mark = arena_mark(&arena);
    arena_defer(&arena, count_call, &late);
    for (size_t size = 1; size < 5000000; size *= 3)
        arena_zeroed(&arena, size);
    arena_rewind(&arena, mark);
    CU_ASSERT_EQUAL(arena_mark(&arena), mark);
    CU_ASSERT(early == 0 && late == 1);
    ASSERT_TEXT(kept, "kept");
    arena_free(&arena);
    CU_ASSERT(early == 1 && late == 1);
}

static void every_day_of_two_cycles_converts_both_ways(void) {
    int64_t days = calendar_days_since_1970(-400, 1, 1);
    uint32_t wrong = 0;
    for (int64_t year = -400; year < 400; year++)
        for (int32_t month = 1; month <= 12; month++)
            for (int32_t day = 1; day <= calendar_days_in_month(year, month); day++, days++) {
                const CivilTime civil = calendar_civil((DateTime){.seconds = days * SECONDS_PER_DAY});
                wrong += civil.year != year || civil.month != month || civil.day != day ||
                         calendar_days_since_1970(year, month, day) != days;
            }
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT_EQUAL(calendar_days_since_1970(2004, 10, 1) * SECONDS_PER_DAY, 1096588800);
}

static void the_least_integer_prints_whole(void) {
    Buffer out = {0};
    integer_append(&out, INT128_MIN);
    ASSERT_TEXT(buffer_bytes(&out), "-170141183460469231731687303715884105728");
    buffer_free(&out);
}

static void overlong_and_surrogate_forms_are_invalid(void) {
    CU_ASSERT(utf8_is_valid(BYTES("caf\xc3\xa9 \xf0\x9f\x90\x8e")));
    CU_ASSERT(!utf8_is_valid(BYTES("\xe0\x80\xaf")));
    CU_ASSERT(!utf8_is_valid(BYTES("\xed\xa0\x80")));
    CU_ASSERT(!utf8_is_valid(BYTES("caf\xc3")));
}

static void the_caret_allows_for_escaped_bytes(void) {
    Buffer out = {0};
    diagnostic_append_excerpt(&out, BYTES("a\033 bad c"), 3, 6);
    ASSERT_TEXT(buffer_bytes(&out), "  a\\x1b bad c\n        ^~~\n");
    buffer_free(&out);
}

static void only_a_close_name_is_suggested(void) {
    Suggestion suggestion = {.typed = BYTES("ordesr")};
    suggestion_offer(&suggestion, BYTES("header"));
    ASSERT_TEXT(suggestion.best, "");
    suggestion_offer(&suggestion, BYTES("orders"));
    ASSERT_TEXT(suggestion.best, "orders");
}

static void a_needle_is_found_at_every_place_but_not_past_the_end(void) {
    uint32_t wrong = 0;
    for (size_t place = 0; place < 70; place++) {
        char text[80];
        memset(text, 'a', sizeof text);
        text[place + 1] = 'b';
        for (size_t length = 0; length <= sizeof text; length++)
            wrong += bytes_find((Bytes){text, length}, BYTES("aba")) !=
                     (place + 3 <= length ? place : BYTES_NOT_FOUND);
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(a_needle_is_found_at_every_place_but_not_past_the_end),
    UNIT_TEST(rewinding_runs_later_cleanups_and_keeps_earlier_blocks),
    UNIT_TEST(every_day_of_two_cycles_converts_both_ways),
    UNIT_TEST(the_least_integer_prints_whole),
    UNIT_TEST(overlong_and_surrogate_forms_are_invalid),
    UNIT_TEST(the_caret_allows_for_escaped_bytes),
    UNIT_TEST(only_a_close_name_is_suggested),
    CU_TEST_INFO_NULL,
};
