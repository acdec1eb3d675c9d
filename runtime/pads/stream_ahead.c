/* stream_ahead.c: a thread that reads a slow stream ahead of its consumer, into a ring of pieces. */
#include "pads/stream_layers.h"

#include <pthread.h>

enum { PIECE_COUNT = 4, PIECE_SIZE = 256 << 10 };

typedef struct Piece {
    size_t length;
    char data[PIECE_SIZE];
} Piece;

typedef struct ReadingAhead {
    Stream stream;
    Stream *inner;
    pthread_t thread;
    size_t given; /* Of the oldest piece; only the consumer uses it. */

    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t filled, emptied; /* Counts of pieces. */
    Step outcome;           /* STEP_ITEM until the inner stream ends or fails. */
    bool is_closing;
    Error failure;
    Piece pieces[PIECE_COUNT];
} ReadingAhead;

static Step fill_piece(ReadingAhead *layer, Piece *piece) {
    Step step = STEP_ITEM;
    for (piece->length = 0; step == STEP_ITEM && piece->length < PIECE_SIZE;) {
        size_t length = 0;
        step = layer->inner->read(layer->inner, piece->data + piece->length, PIECE_SIZE - piece->length,
                                  &length, &layer->failure);
        piece->length += step == STEP_ITEM ? length : 0;
    }
    return step;
}

static void *fill_pieces(void *argument) {
    ReadingAhead *layer = argument;
    pthread_mutex_lock(&layer->lock);
    while (layer->outcome == STEP_ITEM && !layer->is_closing) {
        if (layer->filled - layer->emptied == PIECE_COUNT) {
            pthread_cond_wait(&layer->changed, &layer->lock);
            continue;
        }
        Piece *piece = &layer->pieces[layer->filled % PIECE_COUNT];
        pthread_mutex_unlock(&layer->lock);
        const Step step = fill_piece(layer, piece);
        pthread_mutex_lock(&layer->lock);
        layer->filled += piece->length > 0;
        layer->outcome = step;
        pthread_cond_signal(&layer->changed);
    }
    pthread_mutex_unlock(&layer->lock);
    return NULL;
}

static Step read_ahead(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    ReadingAhead *layer = (ReadingAhead *)stream;
    pthread_mutex_lock(&layer->lock);
    while (layer->filled == layer->emptied && layer->outcome == STEP_ITEM)
        pthread_cond_wait(&layer->changed, &layer->lock);
    const Step step = layer->filled == layer->emptied ? layer->outcome : STEP_ITEM;
    pthread_mutex_unlock(&layer->lock);
    if (step == STEP_ERROR)
        *err = layer->failure;
    if (step != STEP_ITEM)
        return step;
    const Piece *piece = &layer->pieces[layer->emptied % PIECE_COUNT];
    const size_t left = piece->length - layer->given;
    *length = left < capacity ? left : capacity;
    memcpy(buffer, piece->data + layer->given, *length);
    layer->given = *length == left ? 0 : layer->given + *length;
    if (layer->given == 0) {
        pthread_mutex_lock(&layer->lock);
        layer->emptied++;
        pthread_cond_signal(&layer->changed);
        pthread_mutex_unlock(&layer->lock);
    }
    return STEP_ITEM;
}

static void free_layer(ReadingAhead *layer) {
    pthread_cond_destroy(&layer->changed);
    pthread_mutex_destroy(&layer->lock);
    memory_free(layer);
}

static void close_ahead(Stream *stream) {
    ReadingAhead *layer = (ReadingAhead *)stream;
    pthread_mutex_lock(&layer->lock);
    layer->is_closing = true;
    pthread_cond_signal(&layer->changed);
    pthread_mutex_unlock(&layer->lock);
    pthread_join(layer->thread, NULL);
    stream_close(layer->inner);
    free_layer(layer);
}

Stream *stream_reading_ahead(Stream *inner) {
    ReadingAhead *layer = memory_zeroed(sizeof *layer);
    layer->stream = stream_layer(inner);
    layer->stream.read = read_ahead;
    layer->stream.close = close_ahead;
    layer->inner = inner;
    layer->outcome = STEP_ITEM;
    pthread_mutex_init(&layer->lock, NULL);
    pthread_cond_init(&layer->changed, NULL);
    if (pthread_create(&layer->thread, NULL, fill_pieces, layer) == 0)
        return &layer->stream;
    free_layer(layer);
    return inner;
}
