#include "galaxlite/xdm/array.h"

#include "base/integer.h"

#include <stdatomic.h>

/* The first array to be appended to at `next` claims that place; any other must copy its members. */
struct ArrayRoom {
    _Atomic(Seq *) next;
    const Seq *end;
};

static const Array *make(const Seq *members, size_t count, ArrayRoom *room, Arena *arena) {
    Array *array = arena_alloc(arena, sizeof *array);
    *array = (Array){members, count, room};
    return array;
}

const Array *array_new(const Seq *members, size_t count, Arena *arena) {
    return make(members, count, NULL, arena);
}

const Array *array_of_items(Seq items, Arena *arena) {
    Seq *members = arena_alloc(arena, memory_product(items.count, sizeof *members));
    for (size_t i = 0; i < items.count; i++)
        members[i] = (Seq){&items.items[i], 1};
    return array_new(members, items.count, arena);
}

const Array *array_append(const Array *array, Seq member, Arena *arena) {
    ArrayRoom *room = array->room;
    Seq *place = room ? (Seq *)array->members + array->count : NULL;
    if (room && place != room->end && atomic_compare_exchange_strong(&room->next, &place, place + 1)) {
        *place = member;
        return make(array->members, array->count + 1, room, arena);
    }
    const size_t capacity = 2 * array->count + 2;
    Seq *members = arena_alloc(arena, memory_product(capacity, sizeof *members));
    if (array->count)
        memcpy(members, array->members, array->count * sizeof *members);
    members[array->count] = member;
    room = arena_alloc(arena, sizeof *room);
    atomic_init(&room->next, members + array->count + 1);
    room->end = members + capacity;
    return make(members, array->count + 1, room, arena);
}

const Array *array_slice(const Array *array, size_t begin, size_t end, Arena *arena) {
    return make(begin ? array->members + begin : array->members, end - begin, array->room, arena);
}

const Seq *array_member(const Array *array, Int128 position, Error *err) {
    if (position >= 1 && position <= (Int128)array->count)
        return &array->members[position - 1];
    Buffer number = {0};
    integer_append(&number, position);
    fail(err, "FOAY0001", NO_SPAN, "there is no position %.*s in an array of size %zu",
         BYTES_ARG(buffer_bytes(&number)), array->count);
    buffer_free(&number);
    return NULL;
}

/* Arrays may be nested deeper than the stack would allow, so what remains to do is a list. */
typedef struct Unflattened {
    Seq items;
    const Seq *members;
    size_t member_count;
    struct Unflattened *outer;
} Unflattened;

void array_flatten(Seq items, SeqBuilder *flat, Arena *arena) {
    Unflattened first = {items};
    for (Unflattened *rest = &first; rest;) {
        if (rest->items.count > 0) {
            const Item *item = rest->items.items++;
            rest->items.count--;
            if (item->type == TYPE_ARRAY) {
                const Unflattened inner = {EMPTY_SEQ, item->array->members, item->array->count, rest};
                rest = arena_copy(arena, &inner, sizeof inner);
            } else {
                seq_add(flat, arena, *item);
            }
        } else if (rest->member_count > 0) {
            rest->items = *rest->members++;
            rest->member_count--;
        } else {
            rest = rest->outer;
        }
    }
}
