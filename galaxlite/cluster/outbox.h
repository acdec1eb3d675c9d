/* outbox.h: what a remote process has for the first one, until that asks for it.
 *
 * The first process reads one outbox after another, and asks for each message, so it is never sent more than
 * it can hold and may stop at any point. Until its turn, an outbox keeps a few megabytes in memory and the
 * rest in a Spill; from then on it waits to be asked.
 */
#ifndef GALAXLITE_CLUSTER_OUTBOX_H
#define GALAXLITE_CLUSTER_OUTBOX_H

#include "galaxlite/cluster/exchange.h"
#include "galaxlite/spill/spill.h"

/* It starts as {exchange}. */
typedef struct Outbox {
    Exchange *exchange;
    Buffer pending; /* Append whole rows here, then call outbox_offer. */
    bool waits;     /* It spills no more. */
    bool is_asked;
    bool is_dismissed; /* Nothing more is wanted. */

    Spill *spill;
    uint64_t spilled_count, sent_count;
    Buffer message;
} Outbox;

/* After a failure of any of these the outbox is empty, and must be told of the failure and closed. */
bool outbox_offer(Outbox *outbox, Error *err);
bool outbox_poll(Outbox *outbox, Error *err);  /* Sends what there is, if it has been asked for. */
bool outbox_flush(Outbox *outbox, Error *err); /* Waits until all is sent, or no longer wanted. */

void outbox_close(Outbox *outbox); /* Waits to be dismissed. */

/* The first process's side. It dismisses each outbox once. */
void outbox_fetch(Exchange *exchange, uint32_t from, Buffer *message);
void outbox_dismiss(Exchange *exchange, uint32_t process);

#endif
