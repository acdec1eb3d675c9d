#include "corral/profile/summary.h"

#include "galaxlite/xdm/atomic.h"
#include "pads/show.h"

#include <math.h>

static const char *name_of_item_type(ItemType type) {
    if (type_is_numeric(type))
        return type_is_integer(type) ? "integer" : "number";
    if (type_is_temporal(type))
        return type == TYPE_DATE ? "date" : type == TYPE_TIME ? "time" : "timestamp";
    return type == TYPE_BOOLEAN ? "boolean" : type == TYPE_HEX_BINARY ? "bytes" : "text";
}

static const char *name_of_type(const Field *field, const FieldSummary *summary) {
    const ViewType *declared = view_type_content(field->declared);
    uint32_t kinds = field->kinds;
    if (!kinds && declared && !declared->has_no_level && !view_type_is_simple(declared))
        kinds = view_type_is_keyed(declared) ? KIND_KEYED : 1U << declared->kind;
    if (kinds == 1U << P_KIND_UNION)
        return "union";
    if (kinds && (summary->value_count || (kinds & (kinds - 1))))
        return "mixed";
    if (kinds)
        return kinds == 1U << P_KIND_ARRAY ? "array" : "struct";
    if (declared && view_type_is_simple(declared) && declared->item_type != TYPE_UNTYPED_ATOMIC)
        return name_of_item_type(declared->item_type);
    if (!summary->least.value.type)
        return "unknown";
    const ItemType type = summary->least.value.type;
    return type_is_numeric(type)
               ? name_of_item_type(summary->distribution.is_whole ? TYPE_INTEGER : TYPE_DECIMAL)
               : name_of_item_type(type);
}

/* By count, and then by value. */
static bool ranks_before(const Specimen *a, const Specimen *b) {
    if (a->count != b->count)
        return a->count > b->count;
    const Item first = specimen_reading(a), second = specimen_reading(b);
    const int first_family = type_is_numeric(first.type) && !item_is_nan(&first) ? -1 : (int)first.type;
    const int second_family = type_is_numeric(second.type) && !item_is_nan(&second) ? -1 : (int)second.type;
    if (first_family != second_family)
        return first_family < second_family;
    Order order;
    Error unused;
    if (atomic_order(&first, &second, (Comparer){0}, &order, &unused) &&
        (order == ORDER_LESS || order == ORDER_GREATER))
        return order == ORDER_LESS;
    return a->hash < b->hash;
}

static void pick_commonest(FieldSummary *summary, Tally *tally, Arena *arena) {
    enum { FEW_VALUES = 5 };
    const ArenaMark mark = arena_mark(arena);
    uint32_t count;
    const Specimen *candidates = frequencies_candidates(&tally->frequencies, tally->count, arena, &count);
    Specimen *best = summary->commonest;
    for (uint32_t i = 0; i < count; i++) {
        if (candidates[i].count == 1 && count > MOST_COMMONEST)
            continue;
        uint32_t at = summary->commonest_count;
        for (; at > 0 && ranks_before(&candidates[i], &best[at - 1]); at--)
            if (at < MOST_COMMONEST)
                best[at] = best[at - 1];
        if (at < MOST_COMMONEST)
            best[at] = candidates[i];
        summary->commonest_count += summary->commonest_count < MOST_COMMONEST;
    }
    if (summary->commonest_count > FEW_VALUES && best->count == 1)
        summary->commonest_count = 0;
    arena_rewind(arena, mark);
}

static void summarize_values(FieldSummary *summary, Tally *tally, Arena *arena) {
    summary->value_count = tally->count;
    summary->distinct = frequencies_distinct(&tally->frequencies, tally->count);
    summary->is_exact = !tally->frequencies.sketches;
    pick_commonest(summary, tally, arena);

    const Spread *spread =
        spread_count(tally->times) > spread_count(tally->numbers) ? tally->times : tally->numbers;
    summary->is_text = tally->word_count > spread_count(spread) || tally->has_codes;
    summary->distribution = spread_distribution(summary->is_text ? tally->lengths : spread);
    summary->stray_count = tally->count - (summary->is_text ? tally->text_count : spread_count(spread));
    summary->least = summary->is_text ? tally->first_text : (Specimen){.value = summary->distribution.least};
    summary->greatest =
        summary->is_text ? tally->last_text : (Specimen){.value = summary->distribution.greatest};
}

static Bytes path_of(const Field *field, Arena *arena) {
    if (!field->parent)
        return BYTES(".");
    if (!field->parent->parent)
        return field->name;
    const Bytes above = path_of(field->parent, arena);
    return bytes_of(arena_printf(arena, "%.*s/%.*s", BYTES_ARG(above), BYTES_ARG(field->name)));
}

/* `places` is how often it could have occurred, and `lost_above` how many of those lay in what was not read.
 */
