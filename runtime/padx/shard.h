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

#endif
