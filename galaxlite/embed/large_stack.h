/* large_stack.h: room for deep recursion, whatever stack the embedder's thread has. */
#ifndef GALAXLITE_EMBED_LARGE_STACK_H
#define GALAXLITE_EMBED_LARGE_STACK_H

/* Calls task(context) on a thread of its own, and waits for it. Untouched stack costs no memory. */
void call_on_large_stack(void (*task)(void *context), void *context);

#endif
