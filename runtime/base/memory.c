#include "base/memory.h"

#include "base/huge_pages.h"
#include "base/program.h"
#include "base/temporary.h"

#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

_Noreturn void memory_exhausted(void) {
    fputs("error: out of memory\n", stderr);
    temporary_remove_all();
    _Exit(EXIT_RUN_FAILED);
}

static void *checked(void *block) {
    if (!block)
        memory_exhausted();
    return block;
}

/* Left to itself, malloc comes to serve large blocks from its heaps, where aligned ones leave gaps that huge
 * pages keep resident. */
static void map_large_blocks(void) {
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE_SIZE / 2);
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_PAGE_SIZE);
}

/* The advice covers the block's pages whole, or a mapping would be split, and could then not be moved. */
static void *advise_huge_pages(void *block) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, map_large_blocks);
    const uintptr_t offset = (uintptr_t)block % (uintptr_t)getpagesize();
    madvise((char *)block - offset, offset + malloc_usable_size(block), MADV_HUGEPAGE);
    return block;
}

void *memory_alloc(size_t size) {
    if (size < HUGE_BLOCK_SIZE)
        return checked(malloc(size ? size : 1));
    void *block;
    if (posix_memalign(&block, HUGE_PAGE_SIZE, size) != 0)
        memory_exhausted();
    return advise_huge_pages(block);
}

void *memory_zeroed(size_t size) {
    return size < HUGE_BLOCK_SIZE ? checked(calloc(size ? size : 1, 1)) : memset(memory_alloc(size), 0, size);
}

void *memory_resize(void *block, size_t size) {
    block = checked(realloc(block, size ? size : 1));
    return size < HUGE_BLOCK_SIZE ? block : advise_huge_pages(block);
}

void memory_free(void *block) { free(block); }

size_t memory_product(size_t count, size_t size) {
    size_t product;
    if (__builtin_mul_overflow(count, size, &product))
        memory_exhausted();
    return product;
}
