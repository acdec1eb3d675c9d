/* memory.h: the one way to allocate from the heap.
 *
 * These never return NULL. When memory runs out there is no partial answer worth giving, so the
 * process prints a message and exits with status 3.
 */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The struct that has the object at `pointer` as that member. */
#define CONTAINER_OF(pointer, Type, member) ((Type *)((char *)(pointer)-offsetof(Type, member)))

void *memory_alloc(size_t size);
void *memory_zeroed(size_t size);
void *memory_resize(void *block, size_t size);
void memory_free(void *block);

/* count * size, where an overflow counts as running out of memory. */
size_t memory_product(size_t count, size_t size);

_Noreturn void memory_exhausted(void);

#endif
