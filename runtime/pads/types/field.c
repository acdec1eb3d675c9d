#include "pads/types/field.h"

#include "pads/codepage.h"
#include "pads/integers.h"
#include "pads/writing.h"

enum { HEAD_LENGTH = 128, LONGEST_REST_MEASURED = 1 << 20 };

Reading reading_begin(P_t *pads, Encoding encoding, Pbase_m mask, Pbase_pd *pd, void *rep, size_t rep_size) {
    P_begin(pads, pd);
    if (mask & P_Set)
        memset(rep, 0, rep_size);
    return (Reading){pads, window_open(pads, encoding), mask, pd, rep, rep_size};
}

Bytes reading_head(Reading *field) {
    const size_t length = window_need(&field->window, HEAD_LENGTH) ? HEAD_LENGTH : field->window.length;
    return (Bytes){field->window.data, length};
}

static void consume(Reading *field, size_t length) { field->pads->place.offset += (int64_t)length; }

void reading_accept(Reading *field, size_t length, const void *value) {
    if (field->mask & P_Set)
        memcpy(field->rep, value, field->rep_size);
    consume(field, length);
}

void reading_accept_integer(Reading *field, size_t length, Int128 value) {
    if (field->mask & P_Set)
        integer_store(field->rep, field->rep_size, value);
    consume(field, length);
}

void reading_accept_string(Reading *field, size_t length, Bytes text) {
    reading_accept(field, length, &(Pstring){(char *)text.data, text.length});
}

Bytes reading_text(Reading *field, size_t length) {
    const Window *window = &field->window;
    const Bytes raw = {held_at(window->handle, field->pads->place.offset), length};
    Arena *arena = arena_of(field->pads);
    const Bytes text = window->codepage ? codepage_decode(window->codepage, raw, arena) : raw;
    return window->handle->copies_strings && text.data == raw.data ? arena_copy_bytes(arena, text) : text;
}

void P_recode_string(P_t *pads, Pstring *string) {
    const Bytes text =
        codepage_decode(pads->settings.codepage, (Bytes){string->str, string->len}, arena_of(pads));
    *string = (Pstring){(char *)text.data, text.length};
}

bool reading_reject(Reading *field, PerrCode_t code, size_t length, const char *expected) {
    P_note_here(field->pads, field->pd, code, expected);
    length = length < field->window.length ? length : field->window.length;
    if (length)
        field->pd->loc.e = cursor_position_at(field->pads, field->pads->place.offset + (int64_t)length - 1);
    field->pd->finding = cursor_finding(field->pads, 0, length);
    return false;
}

void reading_narrow_error(Reading *field, size_t begin) {
    Pbase_pd *pd = field->pd;
    pd->loc.b = cursor_position_at(field->pads, P_offset(field->pads) + (int64_t)begin);
    pd->finding = cursor_finding(field->pads, begin, (size_t)(pd->loc.e.offset + 1 - pd->loc.b.offset));
}

bool reading_reject_past(Reading *field, PerrCode_t code, size_t length, const char *expected) {
    reading_reject(field, code, length, expected);
    field->pd->finding.is_whole = true;
    consume(field, length);
    return false;
}

bool reading_reject_window(Reading *field, PerrCode_t code, const char *expected) {
    /* Without records the window is all the input, which is not worth fetching just to measure it. */
    if (!cursor_has_records(field->pads))
        return reading_reject(field, code,
                              code == P_REGEXP_NOT_FOUND ? reading_peek(field, 0) != WINDOW_END : SIZE_MAX,
                              expected);
    window_need(&field->window, SIZE_MAX);
    return reading_reject(field, code, SIZE_MAX, expected);
}

bool reading_has_any(Reading *field, const char *expected) {
    return reading_peek(field, 0) != WINDOW_END ||
           reading_reject(field, window_ends_record(&field->window) ? P_AT_EOR : P_AT_EOF, 0, expected);
}

bool reading_has_width(Reading *field, int64_t width) {
    if (width < 0)
        return reading_reject(field, P_BAD_PARAM, 0, "a width that is not negative");
    if (width > LARGEST_RECORD && !cursor_has_records(field->pads) &&
        window_need(&field->window, LONGEST_REST_MEASURED))
        return reading_reject(field, P_WIDTH_NOT_AVAILABLE, 0, "a width within the limit of 1 GB");
    if (window_need(&field->window, (size_t)width))
        return true;
    reading_reject(field, P_WIDTH_NOT_AVAILABLE, SIZE_MAX, "more bytes");
    field->pd->wanted = width <= UINT32_MAX ? (uint32_t)width : 0;
    return false;
}

bool reading_claims_width(Reading *field, int64_t width) {
    if (reading_has_width(field, width))
        return true;
    P_move_to(field->pads, field->pd->loc.e.offset + 1);
    return false;
}

bool reading_fits(const Reading *field, Int128 value, size_t size, bool is_signed) {
    const Int128 limit = (Int128)1 << (8 * size - is_signed);
    return !(field->mask & P_SemCheck) || (value < limit && value >= (is_signed ? -limit : 0));
}

