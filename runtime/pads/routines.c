#include "pads/routines.h"

#include "base/decimal.h"
#include "base/floating.h"
#include "base/program.h"
#include "base/utf8.h"
#include "pads/owners.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static Bytes bytes_in(const Pstring *string) { return (Bytes){string->str, string->len}; }

int Pstring_eq(const Pstring *a, const Pstring *b) { return bytes_equal(bytes_in(a), bytes_in(b)); }
int Pstring_eq_cstr(const Pstring *string, const char *text) { return bytes_is(bytes_in(string), text); }

/* A value out of range gives the nearest bound. */
static Int128 to_integer(const Pstring *string, Int128 least, Int128 most) {
    const Bytes text = bytes_trim(bytes_in(string));
    Decimal number = {0};
    const DecimalParse parse =
        bytes_find(text, BYTES(".")) == BYTES_NOT_FOUND ? decimal_parse(text, &number) : DECIMAL_MALFORMED;
    if (parse == DECIMAL_MALFORMED) {
        errno = EINVAL;
        return 0;
    }
    const bool fits = parse == DECIMAL_PARSED && number.coefficient >= least && number.coefficient <= most;
    errno = fits ? 0 : ERANGE;
    return fits ? number.coefficient : text.data[0] == '-' ? least : most;
}

Pint8 Pstring2int8(const Pstring *string) { return (Pint8)to_integer(string, INT8_MIN, INT8_MAX); }
Pint16 Pstring2int16(const Pstring *string) { return (Pint16)to_integer(string, INT16_MIN, INT16_MAX); }
Pint32 Pstring2int32(const Pstring *string) { return (Pint32)to_integer(string, INT32_MIN, INT32_MAX); }
Pint64 Pstring2int64(const Pstring *string) { return (Pint64)to_integer(string, INT64_MIN, INT64_MAX); }
Puint8 Pstring2uint8(const Pstring *string) { return (Puint8)to_integer(string, 0, UINT8_MAX); }
Puint16 Pstring2uint16(const Pstring *string) { return (Puint16)to_integer(string, 0, UINT16_MAX); }
Puint32 Pstring2uint32(const Pstring *string) { return (Puint32)to_integer(string, 0, UINT32_MAX); }
Puint64 Pstring2uint64(const Pstring *string) { return (Puint64)to_integer(string, 0, UINT64_MAX); }

Pfloat32 Pstring2float32(const Pstring *string) {
    float value = 0;
    const bool is_valid = float_parse(bytes_trim(bytes_in(string)), &value);
    errno = !is_valid ? EINVAL : isinf(value) ? ERANGE : 0;
    return value;
}

Pfloat64 Pstring2float64(const Pstring *string) {
    double value = 0;
    const bool is_valid = double_parse(bytes_trim(bytes_in(string)), &value);
    errno = !is_valid ? EINVAL : isinf(value) ? ERANGE : 0;
    return value;
}

/* During a read, the old copy may still be part of the value. */
static void replace_text(P_t *pads, const Pstring *variable, char *text) {
    Handle *handle = handle_of(pads);
    char **owned = owners_text(handle, variable);
    if (*owned && arena_of(pads) != &handle->values)
        arena_defer(arena_of(pads), memory_free, *owned);
    else
        memory_free(*owned);
    *owned = text;
}

Perror_t Pstring_cstr_copy(P_t *pads, Pstring *to, const char *text, size_t length) {
    char *copy = memory_zeroed(length + ARENA_PADDING);
    if (length)
        memcpy(copy, text, length);
    replace_text(pads, to, copy);
    *to = (Pstring){copy, length};
    return P_OK;
}

Perror_t Pstring_cstr_share(P_t *pads, Pstring *to, const char *text, size_t length) {
    (void)pads;
    *to = (Pstring){(char *)text, length};
    return P_OK;
}

Perror_t Pstring_copy(P_t *pads, Pstring *to, const Pstring *from) {
    return Pstring_cstr_copy(pads, to, from->str, from->len);
}
Perror_t Pstring_share(P_t *pads, Pstring *to, const Pstring *from) {
    return Pstring_cstr_share(pads, to, from->str, from->len);
}
Perror_t Pstring_preserve(P_t *pads, Pstring *string) { return Pstring_copy(pads, string, string); }
Perror_t Pstring_init(P_t *pads, Pstring *string) { return Pstring_cstr_share(pads, string, NULL, 0); }

Perror_t Pstring_cleanup(P_t *pads, Pstring *string) {
    replace_text(pads, string, NULL);
    owners_let_go(handle_of(pads), NULL, string);
    return Pstring_init(pads, string);
}

char *P_fmt_str_into(char *room, const Pstring *string) {
    Buffer text = {0};
    utf8_append_printable(
        &text, bytes_slice(bytes_in(string), 0, string->len < P_FMT_SIZE ? string->len : P_FMT_SIZE));
    snprintf(room, P_FMT_SIZE, "%.*s", BYTES_ARG(buffer_bytes(&text)));
    buffer_free(&text);
    return room;
}

__attribute__((format(printf, 2, 3))) void P_error(int level, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
    va_end(arguments);
    if (level == ERROR_FATAL)
        exit(EXIT_RUN_FAILED);
}
