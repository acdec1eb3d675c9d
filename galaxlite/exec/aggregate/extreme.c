/* The accumulators of fn:min and fn:max. Among equal values the earliest wins. */
#include "galaxlite/exec/aggregate/accumulator.h"
#include "galaxlite/exec/aggregate/order_family.h"
#include "galaxlite/spill/encoding.h"
#include "galaxlite/xdm/loose.h"

#include <math.h>

/* What decides the type of the outcome. */
enum { MET_DOUBLE = 1 << 0, MET_FLOAT = 1 << 1, MET_NAN = 1 << 2, MET_STRING = 1 << 3 };

typedef struct Extreme {
    Item best;        /* Its type is 0 until there is one. */
    uint64_t ordinal; /* Of the best. */
    OrderFamilies families;
    uint32_t met;
    char *room; /* For the best's text. */
    size_t room_size;
} Extreme;

static bool has_best(const Extreme *extreme) { return type_is_atomic(extreme->best.type); }

static void take(Extreme *extreme, const Item *item, uint64_t ordinal, Arena *storage) {
    extreme->best = *item;
    extreme->ordinal = ordinal;
    if (!type_is_textual(item->type) && item->type < TYPE_HEX_BINARY)
        return;
    if (item->text.length >= extreme->room_size) {
        extreme->room_size = 2 * item->text.length + 1;
        extreme->room = arena_alloc(storage, extreme->room_size);
    }
    if (item->text.length)
        memcpy(extreme->room, item->text.data, item->text.length);
    extreme->best.text.data = extreme->room;
}

/* ORDER_NONE when they are of different families, which `finish` reports. */
static Order compare_with_best(const Extreme *extreme, const Item *item, const Collation *collation,
                               const Run *run, Error *err) {
    const Item *best = &extreme->best;
    if (type_is_integer(item->type) && type_is_integer(best->type))
        return (Order)((item->integer > best->integer) - (item->integer < best->integer));
    Order order = ORDER_NONE;
    if (order_family(item->type) == order_family(best->type))
        atomic_order(item, best, (Comparer){collation, run->execution->implicit_zone}, &order, err);
    return order;
}

static inline bool add(Extreme *extreme, Order wanted, const Item *item, const Collation *collation,
                       Workspace *workspace, Error *err) {
    Item number;
    if (item_is_loose(item)) {
        if (!spelled_number(item->text, &number))
            number = item_string(item->text);
        item = &number;
    } else if (item->type == TYPE_UNTYPED_ATOMIC) {
        if (!atomic_cast(item, TYPE_DOUBLE, NULL, &workspace->run->arena, &number, err))
            return false;
        item = &number;
    }
    const OrderFamilies family = order_family(item->type);
    if (!family)
        return fail(err, "FORG0006", NO_SPAN, "values of type %s have no order", type_name(item->type));
    extreme->families |= family;
    if (item->type == TYPE_DOUBLE || item->type == TYPE_FLOAT) {
        extreme->met |= item->type == TYPE_DOUBLE ? MET_DOUBLE : MET_FLOAT;
        extreme->met |= isnan(item->real) ? MET_NAN : 0;
    } else if (type_is_string(item->type)) {
        extreme->met |= MET_STRING;
    }
    if (!has_best(extreme) || compare_with_best(extreme, item, collation, workspace->run, err) == wanted)
        take(extreme, item, run_next_ordinal(workspace->run), &workspace->storage);
    return true;
}

static void extreme_save(const void *state, Buffer *out) {
    const Extreme *extreme = state;
    varint_append(out, extreme->families);
    if (!has_best(extreme))
        return;
    varint_append(out, extreme->met);
    varint_append(out, extreme->ordinal);
    item_encode(out, &extreme->best, NULL);
}

static void absorb(Extreme *extreme, Order wanted, const char **cursor, const Collation *collation,
                   Workspace *workspace) {
    const OrderFamilies families = varint_read(cursor);
    if (!families)
        return;
    extreme->families |= families;
    extreme->met |= (uint32_t)varint_read(cursor);
    const uint64_t ordinal = varint_read(cursor);
    Item item;
    Error never_set;
    item_decode(cursor, &workspace->storage, &item, &never_set);
    const Order order =
        has_best(extreme) ? compare_with_best(extreme, &item, collation, workspace->run, &never_set) : wanted;
    if (order == wanted || (order == ORDER_EQUAL && ordinal < extreme->ordinal)) {
        extreme->best = item;
        extreme->ordinal = ordinal;
    }
}

static ItemType outcome_type(const Extreme *extreme) {
    if (extreme->met & (MET_DOUBLE | MET_FLOAT))
        return extreme->met & MET_DOUBLE ? TYPE_DOUBLE : TYPE_FLOAT;
    return extreme->best.type == TYPE_ANY_URI && (extreme->met & MET_STRING) ? TYPE_STRING
                                                                             : extreme->best.type;
}

static bool extreme_finish(const void *state, Run *run, Seq *outcome, Error *err) {
    const Extreme *extreme = state;
    *outcome = EMPTY_SEQ;
    if (!has_best(extreme))
        return true;
    if (!order_families_check(extreme->families, "FORG0006", NO_SPAN, err))
        return false;
    Item best = extreme->met & MET_NAN ? item_double(NAN) : atomic_copy(&extreme->best, &run->arena);
    const ItemType type = outcome_type(extreme);
    if (best.type != type && !atomic_cast(&best, type, NULL, &run->arena, &best, err))
        return false;
    *outcome = seq_of(&run->arena, best);
    return true;
}

static bool minimum_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                        Error *err) {
    return add(state, ORDER_LESS, item, collation, workspace, err);
}

static bool maximum_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                        Error *err) {
    return add(state, ORDER_GREATER, item, collation, workspace, err);
}

static void minimum_absorb(void *state, const char **cursor, const Collation *collation,
                           Workspace *workspace) {
    absorb(state, ORDER_LESS, cursor, collation, workspace);
}

static void maximum_absorb(void *state, const char **cursor, const Collation *collation,
                           Workspace *workspace) {
    absorb(state, ORDER_GREATER, cursor, collation, workspace);
}

const Accumulator minimum_accumulator = {sizeof(Extreme), minimum_add, extreme_save, minimum_absorb,
                                         extreme_finish};
const Accumulator maximum_accumulator = {sizeof(Extreme), maximum_add, extreme_save, maximum_absorb,
                                         extreme_finish};
