/* handle.c: a handle's lifetime, its memory and its caches. */
#include "base/zone.h"
#include "pads/routines.h"
#include "pads/state.h"

#include <time.h>

/* Regexes that are built from the data could otherwise fill the memory. */
enum { MOST_CACHED_REGEXES = 512 };

_Static_assert(offsetof(Parena, base) == offsetof(Arena, base) &&
                   offsetof(Parena, used) == offsetof(Arena, used) &&
                   offsetof(Parena, capacity) == offsetof(Arena, capacity),
               "a Parena is the start of an Arena");

P_t *handle_new(const Psettings *settings) {
    Handle *handle = memory_zeroed(sizeof *handle);
    P_t *pads = &handle->visible;
    pads->settings = *settings;
    handle->disc = Pdefault_disc;
    handle->input_name = "";
    handle->modified = time(NULL);
    handle_use_arena(pads, &handle->values);
    const Pmark start = mark_at_record(0, 1);
    input_from_bytes(pads, BYTES(""), 0, &start);
    return pads;
}

void handle_free(P_t *pads) {
    if (!pads)
        return;
    Handle *handle = handle_of(pads);
    for (size_t i = 0; i < handle->retired_count; i++)
        buffer_free(&handle->retired[i]);
    memory_free(handle->retired);
    buffer_free(&handle->storage);
    buffer_free(&handle->translated);
    buffer_free(&handle->scratch);
    buffer_free(&handle->output);
    regexp_scratch_free(&handle->regex_scratch);
    arena_free(&handle->regex_arena);
    arena_free(&handle->values);
    arena_free(&handle->lasting);
    memory_free(handle);
}

void *P_alloc_in_new_chunk(P_t *pads, size_t size) { return arena_alloc_in_new_chunk(arena_of(pads), size); }

static const Named *find_named(const NamedList *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].name, name) == 0)
            return &list->items[i];
    return NULL;
}

static void add_named(NamedList *list, Arena *arena, const char *name, const void *value) {
    const Named named = {arena_string(arena, bytes_of(name)), value};
    ARENA_APPEND(arena, list->items, list->count, named);
}

const Pregexp_t *handle_find_regex(Handle *handle, const char *text) {
    if (!text)
        return NULL;
    const Named *known = find_named(&handle->regexes, text);
    if (known)
        return known->value;
    if (handle->regexes.count == MOST_CACHED_REGEXES) {
        arena_free(&handle->regex_arena);
        handle->regexes = (NamedList){0};
    }
    const Pregexp_t *regex = regexp_compile(&handle->regex_arena, text, handle->visible.charclasses);
    add_named(&handle->regexes, &handle->regex_arena, text, regex);
    return regex;
}

const Pregexp_t *P_find_regex(P_t *pads, const char *regex) {
    Handle *handle = handle_of(pads);
    const Named *known = find_named(&handle->lasting_regexes, regex);
    if (known)
        return known->value;
    const Pregexp_t *compiled = regexp_compile(&handle->lasting, regex, pads->charclasses);
    add_named(&handle->lasting_regexes, &handle->lasting, regex, compiled);
    return compiled;
}

bool handle_find_zone(Handle *handle, const char *name, const Pzone **zone) {
    *zone = NULL;
    if (!name)
        return true;
    const Named *known = find_named(&handle->zones, name);
    *zone = known ? known->value : zone_load(&handle->lasting, name);
    if (*zone && !known)
        add_named(&handle->zones, &handle->lasting, name, *zone);
    return *zone != NULL;
}
