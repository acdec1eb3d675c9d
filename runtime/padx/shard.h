/* shard.h: which part of a dataset one of several processes reads.
 *
 * The files are laid end to end and ruled into equal stretches of bytes. A record belongs to the stretch
 * in which its frame starts, and a file that cannot be cut to the one that holds its middle. That depends on
 * the sizes and the description alone, so processes agree on it whatever their queries and options.
 */
#ifndef PADX_SHARD_H
#define PADX_SHARD_H

#include "padx/dataset.h"

int64_t *shard_file_sizes(const Dataset *dataset, Arena *arena); /* -1 for what is not a regular file. */

/* Narrows the dataset's scans to the shard. It looks into the files that the shard's ends fall within. */
void shard_select(Dataset *dataset, Shard shard, const int64_t *sizes);

/* Whether the query needs line numbers that a shard could get more cheaply from the shards before it than by
 * reading up to its start. */
bool shard_wants_line_counts(const Dataset *dataset);

int64_t shard_count_lines(Document *document); /* In its stretch; -1 if they cannot be read. */

#endif
