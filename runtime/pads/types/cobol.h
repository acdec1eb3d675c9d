/* cobol.h: what the COBOL numbers share, and the pictures of edited ones. */
#ifndef PADS_TYPES_COBOL_H
#define PADS_TYPES_COBOL_H

#include "pads/types/field.h"

enum { LONGEST_EDITED_PICTURE = 120 };

typedef struct EditedPicture {
    int64_t width, digits, scale;
    char symbols[LONGEST_EDITED_PICTURE]; /* One for each byte. */
    bool holds_digit[LONGEST_EDITED_PICTURE];
    char floating;       /* The symbol that stands just before the first digit shown, or 0. */
    bool is_overpunched; /* It has an S, so its last digit may carry a sign. */
} EditedPicture;

/* `text` has its repeats written out, and a period for the point. False unless it is a number's picture. */
bool edited_picture_read(const char *text, EditedPicture *picture);

bool cobol_picture_is_valid(int64_t digits, int64_t scale);
void cobol_accept_number(Reading *field, int64_t width, Int128 coefficient, int64_t scale);

/* The rep's coefficient at the picture's scale. Fails the write if digits would be lost. */
bool cobol_rescale(const Writing *field, int64_t digits, int64_t scale, Int128 *coefficient);

/* A digit with a sign in its zone. Any result outside 0 to 9 means that the byte is none. */
int cobol_signed_digit(int byte, bool is_ebcdic, bool *is_negative);
char cobol_overpunched(int digit, bool is_negative); /* In ASCII. */

#endif
