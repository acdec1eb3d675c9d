/* fn:random-number-generator, on the SplitMix64 generator. A seed gives the same numbers in every run. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/xdm/map.h"

/* The `next` or `permute` of a generator. */
typedef struct RandomFunction {
    FunctionItem function;
    uint64_t state;
} RandomFunction;

static uint64_t draw(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static Item new_generator(uint64_t state, Arena *arena);

static bool invoke_next(const FunctionItem *function, Run *run, const Seq *arguments, Seq *result,
                        Error *err) {
    (void)arguments;
    (void)err;
    *result = seq_of(&run->arena, new_generator(((const RandomFunction *)function)->state, &run->arena));
    return true;
}

static bool invoke_permute(const FunctionItem *function, Run *run, const Seq *arguments, Seq *result,
                           Error *err) {
    (void)err;
    uint64_t state = ((const RandomFunction *)function)->state;
    Item *items = ARENA_ARRAY(&run->arena, Item, arguments[0].count);
    for (size_t i = 0; i < arguments[0].count; i++) {
        const size_t place = draw(&state) % (i + 1);
        items[i] = items[place];
        items[place] = arguments[0].items[i];
    }
    *result = (Seq){items, arguments[0].count};
    return true;
}

static void add_entry(MapBuilder *builder, const char *name, Item value, Arena *arena) {
    const Item key = item_string(bytes_of(name));
    const Seq items = seq_of(arena, value);
    bool is_new;
    map_builder_entry(builder, arena, &key, &is_new)->value = items;
}

static Item bind_state(FunctionItem function, uint64_t state, Arena *arena) {
    const RandomFunction bound = {function, state};
    return (Item){.type = TYPE_FUNCTION, .function = arena_copy(arena, &bound, sizeof bound)};
}

static Item new_generator(uint64_t state, Arena *arena) {
    static const SequenceType item_type = {OCCURS_ONCE, TYPE_ANY};
    static const SequenceType generator_type = {OCCURS_ONCE, TYPE_MAP, .key = TYPE_STRING,
                                                .member = &item_type};
    static const SequenceType *const permute_parameters[] = {&any_sequence_type};
    static const Signature next = {0, NULL, &generator_type};
    static const Signature permute = {1, permute_parameters, &any_sequence_type};
    MapBuilder builder = {0};
    add_entry(&builder, "number", item_double((double)(draw(&state) >> 11) * 0x1p-53), arena);
    const uint64_t permute_state = draw(&state);
    add_entry(&builder, "next", bind_state((FunctionItem){NULL, &next, invoke_next}, state, arena), arena);
    add_entry(&builder, "permute",
              bind_state((FunctionItem){NULL, &permute, invoke_permute}, permute_state, arena), arena);
    return item_map(map_built(&builder, arena));
}

static bool random_number_generator(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item now = {.type = TYPE_DATE_TIME, .time = call->scope->run->execution->now};
    const Item *seed = optional_argument(call, 0);
    const Bytes text = atomic_text(seed ? seed : &now, call->arena);
    uint64_t state = 0;
    for (size_t i = 0; i < text.length; i++)
        state = draw(&state) ^ (uint8_t)text.data[i];
    return return_item(call, new_generator(state, call->arena), result);
}

const Builtin random_functions[] = {
    {"fn:random-number-generator", "(xs:anyAtomicType?) as map(xs:string, item())", 0,
     random_number_generator},
    {0},
};
