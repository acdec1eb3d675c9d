/* year_relay.h: dates that state no year, in a file whose blocks are read by several threads.
 *
 * Each such date depends on the one before, so a block needs the last one of all earlier blocks. Its worker
 * first reads only the dates, from a guess. When the truth comes, it reads again until the two readings
 * agree, which is mostly after one record, and can then tell the next block.
 */
#ifndef PADX_YEAR_RELAY_H
#define PADX_YEAR_RELAY_H

#include "padx/block_parser.h"

/* For one scan of one file. */
typedef struct YearRelay {
    pthread_mutex_t lock;
    pthread_cond_t has_moved;
    uint64_t block_number;
    int64_t last_yearless; /* Before that block. */
} YearRelay;

void year_relay_start(YearRelay *relay);
void year_relay_finish(YearRelay *relay);

/* Every block takes one of two ways, and either leaves the parser's handle ready for its first record. */

void year_relay_look_ahead(YearRelay *relay, const BlockParser *parser);

/* For a thread that works alone, before and after it reads the block. */
void year_relay_take(YearRelay *relay, const BlockParser *parser);
void year_relay_hand_on(YearRelay *relay, const BlockParser *parser);

#endif
