#include "corral/profile/frequencies.h"

#include "base/hash.h"

#include <math.h>
#include <stdlib.h>

enum {
    REGISTER_BITS = 14,
    REGISTER_COUNT = 1 << REGISTER_BITS,
    HIGHEST_RANK = 64 - REGISTER_BITS + 1,
    SKETCH_ROWS = 3,
    COLUMN_BITS = 11,
    LARGEST_SAMPLE = 2048,
    LEAST_DRAWS = 3,   /* Of a value that is nominated. */
    RAREST_SHARE = 500 /* One in so many; a rarer value's count is lost in the sketch's noise. */
};

struct Sketches {
    uint8_t ranks[REGISTER_COUNT];
    int64_t counts[SKETCH_ROWS][1 << COLUMN_BITS];
};

Specimen specimen_copy(const Specimen *specimen) {
    Specimen copy = *specimen;
    const Bytes text = specimen->value.text;
    if (specimen_has_text(specimen))
        copy.value.text.data = text.length ? memcpy(memory_alloc(text.length), text.data, text.length) : NULL;
    return copy;
}

void specimen_free(Specimen *specimen) {
    if (specimen_has_text(specimen))
        memory_free((void *)specimen->value.text.data);
}

static void raise_least_ticket(Frequencies *frequencies, uint64_t least) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < frequencies->sample_count; i++) {
        if (frequencies->sample[i].ticket >= least)
            frequencies->sample[kept++] = frequencies->sample[i];
        else
            specimen_free(&frequencies->sample[i].specimen);
    }
    frequencies->sample_count = kept;
    frequencies->least_ticket = least;
}

void frequencies_offer(Frequencies *frequencies, const Specimen *specimen, uint64_t ticket) {
    while (ticket >= frequencies->least_ticket && frequencies->sample_count == LARGEST_SAMPLE &&
           frequencies->least_ticket < UINT64_MAX)
        raise_least_ticket(frequencies, frequencies->least_ticket / 2 + (UINT64_C(1) << 63));
    if (ticket < frequencies->least_ticket)
        return;
    if (frequencies->sample_count == frequencies->sample_capacity) {
        frequencies->sample_capacity = frequencies->sample_capacity ? 2 * frequencies->sample_capacity : 2;
        frequencies->sample = memory_resize(frequencies->sample, frequencies->sample_capacity * sizeof(Draw));
    }
    frequencies->sample[frequencies->sample_count++] = (Draw){ticket, specimen_copy(specimen)};
}

void frequencies_merge_samples(Frequencies *into, const Frequencies *from) {
    if (from->least_ticket > into->least_ticket)
        raise_least_ticket(into, from->least_ticket);
    for (uint32_t i = 0; i < from->sample_count; i++)
        frequencies_offer(into, &from->sample[i].specimen, from->sample[i].ticket);
}

/* The cell of a row, and whether the value counts upwards there. */
static int64_t *sketch_cell(Sketches *sketches, uint32_t row, uint64_t hash, int64_t *sign) {
    const uint64_t bits = hash >> (row * (COLUMN_BITS + 1));
    *sign = (int64_t)(bits & 1) * 2 - 1;
    return &sketches->counts[row][bits >> 1 & ((1 << COLUMN_BITS) - 1)];
}

static void sketch(Sketches *sketches, uint64_t hash, uint64_t count) {
    const uint8_t rank = (uint8_t)(__builtin_clzll(hash << REGISTER_BITS | 1 << (REGISTER_BITS - 1)) + 1);
    uint8_t *highest = &sketches->ranks[hash >> (64 - REGISTER_BITS)];
    *highest = rank > *highest ? rank : *highest;
    for (uint32_t row = 0; row < SKETCH_ROWS; row++) {
        int64_t sign;
        int64_t *cell = sketch_cell(sketches, row, hash, &sign);
        *cell += sign * (int64_t)count;
    }
}

/* The slots are at most half full, and are found by a seed, so that no input can crowd them. */
static void grow_table(Frequencies *frequencies) {
    const uint32_t capacity = frequencies->count ? 2 * frequencies->count : 2;
    frequencies->values =
        memory_resize(frequencies->values,
                      (capacity < MOST_EXACT_VALUES ? capacity : MOST_EXACT_VALUES) * sizeof(Specimen));
    memory_free(frequencies->slots);
    frequencies->slots = memory_zeroed((size_t)capacity * 2 * sizeof *frequencies->slots);
    frequencies->slot_mask = 2 * capacity - 1;
    frequencies->slot_seed = hash_seed() | 1;
    for (uint32_t i = 0; i < frequencies->count; i++)
        *frequencies_slot(frequencies, frequencies->values[i].hash) = (uint16_t)(i + 1);
}

