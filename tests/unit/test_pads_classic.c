/* The classic interface, and the routines that descriptions call. */
#include "tests/unit/unit.h"

#include "pads/pads.h"

#include <errno.h>

static const Pbase_m FULL = P_CheckAndSet;

static P_t *open_on(const Pdisc_t *disc, Pio_disc_t *records, Bytes input) {
    P_t *pads = NULL;
    CU_ASSERT(P_open(&pads, disc, records) == P_OK && P_io_mopen(pads, input.data, input.length) == P_OK);
    return pads;
}

static void assert_rest(P_t *pads, const char *expected) {
    Pbase_pd pd;
    Pstring rest;
    Prest_read(pads, &FULL, &pd, &rest);
    ASSERT_TEXT(((Bytes){rest.str, rest.len}), expected);
}

static void assert_output(P_t *pads, Bytes expected) {
    char written[64];
    const ssize_t length = P_output_to_buffer(pads, (Pbyte *)written, sizeof written, NULL);
    CU_ASSERT(length >= 0 && bytes_equal((Bytes){written, (size_t)length}, expected));
}

static void the_discipline_can_change_in_mid_stream(void) {
    P_t *pads = open_on(NULL, P_ctrec_eolcmt_make(';', "#", 0), BYTES("a#note;bcd;\0\6\0\0ef"));
    assert_rest(pads, "a");
    size_t skipped = 0;
    CU_ASSERT(P_io_at_eor(pads) && P_io_next_rec(pads, &skipped) == P_OK && skipped == 0);
    CU_ASSERT(P_io_next_rec(pads, &skipped) == P_OK && skipped == 3 && !P_io_at_eof(pads));
    P_set_io_disc(pads, P_vlrec_make(0, 0));
    Ppos_t position;
    P_io_getPos(pads, &position, 0);
    CU_ASSERT(position.num == 3 && position.byte == 1 && position.offset == 15);
    assert_rest(pads, "ef");
    CU_ASSERT(P_io_next_rec(pads, NULL) == P_OK && P_io_at_eof(pads) && P_io_next_rec(pads, NULL) == P_ERR);
    CU_ASSERT_EQUAL(P_close(pads), P_OK);
}

static void the_disc_sets_caps_formats_and_zones(void) {
    Pdisc_t disc = Pdefault_disc;
    disc.flags |= P_WSPACE_OK;
    disc.numeric_max = 3;
    disc.scan_max = 2;
    disc.in_time_zone = "-0500";
    disc.out_time_zone = "+0100";
    disc.in_formats.timestamp = "%y%j";
    P_t *pads = open_on(&disc, P_norec_make(0), BYTES(" 1201034|"));
    Pbase_pd pd;
    Puint32 value;
    CU_ASSERT(Puint32_read(pads, &FULL, &pd, &value) == P_OK && value == 12);
    Pspan found;
    CU_ASSERT(P_scan(pads, P_CHAR('|'), &found) == P_ABSENT &&
              P_scan_in_panic(pads, P_CHAR('|'), &found) == P_FOUND);
    CU_ASSERT_EQUAL(Ptimestamp_FW_read(pads, &FULL, &pd, &value, 5), P_OK);
    Ptimestamp_write(pads, &value, '|');
    assert_output(pads, BYTES("2001-02-03+06:00:00"));
    P_close(pads);
}

static void bad_arguments_are_refused(void) {
    Pdisc_t disc = Pdefault_disc;
    disc.e_rep = PerrorRep_None;
    P_t *pads = open_on(&disc, NULL, BYTES(""));
    CU_ASSERT(P_io_fopen(pads, "no/such/file") == P_ERR && P_io_at_eof(pads));
    CU_ASSERT(P_set(pads, "records", "fixed:") == P_ERR && P_set_out_time_zone(pads, "Nowhere") == P_ERR);
    CU_ASSERT(!P_fwrec_make(0, 0, 0) && !P_find_regex(pads, "/[/"));
    P_close(pads);
    disc.in_time_zone = "Nowhere";
    CU_ASSERT(P_open(&pads, &disc, NULL) == P_ERR && !pads);
}

