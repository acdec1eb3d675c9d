/* join_pages.h: the part of a join index that has spilled.
 *
 * Items are sorted by code and cut into small pages, and only each page's last code stays in memory. A search
 * reads just the pages that hold its codes. */
#ifndef GALAXLITE_EXEC_JOIN_PAGES_H
#define GALAXLITE_EXEC_JOIN_PAGES_H

#include "galaxlite/exec/join_index.h"

typedef struct JoinPages JoinPages;

JoinPages *join_pages_new(Run *run);
void join_pages_free(JoinPages *pages); /* They may be NULL. */

bool join_pages_add(JoinPages *pages, uint64_t code, uint64_t number, const Item *item, Error *err);
bool join_pages_seal(JoinPages *pages, bool is_complete, Error *err);

/* As join_index_search. No item is said to be certain. */
Flow join_pages_search(const JoinPages *pages, const IndexSearch *searches, size_t count, Run *run,
                       IndexVisitor *visitor, Error *err);

#endif