bool frequencies_add(Frequencies *frequencies, const Specimen *specimen) {
    if (frequencies->sketches) {
        sketch(frequencies->sketches, specimen->hash, specimen->count);
        return true;
    }
    if (!frequencies->slots || 2 * frequencies->count > frequencies->slot_mask)
        grow_table(frequencies);
    uint16_t *slot = frequencies_slot(frequencies, specimen->hash);
    if (*slot) {
        frequencies->values[*slot - 1].count += specimen->count;
        return true;
    }
    if (frequencies->count == MOST_EXACT_VALUES)
        return false;
    frequencies->values[frequencies->count++] = specimen_copy(specimen);
    *slot = (uint16_t)frequencies->count;
    return true;
}

static void free_table(Frequencies *frequencies) {
    while (frequencies->count)
        specimen_free(&frequencies->values[--frequencies->count]);
    memory_free(frequencies->values);
    memory_free(frequencies->slots);
    frequencies->values = NULL;
    frequencies->slots = NULL;
}

void frequencies_start_sketches(Frequencies *frequencies) {
    frequencies->sketches = memory_zeroed(sizeof(Sketches));
    for (uint32_t i = 0; i < frequencies->count; i++)
        sketch(frequencies->sketches, frequencies->values[i].hash, frequencies->values[i].count);
    free_table(frequencies);
}

void frequencies_merge_sketches(Frequencies *into, const Frequencies *from) {
    Sketches *sum = into->sketches;
    const Sketches *part = from->sketches;
    for (uint32_t i = 0; i < REGISTER_COUNT; i++)
        sum->ranks[i] = part->ranks[i] > sum->ranks[i] ? part->ranks[i] : sum->ranks[i];
    for (uint32_t row = 0; row < SKETCH_ROWS; row++)
        for (uint32_t column = 0; column < 1 << COLUMN_BITS; column++)
            sum->counts[row][column] += part->counts[row][column];
}

/* x + x^2 + 2x^4 + 4x^8 ..., which stands in for the empty registers in Ertl's estimator, so that one
 * formula serves small counts and large. */
static double weight_of_empty(double share) {
    enum { TERMS = 32 };
    double sum = share;
    for (int term = 0; term < TERMS; term++) {
        share *= share;
        sum += ldexp(share, term);
    }
    return sum;
}

uint64_t frequencies_distinct(const Frequencies *frequencies, uint64_t total) {
    if (!frequencies->sketches)
        return frequencies->count;
    uint32_t by_rank[HIGHEST_RANK + 1] = {0};
    for (uint32_t i = 0; i < REGISTER_COUNT; i++)
        by_rank[frequencies->sketches->ranks[i]]++;
    double sum = REGISTER_COUNT * weight_of_empty((double)by_rank[0] / REGISTER_COUNT);
    for (int rank = 1; rank <= HIGHEST_RANK; rank++)
        sum += ldexp(by_rank[rank], -rank);
    const double raw = fmax(REGISTER_COUNT / (2 * M_LN2) * REGISTER_COUNT / sum, MOST_EXACT_VALUES);
    const double unit = pow(10, floor(log10(raw)) - 2); /* More than three digits would be noise. */
    const double estimate = round(raw / unit) * unit;
    return estimate >= (double)total ? total : (uint64_t)estimate;
}

/* The median of the rows. */
static int64_t estimate_count(Sketches *sketches, uint64_t hash) {
    int64_t sum = 0, least = INT64_MAX, most = INT64_MIN;
    for (uint32_t row = 0; row < SKETCH_ROWS; row++) {
        int64_t sign;
        const int64_t cell = *sketch_cell(sketches, row, hash, &sign);
        const int64_t count = cell * sign;
        sum += count;
        least = count < least ? count : least;
        most = count > most ? count : most;
    }
    return sum - least - most;
}

static int by_hash(const void *left, const void *right) {
    const Draw *a = left, *b = right;
    return (a->specimen.hash > b->specimen.hash) - (a->specimen.hash < b->specimen.hash);
}

Specimen *frequencies_candidates(Frequencies *frequencies, uint64_t total, Arena *arena, uint32_t *count) {
    *count = frequencies->count;
    if (!frequencies->sketches)
        return *count ? arena_copy(arena, frequencies->values, *count * sizeof(Specimen)) : NULL;

    const Draw *sample = frequencies->sample;
    qsort(frequencies->sample, frequencies->sample_count, sizeof(Draw), by_hash);
    Specimen *candidates = NULL;
    for (uint32_t begin = 0, end = 0; begin < frequencies->sample_count; begin = end) {
        Specimen candidate = sample[begin].specimen;
        while (end < frequencies->sample_count && sample[end].specimen.hash == candidate.hash)
            end++;
        const int64_t estimate = estimate_count(frequencies->sketches, candidate.hash);
        candidate.count = estimate > 0 ? (uint64_t)estimate : 0;
        if (end - begin >= LEAST_DRAWS && candidate.count >= total / RAREST_SHARE)
            ARENA_APPEND(arena, candidates, *count, candidate);
    }
    return candidates;
}

void frequencies_free(Frequencies *frequencies) {
    free_table(frequencies);
    while (frequencies->sample_count)
        specimen_free(&frequencies->sample[--frequencies->sample_count].specimen);
    memory_free(frequencies->sample);
    memory_free(frequencies->sketches);
}
