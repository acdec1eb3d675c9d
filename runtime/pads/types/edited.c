/* edited.c: COBOL numbers that are laid out for print, as by the picture $$,$$9.99CR. */
#include "pads/integers.h"
#include "pads/types/cobol.h"

/* Of a sign or a currency symbol that is repeated, all but the first can hold a digit. */
static bool take_symbol(EditedPicture *picture, char symbol) {
    const bool floats = strchr("+-$", symbol) && memchr(picture->symbols, symbol, (size_t)picture->width);
    if (floats && picture->floating && picture->floating != symbol)
        return false;
    if (floats)
        picture->floating = symbol;
    picture->symbols[picture->width] = symbol;
    picture->holds_digit[picture->width] = floats || strchr("9Z*", symbol);
    picture->digits += picture->holds_digit[picture->width++];
    return true;
}

bool edited_picture_read(const char *text, EditedPicture *picture) {
    *picture = (EditedPicture){.is_overpunched = *text == 'S'};
    const size_t length = strlen(text);
    const size_t body =
        length - (bytes_ends_with(bytes_of(text), BYTES("CR")) || bytes_ends_with(bytes_of(text), BYTES("DB"))
                      ? 2
                      : 0);
    int64_t whole_digits = -1, zeros_before = 0, zeros_after = 0;
    if (length > LONGEST_EDITED_PICTURE)
        return false;
    for (size_t i = picture->is_overpunched; i < length; i++) {
        const char symbol = text[i];
        const bool is_point = symbol == 'V' || symbol == '.';
        if ((i < body && !strchr("9Z*+-$.,B0/VP", symbol)) || (is_point && whole_digits >= 0))
            return false;
        const int64_t digits_before = picture->digits;
        if (is_point)
            whole_digits = digits_before;
        if (symbol == 'P')
            ++*(digits_before ? &zeros_after : &zeros_before);
        else if (symbol != 'V' &&
                 (!take_symbol(picture, symbol) || (zeros_after && picture->digits > digits_before)))
            return false;
    }
    const int64_t places = whole_digits < 0 ? 0 : picture->digits - whole_digits;
    picture->scale = zeros_before ? zeros_before + picture->digits : places - zeros_after;
    return !(zeros_after && (zeros_before || places)) && !(zeros_before && whole_digits > 0) &&
           cobol_picture_is_valid(picture->digits, picture->scale);
}

static bool has_symbol(const EditedPicture *picture, char symbol) {
    return memchr(picture->symbols, symbol, (size_t)picture->width);
}

/* The index of a final CR or DB; without one, the width. */
static int64_t credit_index(const EditedPicture *picture) {
    return picture->width - (has_symbol(picture, 'C') || has_symbol(picture, 'D') ? 2 : 0);
}

static int64_t last_digit_index(const EditedPicture *picture) {
    int64_t index = picture->width - 1;
    while (!picture->holds_digit[index])
        index--;
    return index;
}

/* What an insertion symbol puts in the text. */
static char inserted(char symbol, Pchar point) {
    return (char)(symbol == 'B'   ? ' '
                  : symbol == '.' ? point
                  : symbol != ',' ? symbol
                  : point == ','  ? '.'
                                  : ',');
}

typedef struct Decoding {
    Int128 value;
    bool has_begun; /* A digit or the point has been seen. */
    bool has_sign, has_currency, is_negative;
} Decoding;

static bool take_sign(Decoding *number, char c) {
    if (number->has_sign || (c != '+' && c != '-'))
        return false;
    number->is_negative = c == '-';
    return number->has_sign = true;
}

/* Code pages put their own currency signs where others have the dollar. */
static bool take_currency(Decoding *number, char c) {
    if (number->has_currency || (c != '$' && (c < '\xA2' || c > '\xA5')))
        return false;
    return number->has_currency = true;
}

/* Anything but a digit in a digit's place. */
static bool take_mark(const EditedPicture *picture, int64_t index, char c, Pchar point, Decoding *number) {
    const char symbol = picture->symbols[index];
    const bool is_suppressed = !number->has_begun && symbol != '9';
    if (c == '*' && has_symbol(picture, '*'))
        return symbol != '9' && (is_suppressed || !number->value);
    if (number->has_begun && picture->holds_digit[index])
        return false;
    if (strchr(".,B0/", symbol) && c == inserted(symbol, point)) {
        number->has_begun |= symbol == '.';
        return true;
    }
    const char mark = (char)(is_suppressed && strchr(",B0/", symbol) ? picture->floating : symbol);
    if (mark == '+' || mark == '-')
        return c == ' ' || take_sign(number, c);
    return (is_suppressed && c == ' ') || (mark == '$' && take_currency(number, c));
}

