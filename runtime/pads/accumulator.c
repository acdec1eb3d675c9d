/* accumulator.c: statistics for each component of a type. */
#include "base/floating.h"
#include "base/hash.h"
#include "base/utf8.h"
#include "pads/library.h"
#include "pads/part.h"
#include "pads/show.h"

#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_TRACKED = 1000, DEFAULT_SHOWN = 10, FIRST_SLOT_COUNT = 16 };

typedef struct Frequency {
    Bytes value;
    uint64_t count; /* 0 in a free slot. */
} Frequency;

/* The values of a base type, the tags of a union or an option, or the lengths of an array. */
typedef struct Tally {
    const Ptype *type;
    struct Tally *parent;
    struct Tally **members; /* Each is made when first met; a recursive type's is its ancestor. */
    uint64_t good, bad, untracked;
    uint64_t number_count;
    double least, greatest, sum;
    Frequency *slots;
    size_t slot_count, distinct;
} Tally;

struct Ptally {
    Arena arena;
    Tally *root;
    Buffer text;
};

static Tally *new_tally(Arena *arena, const Ptype *type, Tally *parent) {
    Tally *tally = ARENA_NEW(arena, Tally);
    *tally = (Tally){type, parent, ARENA_ARRAY(arena, Tally *, type->member_count)};
    return tally;
}

Perror_t P_acc_init(P_t *pads, const Ptype *type, Pacc *acc) {
    (void)pads;
    *acc = (Pacc){memory_zeroed(sizeof *acc->tally), DEFAULT_TRACKED, DEFAULT_SHOWN};
    acc->tally->root = new_tally(&acc->tally->arena, type, NULL);
    return P_OK;
}

Perror_t P_acc_reset(P_t *pads, Pacc *acc) {
    (void)pads;
    if (!acc->tally)
        return P_ERR;
    const Ptype *type = acc->tally->root->type;
    arena_free(&acc->tally->arena);
    acc->tally->root = new_tally(&acc->tally->arena, type, NULL);
    return P_OK;
}

Perror_t P_acc_cleanup(P_t *pads, Pacc *acc) {
    (void)pads;
    if (!acc->tally)
        return P_ERR;
    arena_free(&acc->tally->arena);
    buffer_free(&acc->tally->text);
    memory_free(acc->tally);
    acc->tally = NULL;
    return P_OK;
}

static Frequency *slot_for(const Tally *tally, Bytes value) {
    size_t index = hash_bytes(hash_seed(), value) & (tally->slot_count - 1);
    while (tally->slots[index].count && !bytes_equal(tally->slots[index].value, value))
        index = (index + 1) & (tally->slot_count - 1);
    return &tally->slots[index];
}

static void grow_slots(Arena *arena, Tally *tally) {
    const Frequency *old = tally->slots;
    const size_t old_count = tally->slot_count;
    tally->slot_count = old_count ? 2 * old_count : FIRST_SLOT_COUNT;
    tally->slots = ARENA_ARRAY(arena, Frequency, tally->slot_count);
    for (size_t i = 0; i < old_count; i++)
        if (old[i].count)
            *slot_for(tally, old[i].value) = old[i];
}

static void count_value(const Pacc *acc, Tally *tally, Bytes value) {
    if (2 * tally->distinct >= tally->slot_count)
        grow_slots(&acc->tally->arena, tally);
    Frequency *slot = slot_for(tally, value);
    if (!slot->count && tally->distinct >= acc->max2track) {
        tally->untracked++;
    } else if (slot->count++ == 0) {
        slot->value = arena_copy_bytes(&acc->tally->arena, value);
        tally->distinct++;
    }
}

static void count_number(Tally *tally, double number) {
    const bool is_first = tally->number_count++ == 0;
    tally->least = is_first || number < tally->least ? number : tally->least;
    tally->greatest = is_first || number > tally->greatest ? number : tally->greatest;
    tally->sum += number;
}

static void count_leaf(const Pacc *acc, Tally *tally, Part part) {
    Buffer *text = &acc->tally->text;
    text->length = 0;
    if (part.type->kind == P_KIND_ARRAY)
        buffer_printf(text, "%zu", part_length(part));
    else
        show_value(text, part.type, part.rep);
    count_value(acc, tally, buffer_bytes(text));
    const bool is_number = part.type->kind == P_KIND_ARRAY ||
                           (part.type->kind == P_KIND_BASE && part.type->value_kind <= P_VALUE_DECIMAL);
    double number;
    if (is_number && double_parse(buffer_bytes(text), &number))
        count_number(tally, number);
}

static void add(const Pacc *acc, Tally *tally, Part part);

static void add_member(const Pacc *acc, Tally *tally, const Pmember *member, Part part) {
    if (!part.type || !part.rep)
        return;
    Tally **child = &tally->members[member - tally->type->members];
    for (Tally *ancestor = tally; ancestor && !*child; ancestor = ancestor->parent)
        *child = ancestor->type == part.type ? ancestor : NULL;
    if (!*child)
        *child = new_tally(&acc->tally->arena, part.type, tally);
    add(acc, *child, part);
}

