#include "galaxlite/functions/options.h"

#include "galaxlite/xdm/map.h"

bool option_item(const Call *call, const char *name, const SequenceType *type, const Item **value,
                 Error *err) {
    const Item key = item_string(bytes_of(name)), *options = optional_argument(call, 1);
    const Seq *given = options ? map_get(options->map, &key) : NULL;
    Seq coerced = EMPTY_SEQ;
    if (given && !seq_coerce(*given, type, arena_printf(call->arena, "the option \"%s\"", name),
                             call->scope->run, &coerced, err))
        return false;
    *value = coerced.items;
    return true;
}

bool option_flag(const Call *call, const char *name, bool *flag, Error *err) {
    static const SequenceType boolean_type = {OCCURS_ONCE, TYPE_BOOLEAN};
    const Item *value;
    if (!option_item(call, name, &boolean_type, &value, err))
        return false;
    *flag = value && value->boolean;
    return true;
}

bool option_duplicates(const Call *call, uint32_t allowed, Duplicates *policy, Error *err) {
    static const SequenceType string_type = {OCCURS_ONCE, TYPE_STRING};
    static const char *const names[] = {"reject", "use-first", "use-last", "use-any", "combine", "retain"};
    const Item *value;
    if (!option_item(call, "duplicates", &string_type, &value, err))
        return false;
    for (uint32_t i = 0; value && i < COUNT_OF(names); i++)
        if (allowed >> i & 1 && bytes_is(value->text, names[i])) {
            *policy = (Duplicates)i;
            return true;
        }
    return !value || fail(err, "FOJS0005", NO_SPAN, "%s has no way with duplicates called \"%.*s\"",
                          call->builtin->name, BYTES_ARG(value->text));
}
