/* draft.h: a tree that constructors are adding to.
 *
 * When an element is on its way to a sink that only writes it out, it goes in parts as it grows, so that an
 * element around a stream takes no more memory than the stream does. */
#ifndef GALAXLITE_EXEC_DRAFT_H
#define GALAXLITE_EXEC_DRAFT_H

#include "galaxlite/exec/sink.h"
#include "galaxlite/xdm/builder.h"

typedef struct Draft {
    TreeBuilder *builder;
    Run *run;
    const Expr *root;
    Sink *output;      /* One with `accept_part`, or NULL. */
    uint32_t reopened; /* As in ElementPart. */
} Draft;

Draft draft_open(const Expr *root, Run *run, Sink *output);
void draft_close(
    Draft *draft); /* Gives the builder back. Until the next draft_open, it still holds the tree. */

/* May send off what there is so far. Call it only when more content is sure to follow. */
bool draft_offer_part(Draft *draft, Error *err);

bool draft_finish(const Draft *draft, Node *root, Error *err);

#endif
