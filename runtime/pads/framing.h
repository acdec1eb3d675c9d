/* framing.h: finding the next record under each discipline. */
#ifndef PADS_FRAMING_H
#define PADS_FRAMING_H

#include "base/error.h"
#include "pads/integers.h"
#include "pads/regex.h"

enum { LARGEST_RECORD = 1 << 30, DESCRIPTOR_SIZE = 4, EBCDIC_LINE_FEED = 0x25, EBCDIC_NEW_LINE = 0x15 };

/* Offsets from the frame's start; the rest is as in a Pmark. */
typedef struct RecordFrame {
    size_t data_begin, data_end, end;
    const Pheading *heading; /* If its leader holds one. */
    uint32_t block_left, missing;
    bool has_end, is_final;
} RecordFrame;

/* Finds the frame that starts `bytes`. `block_left` is the previous frame's. VERDICT_NO means that no
 * record is left. */
Verdict framing_find(const Precords *records, RegexpScratch *scratch, Bytes bytes, bool may_grow,
                     uint32_t block_left, RecordFrame *frame);

/* The size of the frame that a length prefix, or a record or block descriptor word, starts. 0 if it is bad.
 */

static inline uint32_t framing_prefixed_size(const Precords *records, const char *at) {
    const Uint128 word = integer_from_bytes(at, records->prefix_width, records->prefix_is_big_endian);
    const int64_t length = word > UINT32_MAX ? -1 : (int64_t)word + records->prefix_adjust;
    return length < 0 || length > LARGEST_RECORD - (int64_t)records->leader
               ? 0
               : records->leader + (uint32_t)length;
}

static inline uint32_t framing_described_size(const char *at) {
    const uint32_t size = (uint32_t)(uint8_t)at[0] << 8 | (uint8_t)at[1];
    return size >= DESCRIPTOR_SIZE && at[2] == 0 && at[3] == 0 ? size : 0;
}

/* Puts the mark, which is at the frame's start, at the start of its data. */
void framing_enter(Pmark *mark, const RecordFrame *frame);

/* Whether a record may hold line ends, so that line numbers take counting. */
static inline bool framing_spans_lines(const Psettings *settings) {
    const Pdiscipline discipline = settings->records.discipline;
    return discipline == P_RECORDS_QUOTED || discipline == P_RECORDS_START ||
           discipline == P_RECORDS_PARAGRAPHS || discipline == P_RECORDS_HEADED ||
           (discipline == P_RECORDS_NONE && !settings->is_binary);
}

static inline bool framing_is_cell_boundary(char byte) {
    return byte == ',' || byte == ';' || byte == '\t' || byte == '|' || byte == '\r' || byte == '\n';
}

/* How many bytes to hold before looking again at `held` bytes that were too few. One more will do, until
 * the looks themselves become costly. */
static inline size_t framing_next_try(size_t held) { return held < (1 << 20) ? held + 1 : held + held / 2; }

uint32_t framing_count_newlines(Bytes bytes);

bool framing_fail_too_long(const char *name, int64_t offset, Error *err);

#endif
