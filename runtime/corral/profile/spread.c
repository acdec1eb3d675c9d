#include "corral/profile/spread.h"

#include "galaxlite/xdm/atomic.h"

#include <math.h>

/* Values are placed in billionths, which for a time are nanoseconds. */
enum { PLACES = 9, UNIT = 1000000000 };
#define LARGEST_PLACED 1e27

enum {
    BIN_COUNT = 256,
    DECADE_COUNT = 29,
    LIMB_BITS = 32,
    LIMB_COUNT = 65,
    FRACTION_BITS = 52,
    LEAST_EXPONENT = -1075
};

struct Spread {
    uint64_t count;
    Item least, greatest;
    Int128 lowest, highest; /* Their places. */
    bool is_time, has_fraction, has_unplaced;
    Int128 limbs[LIMB_COUNT]; /* The sum, as multiples of 2^(LEAST_EXPONENT + LIMB_BITS * i). */

    Int128 width;
    uint64_t bins[BIN_COUNT];       /* By place / width, modulo their count. */
    uint64_t decades[DECADE_COUNT]; /* By the digits before the point. */
};

static Int128 floor_divide(Int128 dividend, Int128 divisor) {
    if (dividend >= 0 && (dividend | divisor) >> 64 == 0)
        return (uint64_t)dividend / (uint64_t)divisor;
    return dividend / divisor - (dividend % divisor < 0);
}

static size_t bin_index(Int128 number) { return (size_t)((Uint128)number % BIN_COUNT); }

/* Each width is a multiple of the one before. Those of times pass through minutes, hours and days. */
static Int128 next_width(const Spread *spread, Int128 width) {
    const Int128 seconds = spread->is_time ? width / UNIT : 0;
    return width * (seconds == 10 || seconds == 600 || seconds == 3600 ? 6
                    : seconds == SECONDS_PER_DAY / 4                   ? 4
                                                                       : 10);
}

static void add_bins(uint64_t *bins, Int128 width, const Spread *from) {
    const Int128 last = floor_divide(from->highest, from->width);
    for (Int128 bin = floor_divide(from->lowest, from->width); bin <= last; bin++)
        bins[bin_index(floor_divide(bin, width / from->width))] += from->bins[bin_index(bin)];
}

static void cover(Spread *spread, Int128 lowest, Int128 highest) {
    lowest = lowest < spread->lowest ? lowest : spread->lowest;
    highest = highest > spread->highest ? highest : spread->highest;
    Int128 width = spread->width;
    while (floor_divide(highest, width) - floor_divide(lowest, width) >= BIN_COUNT)
        width = next_width(spread, width);
    if (width != spread->width) {
        uint64_t bins[BIN_COUNT] = {0};
        add_bins(bins, width, spread);
        memcpy(spread->bins, bins, sizeof bins);
    }
    spread->width = width;
    spread->lowest = lowest;
    spread->highest = highest;
}

/* Equal values are told apart too, so that the same one always stands for the range's end. */
static bool is_before(const Item *a, const Item *b) {
    Order order = ORDER_EQUAL;
    Error unused;
    if (!type_is_temporal(a->type))
        atomic_order(a, b, (Comparer){0}, &order, &unused);
    else if (a->time.seconds != b->time.seconds || a->time.nanos != b->time.nanos)
        return a->time.seconds != b->time.seconds ? a->time.seconds < b->time.seconds
                                                  : a->time.nanos < b->time.nanos;
    if (order != ORDER_EQUAL || a->type != b->type)
        return order == ORDER_EQUAL ? a->type < b->type : order == ORDER_LESS;
    return type_is_temporal(a->type) && a->time.has_zone && !b->time.has_zone;
}

static void widen_range(Spread *spread, const Item *least, const Item *greatest) {
    if (is_before(least, &spread->least))
        spread->least = *least;
    if (is_before(&spread->greatest, greatest))
        spread->greatest = *greatest;
}

static void add_to_sum(Spread *spread, double value, uint64_t count) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint32_t exponent = (uint32_t)(bits << 1 >> (FRACTION_BITS + 1));
    const uint64_t fraction = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    const uint64_t digits = exponent ? fraction | UINT64_C(1) << FRACTION_BITS : fraction << 1;
    const Uint128 shifted = (Uint128)digits << exponent % LIMB_BITS;
    const Int128 times = value < 0 ? -(Int128)count : (Int128)count;
    spread->limbs[exponent / LIMB_BITS] += (uint32_t)shifted * times;
    spread->limbs[exponent / LIMB_BITS + 1] += (Int128)(shifted >> LIMB_BITS) * times;
}

static Int128 place_of(const Item *value, double number) {
    if (type_is_temporal(value->type))
        return (Int128)value->time.seconds * UNIT + value->time.nanos;
    if (fabs(number) >= LARGEST_PLACED)
        return (Int128)copysign(LARGEST_PLACED, number) * UNIT;
    if (type_is_decimal(value->type) && value->scale <= PLACES)
        return value->integer * (Int128)integer_power_of_ten(PLACES - value->scale);
    return (Int128)rint(number * UNIT);
}

