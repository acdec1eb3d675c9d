#include "padx/route_test.h"

enum { MOST_CONSTANTS = 16 };

Route *route_new(Arena *arena, RouteKind kind, const Route *next, const Route *other) {
    const Route route = {.kind = kind, .next = next, .other = other};
    return arena_copy(arena, &route, sizeof route);
}

static Route *integer_test(Comparison comparison, Int128 constant, uint32_t size, bool is_signed,
                           Arena *arena) {
    const Int128 least = is_signed ? INT64_MIN : 0;
    const Int128 greatest = is_signed ? (Int128)INT64_MAX : (Int128)UINT64_MAX;
    if (constant <= least - 2 || constant >= greatest + 2)
        return NULL;
    const bool has_low = comparison != COMPARE_LT && comparison != COMPARE_LE;
    const bool has_high = comparison != COMPARE_GT && comparison != COMPARE_GE;
    Int128 low = has_low ? constant + (comparison == COMPARE_GT) : least;
    Int128 high = has_high ? constant - (comparison == COMPARE_LT) : greatest;
    low = low < least ? least : low;
    high = high > greatest ? greatest : high;

    Route *route = route_new(arena, low <= high ? ROUTE_RANGE : ROUTE_NOTHING, NULL, NULL);
    route->range.low = (uint64_t)low;
    route->range.span = (uint64_t)(high - low);
    route->range.size = size;
    route->range.is_signed = is_signed;
    return comparison == COMPARE_NE ? route_new(arena, ROUTE_NOT, route, NULL) : route;
}

static Route *instant_test(const ValueTest *test, const Item *constant, const Ptype *type, Arena *arena) {
    const bool has_fraction = type->value_kind == P_VALUE_INSTANT;
    const bool ignores_fraction = test->comparison == COMPARE_LT || test->comparison == COMPARE_GE;
    if (constant->type != TYPE_DATE_TIME || constant->time.nanos || (has_fraction && !ignores_fraction))
        return NULL;
    const int64_t seconds =
        constant->time.seconds - (constant->time.has_zone ? 0 : (int64_t)test->implicit_zone * 60);
    const uint32_t size = has_fraction ? sizeof(Pint64) : type->rep_size;
    return integer_test(test->comparison, seconds, size, size == sizeof(Pint64), arena);
}

static bool is_ascii_string(const Item *item) {
    for (size_t i = 0; type_is_string(item->type) && i < item->text.length; i++)
        if ((uint8_t)item->text.data[i] > 0x7F)
            return false;
    return type_is_string(item->type);
}

static bool tests_equality(const ValueTest *test) {
    return test->search == ROUTE_NOTHING &&
           (test->comparison == COMPARE_EQ || test->comparison == COMPARE_NE);
}

/* An absent string counts as empty in a search, so the empty needle is found even where the route ends early.
 */
static Route *string_test(const ValueTest *test, const Item *constant, Arena *arena) {
    if (!is_ascii_string(constant) ||
        (!tests_equality(test) && (test->search == ROUTE_NOTHING || !constant->text.length)))
        return NULL;
    const RouteKind equality = test->comparison == COMPARE_EQ ? ROUTE_EQUALS : ROUTE_DIFFERS;
    Route *route = route_new(arena, tests_equality(test) ? equality : test->search, NULL, NULL);
    route->text = constant->text;
    return route;
}

static Route *enum_test(const ValueTest *test, const Item *constant, const Ptype *type, Arena *arena) {
    if (!tests_equality(test) || !type_is_string(constant->type))
        return NULL;
    const Pmember *match = NULL;
    for (const Pmember *member = type->members; member < type->members + type->member_count; member++) {
        if (!bytes_is(constant->text, member->name))
            continue;
        if (match)
            return NULL;
        match = member;
    }
    /* Of constants that share a value, the view shows the first one's spelling. */
    for (const Pmember *member = type->members; match && member < match; member++)
        if (member->tag == match->tag)
            return NULL;
    return match ? integer_test(test->comparison, match->tag, sizeof(int32_t), true, arena) : NULL;
}

static Route *test_against(const ValueTest *test, const Item *constant, const Ptype *type, Arena *arena) {
    if (type->kind == P_KIND_ENUM)
        return enum_test(test, constant, type, arena);
    if (type->value_kind == P_VALUE_STRING)
        return string_test(test, constant, arena);
    if (test->search != ROUTE_NOTHING)
        return NULL;
    if (type->value_kind == P_VALUE_TIMESTAMP || type->value_kind == P_VALUE_INSTANT)
        return instant_test(test, constant, type, arena);
    if ((type->value_kind != P_VALUE_SIGNED && type->value_kind != P_VALUE_UNSIGNED) ||
        !type_is_integer(constant->type))
        return NULL;
    return integer_test(test->comparison, constant->integer, type->rep_size,
                        type->value_kind == P_VALUE_SIGNED, arena);
}

Route *route_test(const ValueTest *test, const ViewType *type, Arena *arena) {
    Route *any = NULL;
    for (size_t i = 0; i < test->constants.count; i++) {
        Route *one =
            i < MOST_CONSTANTS ? test_against(test, &test->constants.items[i], type->layout, arena) : NULL;
        if (!one)
            return NULL;
        any = any ? route_new(arena, ROUTE_OR, any, one) : one;
    }
    return any;
}
