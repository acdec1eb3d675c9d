#include "padx/year_relay.h"

enum { REMEMBERED_RECORDS = 16 };

void year_relay_start(YearRelay *relay) {
    *relay = (YearRelay){0};
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->has_moved, NULL);
}

void year_relay_finish(YearRelay *relay) {
    pthread_cond_destroy(&relay->has_moved);
    pthread_mutex_destroy(&relay->lock);
}

/* Without waiting, it is a guess. */
static int64_t last_before(YearRelay *relay, const BlockParser *parser, bool waits) {
    pthread_mutex_lock(&relay->lock);
    while (waits && relay->block_number != parser->block->number)
        pthread_cond_wait(&relay->has_moved, &relay->lock);
    const int64_t last = relay->block_number ? relay->last_yearless : parser->document->last_yearless;
    pthread_mutex_unlock(&relay->lock);
    return last;
}

void year_relay_take(YearRelay *relay, const BlockParser *parser) {
    parser->pads->place.last_yearless = last_before(relay, parser, true);
}

void year_relay_hand_on(YearRelay *relay, const BlockParser *parser) {
    pthread_mutex_lock(&relay->lock);
    relay->last_yearless = parser->pads->place.last_yearless;
    relay->block_number++;
    pthread_cond_broadcast(&relay->has_moved);
    pthread_mutex_unlock(&relay->lock);
}

static int64_t last_after(const BlockParser *parser, uint32_t index) {
    Arena *arena = (Arena *)parser->pads->arena;
    const ArenaMark mark = arena_mark(arena);
    block_parse(parser, index);
    arena_rewind(arena, mark);
    return parser->pads->place.last_yearless;
}

void year_relay_look_ahead(YearRelay *relay, const BlockParser *parser) {
    BlockParser dates = *parser;
    dates.mask = parser->document->dataset->year_mask;
    dates.copies = false;
    dates.has_plain_nodes = true; /* No one looks at them. */
    const uint32_t count = parser->block->count;
    int64_t *last = &parser->pads->place.last_yearless;

    int64_t guessed[REMEMBERED_RECORDS + 1] = { *last = last_before(relay, parser, false)};
    for (uint32_t i = 0; i < count; i++) {
        const int64_t after = last_after(&dates, i);
        if (i < REMEMBERED_RECORDS)
            guessed[i + 1] = after;
    }
    const int64_t guessed_end = *last;

    const int64_t truth = *last = last_before(relay, parser, true);
    uint32_t done = 0;
    while (done < count && (done > REMEMBERED_RECORDS || *last != guessed[done]))
        last_after(&dates, done++);
    if (done < count)
        *last = guessed_end;
    year_relay_hand_on(relay, parser);
    *last = truth;
}