static void add_choice(const Pacc *acc, Tally *tally, Part part) {
    const Pmember *branch = part_branch(part);
    if (part.type->kind == P_KIND_OPTION && !part_is_damaged(part))
        count_value(acc, tally, branch ? BYTES("present") : BYTES("absent"));
    else if (branch)
        count_value(acc, tally, bytes_of(branch->name));
    if (branch)
        add_member(acc, tally, branch, part_member(part, branch));
}

static void add(const Pacc *acc, Tally *tally, Part part) {
    const Pmember *members = part.type->members;
    ++*(part_is_damaged(part) ? &tally->bad : &tally->good);
    switch (part.type->kind) {
    case P_KIND_BASE:
    case P_KIND_ENUM:
        if (!part_is_damaged(part))
            count_leaf(acc, tally, part);
        break;
    case P_KIND_STRUCT:
    case P_KIND_ALIAS:
        for (uint32_t i = 0; i < part.type->member_count; i++)
            add_member(acc, tally, &members[i], part_member(part, &members[i]));
        break;
    case P_KIND_UNION:
    case P_KIND_OPTION:
        add_choice(acc, tally, part);
        break;
    case P_KIND_ARRAY:
        count_leaf(acc, tally, part);
        for (size_t i = 0; i < part_length(part); i++)
            add_member(acc, tally, members, part_element(part, i));
        break;
    case P_KIND_POINTER:
        add_member(acc, tally, members, part_body(part));
        break;
    }
}

Perror_t P_acc_add(P_t *pads, Pacc *acc, const void *pd, const void *rep) {
    (void)pads;
    if (!acc->tally)
        return P_ERR;
    add(acc, acc->tally->root, (Part){acc->tally->root->type, rep, pd});
    return P_OK;
}

static int compare_frequencies(const void *left, const void *right) {
    const Frequency *a = left;
    const Frequency *b = right;
    return a->count != b->count ? (a->count < b->count ? 1 : -1) : bytes_compare(a->value, b->value);
}

static void report_values(Buffer *out, const Pacc *acc, const Tally *tally, Arena *arena) {
    Frequency *sorted = arena_copy(arena, tally->slots, tally->slot_count * sizeof *sorted);
    qsort(sorted, tally->slot_count, sizeof *sorted, compare_frequencies);
    uint64_t total = tally->untracked;
    for (size_t i = 0; i < tally->distinct; i++)
        total += sorted[i].count;
    const Pkind kind = tally->type->kind;
    buffer_printf(out, "  distinct %s: %zu",
                  kind == P_KIND_ARRAY                            ? "lengths"
                  : kind == P_KIND_UNION || kind == P_KIND_OPTION ? "tags"
                                                                  : "values",
                  tally->distinct);
    if (tally->untracked)
        buffer_printf(out, ", and %" PRIu64 " values not tracked", tally->untracked);
    buffer_append_char(out, '\n');
    for (size_t i = 0; i < tally->distinct && i < acc->max2rep; i++) {
        buffer_printf(out, "  %10" PRIu64 " %5.1f%%  ", sorted[i].count,
                      100.0 * (double)sorted[i].count / (double)total);
        utf8_append_printable(out, sorted[i].value);
        buffer_append_char(out, '\n');
    }
}

static void report(Buffer *out, const Pacc *acc, const Tally *tally, const char *path, const char *what,
                   Arena *arena) {
    const Ptype *type = tally->type;
    const bool is_wrapper = type->kind == P_KIND_ALIAS || type->kind == P_KIND_POINTER;
    if (!is_wrapper || !tally->members[0])
        buffer_printf(out, "%s : %s\n  good: %" PRIu64 "  bad: %" PRIu64 "\n", path, what, tally->good,
                      tally->bad);
    if (tally->number_count)
        buffer_printf(out, "  min: %.15g  max: %.15g  mean: %.3f\n", tally->least, tally->greatest,
                      tally->sum / (double)tally->number_count);
    if (tally->slot_count)
        report_values(out, acc, tally, arena);
    for (uint32_t i = 0; i < type->member_count; i++) {
        const Tally *member = tally->members[i];
        if (!member || member->parent != tally)
            continue;
        const char *step = type->kind == P_KIND_ARRAY    ? "elt"
                           : type->kind == P_KIND_OPTION ? "value"
                                                         : type->members[i].name;
        report(out, acc, member, is_wrapper ? path : arena_printf(arena, "%s.%s", path, step),
               is_wrapper ? what : member->type->name, arena);
    }
}

Perror_t P_acc_report(P_t *pads, FILE *io, const char *prefix, const char *what, int nesting,
                      const Pacc *acc) {
    (void)pads;
    (void)nesting;
    if (!acc->tally)
        return P_ERR;
    const Tally *root = acc->tally->root;
    Buffer out = {0};
    Arena arena = {0};
    report(&out, acc, root, prefix && *prefix ? prefix : "<top>", what ? what : root->type->name, &arena);
    const bool is_written = fwrite(out.data, out.length, 1, io) == 1;
    buffer_free(&out);
    arena_free(&arena);
    return is_written ? P_OK : P_ERR;
}
