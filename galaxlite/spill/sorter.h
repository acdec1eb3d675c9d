/* sorter.h: sorts rows by keys of bytes, in as much memory as the budget allows.
 *
 * Add every row, then either call sorter_push, or sorter_finish and sorter_next. Keys compare as by memcmp;
 * no key may equal another or start with another. A sorter belongs to one run; workers fill forks of it,
 * which are then joined to it.
 */
#ifndef GALAXLITE_SPILL_SORTER_H
#define GALAXLITE_SPILL_SORTER_H

#include "galaxlite/exec/sink.h"

#include <endian.h>

#define SORT_ALL UINT64_MAX

/* Parts of keys: a word in eight bytes, and a number in as few as it needs. */
static inline void sorter_key_word(Buffer *key, uint64_t word) {
    word = htobe64(word);
    buffer_append(key, (Bytes){(const char *)&word, sizeof word});
}

static inline void sorter_key_number(Buffer *key, uint64_t number) {
    const size_t unused = (size_t)__builtin_clzll(number | 1) / 8;
    buffer_append_char(key, (char)(sizeof number - unused));
    sorter_key_word(key, number << 8 * unused);
    key->length -= unused;
}

typedef struct Sorter Sorter;

Sorter *sorter_new(Run *run, uint64_t limit); /* Only the first `limit` rows come out. */
void sorter_free(Sorter *sorter);             /* Forks go first. The sorter may be NULL. */

Sorter *sorter_fork(Sorter *sorter, Run *worker);
bool sorter_join(Sorter *sorter, Sorter *fork, Error *err);

/* False when a row with this key is already known to fall beyond the limit. */
bool sorter_wants(const Sorter *sorter, Bytes key);

bool sorter_add(Sorter *sorter, Bytes key, Bytes value, Error *err); /* Copies both. */
uint64_t sorter_row_count(const Sorter *sorter);

bool sorter_finish(Sorter *sorter, Error *err);
Step sorter_next(Sorter *sorter, Bytes *key, Bytes *value, Error *err); /* Lends both until the next call. */

/* Pushes each value as the `text` of an item, on several threads if there are many. A pin does not keep it.
 */
Flow sorter_push(Sorter *sorter, Sink *sink, Error *err);

#endif
