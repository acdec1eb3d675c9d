/* input.h: making a handle and giving it input, for programs that drive a Pformat.
 *
 * Strings in reps may point into the handle's buffers. They stay valid, and marks can be restored,
 * until input_release or the next change of input.
 */
#ifndef PADS_INPUT_H
#define PADS_INPUT_H

#include "base/arena.h"
#include "pads/stream.h"

enum { INPUT_QUOTED_AHEAD = 512 }; /* No report of an error shows more of what follows it. */

P_t *handle_new(const Psettings *settings); /* Copies the struct. It starts with an arena of its own. */
void handle_free(P_t *pads);

static inline void handle_use_arena(P_t *pads, Arena *arena) { pads->arena = (Parena *)arena; }

/* Takes on what the stream says of itself (its name, age and byte-order mark) without reading it. */
void input_adopt(P_t *pads, const Stream *stream);

/* Adopts the stream, which it borrows, and starts at its beginning. With `from`, a P_mark of any handle,
 * it starts there, and the stream must have `read_at`; several handles may then share it. */
void input_from_stream(P_t *pads, Stream *stream, const Pmark *from);

/* Reads from `mark` in bytes that are borrowed, start at `offset`, and are followed by the end of the
 * input. They must hold the mark's record from its `frame_begin`. This costs only a few stores. */
void input_from_bytes(P_t *pads, Bytes bytes, int64_t offset, const Pmark *mark);

Pmark mark_at_record(int64_t offset, int64_t line); /* Before the frame that starts there. */

/* Says that nothing read so far is needed, other than the current record. It keeps memory flat. */
void input_release(P_t *pads);

/* The bytes between two offsets that were read since the last release; cut to what is held. */
Bytes input_bytes(const P_t *pads, int64_t begin, int64_t end);

/* For Pformat.read_fast on unframed input: all that is buffered after the cursor, with 64 bytes of
 * padding; at least `least` bytes unless the input ends first. Step over them with P_move_to. */
Bytes input_buffered(P_t *pads, size_t least);

/* Errors at the end of a source, which its pd does not describe unless they were its first. */
typedef struct LateErrors {
    Pbase_pd leftover;       /* What P_end_source noted, if its `nerr` is not 0. */
    const void *tested_pd;   /* Of the value whose test was the latest to fail, */
    const char *failed_test; /* and what that expected. */
} LateErrors;

LateErrors input_late_errors(P_t *pads);

/* A failing stream looks like the end of the input to readers, so ask this at the end. */
bool input_failed(const P_t *pads, Error *err);

bool input_is_followed(const P_t *pads); /* As in Stream. */

#endif
