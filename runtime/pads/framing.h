/* framing.h: finding the next record under each discipline. */
#ifndef PADS_FRAMING_H
#define PADS_FRAMING_H

#include "base/error.h"
#include "pads/regex.h"

enum { LARGEST_RECORD = 1 << 30, EBCDIC_LINE_FEED = 0x25, EBCDIC_NEW_LINE = 0x15 };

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
