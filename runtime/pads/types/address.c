/* address.c: network addresses and postal codes. */
#include "base/ascii.h"
#include "pads/integers.h"
#include "pads/show.h"
#include "pads/types/field.h"

#include <arpa/inet.h>

enum { IP4_SIZE = 4, IP6_SIZE = 16 };

static const char AN_ADDRESS[] = "an IP address";

typedef struct DottedQuad {
    bool is_valid;
    size_t length; /* When it is not valid, up to the offending byte. */
    uint32_t value;
    size_t large_begin, large_end; /* The first group above 255; an end of 0 when there is none. */
} DottedQuad;

static size_t count_digits(Bytes text, size_t at) {
    size_t count = 0;
    while (at + count < text.length && is_digit(text.data[at + count]))
        count++;
    return count;
}

static bool has_at(Bytes text, size_t at, char byte) { return at < text.length && text.data[at] == byte; }

static DottedQuad scan_dotted_quad(Bytes text) {
    DottedQuad quad = {0};
    for (int group = 0; group < IP4_SIZE; group++) {
        if (group > 0 && !has_at(text, quad.length, '.'))
            return quad;
        quad.length += group > 0;
        const size_t begin = quad.length;
        uint32_t number = 0;
        while (quad.length < begin + 3 && count_digits(text, quad.length))
            number = number * 10 + (uint32_t)(text.data[quad.length++] - '0');
        if (quad.length == begin || count_digits(text, quad.length))
            return quad;
        if (number > UINT8_MAX && !quad.large_end) {
            quad.large_begin = begin;
            quad.large_end = quad.length;
        }
        quad.value = quad.value << 8 | (number & UINT8_MAX);
    }
    quad.is_valid = true;
    return quad;
}

static void reject_large_group(Reading *field, DottedQuad quad) {
    reading_reject(field, P_INVALID_IP_RANGE, quad.large_end, describe_range(1, false));
    reading_narrow_error(field, quad.large_begin);
    field->pd->finding.is_whole = true;
}

static void read_ip(Reading *field) {
    if (!reading_has_any(field, AN_ADDRESS))
        return;
    const Bytes text = reading_head(field);
    const DottedQuad quad = scan_dotted_quad(text);
    const size_t length = quad.length + has_at(text, quad.length, '.');
    if (!quad.is_valid) {
        reading_reject(field, P_INVALID_IP, quad.length + 1, AN_ADDRESS);
    } else if (quad.large_end && (field->mask & P_SemCheck)) {
        reject_large_group(field, quad);
        P_move_to(field->pads, P_offset(field->pads) + (int64_t)length);
    } else {
        reading_accept(field, length, &quad.value);
    }
}

static void write_ip(const Writing *field) {
    Buffer *draft = writing_draft(field);
    show_ip4(draft, *(const uint32_t *)field->rep);
    writing_put_text(field, buffer_bytes(draft));
}

DEFINE_TEXT_TYPES(ip, ip, (Puint32 * rep), (&field));

static bool parse_ip6(Bytes text, char address[IP6_SIZE]) {
    char terminated[INET6_ADDRSTRLEN];
    if (text.length == 0 || text.length >= sizeof terminated)
        return false;
    memcpy(terminated, text.data, text.length);
    terminated[text.length] = '\0';
    return inet_pton(AF_INET6, terminated, address) == 1;
}

/* The longest address that ends where a group does, so that a port may follow; or 0. */
static size_t measure_ip6(Bytes text) {
    size_t run = 0;
    while (run < text.length &&
           (ascii_hex_value(text.data[run]) >= 0 || text.data[run] == ':' || text.data[run] == '.'))
        run++;
    char address[IP6_SIZE];
    for (size_t length = run; length >= 2; length--)
        if ((length == run || text.data[length] == ':' || text.data[length] == '.') &&
            parse_ip6(bytes_slice(text, 0, length), address))
            return length;
    return 0;
}

/* An address is not the start of a host name, such as 192.0.2.1.dsl.example.net. */
static bool name_continues(Bytes text, size_t at) {
    const size_t next = at + has_at(text, at, '.');
    return next < text.length && ascii_is_letter(text.data[next]);
}

static void read_address(Reading *field) {
    if (!reading_has_any(field, AN_ADDRESS))
        return;
    const Bytes text = reading_head(field);
    const DottedQuad quad = scan_dotted_quad(text);
    const size_t length = quad.is_valid ? quad.length : measure_ip6(text);
    if (length == 0 || name_continues(text, length))
        reading_reject(field, P_INVALID_IP, (length ? length : quad.length) + 1, AN_ADDRESS);
    else if (quad.is_valid && quad.large_end)
        reject_large_group(field, quad);
    else
        reading_accept_string(field, length, reading_text(field, length));
}

static void write_address(const Writing *field) { Prest_write(field->pads, field->rep); }

DEFINE_TYPE(Pipaddr, address, (Pstring * rep), (&field));

/* Five digits, or nine with or without a hyphen. */
static void read_zip(Reading *field) {
    static const char EXPECTED[] = "a ZIP code";
    if (!reading_has_any(field, EXPECTED))
        return;
    const Bytes text = reading_head(field);
    size_t length = count_digits(text, 0);
    if (length != 5 && length != 9) {
        reading_reject(field, P_INVALID_A_NUM, length ? length : 1, EXPECTED);
        return;
    }
    if (length == 5 && has_at(text, 5, '-') && count_digits(text, 6) == 4)
        length = 10;
    reading_accept_string(field, length, reading_text(field, length));
}

static void write_zip(const Writing *field) { Prest_write(field->pads, field->rep); }

DEFINE_TYPE(Pzip, zip, (Pstring * rep), (&field));

static void read_binary_ip(Reading *field) {
    if (reading_claims_width(field, IP4_SIZE))
        reading_accept_integer(field, IP4_SIZE,
                               (Int128)integer_from_bytes(field->window.data, IP4_SIZE, true));
}

static void write_binary_ip(const Writing *field) {
    writing_put_integer(field, *(const uint32_t *)field->rep, IP4_SIZE, true);
}

DEFINE_BINARY_TYPE(Pb_ip, binary_ip, (Puint32 * rep), (&field));

static void read_binary_ip6(Reading *field) {
    if (!reading_claims_width(field, IP6_SIZE))
        return;
    char text[INET6_ADDRSTRLEN];
    inet_ntop(AF_INET6, field->window.data, text, sizeof text);
    reading_accept_string(field, IP6_SIZE, arena_copy_bytes(arena_of(field->pads), bytes_of(text)));
}

static void write_binary_ip6(const Writing *field) {
    const Pstring *text = field->rep;
    char address[IP6_SIZE];
    if (parse_ip6((Bytes){text->str, text->len}, address))
        writing_put_bytes(field, (Bytes){address, sizeof address});
    else
        writing_fail(field);
}

DEFINE_BINARY_TYPE(Pb_ip6, binary_ip6, (Pstring * rep), (&field));
