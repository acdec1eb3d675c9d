/* key_watch.h: noticing that a query asks records for a name that none of their keys gives.
 *
 * The typing cannot refuse such a name, and the query just finds nothing. So records are looked at, on any
 * thread, until each name has been met.
 */
#ifndef PADX_KEY_WATCH_H
#define PADX_KEY_WATCH_H

#include "galaxlite/types/shape.h"
#include "padx/node.h"

typedef struct KeyWatch KeyWatch;

/* For the names that the typing has seen asked of records of this shape; NULL if there are none. */
KeyWatch *key_watch_new(Shape *const *children, uint32_t child_count, Arena *arena);

void key_watch_observe(KeyWatch *watch, const Value *record);
bool key_watch_is_waiting(const KeyWatch *watch); /* For a name that no record has had. It may be NULL. */

/* Appends a line for each name that was never met, if any record was seen. */
void key_watch_append_notes(const KeyWatch *watch, Buffer *out);

#endif
