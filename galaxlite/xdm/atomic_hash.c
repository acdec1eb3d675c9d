/* Hashes under which equal atomic values of different types meet. */
#include "galaxlite/xdm/atomic.h"

#include "base/hash.h"
#include "galaxlite/xdm/binary.h"
#include "galaxlite/xdm/collation.h"
#include "galaxlite/xdm/temporal.h"

#include <math.h>

/* Numbers hash as doubles. The float 1.2 equals the decimal 1.2 although their doubles differ, so a
 * fraction that a float can hold hashes as its shortest spelling does. Hashing at a float's precision
 * would also catch longer decimals that round to it, but would pile up neighbouring values. */
static uint64_t hash_double(uint64_t hash, double value) {
    if (fabs(value) < 0x1p63 && value == (double)(int64_t)value)
        return hash_word(hash, (uint64_t)(int64_t)value);
    if (isnan(value))
        return hash_word(hash, 0);
    if (isfinite(value) && (float)value == value)
        value = copysign(scientific_to_double(float_shortest((float)value)), value);
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return hash_word(hash, bits);
}

static uint64_t hash_collated(uint64_t hash, Bytes text, const Collation *collation) {
    Arena scratch = {0};
    hash = hash_bytes(hash, collation_key(collation, text, &scratch));
    arena_free(&scratch);
    return hash;
}

uint64_t atomic_hash(uint64_t hash, const Item *value, Comparer comparer) {
    if (type_is_textual(value->type))
        return comparer.collation ? hash_collated(hash, value->text, comparer.collation)
                                  : hash_bytes(hash, value->text);
    if (type_is_integer(value->type) && integer_magnitude(value->integer) >> 53 == 0)
        return hash_word(hash, (uint64_t)value->integer);
    if (type_is_numeric(value->type))
        return hash_double(hash, atomic_to_double(value));
    if (type_is_temporal(value->type))
        return hash_word(hash,
                         (uint64_t)temporal_instant(value->time, comparer.implicit_zone) * NANOS_PER_SECOND +
                             (uint64_t)value->time.nanos);
    if (type_is_duration(value->type))
        return hash_word(hash, (uint64_t)(duration_nanos(value->duration) + value->duration.months));
    if (type_is_binary(value->type))
        return hash_bytes(hash, value->text);
    if (value->type == TYPE_BOOLEAN)
        return hash_word(hash, value->boolean);
    return hash_bytes(hash_bytes(hash, value->qname->uri), value->qname->local);
}

uint64_t atomic_key_hash(uint64_t hash, const Item *value) { return atomic_hash(hash, value, (Comparer){0}); }