static bool decode(const Reading *field, const EditedPicture *picture, Pchar point, Decoding *number) {
    const char *text = field->window.data;
    const int64_t credit = credit_index(picture), last_digit = last_digit_index(picture);
    for (int64_t i = 0; i < credit; i++) {
        const int digit = picture->is_overpunched && i == last_digit && !is_digit(text[i])
                              ? cobol_signed_digit((uint8_t)text[i], false, &number->is_negative)
                              : text[i] - '0';
        const bool is_allowed_blank =
            field->pads->settings.blanks_ok && text[i] == ' ' && !number->has_begun && i < last_digit;
        if (picture->holds_digit[i] && digit >= 0 && digit <= 9) {
            number->value = number->value * 10 + digit;
            number->has_begun = true;
        } else if (!is_allowed_blank && !take_mark(picture, i, text[i], point, number)) {
            return false;
        }
    }
    const Bytes mark = {text + credit, (size_t)(picture->width - credit)};
    if (!mark.length || bytes_is(mark, "  ") || (bytes_is(mark, "**") && !number->value))
        return true;
    return number->is_negative = memcmp(mark.data, picture->symbols + credit, mark.length) == 0;
}

static void read_edited(Reading *field, const char *text, Pchar point) {
    EditedPicture picture;
    Decoding number = {0};
    if (!edited_picture_read(text, &picture))
        reading_reject(field, P_BAD_PARAM, 0, "the picture of a number of 1 to 38 digits");
    else if (!reading_claims_width(field, picture.width))
        return;
    else if (decode(field, &picture, point, &number))
        cobol_accept_number(field, picture.width, number.is_negative ? -number.value : number.value,
                            picture.scale);
    else
        reading_reject_past(field, P_INVALID_A_NUM, (size_t)picture.width, "a number that fits its picture");
}

static char shown_symbol(char symbol, Pchar point, bool is_negative) {
    if (symbol == '+' || symbol == '-')
        return (char)(is_negative ? '-' : symbol == '+' ? '+' : ' ');
    return inserted(symbol, point);
}

/* Replaces the leading zeros, and the marks among them. */
static void suppress_zeros(const EditedPicture *picture, Pchar point, Int128 value, char *text) {
    const char fill = has_symbol(picture, '*') ? '*' : ' ';
    if (!value && !has_symbol(picture, '9')) {
        for (int64_t i = 0; i < picture->width; i++)
            text[i] = (char)(fill == '*' && picture->symbols[i] == '.' ? point : fill);
        return;
    }
    int64_t i = 0;
    while (!picture->holds_digit[i] && picture->symbols[i] != picture->floating && picture->symbols[i] != '.')
        i++;
    const int64_t first = i;
    for (; i < last_digit_index(picture) && !strchr("9.", picture->symbols[i]) &&
           (!picture->holds_digit[i] || text[i] == '0');
         i++)
        text[i] = fill;
    if (picture->floating && i > first)
        text[i - 1] = shown_symbol(picture->floating, point, value < 0);
}

static void write_edited(const Writing *field, const char *picture_text, Pchar point) {
    EditedPicture picture;
    Int128 value;
    if (!edited_picture_read(picture_text, &picture) ||
        !cobol_rescale(field, picture.digits, picture.scale, &value) ||
        (value < 0 && !strpbrk(picture_text, "S+-CD"))) {
        writing_fail(field);
        return;
    }
    char text[LONGEST_EDITED_PICTURE];
    Uint128 rest = integer_magnitude(value);
    for (int64_t i = picture.width - 1; i >= 0; i--) {
        if (i >= credit_index(&picture)) {
            text[i] = (char)(value < 0 ? picture.symbols[i] : ' ');
        } else if (!picture.holds_digit[i]) {
            text[i] = shown_symbol(picture.symbols[i], point, value < 0);
        } else {
            const int digit = (int)(rest % 10);
            rest /= 10;
            text[i] = (char)(picture.is_overpunched && i == last_digit_index(&picture)
                                 ? cobol_overpunched(digit, value < 0)
                                 : '0' + digit);
        }
    }
    suppress_zeros(&picture, point, value, text);
    writing_put_text(field, (Bytes){text, (size_t)picture.width});
}

DEFINE_TYPE(Pedited, edited, (Pdecimal * rep, const char *picture, Pchar point), (&field, picture, point));
