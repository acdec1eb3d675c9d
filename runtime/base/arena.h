/* arena.h: memory that is freed by lifetime, not by object.
 *
 * A zeroed Arena is ready for use. Allocation moves a pointer; arena_rewind frees all that came
 * after a mark, and arena_free frees everything. Blocks are 8-byte aligned, and ARENA_PADDING
 * readable bytes follow each, so vector loads may run past the end. An arena belongs to one thread.
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/bytes.h"
#include "base/memory.h"

enum { ARENA_PADDING = 64 };

typedef struct ArenaChunk ArenaChunk;
typedef struct ArenaCleanup ArenaCleanup;

/* A position in an arena. It grows with every allocation, so it also measures the memory in use. */
typedef size_t ArenaMark;

typedef struct Arena {
    char *base; /* Of the current chunk. */
    size_t used, capacity;
    ArenaMark base_mark;
    ArenaMark quick_floor; /* Rewinding to here or above frees no chunk and runs no cleanup. */
    ArenaChunk *chunk, *spare;
    ArenaCleanup *cleanups;
} Arena;

void *arena_alloc_in_new_chunk(Arena *arena, size_t size);
void arena_rewind_across_chunks(Arena *arena, ArenaMark mark);

static inline void *arena_alloc(Arena *arena, size_t size) {
    if (size >= arena->capacity - arena->used)
        return arena_alloc_in_new_chunk(arena, size);
    void *block = arena->base + arena->used;
    arena->used += (size + 7) & ~(size_t)7;
    return block;
}

static inline void *arena_zeroed(Arena *arena, size_t size) {
    return memset(arena_alloc(arena, size), 0, size);
}

static inline ArenaMark arena_mark(const Arena *arena) { return arena->base_mark + arena->used; }

static inline void arena_rewind(Arena *arena, ArenaMark mark) {
    if (mark >= arena->quick_floor)
        arena->used = mark - arena->base_mark;
    else
        arena_rewind_across_chunks(arena, mark);
}

void arena_free(Arena *arena); /* The arena may be used again afterwards. */

/* Calls cleanup(resource) when the arena is rewound past this point or freed, newest first. */
void arena_defer(Arena *arena, void (*cleanup)(void *), void *resource);

void *arena_copy(Arena *arena, const void *block, size_t size);
Bytes arena_copy_bytes(Arena *arena, Bytes bytes);
char *arena_string(Arena *arena, Bytes bytes); /* A copy that ends in a NUL. */
char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Returns `items` with room for one more than `count`, moved if need be. The capacity is implied by
 * the count, so the list must have been grown from empty by this function alone. */
void *arena_grow(Arena *arena, void *items, size_t count, size_t item_size);

/* Zeroed objects. */
#define ARENA_NEW(arena, Type) ((Type *)arena_zeroed((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_zeroed((arena), memory_product((count), sizeof(Type))))

/* Appends to a list held as a pointer and a count. `value` must not itself append to the list. */
#define ARENA_APPEND(arena, items, count, value) \
    ((items) = arena_grow((arena), (void *)(items), (count), sizeof *(items)), (items)[count] = (value), \
     (void)(count)++)

#endif
