/* Base types and literals. Input arrives a byte at a time, so that nothing can rely on buffering. */
#include "tests/unit/pads_support.h"

#include "pads/pads.h"
#include "pads/show.h"

#include <inttypes.h>

typedef struct Trial {
    Arena arena;
    Trickle trickle;
    P_t *pads;
    Pbase_pd pd;
    Buffer outcome;
} Trial;

static const Pbase_m FULL = P_CheckAndSet;

static void start(Trial *trial, const char *settings_text, Bytes input) {
    *trial = (Trial){.trickle = trickle_of(input, 1)};
    const Psettings settings = settings_from(&trial->arena, settings_text);
    trial->pads = handle_new(&settings);
    input_from_stream(trial->pads, &trial->trickle.stream, NULL);
}

static void stop(Trial *trial) {
    handle_free(trial->pads);
    buffer_free(&trial->outcome);
    arena_free(&trial->arena);
}

/* "VALUE @CURSOR", or "CODE OFFSET+LENGTH @CURSOR". */
static Bytes describe(Trial *trial, Pvalue_kind kind, const void *rep, size_t size) {
    const Pbase_pd *pd = &trial->pd;
    trial->outcome.length = 0;
    if (pd->nerr)
        buffer_printf(&trial->outcome, "%s %" PRId64 "+%" PRId64, P_error_name(pd->errCode), pd->loc.b.offset,
                      pd->loc.e.offset - pd->loc.b.offset + 1);
    else
        show_value(&trial->outcome, &(Ptype){.value_kind = kind, .rep_size = (Puint32)size}, rep);
    buffer_printf(&trial->outcome, " @%" PRId64, P_offset(trial->pads));
    return buffer_bytes(&trial->outcome);
}

static bool has_written(Trial *trial, Bytes expected) {
    char written[128];
    const ssize_t length = P_output_to_buffer(trial->pads, (Pbyte *)written, sizeof written, NULL);
    return length >= 0 && bytes_equal((Bytes){written, (size_t)length}, expected);
}

