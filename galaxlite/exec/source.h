/* source.h: a sequence that the host supplies lazily, as the value of a variable. */
#ifndef GALAXLITE_EXEC_SOURCE_H
#define GALAXLITE_EXEC_SOURCE_H

#include "galaxlite/exec/sink.h"

typedef struct Shape Shape; /* types/shape.h */

struct ItemSource {
    const char *name; /* As `explain` shows it. */

    /* Called at each use of the variable; it must give the same items every time. */
    Flow (*push)(const ItemSource *source, const Scope *scope, Sink *sink, Error *err);

    bool is_ordered; /* Its items are nodes in document order, and none contains another. */
    bool is_large;   /* Reading it again is better than holding it. */
    Shape *shape;    /* What its nodes look like, or NULL. */
};

#endif
