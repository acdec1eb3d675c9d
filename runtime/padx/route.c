#include "padx/route.h"

#include "padx/keys.h"
#include "padx/simple_value.h"

static inline bool text_equals(const Pstring *value, Bytes text) {
    return value->len == text.length && (!text.length || (value->str[0] == text.data[0] &&
                                                          memcmp(value->str, text.data, text.length) == 0));
}

static inline bool in_range(const Route *route, const char *rep) {
    const uint64_t value = route->range.is_signed ? (uint64_t)load_signed(rep, route->range.size)
                                                  : load_unsigned(rep, route->range.size);
    return value - route->range.low <= route->range.span;
}

/* The commonest conditions need no call. */
static inline bool holds(const Route *route, const char *rep) {
    if (route->kind == ROUTE_EQUALS)
        return text_equals((const Pstring *)(rep + route->offset), route->text);
    if (route->kind == ROUTE_NAMED)
        return key_has_name(*(const Pstring *)(rep + route->offset), route->text);
    return route->kind == ROUTE_RANGE ? in_range(route, rep + route->offset) : route_holds(route, rep);
}

static inline const char *nth_element(const Route *route, const Parray_rep *array) {
    const size_t size = route->element.size;
    const char *element = array->elts;
    uint32_t left = route->element.position;
    if (!route->other)
        return left <= array->length ? element + (left - 1) * size : NULL;
    for (uint32_t i = 0; i < array->length; i++, element += size)
        if (holds(route->other, element) && --left == 0)
            return element;
    return NULL;
}

/* Goes on while there is just one way. NULL when it leads nowhere. */
static inline const Route *follow(const Route *route, const char **rep) {
    for (const char *at = *rep;;) {
        at += route->offset;
        if (route->kind >= ROUTE_EACH) {
            *rep = at;
            return route->kind == ROUTE_NOTHING ? NULL : route;
        }
        if (route->kind == ROUTE_BRANCH) {
            route = rep_tag(at) == route->tag ? route->next : route->other;
            continue;
        }
        if (route->kind == ROUTE_NTH)
            at = nth_element(route, (const Parray_rep *)at);
        else if (route->kind == ROUTE_POINTER)
            at = *(const char *const *)at;
        else if (!holds(route->other, at))
            at = NULL;
        if (!at)
            return NULL;
        route = route->next;
    }
}

static inline bool is_chosen(const Route *each, const char *element) {
    const Route *choice = each->other;
    if (choice && choice->kind == ROUTE_NAMED)
        return key_has_name(*(const Pstring *)(element + choice->offset), choice->text);
    return !choice || holds(choice, element);
}

static bool holds_for_some_element(const Route *route, const Parray_rep *array) {
    const char *element = array->elts;
    for (uint32_t i = 0; i < array->length; i++, element += route->element.size)
        if (is_chosen(route, element) && holds(route->next, element))
            return true;
    return false;
}

static Bytes text_at(const char *rep) {
    return (Bytes){((const Pstring *)rep)->str, ((const Pstring *)rep)->len};
}

bool route_holds(const Route *route, const char *rep) {
    route = follow(route, &rep);
    switch (route ? route->kind : ROUTE_NOTHING) {
    case ROUTE_EACH:
        return holds_for_some_element(route, (const Parray_rep *)rep);
    case ROUTE_FOUND:
        return true;
    case ROUTE_RANGE:
        return in_range(route, rep);
    case ROUTE_EQUALS:
        return text_equals((const Pstring *)rep, route->text);
    case ROUTE_DIFFERS:
        return !text_equals((const Pstring *)rep, route->text);
    case ROUTE_CONTAINS:
        return bytes_find(text_at(rep), route->text) != BYTES_NOT_FOUND;
    case ROUTE_STARTS_WITH:
        return bytes_starts_with(text_at(rep), route->text);
    case ROUTE_ENDS_WITH:
        return bytes_ends_with(text_at(rep), route->text);
    case ROUTE_NOT:
        return !holds(route->next, rep);
    case ROUTE_AND:
        return holds(route->next, rep) && holds(route->other, rep);
    case ROUTE_OR:
        return holds(route->next, rep) || holds(route->other, rep);
    default:
        return false;
    }
}

uint32_t route_first(const Route *route, const char *rep, Arena *arena, Item *first) {
    route = follow(route, &rep);
    if (!route)
        return 0;
    if (route->kind == ROUTE_FOUND) {
        simple_load(route->type, rep, arena, first);
        return 1;
    }
    if (route->kind == ROUTE_UNSURE)
        return 2;
    const Parray_rep *array = (const Parray_rep *)rep;
    const char *element = array->elts;
    uint32_t count = 0;
    Item later;
    for (uint32_t i = 0; i < array->length && count < 2; i++, element += route->element.size)
        if (is_chosen(route, element))
            count += route_first(route->next, element, arena, count ? &later : first);
    return count < 2 ? count : 2;
}

Flow route_push(const Route *route, const char *rep, Run *run, Sink *sink, Error *err) {
    route = follow(route, &rep);
    if (!route)
        return FLOW_MORE;
    if (route->kind == ROUTE_FOUND) {
        Item value;
        simple_load(route->type, rep, &run->arena, &value);
        return sink_accept(sink, &value, err);
    }
    const Parray_rep *array = (const Parray_rep *)rep;
    const char *element = array->elts;
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < array->length && flow == FLOW_MORE; i++, element += route->element.size) {
        if (!is_chosen(route, element))
            continue;
        const ArenaMark mark = arena_mark(&run->arena);
        flow = route_push(route->next, element, run, sink, err);
        run_release(run, mark);
    }
    return flow;
}

static bool every_end(const Route *route, bool (*passes)(const Route *)) {
    if (route->kind > ROUTE_EACH)
        return passes(route);
    return every_end(route->next, passes) && (route->kind != ROUTE_BRANCH || every_end(route->other, passes));
}

static bool is_sure(const Route *end) { return end->kind != ROUTE_UNSURE; }

static bool is_plain(const Route *end) {
    return end->kind == ROUTE_FOUND ? type_is_self_contained(end->type->item_type) : is_sure(end);
}

bool route_may_be_unsure(const Route *route) { return !every_end(route, is_sure); }
bool route_gives_plain_values(const Route *route) { return every_end(route, is_plain); }

/* The same field of each element. */
static bool gather_field(const Route *each, const Parray_rep *array, Batch *batch, Error *err) {
    const size_t stride = each->element.size;
    for (size_t done = 0; done < array->length;) {
        if (!batch_make_room(batch, err))
            return false;
        const size_t room = BATCH_SIZE - batch->count, left = array->length - done;
        const size_t count = left < room ? left : room;
        simple_load_strided(each->next->type, (const char *)array->elts + done * stride + each->next->offset,
                            stride, batch->items + batch->count, count);
        batch->count += count;
        done += count;
    }
    return true;
}

bool route_gather(const Route *route, const char *rep, Batch *batch, Error *err) {
    route = follow(route, &rep);
    if (!route)
        return true;
    if (route->kind == ROUTE_FOUND)
        return batch_add(batch, route->type, rep, err);
    const Parray_rep *array = (const Parray_rep *)rep;
    if (!route->other && route->next->kind == ROUTE_FOUND)
        return gather_field(route, array, batch, err);
    const char *element = array->elts;
    for (uint32_t i = 0; i < array->length; i++, element += route->element.size)
        if (is_chosen(route, element) && !route_gather(route->next, element, batch, err))
            return false;
    return true;
}
