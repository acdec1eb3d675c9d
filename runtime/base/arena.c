#include "base/arena.h"

#include "base/huge_pages.h"

#include <stdarg.h>
#include <stdio.h>

enum { FIRST_LIST_CAPACITY = 4 };

struct ArenaChunk {
    ArenaChunk *previous;
    ArenaMark base_mark;
    size_t capacity;
    char data[];
};

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
/* Each block is then a chunk of its own, so that AddressSanitizer sees it overrun or used after a rewind. */
enum { SMALLEST_CHUNK = 0, LARGEST_SMALL_CHUNK = 0, LARGEST_ORDINARY_CHUNK = 0 };
#else
enum {
    SMALLEST_CHUNK = 4096,
    LARGEST_SMALL_CHUNK = 256 << 10,
    LARGEST_ORDINARY_CHUNK = HUGE_BLOCK_SIZE - sizeof(ArenaChunk) - ARENA_PADDING
};
#endif

struct ArenaCleanup {
    ArenaCleanup *previous;
    ArenaMark end; /* The mark just after this entry. */
    void (*run)(void *);
    void *resource;
};

static void use_chunk(Arena *arena, ArenaChunk *chunk, ArenaMark mark) {
    arena->chunk = chunk;
    arena->base = chunk ? chunk->data : NULL;
    arena->capacity = chunk ? chunk->capacity : 0;
    arena->base_mark = chunk ? chunk->base_mark : 0;
    arena->used = mark - arena->base_mark;
    const ArenaMark newest_cleanup = arena->cleanups ? arena->cleanups->end : 0;
    arena->quick_floor = newest_cleanup > arena->base_mark ? newest_cleanup : arena->base_mark;
}

static ArenaChunk *obtain_chunk(Arena *arena, size_t least_capacity) {
    ArenaChunk *chunk = arena->spare;
    if (chunk && chunk->capacity >= least_capacity) {
        arena->spare = NULL;
        return chunk;
    }
    size_t capacity = SMALLEST_CHUNK;
    while (capacity < LARGEST_SMALL_CHUNK && capacity <= arena_mark(arena))
        capacity *= 2;
    if (arena_mark(arena) >= (size_t)3 * LARGEST_SMALL_CHUNK)
        capacity = LARGEST_ORDINARY_CHUNK;
    if (capacity < least_capacity)
        capacity = least_capacity;
    chunk = memory_alloc(sizeof *chunk + capacity + ARENA_PADDING);
    chunk->capacity = capacity;
    memset(chunk->data + capacity, 0, ARENA_PADDING);
    return chunk;
}

void *arena_alloc_in_new_chunk(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        memory_exhausted();
    const size_t rounded = (size + 7) & ~(size_t)7;
    ArenaChunk *chunk = obtain_chunk(arena, rounded + 8);
    chunk->previous = arena->chunk;
    chunk->base_mark = arena_mark(arena);
    use_chunk(arena, chunk, chunk->base_mark + rounded);
    return chunk->data;
}

/* One chunk is held back, so that a loop which crosses a chunk's end does not call malloc each round. */
static void retire_chunk(Arena *arena, ArenaChunk *chunk) {
    if (chunk->capacity > LARGEST_ORDINARY_CHUNK ||
        (arena->spare && arena->spare->capacity >= chunk->capacity)) {
        memory_free(chunk);
        return;
    }
    memory_free(arena->spare);
    arena->spare = chunk;
}

void arena_rewind_across_chunks(Arena *arena, ArenaMark mark) {
    while (arena->cleanups && arena->cleanups->end > mark) {
        const ArenaCleanup *cleanup = arena->cleanups;
        arena->cleanups = cleanup->previous;
        cleanup->run(cleanup->resource);
    }
    ArenaChunk *chunk = arena->chunk;
    while (chunk && chunk->base_mark > mark) {
        ArenaChunk *previous = chunk->previous;
        retire_chunk(arena, chunk);
        chunk = previous;
    }
    use_chunk(arena, chunk, mark);
}

void arena_free(Arena *arena) {
    arena_rewind_across_chunks(arena, 0);
    while (arena->chunk) {
        ArenaChunk *previous = arena->chunk->previous;
        memory_free(arena->chunk);
        arena->chunk = previous;
    }
    memory_free(arena->spare);
    *arena = (Arena){0};
}

void arena_defer(Arena *arena, void (*cleanup)(void *), void *resource) {
    ArenaCleanup *entry = ARENA_NEW(arena, ArenaCleanup);
    *entry = (ArenaCleanup){arena->cleanups, arena_mark(arena), cleanup, resource};
    arena->cleanups = entry;
    arena->quick_floor = entry->end;
}

void *arena_copy(Arena *arena, const void *block, size_t size) {
    void *copy = arena_alloc(arena, size);
    return size ? memcpy(copy, block, size) : copy;
}

Bytes arena_copy_bytes(Arena *arena, Bytes bytes) {
    return (Bytes){arena_copy(arena, bytes.data, bytes.length), bytes.length};
}

char *arena_string(Arena *arena, Bytes bytes) {
    char *text = arena_alloc(arena, bytes.length + 1);
    if (bytes.length)
        memcpy(text, bytes.data, bytes.length);
    text[bytes.length] = '\0';
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_alloc(arena, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t item_size) {
    const bool is_full = count == 0 || (count >= FIRST_LIST_CAPACITY && (count & (count - 1)) == 0);
    if (!is_full)
        return items;
    void *grown = arena_alloc(arena, memory_product(count ? 2 * count : FIRST_LIST_CAPACITY, item_size));
    return count ? memcpy(grown, items, count * item_size) : grown;
}
