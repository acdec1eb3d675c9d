#include "corral/profile/views.h"
#include "corral/rows.h"
#include "galaxlite/xdm/array.h"

enum { LONGEST_BRIEF = 24 };

static void put_if(Row *row, const char *name, bool is_known, Item value) {
    row_put_sequence(row, name, is_known ? seq_of(row->arena, value) : EMPTY_SEQ);
}

static void put_list(Row *row, const char *name, const SeqBuilder *items) {
    row_put(row, name, item_array(array_of_items(seq_built(items), row->arena)));
}

static void put_lists(Row *row, const FieldSummary *field) {
    SeqBuilder values = {0}, bars = {0};
    for (uint32_t i = 0; i < field->commonest_count; i++) {
        Row entry = {row->arena};
        row_put(&entry, "value", field->commonest[i].value);
        row_put(&entry, "count", item_integer(field->commonest[i].count));
        seq_add(&values, row->arena, row_item(&entry));
    }
    put_list(row, "commonest", &values);
    for (const Bar *bar = field->distribution.bars;
         bar < field->distribution.bars + field->distribution.bar_count; bar++) {
        Row entry = {row->arena};
        row_put(&entry, "from", bar->from);
        row_put(&entry, "below", bar->below);
        row_put(&entry, "count", item_integer(bar->count));
        seq_add(&bars, row->arena, row_item(&entry));
    }
    put_list(row, "histogram", &bars);
}

static void put_full(Row *row, const FieldSummary *field) {
    const Distribution *distribution = &field->distribution;
    const bool has_lengths = field->is_text && distribution->count;
    put_if(row, "distinct", field->value_count, item_integer(field->distinct));
    put_if(row, "exact", field->value_count, item_boolean(field->is_exact));
    put_if(row, "min", field->least.value.type, field->least.value);
    put_if(row, "max", field->least.value.type, field->greatest.value);
    put_if(row, "mean", !field->is_text && distribution->count, distribution->mean);
    put_if(row, "left_out", field->value_count, item_integer(field->stray_count));
    put_if(row, "min_length", has_lengths, distribution->least);
    put_if(row, "max_length", has_lengths, distribution->greatest);
    put_if(row, "mean_length", has_lengths, distribution->mean);
    put_lists(row, field);
}

static void put_drafted(Row *row, const char *name, Buffer *draft) {
    row_put_text(row, name, arena_copy_bytes(row->arena, buffer_bytes(draft)));
    draft->length = 0;
}

static void put_brief(Row *row, const FieldSummary *field) {
    Buffer draft = {0};
    buffer_append_text(&draft, field->value_count && !field->is_exact ? "~" : "");
    if (field->value_count)
        integer_append(&draft, field->distinct);
    put_drafted(row, "distinct", &draft);
    if (field->least.value.type)
        summary_append_specimen(&draft, field, &field->least, LONGEST_BRIEF);
    put_drafted(row, "min", &draft);
    if (field->least.value.type)
        summary_append_specimen(&draft, field, &field->greatest, LONGEST_BRIEF);
    put_drafted(row, "max", &draft);
    if (!field->is_text && field->distribution.count)
        summary_append_mean(&draft, &field->distribution);
    put_drafted(row, "mean", &draft);
    if (!field->is_text)
        profile_append_sparkline(&draft, &field->distribution);
    put_drafted(row, "histogram", &draft);
    buffer_free(&draft);
}

Item profile_row(const FieldSummary *field, bool is_brief, Arena *arena) {
    Row row = {arena};
    row_put_text(&row, "field", field->path);
    row_put_text(&row, "type", bytes_of(field->type));
    row_put(&row, "good", item_integer(field->good));
    row_put(&row, "bad", item_integer(field->bad));
    row_put(&row, "absent", item_integer(field->absent));
    (is_brief ? put_brief : put_full)(&row, field);
    return row_item(&row);
}