void spread_add(Spread **spread, const Item *value, uint64_t count) {
    const bool is_time = type_is_temporal(value->type);
    const double number = is_time ? (double)value->time.seconds : atomic_to_double(value);
    const Int128 place = place_of(value, number);
    if (!*spread) {
        *spread = memory_alloc(sizeof **spread);
        **spread = (Spread){0, *value, *value, place, place, is_time, .width = 1};
    }
    Spread *into = *spread;
    if (place <= into->lowest || place >= into->highest) {
        widen_range(into, value, value);
        if (place < into->lowest || place > into->highest)
            cover(into, place, place);
    }
    into->count += count;
    into->has_unplaced |= fabs(number) >= LARGEST_PLACED;
    into->has_fraction |=
        is_time ? value->time.nanos != 0 : !type_is_integer(value->type) && number != floor(number);
    into->bins[bin_index(floor_divide(place, into->width))] += count;
    const int32_t digits = is_time ? 0 : integer_digit_count(integer_magnitude(place)) - PLACES;
    into->decades[digits > 0 ? digits : 0] += count;
    add_to_sum(into, number, count);
}

void spread_merge(Spread **into, const Spread *from) {
    if (!from)
        return;
    if (!*into) {
        *into = memcpy(memory_alloc(sizeof *from), from, sizeof *from);
        return;
    }
    Spread *sum = *into;
    widen_range(sum, &from->least, &from->greatest);
    cover(sum, from->lowest, from->highest);
    add_bins(sum->bins, sum->width, from);
    sum->count += from->count;
    sum->has_fraction |= from->has_fraction;
    sum->has_unplaced |= from->has_unplaced;
    for (size_t i = 0; i < LIMB_COUNT; i++)
        sum->limbs[i] += from->limbs[i];
    for (size_t i = 0; i < DECADE_COUNT; i++)
        sum->decades[i] += from->decades[i];
}

void spread_free(Spread *spread) { memory_free(spread); }

uint64_t spread_count(const Spread *spread) { return spread ? spread->count : 0; }

static Item item_at(const Spread *spread, Int128 place) {
    if (!spread->is_time)
        return item_decimal(decimal_trimmed((Decimal){place, PLACES}));
    Item time = spread->least;
    const Int128 seconds = floor_divide(place, UNIT);
    time.time.seconds = (int64_t)seconds;
    time.time.nanos = (int32_t)(place - seconds * UNIT);
    return time;
}

static Item mean_of(const Spread *spread) {
    long double sum = 0;
    for (int i = LIMB_COUNT - 1; i >= 0; i--)
        sum += ldexpl((long double)spread->limbs[i], LEAST_EXPONENT + LIMB_BITS * i);
    const double mean = (double)(sum / (long double)spread->count);
    return spread->is_time ? item_at(spread, (Int128)floor(mean) * UNIT) : item_double(mean);
}

/* The next of 1, 2, 5, 10, 20 and so on; among times, of what clocks are marked with. */
static Int128 next_bar_width(const Spread *spread, Int128 width) {
    static const int32_t SECONDS[] = {
        10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10800, 21600, 43200, SECONDS_PER_DAY};
    Int128 unit = 1;
    if (spread->is_time && width >= (Int128)SECONDS[0] * UNIT) {
        for (size_t i = 0; i < COUNT_OF(SECONDS); i++)
            if (width < (Int128)SECONDS[i] * UNIT)
                return (Int128)SECONDS[i] * UNIT;
        unit = (Int128)SECONDS_PER_DAY * UNIT;
    }
    while (width / unit >= 10)
        unit *= 10;
    return width / unit == 2 ? 5 * unit : 2 * width;
}

static void fill_even_bars(Distribution *distribution, const Spread *spread) {
    const bool has_days = spread->least.type == TYPE_DATE && spread->greatest.type == TYPE_DATE;
    Int128 width = has_days ? (Int128)SECONDS_PER_DAY * UNIT : spread->has_fraction ? 1 : UNIT;
    while (width % spread->width ||
           floor_divide(spread->highest, width) - floor_divide(spread->lowest, width) >= MOST_BARS)
        width = next_bar_width(spread, width);
    uint64_t bins[BIN_COUNT] = {0};
    add_bins(bins, width, spread);
    for (Int128 bar = floor_divide(spread->lowest, width); bar <= floor_divide(spread->highest, width);
         bar++) {
        Bar filled = {item_at(spread, bar * width), item_at(spread, (bar + 1) * width), bins[bin_index(bar)]};
        if (spread->is_time && !has_days && spread->least.type == TYPE_DATE)
            filled.from.type = filled.below.type = TYPE_DATE_TIME;
        distribution->bars[distribution->bar_count++] = filled;
    }
}

static void prefer_decades(Distribution *distribution, const Spread *spread) {
    enum { LEAST_DECADES = 4, CROWDED_PERCENT = 75 };
    int32_t first = 0, last = DECADE_COUNT - 1;
    while (!spread->decades[first])
        first++;
    while (!spread->decades[last])
        last--;
    if (spread->lowest < 0 || last - first + 1 < LEAST_DECADES || last - first >= MOST_BARS ||
        distribution->bars[0].count * 100 < spread->count * CROWDED_PERCENT)
        return;
    distribution->is_logarithmic = true;
    distribution->bar_count = 0;
    for (int32_t digits = first; digits <= last; digits++) {
        const Int128 below = (Int128)integer_power_of_ten(digits);
        distribution->bars[distribution->bar_count++] =
            (Bar){item_integer(below / 10), item_integer(below), spread->decades[digits]};
    }
}

Distribution spread_distribution(const Spread *spread) {
    if (!spread)
        return (Distribution){0};
    Distribution distribution = {spread->count, spread->least, spread->greatest, mean_of(spread),
                                 !spread->has_fraction};
    if (spread->has_unplaced || spread->lowest == spread->highest)
        return distribution;
    fill_even_bars(&distribution, spread);
    prefer_decades(&distribution, spread);
    return distribution;
}
