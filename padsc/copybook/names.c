/* names.c: what items and their types are called in the description. */
#include "base/ascii.h"
#include "padsc/copybook/model.h"
#include "padsc/syntax/parse.h"

static bool is_reserved(Bytes name) {
    return is_pads_word(name) || bytes_is(name, "pd") || bytes_ends_with(name, BYTES("_pd")) ||
           bytes_is(name, "compoundLevel") || bytes_is(name, "_id_") || bytes_is(name, "occurrences") ||
           token_is_c_keyword(&(Token){TOKEN_NAME, name});
}

/* Hyphens become underscores. The marks of a replaceable prefix, as in :TAG:-NAME, are dropped. */
static const char *identifier_for(Arena *arena, const Item *item) {
    const Bytes written = item->is_filler ? BYTES("FILLER") : item->word->text;
    Buffer name = {0};
    for (size_t i = 0; i < written.length; i++) {
        const char c = written.data[i];
        if (!name.length && ascii_is_digit(c))
            buffer_append_char(&name, '_');
        if (!strchr(":()", c))
            buffer_append_char(&name, (char)(ascii_is_alphanumeric(c) ? c : '_'));
    }
    const Bytes text = buffer_bytes(&name);
    if (!text.length || is_reserved(text))
        buffer_append_char(&name, '_');
    return buffer_finish(&name, arena).data;
}

const char *names_claim(Arena *arena, Table *taken, const char *stem, const char *ending) {
    const char *name = arena_printf(arena, "%s%s", stem, ending);
    size_t *uses = table_get(taken, bytes_of(name));
    while (table_get(taken, bytes_of(name)))
        name = arena_printf(arena, "%s_%zu%s", stem, ++*uses + 1, ending);
    table_set(taken, arena, bytes_of(name), ARENA_NEW(arena, size_t));
    return name;
}

void names_give(Copybook *copybook, Item *group) {
    Arena *arena = copybook->arena;
    Table siblings = {0};
    for (size_t i = 0; i < group->child_count; i++) {
        Item *item = group->children[i];
        item->name = names_claim(arena, &siblings, identifier_for(arena, item), "");
        if (!table_get(&copybook->names, bytes_of(item->name)))
            names_claim(arena, &copybook->names, item->name, "");
        names_give(copybook, item);
    }
}
