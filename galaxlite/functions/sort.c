/* sort.c: fn:sort and array:sort, which are stable. */
#include "galaxlite/functions/higher_order.h"

#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/loose.h"

#include <stdlib.h>

typedef struct Keyed {
    Seq key;
    const Seq *value; /* Its address gives the input order. */
} Keyed;

typedef struct Sorting {
    Comparer comparer;
    Error *err;
    bool has_failed;
} Sorting;

static int compare_values(const Item *a, const Item *b, Sorting *sorting) {
    Item first_number;
    Item second_number;
    a = loose_as_number(a, &first_number);
    b = loose_as_number(b, &second_number);
    if ((a == &first_number && type_is_textual(b->type)) || (b == &second_number && type_is_textual(a->type)))
        return a == &first_number ? -1 : 1;
    Order order = ORDER_EQUAL;
    if (!sorting->has_failed && !atomic_order(a, b, sorting->comparer, &order, sorting->err)) {
        sorting->has_failed = !atomic_same_value(a, b, sorting->comparer);
        return 0;
    }
    return order == ORDER_NONE ? item_is_nan(b) - item_is_nan(a) : order;
}

static int compare_keyed(const void *first, const void *second, void *sorting) {
    const Keyed *a = first, *b = second;
    for (size_t i = 0; i < a->key.count && i < b->key.count; i++) {
        const int order = compare_values(&a->key.items[i], &b->key.items[i], sorting);
        if (order)
            return order;
    }
    if (a->key.count != b->key.count)
        return a->key.count < b->key.count ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

/* NULL on failure. */
static const Keyed *sort_members(const Call *call, const Array *input, Error *err) {
    Sorting sorting = {scope_comparer(call->scope, call->statics), err};
    if (optional_argument(call, 1) && !comparer_argument(call, 1, &sorting.comparer, err))
        return NULL;
    Keyed *keyed = ARENA_ARRAY(call->arena, Keyed, input->count);
    for (size_t i = 0; i < input->count; i++) {
        keyed[i].value = &input->members[i];
        if (!(call->count == 3 ? call_with_one(call, input->members[i], &keyed[i].key, err)
                               : seq_atomize(input->members[i], call->arena, &keyed[i].key, err)))
            return NULL;
    }
    qsort_r(keyed, input->count, sizeof *keyed, compare_keyed, &sorting);
    return sorting.has_failed ? NULL : keyed;
}

static bool fn_sort(const Call *call, Seq *result, Error *err) {
    const Array *input = array_of_items(call->arguments[0], call->arena);
    const Keyed *keyed = sort_members(call, input, err);
    Item *sorted = ARENA_ARRAY(call->arena, Item, input->count);
    for (size_t i = 0; keyed && i < input->count; i++)
        sorted[i] = *keyed[i].value->items;
    *result = (Seq){sorted, input->count};
    return keyed;
}

static bool fn_array_sort(const Call *call, Seq *result, Error *err) {
    const Array *input = call->arguments[0].items->array;
    const Keyed *keyed = sort_members(call, input, err);
    Seq *sorted = ARENA_ARRAY(call->arena, Seq, input->count);
    for (size_t i = 0; keyed && i < input->count; i++)
        sorted[i] = *keyed[i].value;
    return keyed && return_item(call, item_array(array_new(sorted, input->count, call->arena)), result);
}

const Builtin sort_functions[] = {
    {"fn:sort", "(item()*, xs:string?, function(item()) as xs:anyAtomicType*) as item()*", 1, fn_sort},
    {"array:sort", "(array(*), xs:string?, function(item()*) as xs:anyAtomicType*) as array(*)", 1,
     fn_array_sort},
    {0},
};
