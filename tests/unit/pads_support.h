/* pads_support.h: inputs for the tests of libpads. */
#ifndef TESTS_PADS_SUPPORT_H
#define TESTS_PADS_SUPPORT_H

#include "pads/input.h"
#include "pads/settings.h"
#include "tests/unit/unit.h"

/* A pipe that delivers `step` bytes at a time, and then ends or fails. */
typedef struct Trickle {
    Stream stream;
    Bytes rest;
    size_t step;
    bool fails;
} Trickle;

static inline Step read_trickle(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Trickle *trickle = (Trickle *)stream;
    if (trickle->rest.length == 0)
        return trickle->fails && !fail(err, NULL, NO_SPAN, "broken") ? STEP_ERROR : STEP_END;
    *length = trickle->rest.length < trickle->step ? trickle->rest.length : trickle->step;
    *length = *length < capacity ? *length : capacity;
    memcpy(buffer, trickle->rest.data, *length);
    trickle->rest = bytes_from(trickle->rest, *length);
    return STEP_ITEM;
}

static inline Trickle trickle_of(Bytes bytes, size_t step) {
    /* It was last changed on 1 March 2021. */
    return (Trickle){
        {.read = read_trickle, .name = "trickle", .size = -1, .modified = 1614556800}, bytes, step};
}

/* From text such as "records=none charset=ebcdic". */
static inline Psettings settings_from(Arena *arena, const char *text) {
    Psettings settings = settings_default();
    char *rest = arena_string(arena, bytes_of(text));
    for (char *name; (name = strtok_r(rest, "=", &rest));) {
        Error err;
        CU_ASSERT(settings_set(&settings, arena, name, strtok_r(rest, " ", &rest), &err));
    }
    return settings;
}

#endif
