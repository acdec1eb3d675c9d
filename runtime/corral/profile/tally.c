#include "corral/profile/tally.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "base/utf8.h"
#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/loose.h"
#include "padx/simple_value.h"

#include <math.h>

/* What has no length worth telling is kept as this type. */
#define TYPE_LABEL TYPE_TOKEN

#define TEXT_SEED UINT64_C(0xA0761D6478BD642F)
#define INTEGER_SEED UINT64_C(0xE7037ED1A0B428DB)

static inline uint64_t hash_text(ItemType type, Bytes text) {
    return scramble(hash_bytes(TEXT_SEED + type, text));
}

static inline uint64_t hash_integer(Int128 value) {
    return scramble(((uint64_t)value ^ INTEGER_SEED) + (uint64_t)(value >> 64) * TEXT_SEED);
}

/* Gives equal values one form, so that it does not matter which of them was met first. */
static void normalize(Item *value) {
    if (value->type == TYPE_DECIMAL && value->scale && value->integer % 10 == 0)
        *value = item_decimal(decimal_trimmed(decimal_of(value)));
    if (type_is_decimal(value->type) && !value->scale)
        value->type = TYPE_INTEGER;
    else if (type_is_temporal(value->type))
        value->time.zone_minutes = 0;
    else if (value->type == TYPE_DOUBLE || value->type == TYPE_FLOAT)
        value->real = isnan(value->real) ? NAN : value->real + 0.0;
}

static uint64_t hash_value(const Item *value) {
    if (type_is_decimal(value->type))
        return value->scale ? scramble(hash_integer(value->integer) + (uint64_t)value->scale)
                            : hash_integer(value->integer);
    if (type_is_temporal(value->type))
        return scramble(scramble((uint64_t)value->time.seconds) +
                        ((uint64_t)value->time.nanos << 8 | value->type));
    if (value->type == TYPE_BOOLEAN)
        return hash_text(value->type, (Bytes){(const char *)&value->boolean, sizeof value->boolean});
    return hash_text(value->type, type_is_numeric(value->type)
                                      ? (Bytes){(const char *)&value->real, sizeof value->real}
                                      : value->text);
}

/* Such as a postal one, whose leading zero matters. An hour or a month is shorter. */
static bool is_code(Bytes text) {
    return text.length > 2 && text.data[0] == '0' && ascii_is_digit(text.data[1]) &&
           ascii_is_digit(text.data[2]);
}

static bool read_time(Bytes text, Item *time) {
    enum { DATE_LENGTH = sizeof "2004-10-16" - 1 };
    if (text.length < DATE_LENGTH || text.data[4] != '-' || text.data[7] != '-' ||
        !ascii_is_digit(text.data[0]))
        return false;
    char spelling[LONGEST_KEPT_TEXT];
    memcpy(spelling, text.data, text.length);
    if (text.length > DATE_LENGTH && spelling[DATE_LENGTH] == ' ')
        spelling[DATE_LENGTH] = 'T';
    const Item untyped = item_untyped((Bytes){spelling, text.length});
    Arena scratch = {0};
    Error unused;
    const bool is_time = atomic_cast(&untyped, text.length > DATE_LENGTH ? TYPE_DATE_TIME : TYPE_DATE, NULL,
                                     &scratch, time, &unused);
    arena_free(&scratch);
    return is_time;
}

Item specimen_reading(const Specimen *specimen) {
    const Item *value = &specimen->value;
    Item typed;
    if (value->type != TYPE_UNTYPED_ATOMIC || specimen->length > value->text.length)
        return *value;
    const Bytes text = bytes_trim(value->text);
    if (!text.length || (!read_time(text, &typed) && !spelled_number(text, &typed)))
        return *value;
    normalize(&typed);
    return typed;
}

static int compare_texts(const Specimen *a, const Specimen *b) {
    const Bytes left =
        a->value.type == TYPE_BOOLEAN ? bytes_of(a->value.boolean ? "true" : "false") : a->value.text;
    const Bytes right =
        b->value.type == TYPE_BOOLEAN ? bytes_of(b->value.boolean ? "true" : "false") : b->value.text;
    const int order = bytes_compare(left, right);
    return order ? order : (a->hash > b->hash) - (a->hash < b->hash);
}

static void replace_specimen(Specimen *kept, const Specimen *specimen) {
    specimen_free(kept);
    *kept = specimen_copy(specimen);
}

static void add_texts(Tally *tally, const Specimen *first, const Specimen *last, uint64_t count) {
    if (!tally->text_count || compare_texts(first, &tally->first_text) < 0)
        replace_specimen(&tally->first_text, first);
    if (!tally->text_count || compare_texts(last, &tally->last_text) > 0)
        replace_specimen(&tally->last_text, last);
    tally->text_count += count;
}

