/* field.h: what the base types share.
 *
 * A family of types is a pair of functions, read_JOB and write_JOB. DEFINE_TYPE gives the pair the public
 * names of one type, and tells it the size of the rep and the encoding.
 */
#ifndef PADS_TYPES_FIELD_H
#define PADS_TYPES_FIELD_H

#include "base/integer.h"
#include "pads/base_types.h"
#include "pads/window.h"

#define UNUSED __attribute__((unused))

enum { NIBBLE_PLUS = 0xC, NIBBLE_MINUS = 0xD, NIBBLE_UNSIGNED = 0xF };

typedef struct Reading {
    P_t *pads;
    Window window;
    Pbase_m mask;
    Pbase_pd *pd;
    void *rep;
    size_t rep_size;
} Reading;

typedef struct Writing {
    P_t *pads;
    Encoding encoding;
    const void *rep;
    size_t rep_size;
} Writing;

#define UNWRAP(...) __VA_ARGS__

/* `arguments` start with `&field`, which is the Reading or the Writing. */
#define DEFINE_ENCODED_TYPE(name, encoding, job, parameters, arguments) \
    Perror_t name##_read(P_t *pads, const Pbase_m *mask, Pbase_pd *pd, UNWRAP parameters) { \
        Reading field = reading_begin(pads, encoding, *mask, pd, rep, sizeof *rep); \
        read_##job arguments; \
        return P_finish(pads, pd); \
    } \
    void name##_write(P_t *pads, const UNWRAP parameters) { \
        const Writing field = {pads, encoding, rep, sizeof *rep}; \
        write_##job arguments; \
    } \
    _Static_assert(true, "a semicolon follows")

#define DEFINE_TYPE(name, job, parameters, arguments) \
    DEFINE_ENCODED_TYPE(name, ENCODING_AMBIENT, job, parameters, arguments)

#define DEFINE_BINARY_TYPE(name, job, parameters, arguments) \
    DEFINE_ENCODED_TYPE(name, ENCODING_ASCII, job, parameters, arguments)

#define DEFINE_TEXT_TYPES(stem, job, parameters, arguments) \
    DEFINE_ENCODED_TYPE(P##stem, ENCODING_AMBIENT, job, parameters, arguments); \
    DEFINE_ENCODED_TYPE(Pa_##stem, ENCODING_ASCII, job, parameters, arguments); \
    DEFINE_ENCODED_TYPE(Pe_##stem, ENCODING_EBCDIC, job, parameters, arguments)

Reading reading_begin(P_t *pads, Encoding encoding, Pbase_m mask, Pbase_pd *pd, void *rep, size_t rep_size);

static inline int reading_peek(Reading *field, size_t index) { return window_peek(&field->window, index); }
static inline bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
static inline bool is_white(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

/* The window's start: enough of it for any address or time. */
Bytes reading_head(Reading *field);

/* Each consumes `length` bytes, and stores the value if the mask says so. */
void reading_accept(Reading *field, size_t length, const void *value);
void reading_accept_integer(Reading *field, size_t length, Int128 value);
void reading_accept_string(Reading *field, size_t length, Bytes text);

/* The first `length` bytes as a rep holds them: decoded, and copied if the handle copies strings. */
Bytes reading_text(Reading *field, size_t length);

/* Each notes the error on the first `length` bytes and returns false. The second also consumes them. */
bool reading_reject(Reading *field, PerrCode_t code, size_t length, const char *expected);
bool reading_reject_past(Reading *field, PerrCode_t code, size_t length, const char *expected);

bool reading_reject_window(Reading *field, PerrCode_t code, const char *expected); /* On all of it. */

void reading_narrow_error(Reading *field, size_t begin); /* Leaves the first `begin` bytes out of it. */

/* Each notes an error and returns false when the window is too short. */
bool reading_has_any(Reading *field, const char *expected);
bool reading_has_width(Reading *field, int64_t width);
bool reading_claims_width(Reading *field, int64_t width); /* Also consumes what there is. */

/* Whether the value fits an integer of `size` bytes, or the mask lets it wrap. */
bool reading_fits(const Reading *field, Int128 value, size_t size, bool is_signed);
const char *describe_range(size_t size, bool is_signed);

/* How Pstring and the classic time types find their text. */
typedef enum DelimiterKind {
    DELIMITER_STOP,
    DELIMITER_WIDTH,
    DELIMITER_MATCH,
    DELIMITER_SEARCH
} DelimiterKind;

typedef struct Delimiter {
    DelimiterKind kind;
    int64_t number; /* The stop character or the width. */
    const char *regex;
    const Pregexp_t *compiled;
} Delimiter;

#define BY_STOP ((Delimiter){DELIMITER_STOP, .number = stop})
#define BY_WIDTH ((Delimiter){DELIMITER_WIDTH, .number = width})
#define BY_MATCH ((Delimiter){DELIMITER_MATCH, .regex = regex})
#define BY_SEARCH ((Delimiter){DELIMITER_SEARCH, .regex = regex})
#define BY_COMPILED_MATCH ((Delimiter){DELIMITER_MATCH, .compiled = regex})
#define BY_COMPILED_SEARCH ((Delimiter){DELIMITER_SEARCH, .compiled = regex})

bool reading_delimit(Reading *field, Delimiter delimiter, size_t *length);

/* An empty buffer for a writer's text; it is the same one each time. */
Buffer *writing_draft(const Writing *field);

void writing_put_bytes(const Writing *field, Bytes bytes);
void writing_put_text(const Writing *field, Bytes text); /* In the field's encoding. */
void writing_put_integer(const Writing *field, Uint128 bits, int64_t size, bool is_big_endian);
void writing_put_delimited(const Writing *field, Bytes text, Delimiter delimiter); /* Pads to a width. */
void writing_fail(const Writing *field);

#endif
