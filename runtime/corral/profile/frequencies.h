/* frequencies.h: how many distinct values a field has, and which are the commonest, in bounded memory.
 *
 * Up to MOST_EXACT_VALUES, every value is counted. Beyond that a HyperLogLog estimates how many there are, a
 * sample nominates the commonest, and a count sketch estimates their counts. Nothing depends on the order
 * of the values or on how they were shared out before a merge, so threads do not change the result.
 */
#ifndef CORRAL_PROFILE_FREQUENCIES_H
#define CORRAL_PROFILE_FREQUENCIES_H

#include "galaxlite/xdm/item.h"

enum { MOST_EXACT_VALUES = 10000, LONGEST_KEPT_TEXT = 100 };

/* A value, which is known by its hash. */
typedef struct Specimen {
    uint64_t hash;
    uint64_t count;
    size_t length; /* Of a text in bytes, before it was cut to LONGEST_KEPT_TEXT. */
    Item value;
} Specimen;

static inline bool specimen_has_text(const Specimen *specimen) {
    return type_is_textual(specimen->value.type) || specimen->value.type == TYPE_HEX_BINARY;
}

Specimen specimen_copy(const Specimen *specimen); /* With a text of its own, on the heap. */
void specimen_free(Specimen *specimen);

/* A bijection after which every bit depends on all. It has no seed, since estimates must be repeatable. */
static inline uint64_t scramble(uint64_t word) {
    word = (word ^ word >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    word = (word ^ word >> 27) * UINT64_C(0x94D049BB133111EB);
    return word ^ word >> 31;
}

/* The sample holds the occurrences with the highest tickets, which follow from their places in the input. The
 * range of those that it takes is halved whenever they are too many. */
typedef struct Draw {
    uint64_t ticket;
    Specimen specimen;
} Draw;

typedef struct Sketches Sketches;

/* It starts zeroed. */
typedef struct Frequencies {
    Specimen *values; /* These four are empty once there are sketches. */
    uint16_t *slots;  /* Positions in `values`, from 1. */
    uint32_t count, slot_mask;
    uint64_t slot_seed;
    Sketches *sketches;

    Draw *sample;
    uint32_t sample_count, sample_capacity;
    uint64_t least_ticket;
} Frequencies;

static inline uint16_t *frequencies_slot(const Frequencies *frequencies, uint64_t hash) {
    uint32_t at = (uint32_t)((hash * frequencies->slot_seed) >> 40);
    for (;; at++) {
        uint16_t *slot = &frequencies->slots[at & frequencies->slot_mask];
        if (!*slot || frequencies->values[*slot - 1].hash == hash)
            return slot;
    }
}

/* Counts one more of a value that is known, unless the sample wants it. False if it did nothing. */
static inline bool frequencies_repeat(Frequencies *frequencies, uint64_t hash, uint64_t ticket) {
    const uint16_t position =
        frequencies->slots && ticket < frequencies->least_ticket ? *frequencies_slot(frequencies, hash) : 0;
    if (position)
        frequencies->values[position - 1].count++;
    return position;
}

/* These copy what they keep. The second is false when the table is full, and then does nothing. */
void frequencies_offer(Frequencies *frequencies, const Specimen *specimen, uint64_t ticket);
bool frequencies_add(Frequencies *frequencies, const Specimen *specimen);

void frequencies_merge_samples(Frequencies *into, const Frequencies *from);
void frequencies_start_sketches(Frequencies *frequencies);                   /* And empties the table. */
void frequencies_merge_sketches(Frequencies *into, const Frequencies *from); /* Both have them. */

uint64_t frequencies_distinct(const Frequencies *frequencies, uint64_t total);

/* The values that may be the commonest, with their counts, in no order. They borrow their texts. */
Specimen *frequencies_candidates(Frequencies *frequencies, uint64_t total, Arena *arena, uint32_t *count);

void frequencies_free(Frequencies *frequencies);

#endif
