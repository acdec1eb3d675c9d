/* state.h: the part of a handle that only libpads sees. */
#ifndef PADS_STATE_H
#define PADS_STATE_H

#include "pads/classic.h"
#include "pads/framing.h"
#include "pads/input.h"

/* The bytes of the input that are in memory. */
typedef struct HeldInput {
    const char *data;
    int64_t begin, end;
    bool is_all;    /* Nothing follows, or the stream has failed. */
    Stream *stream; /* NULL when the bytes are borrowed. */
} HeldInput;

/* A compiled regex or a zone, under the text that it was made from. */
typedef struct Named {
    const char *name;
    const void *value;
} Named;

typedef struct NamedList {
    Named *items;
    size_t count;
} NamedList;

/* A branch, an option or an element that was given back, after it got beyond where the cursor now is. If
 * what follows then fails on the spot, this is the likelier cause. */
typedef struct NearMiss {
    int64_t start, reached;
    const char *expected; /* NULL when there is none. */
    uint32_t wanted, speculation;
    Pfinding finding;
} NearMiss;

typedef struct Owner Owner;

typedef struct Handle {
    P_t visible;

    HeldInput held;
    bool is_positional; /* The stream is read with `read_at`. */
    Buffer storage;
    Buffer *retired; /* Outgrown storage that strings may still point into. */
    size_t retired_count;
    int64_t keep_from;
    bool has_failed;
    Error failure;
    const char *input_name;
    int64_t modified;

    NearMiss near_miss; /* The latest since the last release. */

    LateErrors late;
    HeldInput held_before_skip; /* Before P_end_source passed over the rest; until the next release. */

    /* What P_visit_bytes set aside. */
    HeldInput held_before_visit;
    Pmark place_before_visit;
    bool wanted_more;

    Arena lasting; /* Until the handle is freed. */
    Arena values;  /* For what is read while the caller has given no arena. */
    Arena regex_arena;
    NamedList regexes, lasting_regexes, zones;
    RegexpScratch regex_scratch;
    Buffer translated; /* The current EBCDIC window. */
    Buffer scratch;

    Pdisc_t disc;
    const Pzone *out_zone;
    bool copies_strings;
    Buffer output;
    bool output_failed;
    size_t output_bits_end; /* The output's length when Pbits last left `output_spare_bits` unset. */
    uint32_t output_spare_bits;

    Owner **owners; /* A hash table of chains; see library.h. */
    size_t owner_count, owner_capacity;
    uint32_t read_nesting;
    Parena *arena_before_read;
} Handle;

static inline Handle *handle_of(P_t *pads) { return (Handle *)pads; }
static inline Arena *arena_of(const P_t *pads) { return (Arena *)pads->arena; }

static inline const char *held_at(const Handle *handle, int64_t offset) {
    return handle->held.data + (offset - handle->held.begin);
}

/* Reads until the input is held up to `offset`; false if it ends or fails first. */
bool input_fill(Handle *handle, int64_t offset);

/* The input for show_message, if it is still held. */
Bytes input_at_error(const P_t *pads, const Pbase_pd *pd);

void near_miss_note(P_t *pads, const Pbase_pd *attempt); /* Once the cursor is back. */
void near_miss_cite(P_t *pads, Pbase_pd *pd);            /* If the first error lies where it started. */

void cursor_find_frame(Handle *handle);

static inline void cursor_frame(P_t *pads) {
    if (!pads->place.is_framed)
        cursor_find_frame(handle_of(pads));
}

static inline bool cursor_has_records(const P_t *pads) { return pads->place.data_end != INT64_MAX; }

void cursor_count_lines(Handle *handle);

/* Of a held offset in the current record, not before the cursor. */
Ppos_t cursor_position_at(P_t *pads, int64_t offset);

/* Of `length` bytes that start `skipped` after the cursor, in a record that has been framed. */
Pfinding cursor_finding(const P_t *pads, size_t skipped, size_t length);

/* From `begin` up to the cursor. */
Ploc_t cursor_span_since(P_t *pads, Ppos_t begin);

/* NULL when it is invalid. It lasts only until the next call. */
const Pregexp_t *handle_find_regex(Handle *handle, const char *text);

bool handle_find_zone(Handle *handle, const char *name, const Pzone **zone);

#endif