static void summarize(Summary *summary, Field *field, uint64_t places, uint64_t lost_above, Arena *arena) {
    const uint64_t lost = field->relation == RELATION_MEMBER ? lost_above : 0;
    FieldSummary row = {path_of(field, arena), .good = field->good, .bad = field->bad + lost};
    const uint64_t taken = row.good + row.bad - field->repeats - field->nested;
    row.absent = field->relation != RELATION_ELEMENT && places > taken ? places - taken : 0;
    if (field->counted_at)
        row.counted_at = path_of(field->counted_at, arena);
    if (field->tally.count)
        summarize_values(&row, &field->tally, arena);
    if (field->kinds & 1U << P_KIND_UNION)
        row.least = row.greatest = (Specimen){0};
    row.has_range = row.distinct > 1 && row.least.value.type;
    row.has_histogram = row.distribution.bar_count && (!row.is_text || row.distinct > MOST_COMMONEST);
    row.type = name_of_type(field, &row);
    if (field->parent || row.value_count)
        ARENA_APPEND(arena, summary->fields, summary->field_count, row);
    for (uint32_t i = 0; i < field->child_count; i++)
        summarize(summary, field->children[i], row.good + row.bad + row.absent, field->lost + lost, arena);
}

Summary summary_of(FieldTree *tree, Arena *arena) {
    Summary summary = {tree->record_count, tree->damaged_count};
    field_tree_finish(tree);
    summarize(&summary, &tree->root, 0, 0, arena);
    return summary;
}

void summary_append_count(Buffer *out, uint64_t count) {
    if (count >= 1000) {
        summary_append_count(out, count / 1000);
        buffer_append_char(out, ',');
    }
    integer_append_padded(out, count % 1000, count >= 1000 ? 3 : 1);
}

void summary_append_share(Buffer *out, uint64_t part, uint64_t whole) {
    const double percent = whole ? 100.0 * (double)part / (double)whole : 0;
    if (part && percent < 0.1)
        buffer_append_text(out, "<0.1%");
    else if (part < whole && percent > 99.9)
        buffer_append_text(out, ">99.9%");
    else
        buffer_printf(out, "%.*f%%", (part && percent < 9.95) || (part < whole && percent > 99) ? 1 : 0,
                      percent);
}

void summary_append_item(Buffer *out, const Item *value) {
    Decimal plain;
    if (value->type == TYPE_DOUBLE && fabs(value->real) >= 1e6 && fabs(value->real) < 1e15 &&
        decimal_from_scientific(double_shortest(value->real), value->real < 0, &plain))
        decimal_append(out, plain);
    else
        atomic_append(out, value);
}

void summary_append_specimen(Buffer *out, const FieldSummary *field, const Specimen *specimen,
                             size_t most_bytes) {
    const ItemType type = specimen->value.type;
    const bool is_quoted = (type == TYPE_STRING || type == TYPE_UNTYPED_ATOMIC) &&
                           (field->is_text || specimen_reading(specimen).type == type);
    Buffer whole = {0};
    summary_append_item(&whole, &specimen->value);
    const Bytes text = buffer_bytes(&whole);
    if (is_quoted)
        buffer_append_char(out, '"');
    size_t at = 0;
    for (const size_t begin = out->length;
         at < text.length && (out->length - begin < most_bytes || !specimen_has_text(specimen));)
        show_escaped_character(out, text, &at);
    if (at < text.length || (specimen_has_text(specimen) && specimen->length > specimen->value.text.length))
        buffer_append_text(out, "...");
    if (is_quoted)
        buffer_append_char(out, '"');
    buffer_free(&whole);
}

void summary_append_mean(Buffer *out, const Distribution *distribution) {
    const Item *mean = &distribution->mean;
    if (mean->type != TYPE_DOUBLE)
        atomic_append(out, mean);
    else if (fabs(mean->real) >= 1e4 && fabs(mean->real) < 1e20)
        buffer_printf(out, "%.*f", fabs(mean->real) < 1e7 && mean->real != floor(mean->real), mean->real);
    else
        buffer_printf(out, "%.5g", mean->real);
}

static bool holds_integers(const Distribution *distribution) {
    return distribution->is_whole && !type_is_temporal(distribution->least.type);
}

Item summary_bar_end(const Distribution *distribution, uint32_t index) {
    const Item below = distribution->bars[index].below;
    return holds_integers(distribution) ? item_integer(below.integer - 1) : below;
}

void summary_append_bar(Buffer *out, const Distribution *distribution, const Bar *bar) {
    summary_append_item(out, &bar->from);
    const bool is_integral = holds_integers(distribution);
    const Item end = summary_bar_end(distribution, (uint32_t)(bar - distribution->bars));
    if (is_integral && end.integer == bar->from.integer)
        return;
    buffer_append_text(out, is_integral ? " to " : " up to ");
    summary_append_item(out, &end);
}

void summary_append_strays(Buffer *out, const FieldSummary *field) {
    const bool is_one = field->stray_count == 1;
    summary_append_count(out, field->stray_count);
    buffer_append_text(out, is_one ? " value is " : " values are ");
    if (field->is_text)
        buffer_append_text(out, is_one ? "a number or a time" : "numbers or times");
    else if (type_is_temporal(field->least.value.type))
        buffer_append_text(out, is_one ? "not a time" : "not times");
    else
        buffer_append_text(out, is_one ? "not a finite number" : "not finite numbers");
}