static void written_records_read_back(void) {
    static const struct {
        const char *records;
        Bytes written;
    } CASES[] = {{"lines", BYTES_INIT("ab\n")},
                 {"byte:0", BYTES_INIT("ab\0")},
                 {"paragraphs", BYTES_INIT("ab\n\n")},
                 {"fixed:1,2,1", BYTES_INIT("\0ab\0")},
                 {"prefix:2,little,-2", BYTES_INIT("\4\0ab")},
                 {"rdw", BYTES_INIT("\0\6\0\0ab")},
                 {"rdw-blocked", BYTES_INIT("\0\12\0\0\0\6\0\0ab")},
                 {"none", BYTES_INIT("ab")}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        P_t *pads = open_on(NULL, NULL, CASES[i].written);
        P_set(pads, "records", CASES[i].records);
        const size_t begin = P_write_record_begin(pads);
        P_write_literal(pads, P_TEXT("ab"));
        P_write_record_end(pads, begin);
        assert_output(pads, CASES[i].written);
        assert_rest(pads, "ab");
        P_close(pads);
    }
}

static void a_write_that_would_not_read_back_fails(void) {
    P_t *pads = open_on(NULL, NULL, BYTES(""));
    Pbyte room[4];
    int is_full = 0;
    Pstring_write(pads, &(Pstring){(char[]){"a|b"}, 3}, '|');
    CU_ASSERT(P_output_to_buffer(pads, room, sizeof room, &is_full) == -1 && !is_full);
    Puint16_FW_write(pads, &(Puint16){123}, 2);
    CU_ASSERT_EQUAL(P_output_to_buffer(pads, room, sizeof room, &is_full), -1);
    Ppacked_write(pads, &(Pdecimal){1234, 3}, 5, 2);
    CU_ASSERT_EQUAL(P_output_to_buffer(pads, room, sizeof room, &is_full), -1);
    P_write_literal(pads, P_TEXT("too long"));
    CU_ASSERT(P_output_to_buffer(pads, room, sizeof room, &is_full) == -1 && is_full);
    P_close(pads);
}

#define STRING(text) (&(Pstring){(char[]){text}, sizeof(text) - 1})

static void strings_convert_whole(void) {
    CU_ASSERT(Pstring2int8(STRING(" -128 ")) == -128 && errno == 0);
    CU_ASSERT(Pstring2uint8(STRING("256")) == 255 && errno == ERANGE);
    CU_ASSERT(Pstring2int32(STRING("1.0")) == 0 && errno == EINVAL);
    CU_ASSERT(Pstring2int64(STRING("")) == 0 && errno == EINVAL);
    CU_ASSERT(Pstring2float64(STRING("2.5e1")) == 25 && errno == 0);
    ASSERT_TEXT(bytes_of(P_fmt_str(STRING("a\0b"))), "a\\x00b");
}

static void a_copied_string_is_private(void) {
    P_t *pads = open_on(NULL, NULL, BYTES(""));
    char text[] = "abc";
    Pstring strings[100];
    for (size_t i = 0; i < sizeof strings / sizeof *strings; i++) {
        Pstring_cstr_share(pads, &strings[i], text, 3);
        Pstring_preserve(pads, &strings[i]);
    }
    text[0] = 'x';
    Pstring_copy(pads, &strings[1], &strings[1]);
    Pstring_cleanup(pads, &strings[0]);
    CU_ASSERT(strings[0].len == 0 && Pstring_eq_cstr(&strings[1], "abc") &&
              Pstring_eq(&strings[1], &strings[99]));
    P_close(pads);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(the_discipline_can_change_in_mid_stream),
    UNIT_TEST(the_disc_sets_caps_formats_and_zones),
    UNIT_TEST(bad_arguments_are_refused),
    UNIT_TEST(written_records_read_back),
    UNIT_TEST(a_write_that_would_not_read_back_fails),
    UNIT_TEST(strings_convert_whole),
    UNIT_TEST(a_copied_string_is_private),
    CU_TEST_INFO_NULL,
};
