/* dataset.h: files of one format, and how one query reads them.
 *
 * The planner fills `reading` and calls dataset_prepare; from then on any thread may read.
 */
#ifndef PADX_DATASET_H
#define PADX_DATASET_H

#include "pads/format.h"
#include "pads/handle.h"
#include "padx/key_watch.h"
#include "padx/session.h"
#include "padx/view_type.h"

#include <pthread.h>

typedef struct Document Document; /* document.h */

/* What the query needs of the files. */
typedef struct Reading {
    const Pdemand *demand; /* Of an element; NULL when only careful reads will do. */
    KeyWatch *key_watch;   /* Or NULL. */
    bool scans_twice;
    bool needs_summary; /* The main array's length or pd, or what follows it. */
    bool ignores_lines; /* It cannot see a line's number, so a shard need not count those before it. */
} Reading;

typedef struct Dataset {
    const SessionOptions *options;
    const Pformat *format;
    Psettings settings;
    const ViewType *source;
    const ViewType *array;     /* The main array; NULL when there is none. */
    const ViewMember *element; /* Its member. */
    uint32_t array_place;      /* Among the source's members, if it is one of them. */
    Document *documents;
    uint32_t document_count;
    Document *scanned; /* Those that scans go through: all, or those of a shard. */
    uint32_t scanned_count;
    _Atomic uint64_t scanned_damage; /* The sum of their damaged records. */

    Reading reading;
    const void *source_mask, *element_mask;
    const void *fast_mask; /* NULL when the fast reader is not used. */
    const void *year_mask; /* Reads only the dates that state no year. */
    bool demands_strings;

    pthread_mutex_t lock; /* Guards the handles that are kept for parsing a record again. */
    P_t **idle_handles;
    uint32_t idle_count, idle_capacity;
} Dataset;

/* It borrows the options and the paths, and opens nothing yet. False when a setting is wrong. */
bool dataset_start(Dataset *dataset, const SessionOptions *options, const Input *input, ViewTypes *types,
                   Arena *arena, Error *err);
void dataset_prepare(Dataset *dataset, Reading reading, Arena *arena);
void dataset_finish(Dataset *dataset);

/* Reads whatever no scan has read, so that all the damage is counted. */
bool dataset_check_rest(const Dataset *dataset, Error *err);

/* Whether the main array is read an element at a time, rather than held within the source. */
static inline bool dataset_streams(const Dataset *dataset) {
    return dataset->format->framing != P_FRAMING_WHOLE;
}

/* Whether reading can start and stop at any record. */
bool dataset_can_be_cut(const Dataset *dataset);

/* Whether the elements can be read a block at a time, and so on several threads. */
bool dataset_splits(const Dataset *dataset);

/* For a file of this size, or of -1 if that is not known ahead. */
Strategy dataset_strategy(const Dataset *dataset, int64_t size);

#endif
