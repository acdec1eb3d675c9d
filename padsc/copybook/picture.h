/* picture.h: what a PICTURE string says. */
#ifndef PADSC_COPYBOOK_PICTURE_H
#define PADSC_COPYBOOK_PICTURE_H

#include "padsc/copybook/words.h"

typedef enum PictureKind {
    PICTURE_TEXT,   /* Also digits that only have marks between them, as 99/99/99 has. */
    PICTURE_WIDE,   /* Two bytes a character. */
    PICTURE_NUMBER, /* Only 9, S, V and P. */
    PICTURE_EDITED
} PictureKind;

typedef struct Picture {
    PictureKind kind;
    int64_t width;         /* In characters. */
    int64_t digits, scale; /* Of a PICTURE_NUMBER. */
    bool is_signed;
    char *symbols; /* Of a number, edited or not: in capitals, with repeats written out. */
} Picture;

/* `point` is the decimal point, and `symbols` always has a period for it. */
bool picture_read(const Word *word, char point, Arena *arena, Picture *picture, Error *err);

#endif
