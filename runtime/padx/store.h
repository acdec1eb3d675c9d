/* store.h: a document's elements, kept so that they can be visited again and in any order.
 *
 * Under bulk loading they are all held, parsed. Under random access they lie encoded in chunks in a
 * temporary database, with a small index and a few recent chunks in memory, and are parsed again at each
 * visit. A store is filled by one scan, at its first use, and any thread may then read it.
 */
#ifndef PADX_STORE_H
#define PADX_STORE_H

#include "galaxlite/exec/sink.h"
#include "padx/document.h"

/* Whether even a plain scan goes through the store, rather than to the file. The file must have been opened.
 */
bool store_serves_scans(const Document *document);

Store *store_of(Document *document, Error *err); /* NULL on failure. */
void store_free(Store *store);                   /* It may be NULL. */

/* Elements are numbered from 0. */
uint64_t store_count(const Store *store);
const Element *store_element(Store *store, uint64_t number, Arena *arena, Error *err); /* NULL on failure. */

/* How many elements have a place below this one. */
bool store_rank(Store *store, uint64_t place, uint64_t *count, Error *err);

/* For scanning under random access, without disturbing the cache. Under bulk loading there are no chunks. */
uint64_t store_chunk_count(const Store *store);
Flow store_push_chunk(Store *store, uint64_t number, Run *run, Sink *sink, Error *err);

#endif
