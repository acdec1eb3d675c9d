/* json_reader.h: reading JSON (RFC 7159) a piece at a time. Errors are FOJS0001 and name the line and column.
 */
#ifndef GALAXLITE_FUNCTIONS_JSON_READER_H
#define GALAXLITE_FUNCTIONS_JSON_READER_H

#include "galaxlite/exec/eval.h"

typedef struct JsonReader {
    Run *run;
    Bytes text, rest;
    bool keeps_escapes;   /* Strings spell their special characters with backslashes. */
    const Item *fallback; /* Otherwise this function, if any, replaces what XML cannot hold. */
} JsonReader;

typedef enum JsonKind { JSON_MAP, JSON_ARRAY, JSON_STRING, JSON_NUMBER, JSON_BOOLEAN, JSON_NULL } JsonKind;

extern const char *const json_element_names[JSON_NULL + 1]; /* In the XML representation. */

/* Reads a simple value, whose text is the string's value or the token; or just the opening bracket. */
bool json_read_value(JsonReader *reader, JsonKind *kind, Bytes *text, Error *err);

/* Moves to the next member's value, reading its key if `key` is not NULL; or past the closing bracket. */
Step json_read_member(JsonReader *reader, bool is_first, Bytes *key, Error *err);

bool json_read_end(JsonReader *reader, Error *err);

/* Takes the backslash escape that the text starts with, if it is a valid one, as a UTF-16 code unit. */
bool json_take_escape(Bytes *text, uint32_t *unit);

#endif
