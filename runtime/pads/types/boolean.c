/* boolean.c: the words true and false. */
#include "base/ascii.h"
#include "pads/types/field.h"

static const char *const WORDS[] = {"false", "true"};

static void read_boolean(Reading *field) {
    static const char EXPECTED[] = "true or false";
    if (!reading_has_any(field, EXPECTED))
        return;
    const Puint8 value = ascii_to_lower((char)reading_peek(field, 0)) == 't';
    const char *word = WORDS[value];
    size_t length = 0;
    while (word[length] && ascii_to_lower((char)reading_peek(field, length)) == word[length])
        length++;
    if (word[length])
        reading_reject(field, P_STR_LIT_NOT_FOUND, 1, EXPECTED);
    else
        reading_accept(field, length, &value);
}

static void write_boolean(const Writing *field) {
    writing_put_text(field, bytes_of(WORDS[*(const Puint8 *)field->rep != 0]));
}

DEFINE_TYPE(Pboolean, boolean, (Puint8 * rep), (&field));