static void measure(Tally *tally, const Specimen *specimen) {
    const ItemType written = specimen->value.type;
    const Item value = specimen_reading(specimen);
    if (type_is_temporal(value.type))
        spread_add(&tally->times, &value, specimen->count);
    else if (type_is_decimal(value.type) || (type_is_numeric(value.type) && isfinite(value.real)))
        spread_add(&tally->numbers, &value, specimen->count);
    if (type_is_temporal(written) || type_is_numeric(written))
        return;
    add_texts(tally, specimen, specimen, specimen->count);
    tally->word_count += value.type == written ? specimen->count : 0;
    tally->has_codes |= type_is_numeric(value.type) && is_code(specimen->value.text);
    const Item length = item_integer(specimen->length);
    if (written != TYPE_LABEL && written != TYPE_BOOLEAN)
        spread_add(&tally->lengths, &length, specimen->count);
}

void tally_finish(Tally *tally) {
    for (uint32_t i = 0; i < tally->frequencies.count; i++)
        measure(tally, &tally->frequencies.values[i]);
}

static void stop_counting_each(Tally *tally) {
    tally_finish(tally);
    frequencies_start_sketches(&tally->frequencies);
}

static void add_specimen(Tally *tally, const Specimen *specimen) {
    if (!frequencies_add(&tally->frequencies, specimen)) {
        stop_counting_each(tally);
        frequencies_add(&tally->frequencies, specimen);
    }
    if (tally->frequencies.sketches)
        measure(tally, specimen);
}

static void add_value(Tally *tally, uint64_t hash, Item value, uint64_t ticket) {
    Specimen specimen = {hash, 1, 0, value};
    Bytes *text = &specimen.value.text;
    specimen.length = specimen_has_text(&specimen) ? text->length : 0;
    if (specimen.length > LONGEST_KEPT_TEXT) {
        text->length = LONGEST_KEPT_TEXT;
        while (value.type != TYPE_HEX_BINARY && utf8_is_continuation(text->data[text->length]))
            text->length--;
    }
    frequencies_offer(&tally->frequencies, &specimen, ticket);
    add_specimen(tally, &specimen);
}

static inline bool is_repeat(Tally *tally, uint64_t hash, uint64_t ticket) {
    tally->count++;
    return frequencies_repeat(&tally->frequencies, hash, ticket);
}

/* The common kinds are known again by their reps, without being made into items. */
static bool hash_rep(const ViewType *type, const void *rep, uint64_t *hash) {
    const Ptype *layout = type->layout;
    const Pstring *string = rep;
    if (type->kind == P_KIND_ENUM)
        return false;
    if (layout->value_kind == P_VALUE_STRING)
        *hash = hash_text(type->item_type, (Bytes){string->str, string->len});
    else if (layout->value_kind == P_VALUE_UNSIGNED)
        *hash = hash_integer(load_unsigned(rep, layout->rep_size));
    else if (layout->value_kind == P_VALUE_SIGNED)
        *hash = hash_integer(load_signed(rep, layout->rep_size));
    else if (layout->value_kind == P_VALUE_IP4)
        *hash = scramble(scramble(*(const Puint32 *)rep) + P_VALUE_IP4);
    else
        return false;
    return true;
}

void tally_add_rep(Tally *tally, const ViewType *type, const void *rep, uint64_t ticket, Arena *scratch) {
    uint64_t hash = 0;
    const bool is_hashed = hash_rep(type, rep, &hash);
    if (is_hashed && is_repeat(tally, hash, ticket))
        return;
    const ArenaMark mark = arena_mark(scratch);
    Item value;
    simple_load(type, rep, scratch, &value);
    normalize(&value);
    if (type->kind == P_KIND_ENUM || type->layout->value_kind == P_VALUE_IP4)
        value.type = TYPE_LABEL;
    hash = is_hashed ? hash : hash_value(&value);
    if (is_hashed || !is_repeat(tally, hash, ticket))
        add_value(tally, hash, value, ticket);
    arena_rewind(scratch, mark);
}

void tally_add_label(Tally *tally, Bytes label, uint64_t ticket) {
    const uint64_t hash = hash_text(TYPE_LABEL, label);
    if (!is_repeat(tally, hash, ticket))
        add_value(tally, hash, (Item){.type = TYPE_LABEL, .text = label}, ticket);
}

void tally_add_number(Tally *tally, uint64_t number, uint64_t ticket) {
    const uint64_t hash = hash_integer(number);
    if (!is_repeat(tally, hash, ticket))
        add_value(tally, hash, item_integer(number), ticket);
}

void tally_merge(Tally *into, const Tally *from) {
    const Frequencies *part = &from->frequencies;
    into->count += from->count;
    frequencies_merge_samples(&into->frequencies, part);
    for (uint32_t i = 0; i < part->count; i++)
        add_specimen(into, &part->values[i]);
    if (!part->sketches)
        return;
    if (!into->frequencies.sketches)
        stop_counting_each(into);
    frequencies_merge_sketches(&into->frequencies, part);
    spread_merge(&into->numbers, from->numbers);
    spread_merge(&into->times, from->times);
    spread_merge(&into->lengths, from->lengths);
    into->word_count += from->word_count;
    into->has_codes |= from->has_codes;
    if (from->text_count)
        add_texts(into, &from->first_text, &from->last_text, from->text_count);
}

void tally_free(Tally *tally) {
    frequencies_free(&tally->frequencies);
    spread_free(tally->numbers);
    spread_free(tally->times);
    spread_free(tally->lengths);
    specimen_free(&tally->first_text);
    specimen_free(&tally->last_text);
}
