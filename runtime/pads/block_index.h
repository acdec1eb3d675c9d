/* block_index.h: finding the records in a block's bytes. */
#ifndef PADS_BLOCK_INDEX_H
#define PADS_BLOCK_INDEX_H

#include "pads/blocks.h"
#include "pads/framing.h"

void block_clear_index(Block *block);

/* These index all of `bytes`. The last frame may lack its end. */
void block_index_terminated(Block *block, const Precords *records);
void block_index_fixed(Block *block, const Precords *records);

/* Adds the frame at `begin` in `bytes`, for the disciplines whose frames are found one by one. */
void block_add_frame(Block *block, const Psettings *settings, size_t begin, const RecordFrame *frame);

/* Where a length word leads each frame, adds the whole, sound ones from `from` that start before `target`.
 * Returns their end. */
size_t block_add_sized_frames(Block *block, const Precords *records, size_t from, size_t target);

/* Under the quoted discipline, adds records of one line each that start before `target`. Returns their end.
 */
size_t block_add_quoted_lines(Block *block, const Precords *records, size_t from, size_t target);

#endif
