#include "padx/key_watch.h"

#include "base/diagnostic.h"
#include "padx/keys.h"

#include <pthread.h>
#include <stdatomic.h>

/* Advice comes from the names in the first records. */
enum { SAMPLED_RECORDS = 100, MOST_NAMES_KEPT = 500, MOST_NAMES_LISTED = 24 };

typedef struct Asked {
    Bytes name;
    atomic_bool is_met;
} Asked;

struct KeyWatch {
    Asked *asked;
    uint32_t asked_count;
    atomic_uint sampled_count;

    pthread_mutex_t lock; /* Guards the rest. */
    Arena arena;
    Bytes *seen;
    uint32_t seen_count;
};

static void free_watch(void *resource) {
    KeyWatch *watch = resource;
    pthread_mutex_destroy(&watch->lock);
    arena_free(&watch->arena);
}

KeyWatch *key_watch_new(Shape *const *children, uint32_t child_count, Arena *arena) {
    KeyWatch *watch = ARENA_NEW(arena, KeyWatch);
    for (uint32_t i = 0; i < child_count; i++)
        for (uint32_t k = 0; k < children[i]->asked_count; k++)
            ARENA_APPEND(arena, watch->asked, watch->asked_count, (Asked){children[i]->asked[k]});
    if (!watch->asked_count)
        return NULL;
    pthread_mutex_init(&watch->lock, NULL);
    arena_defer(arena, free_watch, watch);
    return watch;
}

static void sample(KeyWatch *watch, const Value *record) {
    pthread_mutex_lock(&watch->lock);
    watch->sampled_count++;
    for (uint32_t i = 0;
         i < value_length(record) && i < MOST_NAMES_KEPT && watch->seen_count < MOST_NAMES_KEPT; i++) {
        uint32_t at = 0;
        while (at < watch->seen_count && !key_has_name(value_key(record, i), watch->seen[at]))
            at++;
        if (at == watch->seen_count)
            ARENA_APPEND(&watch->arena, watch->seen, watch->seen_count,
                         arena_copy_bytes(&watch->arena, key_name(value_key(record, i), &watch->arena)));
    }
    pthread_mutex_unlock(&watch->lock);
}

void key_watch_observe(KeyWatch *watch, const Value *record) {
    if (!record->type || !view_type_is_keyed(record->type))
        return;
    bool lacks_one = false;
    for (Asked *asked = watch->asked; asked < watch->asked + watch->asked_count; asked++) {
        for (uint32_t i = 0; i < value_length(record) && !asked->is_met; i++)
            if (key_has_name(value_key(record, i), asked->name))
                asked->is_met = true;
        lacks_one |= !asked->is_met;
    }
    if (lacks_one && watch->sampled_count < SAMPLED_RECORDS)
        sample(watch, record);
}

bool key_watch_is_waiting(const KeyWatch *watch) {
    for (uint32_t i = 0; watch && i < watch->asked_count; i++)
        if (!watch->asked[i].is_met)
            return true;
    return false;
}

static void append_advice(const KeyWatch *watch, Bytes name, Buffer *out) {
    Suggestion suggestion = {name};
    for (uint32_t i = 0; i < watch->seen_count; i++)
        suggestion_offer(&suggestion, watch->seen[i]);
    if (suggestion.best.length) {
        buffer_printf(out, "; did you mean %.*s?", BYTES_ARG(suggestion.best));
        return;
    }
    for (uint32_t i = 0; i < watch->seen_count && i < MOST_NAMES_LISTED; i++)
        buffer_printf(out, "%s%.*s", i ? ", " : "; the first have ", BYTES_ARG(watch->seen[i]));
    buffer_append_text(out, watch->seen_count > MOST_NAMES_LISTED ? ", ..." : "");
}

void key_watch_append_notes(const KeyWatch *watch, Buffer *out) {
    for (const Asked *asked = watch->asked; asked < watch->asked + watch->asked_count; asked++) {
        if (asked->is_met || !watch->sampled_count)
            continue;
        buffer_printf(out, "no record that was read has a field named %.*s", BYTES_ARG(asked->name));
        append_advice(watch, asked->name, out);
        buffer_append_char(out, '\n');
    }
}
