/* The accumulators of fn:sum and fn:avg. */
#include "galaxlite/exec/aggregate/accumulator.h"
#include "galaxlite/exec/aggregate/exact_sum.h"
#include "galaxlite/spill/encoding.h"
#include "galaxlite/xdm/loose.h"

#include <math.h>

enum {
    MET_INTEGER = 1 << 0,
    MET_DECIMAL = 1 << 1,
    MET_FLOAT = 1 << 2,
    MET_DOUBLE = 1 << 3,
    MET_DAY_TIME = 1 << 4,
    MET_YEAR_MONTH = 1 << 5,
    MET_INFINITY = 1 << 6, /* NaN counts as both infinities. */
    MET_MINUS_INFINITY = 1 << 7,
    MET_REAL_BUT_MINUS_ZERO = 1 << 8,

    MET_DURATION = MET_DAY_TIME | MET_YEAR_MONTH,
};

typedef struct Sum {
    uint64_t count;
    uint32_t met;
    ItemType integer_type; /* Of any one integer: the sum of just one keeps its type. */
    DecimalSum decimals;   /* Durations too, in nanoseconds or in months. */
    BinarySum reals;
} Sum;

static void add_real(Sum *sum, const Item *real, Arena *storage) {
    const double value = real->real;
    sum->met |= real->type == TYPE_DOUBLE ? MET_DOUBLE : MET_FLOAT;
    sum->met |= value == 0 && signbit(value) ? 0 : MET_REAL_BUT_MINUS_ZERO;
    if (isfinite(value))
        binary_sum_add(&sum->reals, value, storage);
    else
        sum->met |= (value < 0 ? 0 : MET_INFINITY) | (value > 0 ? 0 : MET_MINUS_INFINITY);
}

/* Not inlined, so that the usual cases need no stack frame. */
__attribute__((noinline)) static bool add_other(Sum *sum, const Item *item, Workspace *workspace,
                                                Error *err) {
    Item number;
    switch (item->type) {
    case TYPE_UNTYPED_ATOMIC:
        if (!atomic_cast(item, TYPE_DOUBLE, NULL, &workspace->run->arena, &number, err))
            return false;
        add_real(sum, &number, &workspace->storage);
        return true;
    case TYPE_DOUBLE:
    case TYPE_FLOAT:
        add_real(sum, item, &workspace->storage);
        return true;
    case TYPE_DAY_TIME_DURATION:
        sum->met |= MET_DAY_TIME;
        number = item_integer((Int128)item->duration.seconds * NANOS_PER_SECOND + item->duration.nanos);
        break;
    case TYPE_YEAR_MONTH_DURATION:
        sum->met |= MET_YEAR_MONTH;
        number = item_integer(item->duration.months);
        break;
    default:
        return fail(err, "FORG0006", NO_SPAN, "values of type %s cannot be added up", type_name(item->type));
    }
    decimal_sum_add(&sum->decimals, decimal_of(&number), &workspace->storage);
    return true;
}

static bool sum_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                    Error *err) {
    Sum *sum = state;
    (void)collation;
    sum->count++;
    Item number;
    item = loose_as_number(item, &number);
    if (!type_is_decimal(item->type))
        return add_other(sum, item, workspace, err);
    sum->met |= item->type == TYPE_DECIMAL ? MET_DECIMAL : MET_INTEGER;
    if (item->type != TYPE_DECIMAL)
        sum->integer_type = item->type;
    decimal_sum_add(&sum->decimals, decimal_of(item), &workspace->storage);
    return true;
}

static size_t sum_add_alike(void *state, const Item *added, Seq items) {
    Sum *sum = state;
    if (!type_is_decimal(added->type))
        return 0;
    Int128 total = sum->decimals.coefficient, next;
    size_t count = 0;
    for (const Item *item = items.items; count < items.count; count++, item++, total = next) {
        if (item->type != added->type || item->scale != sum->decimals.scale ||
            __builtin_add_overflow(total, item->integer, &next))
            break;
    }
    sum->decimals.coefficient = total;
    sum->count += count;
    return count;
}

static void sum_save(const void *state, Buffer *out) {
    const Sum *sum = state;
    varint_append(out, sum->count);
    varint_append(out, sum->met);
    varint_append(out, sum->integer_type);
    decimal_sum_save(&sum->decimals, out);
    binary_sum_save(&sum->reals, out);
}

