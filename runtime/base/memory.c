#include "base/memory.h"

#include "base/program.h"
#include "base/temporary.h"

#include <stdio.h>
#include <stdlib.h>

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

void *memory_alloc(size_t size) { return checked(malloc(size ? size : 1)); }

void *memory_zeroed(size_t size) { return checked(calloc(size ? size : 1, 1)); }

void *memory_resize(void *block, size_t size) { return checked(realloc(block, size ? size : 1)); }

void memory_free(void *block) { free(block); }

size_t memory_product(size_t count, size_t size) {
    size_t product;
    if (__builtin_mul_overflow(count, size, &product))
        memory_exhausted();
    return product;
}