/* The arguments after `outcome` are the rep's type, its kind, and the call's arguments from `&rep` on. */
#define TRY(settings, input, name, outcome, writes_back, Rep, kind, ...) \
    do { \
        Trial trial; \
        Rep rep; \
        start(&trial, settings, BYTES(input)); \
        name##_read(trial.pads, &FULL, &trial.pd, __VA_ARGS__); \
        ASSERT_TEXT(describe(&trial, P_VALUE_##kind, &rep, sizeof rep), outcome); \
        name##_write(trial.pads, __VA_ARGS__); \
        CU_ASSERT(!(writes_back) || \
                  has_written(&trial, bytes_slice(BYTES(input), 0, (size_t)P_offset(trial.pads)))); \
        stop(&trial); \
    } while (0)

#define READS(settings, input, name, outcome, ...) TRY(settings, input, name, outcome, false, __VA_ARGS__)
#define ROUND_TRIPS(settings, input, name, outcome, ...) \
    TRY(settings, input, name, outcome, true, __VA_ARGS__)

#define STRING Pstring, STRING, &rep
#define DECIMAL Pdecimal, DECIMAL, &rep
#define INSTANT Pinstant, INSTANT, &rep
#define DOUBLE Pfloat64, FLOAT, &rep
#define SIGNED(bits) Pint##bits, SIGNED, &rep
#define UNSIGNED(bits) Puint##bits, UNSIGNED, &rep

static void integers_have_exact_ranges(void) {
    ROUND_TRIPS("", "-128,", Pint8, "-128 @4", SIGNED(8));
    READS("", "128", Pint8, "P_RANGE 0+3 @3", SIGNED(8));
    ROUND_TRIPS("records=none", "-9223372036854775808", Pint64, "-9223372036854775808 @20", SIGNED(64));
    ROUND_TRIPS("", "18446744073709551615", Puint64, "18446744073709551615 @20", UNSIGNED(64));
    READS("", "18446744073709551616", Puint64, "P_RANGE 0+20 @20", UNSIGNED(64));
    READS("", "+008", Puint8, "8 @4", UNSIGNED(8));
    READS("", "-0", Puint8, "P_RANGE 0+2 @2", UNSIGNED(8));
    READS("", "-x", Pint8, "P_INVALID_A_NUM 0+2 @0", SIGNED(8));
    READS("", " 1", Pint8, "P_INVALID_A_NUM 0+1 @0", SIGNED(8));
    READS("blanks=ok", " 1", Pint8, "1 @2", SIGNED(8));
    READS("", "\n", Pint8, "P_AT_EOR 0+0 @0", SIGNED(8));
    READS("", "", Pint8, "P_AT_EOF 0+0 @0", SIGNED(8));
    ROUND_TRIPS("", "\xF4\xF2", Pe_uint8, "42 @2", UNSIGNED(8));
    READS("charset=ebcdic", "\xC1", Puint8, "P_INVALID_E_NUM 0+1 @0", UNSIGNED(8));
    ROUND_TRIPS("charset=ebcdic", "42", Pa_uint8, "42 @2", UNSIGNED(8));
    READS("", "0xfF,", Phex, "255 @4", UNSIGNED(64));
    READS("", "10000000000000000", Phex, "P_RANGE 0+17 @0", UNSIGNED(64));
}

static void fixed_width_numbers_use_the_whole_field(void) {
    ROUND_TRIPS("", "-01234", Pint16_FW, "-12 @4", SIGNED(16), 4);
    READS("", "12 4", Pint16_FW, "P_INVALID_A_NUM 0+3 @3", SIGNED(16), 3);
    READS("blanks=ok", " 2 4", Pint16_FW, "2 @3", SIGNED(16), 3);
    READS("blanks=ok", "   4", Pint16_FW, "P_INVALID_A_NUM 0+3 @3", SIGNED(16), 3);
    READS("", "12\n3", Pint16_FW, "P_WIDTH_NOT_AVAILABLE 0+2 @2", SIGNED(16), 3);
    ROUND_TRIPS("", "01.52", Pfloat64_FW, "1.5 @4", DOUBLE, 4);
}

static void floats_and_decimals(void) {
    READS("records=none", "1.51E-4,", Pfloat64, "0.000151 @7", DOUBLE);
    READS("", ".5e", Pfloat64, "0.5 @2", DOUBLE);
    READS("", "5.", Pfloat64, "5 @2", DOUBLE);
    READS("", ".", Pfloat64, "P_INVALID_A_NUM 0+1 @0", DOUBLE);
    READS("", "-inf", Pfloat64, "-INF @4", DOUBLE);
    READS("", "info", Pfloat64, "P_INVALID_A_NUM 0+1 @0", DOUBLE);
    READS("", "0x1.8p1", Pfloat64, "3 @7", DOUBLE);
    READS("", "1e39", Pfloat32, "P_RANGE 0+4 @4", Pfloat32, FLOAT, &rep);
    ROUND_TRIPS("", "-0.050.", Pdecimal, "-0.05 @6", DECIMAL);
    READS("", "1.234.567,5", Pdecimal_with, "1234567.5 @11", DECIMAL, ',', '.');
    READS("", "-1.51E-4,", Pscientific, "-0.000151 @8", DECIMAL);
    READS("", "2.e3e", Pscientific, "2000 @4", DECIMAL);
    READS("", "1e38", Pscientific, "P_RANGE 0+4 @0", DECIMAL);
    READS("", "1,00,000", Pdecimal_with, "100000 @8", DECIMAL, '.', ',');
    READS("", "1,2", Pdecimal_with, "1 @1", DECIMAL, '.', ',');
    READS("", "123456789012345678901234567890123456789", Pdecimal, "P_RANGE 0+39 @0", DECIMAL);
}

static void strings_stop_where_they_are_told(void) {
    ROUND_TRIPS("records=none", "a\nb|", Pstring, "a\nb @3", STRING, '|');
    READS("", "ab\n|", Pstring, "P_CHAR_LIT_NOT_FOUND 0+2 @0", STRING, '|');
    READS("", "ab\r\n", Pstring, "ab @2", STRING, 0);
    READS("", "ab\n", Pstring_FW, "P_WIDTH_NOT_AVAILABLE 0+2 @0", STRING, 3);
    READS("", "ab\n|", Pfield, "ab @2", STRING, '|');
    READS("", "ab\tc", Pword, "ab @2", STRING);
    ROUND_TRIPS("", " a  b", Ppadded, " a @4", STRING, 4);
    ROUND_TRIPS("charset=ebcdic", "\x40\x40", Pblank, " @2", STRING, 2);
    READS("", " 1", Pblank, "P_STR_LIT_NOT_FOUND 0+2 @2", STRING, 2);
    READS("", "a,b,c\n,", PcountX, "2 @0", SIGNED(32), ',', 1, 0);
    READS("", "a,b,c", PcountX, "P_COUNT_MAX_LIMIT 0+2 @0", SIGNED(32), ',', 1, 2);
    READS("", "a,b;c,", PcountXtoY, "1 @0", SIGNED(32), ',', ';', 0);
    READS("records=none", "a", PcountX, "P_BAD_PARAM 0+0 @0", SIGNED(32), ',', 0, 0);
}

static void character_sets_become_utf8(void) {
    ROUND_TRIPS("", "caf\xE9 \x80", Prest, "café € @6", STRING);
    ROUND_TRIPS("charset=latin-1", "\xC3\xA9", Prest, "Ã© @2", STRING);
    ROUND_TRIPS("charset=ebcdic", "\xC0\x4A\x25", Prest, "{¢ @2", STRING);
    ROUND_TRIPS("charset=cp273", "\xC0\x4A", Prest, "äÄ @2", STRING);
    ROUND_TRIPS("charset=cp500", "\xC0\x4A", Prest, "{[ @2", STRING);
    READS("charset=ebcdic", "\xC1\xC2\xF1", Pstring_ME, "AB @2", STRING, "/[A-Z]+/");
}

static void regexes_take_the_longest_match(void) {
    READS("", "abcd", Pstring_ME, "abc @3", STRING, "/a|abc|ab/");
    READS("records=none", "ababac", Pstring_ME, "abab @4", STRING, "/(ab)+/");
    READS("", "abab", Pstring_ME, "ab @2", STRING, "/(ab)+/?");
    READS("", "aAb", Pstring_ME, "aA @2", STRING, "/a*/i");
    READS("", "bA", Pstring_ME, "b @1", STRING, "/[^a]*/i");
    READS("", "a.*b", Pstring_ME, "a.* @3", STRING, "|a.*|l");
    READS("", "ab", Pstring_ME, "ab @2", STRING, "/a b # both/x");
    READS("", "a/b}", Pstring_ME, "a/b} @4", STRING, "/a/b}/");
    READS("", "]-+_9", Pstring_ME, "]-+_9 @5", STRING, "/[]\\-\\x2b[:word:]]{2,}/");
    READS("", "12px", Pstring_ME, "12 @2", STRING, "/\\d+(?=px)/");
    READS("", "\n", Pstring_ME, " @0", STRING, "/x*/");
    READS("", "", Pstring_ME, "P_REGEXP_NOT_FOUND 0+0 @0", STRING, "/x*/");
    READS("", "ab\nc", Pstring_SE, "ab @2", STRING, "/;|$/");
    READS("records=none", "a\nb", Pstring_SE, "P_REGEXP_NOT_FOUND 0+1 @0", STRING, "/$/");
    READS("records=none", "a-b--c", Pstring_SE, "a-b @3", STRING, "/--/");
    READS("", "a", Pstring_ME, "P_INVALID_REGEXP 0+0 @0", STRING, "/(/");
    READS("", "a", Pstring_ME, "P_INVALID_REGEXP 0+0 @0", STRING, "/a/z");
    READS("", "a", Pstring_ME, "P_INVALID_REGEXP 0+0 @0", STRING, "//");
}

static void quotes_are_undone(void) {
    ROUND_TRIPS("", "\"Tab 7\\\" v2\\n\" x", Pquoted, "Tab 7\" v2\n @14", STRING, '"', '\\');
    READS("", "\"\\x41\\u00e9\\ud83d\\ude00\"", Pquoted, "Aé😀 @24", STRING, '"', '\\');
    ROUND_TRIPS("records=none", "'it''s',", Pquoted, "it's @7", STRING, '\'', '\'');
    READS("", "\"ab\\\"", Pquoted, "P_CHAR_LIT_NOT_FOUND 0+5 @0", STRING, '"', '\\');
    ROUND_TRIPS("records=quoted", "\"a,\n\"\"b\",c", Pcsv, "a,\n\"b @8", STRING, ',');
    READS("", "a 5\" nail,2", Pcsv, "a 5\" nail @9", STRING, ',');
    READS("", "{\"a\": [1.5e3, null, \"}\"]} x", Pjson, "{\"a\": [1.5e3, null, \"}\"]} @25", STRING);
    READS("", "[1,]", Pjson, "P_STR_LIT_NOT_FOUND 3+1 @0", STRING);
}

static void addresses(void) {
    READS("", "192.0.2.1.x", Pip, "192.0.2.1 @10", Puint32, IP4, &rep);
    READS("", "192.0.2 ", Pip, "P_INVALID_IP 0+8 @0", Puint32, IP4, &rep);
    READS("", "1.256.3.4", Pip, "P_INVALID_IP_RANGE 2+3 @9", Puint32, IP4, &rep);
    READS("", "192.0.2.1:80", Pipaddr, "192.0.2.1 @9", STRING);
    READS("", "192.0.2.1.dsl.example.net", Pipaddr, "P_INVALID_IP 0+10 @0", STRING);
    READS("", "2001:db8::1, x", Pipaddr, "2001:db8::1 @11", STRING);
    READS("", "::ffff:192.0.2.1 ", Pipaddr, "::ffff:192.0.2.1 @16", STRING);
    READS("", "07988-1234|", Pzip, "07988-1234 @10", STRING);
    READS("", "0798|", Pzip, "P_INVALID_A_NUM 0+4 @0", STRING);
    ROUND_TRIPS("", "\xC0\0\2\1", Pb_ip, "192.0.2.1 @4", Puint32, IP4, &rep);
    ROUND_TRIPS("", "\x20\1\x0D\xB8\0\0\0\0\0\0\0\0\0\0\0\1", Pb_ip6, "2001:db8::1 @16", STRING);
}

static void binary_numbers(void) {
    ROUND_TRIPS("", "\xFE\xFF", Pb_int16, "-2 @2", SIGNED(16));
    ROUND_TRIPS("byte-order=big", "\1\2", Pb_uint16, "258 @2", UNSIGNED(16));
    READS("records=none", "\1\2\3", Pbh_uint32, "P_WIDTH_NOT_AVAILABLE 0+3 @0", UNSIGNED(32));
    ROUND_TRIPS("", "\xFF\xFF\xFE", Psbh_int32, "-2 @3", SIGNED(32), 3);
    READS("", "\1\2\3", Psbl_int16, "P_BAD_PARAM 0+3 @3", SIGNED(16), 3);
    ROUND_TRIPS("", "\xF1\xF2\xD3", Pebc_int8, "-123 @3", SIGNED(8), 3);
    READS("", "\xF1\xD3", Pebc_uint8, "P_RANGE 0+2 @2", UNSIGNED(8), 2);
    READS("", "\xFA", Pebc_int8, "P_INVALID_EBC_NUM 0+1 @1", SIGNED(8), 1);
    ROUND_TRIPS("", "\x12\x34\x5D", Pbcd_fpoint32, "-123.45 @3", Pfpoint32, FIXED, &rep, 5, 2);
    READS("", "\x12\xDD", Pbcd_int8, "12 @2", SIGNED(8), 2);
    ROUND_TRIPS("byte-order=big", "\x3F\xC0\0\0", Pb_float32, "1.5 @4", Pfloat32, FLOAT, &rep);
    ROUND_TRIPS("", "\xC2\x76\xA0\0", Pibm_float32, "-118.625 @4", DOUBLE);
    ROUND_TRIPS("", "\x41\x10\0\0\0\0\0\0", Pibm_float64, "1 @8", DOUBLE);
    ROUND_TRIPS("charset=latin-1", "\0\xFF", Pbytes, "00FF @2", Pstring, BYTES, &rep, 2);
    READS("records=none", "ab", Pbytes, "P_WIDTH_NOT_AVAILABLE 0+2 @2", Pstring, BYTES, &rep, INT64_MAX);
}

static void bit_fields_share_bytes(void) {
    static const Pint64 COUNTS[] = {4, 1, 7};
    static const Puint64 VALUES[] = {0xA, 1, 0x3C};
    Trial trial;
    start(&trial, "records=none", BYTES("\xAB\xC0\x07"));
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        const Pmark before = P_mark(trial.pads);
        Puint64 bits;
        Pbits_read(trial.pads, &FULL, &trial.pd, &bits, COUNTS[i]);
        CU_ASSERT(bits == VALUES[i] && P_has_moved(trial.pads, &before));
        Pbits_write(trial.pads, &bits, COUNTS[i]);
    }
    Puint8 byte;
    Pb_uint8_read(trial.pads, &FULL, &trial.pd, &byte);
    CU_ASSERT(byte == 7 && P_at_eof(trial.pads) && has_written(&trial, BYTES("\xAB\xC0")));
    stop(&trial);
}

static void cobol_numbers_check_every_nibble(void) {
    ROUND_TRIPS("", "\x12\x3C", Ppacked, "123 @2", DECIMAL, 3, 0);
    ROUND_TRIPS("", "\x01\x23\x4D", Ppacked, "-12.34 @3", DECIMAL, 4, 2);
    ROUND_TRIPS("", "\x12\x3F", Ppacked_unsigned, "12300 @2", DECIMAL, 3, -2);
    READS("", "\x12\x3D", Ppacked_unsigned, "P_INVALID_BCD_NUM 0+2 @2", DECIMAL, 3, 0);
    READS("", "\x1C\x3C", Ppacked, "P_INVALID_BCD_NUM 0+2 @2", DECIMAL, 3, 0);
    READS("", "\x12\x34", Ppacked, "P_INVALID_BCD_NUM 0+2 @2", DECIMAL, 3, 0);
    READS("", "\x12\x3C", Ppacked, "P_INVALID_BCD_NUM 0+2 @2", DECIMAL, 2, 0);
    ROUND_TRIPS("", "\x01\x23", Ppacked_signless, "123 @2", DECIMAL, 3, 0);
    ROUND_TRIPS("", "12{", Pzoned, "120 @3", DECIMAL, 3, 0);
    ROUND_TRIPS("", "12J", Pzoned, "-121 @3", DECIMAL, 3, 0);
    READS("", "12q", Pzoned, "-121 @3", DECIMAL, 3, 0);
    READS("", "12\0", Pzoned, "P_INVALID_EBC_NUM 0+3 @3", DECIMAL, 3, 0);
    READS("", "\xF1\xD2", Pzoned, "-12 @2", DECIMAL, 2, 0);
    READS("charset=ebcdic", "\xC7", Pzoned_unsigned, "P_INVALID_EBC_NUM 0+1 @1", DECIMAL, 1, 0);
    READS("charset=ebcdic blanks=ok", "\xF1\x40\xF2", Pzoned, "P_INVALID_EBC_NUM 0+3 @3", DECIMAL, 3, 0);
    READS("charset=ebcdic blanks=ok", "\x40\x40\xF2", Pzoned, "2 @3", DECIMAL, 3, 0);
    ROUND_TRIPS("charset=ebcdic", "\xD1\xF2", Pzoned_leading, "-1.2 @2", DECIMAL, 2, 1);
    ROUND_TRIPS("", "  $234.50CR", Pedited, "-234.5 @11", DECIMAL, "$$,$$9.99CR", '.');
    ROUND_TRIPS("", "$**1.234,05 ", Pedited, "1234.05 @12", DECIMAL, "$***,**9.99-", ',');
    ROUND_TRIPS("", "  -.05", Pedited, "-0.05 @6", DECIMAL, "+++.++", '.');
    ROUND_TRIPS("", "    ", Pedited, "0 @4", DECIMAL, "Z.ZZ", '.');
    ROUND_TRIPS("charset=ebcdic", "\xF1\x4B\xD2", Pedited, "-1.2 @3", DECIMAL, "S9.9", '.');
    ROUND_TRIPS("", "\0\xE9\xD8\x3D\xDE\0\0 ", Pnational, "é😀 @8", STRING, 4);
    READS("", "\xD8\x3D\0a", Pnational, "P_INVALID_CHARSET 0+4 @4", STRING, 2);
    READS("", "    ", Pedited, "P_INVALID_A_NUM 0+4 @4", DECIMAL, "Z9.9", '.');
    ROUND_TRIPS("", "-12", Pzoned_leading_separate, "-12 @3", DECIMAL, 2, 0);
    ROUND_TRIPS("charset=ebcdic", "\xF1\xF2\x4E", Pzoned_trailing_separate, "12 @3", DECIMAL, 2, 0);
    ROUND_TRIPS("", "\xFF\x85", Pcomp, "-1.23 @2", DECIMAL, 2, 2);
    ROUND_TRIPS("", "\x85\xFF", Pcomp5_unsigned, "65413 @2", DECIMAL, 2, 0);
    ROUND_TRIPS("", "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x85", Pcomp, "-0.123 @16",
                DECIMAL, 16, 3);
}

#define STAMP Puint32, TIMESTAMP, &rep

static void classic_times(void) {
    READS("", "020301+070809|", Ptimestamp, "2001-02-03T07:08:09Z @13", STAMP, '|');
    ROUND_TRIPS("", "2001-02-03+07:08:09|", Ptimestamp, "2001-02-03T07:08:09Z @19", STAMP, '|');
    READS("", "03/Feb/2001:07:08:09 -0600", Ptimestamp, "2001-02-03T13:08:09Z @26", STAMP, 0);
    READS("", "7:08pm February 3, 2001", Ptimestamp, "2001-02-03T19:08:00Z @23", STAMP, 0);
    READS("", "feb 3 2001 at noon", Ptimestamp, "2001-02-03T12:00:00Z @18", STAMP, 0);
    READS("", "2/3/70 07:08:09p", Ptimestamp, "1970-02-03T19:08:09Z @16", STAMP, 0);
    READS("", "Sat Feb  3 07:08:09 EST 2001", Ptimestamp, "2001-02-03T12:08:09Z @28", STAMP, 0);
    READS("timezone=-0500", "3-feb-2001 11pm", Pdate, "2001-02-03 @15", Puint32, DATE, &rep, 0);
    ROUND_TRIPS("", "020301", Pdate_FW, "2001-02-03 @6", Puint32, DATE, &rep, 6);
    READS("", "2001-2-30|", Pdate, "P_INVALID_DATE 0+9 @9", Puint32, DATE, &rep, '|');
    READS("", "12am", Ptime, "00:00:00 @4", Puint32, TIME, &rep, 0);
    ROUND_TRIPS("", "2001020307", Ptimestamp_explicit_FW, "2001-02-03T12:00:00Z @10", STAMP, 10, "%Y%m%d%H",
                "-0500");
    ROUND_TRIPS("", "1005022800", Ptimestamp_explicit_ME, "2001-11-06T05:00:00Z @10", STAMP, "/\\d+/", "%s",
                "UTC");
    READS("", "2001", Ptimestamp_explicit, "P_BAD_PARAM 0+4 @4", STAMP, 0, "%Y", "Nowhere");
}

static void instants_keep_their_offset(void) {
    ROUND_TRIPS("", "01/Mar/2021:12:00:00 +0200]", Pdatetime, "2021-03-01T12:00:00+02:00 @26", INSTANT,
                "%d/%b/%Y:%H:%M:%S %z");
    READS("", "0001-OCTOBER-3 1.5", Pdatetime, "0001-10-03T00:00:01.5Z @18", INSTANT, "%Y-%b-%d %S.%f");
    READS("", "29/Feb/2021 x", Pdatetime, "P_INVALID_TIMESTAMP 0+11 @0", INSTANT, "%d/%b/%Y");
    ROUND_TRIPS("records=none", "9999-12-31T23:59:59.123456789-05:30", Pisotime,
                "9999-12-31T23:59:59.123456789-05:30 @35", INSTANT);
    READS("", "2021-03-01 12:00,5", Pisotime, "2021-03-01T12:00:00Z @16", INSTANT);
    READS("", "20210301T120000Z", Pisotime, "2021-03-01T12:00:00Z @16", INSTANT);
    READS("", "2021-03-01 12 apples", Pisotime, "2021-03-01T00:00:00Z @10", INSTANT);
    READS("", "16/oct/2004:10:02:10|", Punixtime, "2004-10-16T10:02:10Z @20", Pint64, TIMESTAMP, &rep);
    ROUND_TRIPS("", "5000000000|", Punixtime, "2128-06-11T08:53:20Z @10", Pint64, TIMESTAMP, &rep);
}

static void named_zones_follow_their_rules(void) {
    READS("timezone=Europe/Paris", "2021-07-01T12:00", Pisotime, "2021-07-01T12:00:00+02:00 @16", INSTANT);
    READS("timezone=Europe/Paris", "2021-10-31T02:30", Pisotime, "2021-10-31T02:30:00+02:00 @16", INSTANT);
    READS("timezone=Europe/Paris", "2021-10-31T03:00", Pisotime, "2021-10-31T03:00:00+01:00 @16", INSTANT);
    READS("timezone=America/New_York", "2100-03-14T03:00", Pisotime, "2100-03-14T03:00:00-04:00 @16",
          INSTANT);
    READS("timezone=America/New_York", "2100-03-14T01:59", Pisotime, "2100-03-14T01:59:00-05:00 @16",
          INSTANT);
    READS("timezone=Australia/Sydney", "2100-01-01T00:00", Pisotime, "2100-01-01T00:00:00+11:00 @16",
          INSTANT);
}

static void assert_years(const char *settings, const char *lines, const char *years) {
    Trial trial;
    start(&trial, settings, bytes_of(lines));
    for (; !P_at_eof(trial.pads); P_skip_record(trial.pads)) {
        Pinstant instant;
        Pdatetime_read(trial.pads, &FULL, &trial.pd, &instant, "%b %e %T");
        buffer_printf(&trial.outcome, "%" PRId64 " ",
                      calendar_civil((DateTime){.seconds = instant.seconds}).year);
    }
    ASSERT_TEXT(buffer_bytes(&trial.outcome), years);
    stop(&trial);
}

static void years_roll_over_at_new_year_only(void) {
    assert_years("year=2020", "Dec 31 23:59:59\nJan  1 00:00:02\nJan  1 00:00:01\n", "2020 2021 2021 ");
    assert_years("year=2020", "Dec 31 23:59:58\nJan  1 00:00:00\nDec 31 23:59:59\nJan  1 00:00:01\n",
                 "2020 2021 2020 2021 ");
    assert_years("year=2020", "Jan  5 00:00:00\nNov  1 00:00:00\nSep  1 00:00:00\nFeb  1 00:00:00\n",
                 "2020 2020 2020 2021 ");
    assert_years("", "Nov  1 00:00:00\nFeb  1 00:00:00\n", "2020 2021 ");
    assert_years("", "Feb  1 00:00:00\n", "2021 ");
}

static void masks_turn_off_storing_and_range_checks(void) {
    Trial trial;
    start(&trial, "", BYTES("7 300"));
    Puint8 value = 9;
    CU_ASSERT(Puint8_read(trial.pads, &(Pbase_m){P_Ignore}, &trial.pd, &value) == P_OK && value == 9);
    CU_ASSERT(P_accept(trial.pads, P_CHAR(' ')) == P_FOUND);
    CU_ASSERT(Puint8_read(trial.pads, &(Pbase_m){P_Set}, &trial.pd, &value) == P_OK && value == 44);
    stop(&trial);
}

static int is_vowel(int byte) { return byte && strchr("aeiou", byte); }

static void scans_find_the_earliest_literal(void) {
    Trial trial;
    start(&trial, "records=none", BYTES("xx--yy;;;z,ae"));
    trial.pads->charclasses = (const Pcharclass[]){{"vowel", is_vowel}, {0}};
    Pspan found;
    CU_ASSERT(P_scan_either(trial.pads, P_CHAR(','), P_REGEX("/;+/"), &found) == P_FOUND_SECOND &&
              found.begin == 6 && found.end == 9);
    CU_ASSERT(P_scan_either(trial.pads, P_TEXT("--y"), P_CHAR('-'), &found) == P_FOUND && found.end == 5);
    CU_ASSERT(P_scan(trial.pads, P_REGEX("/[[:vowel:]]{2}/"), &found) == P_FOUND && found.begin == 11);
    CU_ASSERT(P_scan(trial.pads, P_REGEX("/[[:other:]]/"), &found) == P_BAD_REGEX);
    CU_ASSERT(P_scan(trial.pads, P_TEXT("aei"), &found) == P_ABSENT && P_offset(trial.pads) == 0);
    CU_ASSERT(P_accept(trial.pads, P_REGEX("/^x/")) == P_FOUND &&
              P_accept(trial.pads, P_REGEX("/^x/")) == P_ABSENT);
    stop(&trial);
}

static void assert_message(const char *settings, Bytes input, bool is_packed, const char *expected) {
    Trial trial;
    start(&trial, settings, input);
    Pdecimal value;
    if (is_packed)
        Ppacked_read(trial.pads, &FULL, &trial.pd, &value, 3, 0);
    else
        Pdecimal_read(trial.pads, &FULL, &trial.pd, &value);
    show_message(&trial.outcome, &trial.pd, input, &trial.pads->settings);
    ASSERT_TEXT(buffer_bytes(&trial.outcome), expected);
    stop(&trial);
}

static void messages_show_what_was_found(void) {
    assert_message("", BYTES("v?|3"), false, "expected a number, found \"v?\"");
    assert_message("", BYTES("\x1B[0m"), false, "expected a number, found \"\\x1b\"");
    assert_message("", BYTES("\n"), false, "expected a number, found the end of the line");
    assert_message("charset=ebcdic", BYTES("\xC1\xC2\x40"), false, "expected a number, found \"AB\"");
    assert_message("", BYTES("\x1C\x3C"), true, "expected a packed decimal, found 1C 3C");
    assert_message("", BYTES("\x1C"), true, "expected 2 bytes, found only 1");
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(integers_have_exact_ranges),
    UNIT_TEST(fixed_width_numbers_use_the_whole_field),
    UNIT_TEST(floats_and_decimals),
    UNIT_TEST(strings_stop_where_they_are_told),
    UNIT_TEST(character_sets_become_utf8),
    UNIT_TEST(regexes_take_the_longest_match),
    UNIT_TEST(quotes_are_undone),
    UNIT_TEST(addresses),
    UNIT_TEST(binary_numbers),
    UNIT_TEST(bit_fields_share_bytes),
    UNIT_TEST(cobol_numbers_check_every_nibble),
    UNIT_TEST(classic_times),
    UNIT_TEST(instants_keep_their_offset),
    UNIT_TEST(named_zones_follow_their_rules),
    UNIT_TEST(years_roll_over_at_new_year_only),
    UNIT_TEST(masks_turn_off_storing_and_range_checks),
    UNIT_TEST(scans_find_the_earliest_literal),
    UNIT_TEST(messages_show_what_was_found),
    CU_TEST_INFO_NULL,
};
