#include "base/error.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 3, 0))) static void format_into(char *text, size_t size, const char *format,
                                                              va_list arguments) {
    if ((size_t)vsnprintf(text, size, format, arguments) < size)
        return;
    size_t cut = size - sizeof "...";
    while (cut > 0 && utf8_is_continuation(text[cut]))
        cut--;
    memcpy(text + cut, "...", sizeof "...");
}

bool fail(Error *err, const char *code, Span span, const char *format, ...) {
    /* Built aside, since the arguments may quote the error that this one replaces. */
    Error filled = {.span = span};
    snprintf(filled.code, sizeof filled.code, "%s", code ? code : "");
    va_list arguments;
    va_start(arguments, format);
    format_into(filled.message, sizeof filled.message, format, arguments);
    va_end(arguments);
    *err = filled;
    return false;
}

bool error_hint(Error *err, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_into(err->hint, sizeof err->hint, format, arguments);
    va_end(arguments);
    return false;
}

bool error_locate(Error *err, Span span) {
    if (!err->span.source)
        err->span = span;
    return false;
}
