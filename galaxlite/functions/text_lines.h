/* text_lines.h: fn:unparsed-text and fn:unparsed-text-lines. */
#ifndef GALAXLITE_FUNCTIONS_TEXT_LINES_H
#define GALAXLITE_FUNCTIONS_TEXT_LINES_H

#include "galaxlite/functions/builtin.h"

BuiltinBody fn_unparsed_text;

/* A large local file in UTF-8 is streamed, and so read afresh by each call. */
extern const ExprOps text_lines_ops;

/* With NULL data only when the argument is empty or was left out. */
static inline Bytes given_text(const Call *call, uint32_t index) {
    const Item *item = optional_argument(call, index);
    return !item ? (Bytes){0} : item->text.length ? item->text : BYTES("");
}

#endif
