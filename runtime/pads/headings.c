#include "pads/headings.h"

#include <pthread.h>

/* A log repeats one heading or a few, so only the latest are searched. */
enum { MOST_SEARCHED = 64 };

typedef struct Known {
    Pheading heading;
    Bytes line;
    const struct Known *earlier;
} Known;

struct Pheadings {
    Bytes mark;
    pthread_mutex_t lock;
    Arena arena;
    const Known *latest;
};

static void free_headings(void *resource) {
    Pheadings *headings = resource;
    pthread_mutex_destroy(&headings->lock);
    arena_free(&headings->arena);
}

Pheadings *headings_new(Bytes mark, Arena *arena) {
    Pheadings *headings = ARENA_NEW(arena, Pheadings);
    headings->mark = arena_copy_bytes(arena, mark);
    pthread_mutex_init(&headings->lock, NULL);
    arena_defer(arena, free_headings, headings);
    return headings;
}

Bytes headings_mark(const Pheadings *headings) { return headings->mark; }

static Pheading split_words(Bytes text, Arena *arena) {
    const Bytes separator = bytes_find(text, BYTES("\t")) == BYTES_NOT_FOUND ? BYTES(" ") : BYTES("\t");
    Pstring *words = NULL;
    uint32_t count = 0;
    while (text.length) {
        const size_t found = bytes_find(text, separator);
        const size_t length = found == BYTES_NOT_FOUND ? text.length : found;
        if (length)
            ARENA_APPEND(arena, words, count, ((Pstring){(char *)text.data, length}));
        text = bytes_from(text, length + (length < text.length));
    }
    return (Pheading){count, words};
}

static const Known *search(const Pheadings *headings, Bytes line) {
    const Known *known = headings->latest;
    for (uint32_t i = 0; known && i < MOST_SEARCHED; i++, known = known->earlier)
        if (bytes_equal(known->line, line))
            return known;
    return NULL;
}

const Pheading *headings_find(Pheadings *headings, Bytes line) {
    pthread_mutex_lock(&headings->lock);
    const Known *known = search(headings, line);
    if (!known) {
        Arena *arena = &headings->arena;
        line = arena_copy_bytes(arena, line);
        const Known added = {split_words(bytes_trim(bytes_from(line, headings->mark.length)), arena), line,
                             headings->latest};
        known = headings->latest = arena_copy(arena, &added, sizeof added);
    }
    pthread_mutex_unlock(&headings->lock);
    return &known->heading;
}

Bytes heading_line(const Pheading *heading) { return ((const Known *)heading)->line; }
