/* exchange.h: messages among the processes that run one query.
 *
 * This is all that the engine knows of a network. Only the first process, number 0, and one other ever talk,
 * and messages between two arrive in order. No call fails: a process that is lost ends them all. Calls may
 * come from any thread, but never overlap.
 */
#ifndef GALAXLITE_CLUSTER_EXCHANGE_H
#define GALAXLITE_CLUSTER_EXCHANGE_H

#include "base/buffer.h"

enum { LARGEST_MESSAGE = 1 << 30 };

typedef struct Exchange Exchange;
struct Exchange {
    uint32_t self, count;
    uint32_t neighbour_count; /* How many of them, this one included, share its machine. */

    void (*send)(Exchange *exchange, uint32_t to, Bytes message);        /* It may wait for the receiver. */
    void (*receive)(Exchange *exchange, uint32_t from, Buffer *message); /* Replaces the content. */
    bool (*has_message)(Exchange *exchange, uint32_t from);
};

static inline bool exchange_is_remote(const Exchange *exchange) { return exchange && exchange->self != 0; }

#endif
