/* arrays.c: the array: functions, but for array:sort. */
#include "galaxlite/functions/higher_order.h"

#include "galaxlite/xdm/array.h"

static const Array *array_argument(const Call *call, uint32_t index) {
    return call->arguments[index].items->array;
}
static Int128 integer_argument(const Call *call, uint32_t index) {
    return call->arguments[index].items->integer;
}

static bool return_members(const Call *call, const Seq *members, size_t count, Seq *result) {
    return return_item(call, item_array(array_new(members, count, call->arena)), result);
}

/* For a place between members, from 1 to one more than the size. */
static bool check_boundary(const Array *array, Int128 position, Error *err) {
    return position == (Int128)array->count + 1 || array_member(array, position, err);
}

static bool fn_size(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_integer((Int128)array_argument(call, 0)->count), result);
}

/* It serves array:head too, which has no position. */
static bool fn_get(const Call *call, Seq *result, Error *err) {
    const Seq *member =
        array_member(array_argument(call, 0), call->count > 1 ? integer_argument(call, 1) : 1, err);
    *result = member ? *member : EMPTY_SEQ;
    return member;
}

static bool fn_put(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    const Seq *member = array_member(array, integer_argument(call, 1), err);
    if (!member)
        return false;
    Seq *members = arena_copy(call->arena, array->members, array->count * sizeof *members);
    members[member - array->members] = call->arguments[2];
    return return_members(call, members, array->count, result);
}

static bool fn_append(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(
        call, item_array(array_append(array_argument(call, 0), call->arguments[1], call->arena)), result);
}

static bool fn_subarray(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    if (!check_boundary(array, integer_argument(call, 1), err))
        return false;
    const size_t begin = (size_t)integer_argument(call, 1) - 1, available = array->count - begin;
    const Int128 length = call->count > 2 ? integer_argument(call, 2) : (Int128)available;
    if (length < 0)
        return fail(err, "FOAY0002", NO_SPAN, "the length of a subarray cannot be negative");
    if (length > (Int128)available)
        return fail(err, "FOAY0001", NO_SPAN, "the subarray runs past the end of an array of size %zu",
                    array->count);
    return return_item(call, item_array(array_slice(array, begin, begin + (size_t)length, call->arena)),
                       result);
}

static bool fn_tail(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    return array_member(array, 1, err) &&
           return_item(call, item_array(array_slice(array, 1, array->count, call->arena)), result);
}

static bool fn_remove(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    bool *is_removed = ARENA_ARRAY(call->arena, bool, array->count);
    for (size_t i = 0; i < call->arguments[1].count; i++) {
        const Seq *member = array_member(array, call->arguments[1].items[i].integer, err);
        if (!member)
            return false;
        is_removed[member - array->members] = true;
    }
    Seq *kept = ARENA_ARRAY(call->arena, Seq, array->count);
    size_t count = 0;
    for (size_t i = 0; i < array->count; i++)
        if (!is_removed[i])
            kept[count++] = array->members[i];
    return return_members(call, kept, count, result);
}

static bool fn_insert_before(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    if (!check_boundary(array, integer_argument(call, 1), err))
        return false;
    const size_t index = (size_t)integer_argument(call, 1) - 1;
    Seq *members = ARENA_ARRAY(call->arena, Seq, array->count + 1);
    for (size_t i = 0; i < array->count; i++)
        members[i + (i >= index)] = array->members[i];
    members[index] = call->arguments[2];
    return return_members(call, members, array->count + 1, result);
}

static bool fn_reverse(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Array *array = array_argument(call, 0);
    Seq *members = ARENA_ARRAY(call->arena, Seq, array->count);
    for (size_t i = 0; i < array->count; i++)
        members[i] = array->members[array->count - 1 - i];
    return return_members(call, members, array->count, result);
}

static bool fn_join(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Seq arrays = call->arguments[0];
    Seq *members = NULL;
    size_t count = 0;
    for (size_t i = 0; i < arrays.count; i++)
        for (size_t j = 0; j < arrays.items[i].array->count; j++)
            ARENA_APPEND(call->arena, members, count, arrays.items[i].array->members[j]);
    return return_members(call, members, count, result);
}

/* It serves array:for-each-pair too, which has a second array. */
static bool fn_for_each(const Call *call, Seq *result, Error *err) {
    const Array *first = array_argument(call, 0), *second = array_argument(call, call->count - 2);
    const size_t count = first->count < second->count ? first->count : second->count;
    Seq *members = ARENA_ARRAY(call->arena, Seq, count);
    for (size_t i = 0; i < count; i++)
        if (!(call->count == 2
                  ? call_with_one(call, first->members[i], &members[i], err)
                  : call_with_two(call, first->members[i], second->members[i], &members[i], err)))
            return false;
    return return_members(call, members, count, result);
}

static bool fn_filter(const Call *call, Seq *result, Error *err) {
    const Array *array = array_argument(call, 0);
    Seq *kept = NULL;
    size_t count = 0;
    for (size_t i = 0; i < array->count; i++) {
        const Truth truth =
            predicate_holds(call->arguments[1].items, call->scope->run, array->members[i], err);
        if (truth == TRUTH_ERROR)
            return false;
        if (truth == TRUTH_TRUE)
            ARENA_APPEND(call->arena, kept, count, array->members[i]);
    }
    return return_members(call, kept, count, result);
}

static bool fn_fold(const Call *call, Seq *result, Error *err) {
    return fold_values(call, array_argument(call, 0)->members, array_argument(call, 0)->count, result, err);
}

static bool fn_flatten(const Call *call, Seq *result, Error *err) {
    (void)err;
    SeqBuilder flat = {0};
    array_flatten(call->arguments[0], &flat, call->arena);
    *result = seq_built(&flat);
    return true;
}

const Builtin array_functions[] = {
    {"array:size", "(array(*)) as xs:integer", 1, fn_size},
    {"array:get", "(array(*), xs:integer) as item()*", 2, fn_get},
    {"array:head", "(array(*)) as item()*", 1, fn_get},
    {"array:put", "(array(*), xs:integer, item()*) as array(*)", 3, fn_put},
    {"array:append", "(array(*), item()*) as array(*)", 2, fn_append},
    {"array:subarray", "(array(*), xs:integer, xs:integer) as array(*)", 2, fn_subarray},
    {"array:tail", "(array(*)) as array(*)", 1, fn_tail},
    {"array:remove", "(array(*), xs:integer*) as array(*)", 2, fn_remove},
    {"array:insert-before", "(array(*), xs:integer, item()*) as array(*)", 3, fn_insert_before},
    {"array:reverse", "(array(*)) as array(*)", 1, fn_reverse},
    {"array:join", "(array(*)*) as array(*)", 1, fn_join},
    {"array:for-each", "(array(*), function(item()*) as item()*) as array(*)", 2, fn_for_each},
    {"array:for-each-pair", "(array(*), array(*), function(item()*, item()*) as item()*) as array(*)", 3,
     fn_for_each},
    {"array:filter", "(array(*), function(item()*) as xs:boolean) as array(*)", 2, fn_filter},
    {"array:fold-left", "(array(*), item()*, function(item()*, item()*) as item()*) as item()*", 3, fn_fold,
     .variant = FOLD_LEFT},
    {"array:fold-right", "(array(*), item()*, function(item()*, item()*) as item()*) as item()*", 3, fn_fold,
     .variant = FOLD_RIGHT},
    {"array:flatten", "(item()*) as item()*", 1, fn_flatten},
    {0},
};