const char *describe_range(size_t size, bool is_signed) {
    switch (size) {
    case 1:
        return is_signed ? "a number from -128 to 127" : "a number from 0 to 255";
    case 2:
        return is_signed ? "a number from -32768 to 32767" : "a number from 0 to 65535";
    case 4:
        return is_signed ? "a number from -2147483648 to 2147483647" : "a number from 0 to 4294967295";
    default:
        return is_signed ? "a signed number of 64 bits" : "an unsigned number of 64 bits";
    }
}

/* A pd holds constant text, so there is one for each printable character. */
#define ENDING(c) \
    { 't', 'e', 'x', 't', ' ', 'u', 'p', ' ', 't', 'o', ' ', '"', (c), '"' }
#define ENDINGS_4(c) ENDING(c), ENDING((c) + 1), ENDING((c) + 2), ENDING((c) + 3)
#define ENDINGS_16(c) ENDINGS_4(c), ENDINGS_4((c) + 4), ENDINGS_4((c) + 8), ENDINGS_4((c) + 12)

static const char *describe_stop(int64_t stop) {
    static const char ENDINGS[][16] = {ENDINGS_16(0x20), ENDINGS_16(0x30), ENDINGS_16(0x40),
                                       ENDINGS_16(0x50), ENDINGS_16(0x60), ENDINGS_16(0x70)};
    if (stop >= ' ' && stop <= '~')
        return ENDINGS[stop - ' '];
    return stop == '\t'   ? "text up to a tab"
           : stop == '\n' ? "text up to a newline"
                          : "text up to a control or non-ASCII byte";
}

const char *P_spell_char(Pchar character) { return describe_stop(character) + strlen("text up to "); }

static bool delimit_by_regex(Reading *field, Delimiter delimiter, size_t *length) {
    Window *window = &field->window;
    const Pregexp_t *regex =
        delimiter.compiled ? delimiter.compiled : handle_find_regex(window->handle, delimiter.regex);
    if (!regex)
        return reading_reject(field, P_INVALID_REGEXP, 0, NULL);
    if (delimiter.kind == DELIMITER_MATCH) {
        window_cap(window, window->handle->disc.match_max);
        return window_match_regex(window, regex, length) ||
               reading_reject_window(field, P_REGEXP_NOT_FOUND, "text that matches the regex");
    }
    window_cap(window, window->handle->disc.scan_max);
    return window_search_regex(window, regex, length) ||
           reading_reject_window(field, P_REGEXP_NOT_FOUND, "text up to a match of the regex");
}

bool reading_delimit(Reading *field, Delimiter delimiter, size_t *length) {
    Window *window = &field->window;
    switch (delimiter.kind) {
    case DELIMITER_STOP:
        window_cap(window, window->handle->disc.scan_max);
        *length = window_find_byte(window, 0, (char)delimiter.number);
        return *length < window->length || delimiter.number == 0 ||
               reading_reject_window(field, P_CHAR_LIT_NOT_FOUND, describe_stop(delimiter.number));
    case DELIMITER_WIDTH:
        *length = (size_t)delimiter.number;
        return reading_has_width(field, delimiter.number);
    default:
        return delimit_by_regex(field, delimiter, length);
    }
}

Buffer *writing_draft(const Writing *field) {
    Buffer *draft = &handle_of(field->pads)->scratch;
    draft->length = 0;
    return draft;
}

void writing_fail(const Writing *field) { P_write_fail(field->pads); }

void writing_put_bytes(const Writing *field, Bytes bytes) {
    buffer_append(&handle_of(field->pads)->output, bytes);
}

void writing_put_text(const Writing *field, Bytes text) {
    const Pcodepage *page = encoding_codepage(field->pads, field->encoding);
    if (!page)
        writing_put_bytes(field, text);
    else if (!codepage_encode(page, text, &handle_of(field->pads)->output))
        writing_fail(field);
}

void writing_put_integer(const Writing *field, Uint128 bits, int64_t size, bool is_big_endian) {
    for (int64_t i = 0; i < size; i++)
        buffer_append_char(&handle_of(field->pads)->output,
                           (char)(bits >> 8 * (is_big_endian ? size - 1 - i : i)));
}

void writing_put_delimited(const Writing *field, Bytes text, Delimiter delimiter) {
    const Buffer *output = &handle_of(field->pads)->output;
    const size_t begin = output->length;
    writing_put_text(field, text);
    if (delimiter.kind == DELIMITER_STOP && delimiter.number < 0x80 && text.length &&
        memchr(text.data, (int)delimiter.number, text.length))
        writing_fail(field);
    if (delimiter.kind != DELIMITER_WIDTH)
        return;
    const int64_t length = (int64_t)(output->length - begin);
    if (length > delimiter.number || delimiter.number > LARGEST_RECORD) {
        writing_fail(field);
        return;
    }
    for (int64_t i = length; i < delimiter.number; i++)
        writing_put_text(field, BYTES(" "));
}
