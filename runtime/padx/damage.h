/* damage.h: the damage that lies outside the elements of the main array. Each damaged field of the source
 * counts as one record, and so does an error of the source's or the array's own, such as left-over bytes. */
#ifndef PADX_DAMAGE_H
#define PADX_DAMAGE_H

#include "galaxlite/exec/sink.h"
#include "padx/record.h"

uint64_t damage_in_header(const Record *source);
uint64_t damage_in_trailer(const Record *source);
uint64_t damage_in_whole(const Record *source); /* Of a source that does not stream, its elements included. */
uint64_t sound_in_whole(const Record *source);  /* Its clean elements; or itself, if it has no main array. */

/* These push a node for each that the above count. The trailer is that of a finished scan. */
Flow push_damaged_header(Document *document, Run *run, Sink *sink, Error *err);
Flow push_damaged_trailer(Document *document, Run *run, Sink *sink, Error *err);
Flow push_damaged_whole(Document *document, Run *run, Sink *sink, Error *err);

#endif