static void sum_absorb(void *state, const char **cursor, const Collation *collation, Workspace *workspace) {
    Sum *sum = state;
    (void)collation;
    sum->count += varint_read(cursor);
    sum->met |= (uint32_t)varint_read(cursor);
    const ItemType integer_type = (ItemType)varint_read(cursor);
    if (type_is_integer(integer_type))
        sum->integer_type = integer_type;
    decimal_sum_absorb(&sum->decimals, cursor, &workspace->storage);
    binary_sum_absorb(&sum->reals, cursor, &workspace->storage);
}

static double real_total(const Sum *sum, Decimal decimals) {
    if (sum->met & MET_INFINITY)
        return sum->met & MET_MINUS_INFINITY ? NAN : INFINITY;
    if (sum->met & MET_MINUS_INFINITY)
        return -INFINITY;
    if (!(sum->met & (MET_REAL_BUT_MINUS_ZERO | MET_INTEGER | MET_DECIMAL)))
        return -0.0;
    return binary_sum_value(&sum->reals,
                            sum->met & MET_DOUBLE ? decimal_to_double(decimals) : decimal_to_float(decimals));
}

static bool duration_total(const Sum *sum, Decimal total, Item *duration, Error *err) {
    if (sum->met != MET_DAY_TIME && sum->met != MET_YEAR_MONTH)
        return fail(err, "FORG0006", NO_SPAN, "a duration can be added only to durations of its own type");
    const Int128 units = decimal_to_integer(total, ROUND_HALF_CEILING), seconds = units / NANOS_PER_SECOND;
    if (sum->met == MET_DAY_TIME)
        *duration = (Item){.type = TYPE_DAY_TIME_DURATION,
                           .duration = {(int64_t)seconds, (int32_t)(units % NANOS_PER_SECOND)}};
    else
        *duration = (Item){.type = TYPE_YEAR_MONTH_DURATION, .duration.months = (int32_t)units};
    const bool fits = sum->met == MET_DAY_TIME ? integer_magnitude(seconds) <= INT64_MAX
                                               : integer_magnitude(units) <= INT32_MAX;
    return fits || fail(err, "FODT0002", NO_SPAN, "the sum is too long a duration");
}

static bool divided_total(const Sum *sum, uint64_t divisor, Item *result, Error *err) {
    Decimal decimals;
    if (!decimal_sum_value(&sum->decimals, &decimals))
        return fail(err, "FOAR0002", NO_SPAN, "the sum is too large");
    if ((sum->met & (MET_DOUBLE | MET_FLOAT)) && !(sum->met & MET_DURATION)) {
        const double quotient = real_total(sum, decimals) / (double)divisor;
        *result = sum->met & MET_DOUBLE ? item_double(quotient)
                                        : (Item){.type = TYPE_FLOAT, .real = (float)quotient};
        return true;
    }
    if (divisor > 1)
        decimal_divide(decimals, (Decimal){divisor}, &decimals);
    if (sum->met & MET_DURATION)
        return duration_total(sum, decimals, result, err);
    *result = item_decimal(decimals);
    return true;
}

static bool finish(const Sum *sum, uint64_t divisor, Run *run, Seq *outcome, Error *err) {
    *outcome = EMPTY_SEQ;
    if (sum->count == 0)
        return true;
    Item result;
    if (!divided_total(sum, divisor, &result, err))
        return false;
    if (sum->met == MET_INTEGER && divisor == 1)
        result.type = sum->count == 1 ? sum->integer_type : TYPE_INTEGER;
    *outcome = seq_of(&run->arena, result);
    return true;
}

static bool sum_finish(const void *state, Run *run, Seq *outcome, Error *err) {
    return finish(state, 1, run, outcome, err);
}

static bool average_finish(const void *state, Run *run, Seq *outcome, Error *err) {
    return finish(state, ((const Sum *)state)->count, run, outcome, err);
}

const Accumulator sum_accumulator = {sizeof(Sum), sum_add,    sum_save,
                                     sum_absorb,  sum_finish, .add_alike = sum_add_alike};
const Accumulator average_accumulator = {sizeof(Sum), sum_add,        sum_save,
                                         sum_absorb,  average_finish, .add_alike = sum_add_alike};
