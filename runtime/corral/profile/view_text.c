#include "base/utf8.h"
#include "corral/profile/views.h"

enum { LONGEST_SHOWN = 40, COMMONEST_SHOWN = 5, LINE_WIDTH = 100, LABEL_WIDTH = 11 };

void profile_append_sparkline(Buffer *out, const Distribution *distribution) {
    enum { LOWEST_BLOCK = 0x2581, BLOCK_COUNT = 8 };
    uint64_t tallest = 1;
    for (uint32_t i = 0; i < distribution->bar_count; i++)
        tallest = distribution->bars[i].count > tallest ? distribution->bars[i].count : tallest;
    for (uint32_t i = 0; i < distribution->bar_count; i++) {
        const uint64_t count = distribution->bars[i].count;
        utf8_append(out, count ? LOWEST_BLOCK + (uint32_t)((count * BLOCK_COUNT - 1) / tallest) : ' ');
    }
}

static void begin_line(Buffer *out, const char *label) { buffer_printf(out, "\n  %-*s", LABEL_WIDTH, label); }

static void append_labelled_count(Buffer *out, const char *before, uint64_t count, const char *after) {
    buffer_append_text(out, before);
    summary_append_count(out, count);
    buffer_append_text(out, after);
}

static void append_heading(Buffer *out, const FieldSummary *field) {
    buffer_printf(out, "%.*s (%s)", BYTES_ARG(field->path), field->type);
    append_labelled_count(out, ": ", field->good, " good");
    append_labelled_count(out, ", ", field->bad, " bad");
    append_labelled_count(out, ", ", field->absent, " absent");
    if (field->value_count)
        append_labelled_count(out, field->is_exact ? ", " : ", about ", field->distinct, " distinct");
}

static void append_range(Buffer *out, const FieldSummary *field) {
    const Distribution *distribution = &field->distribution;
    begin_line(out, "range");
    summary_append_specimen(out, field, &field->least, LONGEST_SHOWN);
    buffer_append_text(out, " to ");
    summary_append_specimen(out, field, &field->greatest, LONGEST_SHOWN);
    if (field->is_text && distribution->count) {
        begin_line(out, "length");
        summary_append_item(out, &distribution->least);
        buffer_append_text(out, " to ");
        summary_append_item(out, &distribution->greatest);
    }
    if (distribution->count) {
        buffer_append_text(out, ", mean ");
        summary_append_mean(out, distribution);
    }
}

static void append_histogram(Buffer *out, const FieldSummary *field) {
    const Distribution *distribution = &field->distribution;
    begin_line(out, "histogram");
    summary_append_item(out, &distribution->bars[0].from);
    buffer_append_text(out, " |");
    profile_append_sparkline(out, distribution);
    buffer_append_text(out, "| ");
    const Item end = summary_bar_end(distribution, distribution->bar_count - 1);
    summary_append_item(out, &end);
    buffer_append_text(out, field->is_text ? ", of lengths" : "");
    buffer_append_text(out, distribution->is_logarithmic ? ", by powers of ten" : "");
}

static void append_commonest(Buffer *out, const FieldSummary *field) {
    begin_line(out, "commonest");
    if (!field->commonest_count) {
        buffer_append_text(out, field->is_exact ? "none: each occurs once" : "none stands out");
        return;
    }
    Buffer entry = {0};
    size_t width = 0;
    for (uint32_t i = 0; i < field->commonest_count && i < COMMONEST_SHOWN; i++, entry.length = 0) {
        summary_append_specimen(&entry, field, &field->commonest[i], LONGEST_SHOWN);
        append_labelled_count(&entry, field->is_exact ? " (" : " (about ", field->commonest[i].count, ")");
        buffer_append_text(out, i ? "," : "");
        if (i && width + entry.length > LINE_WIDTH - LABEL_WIDTH) {
            begin_line(out, "");
            width = 0;
        }
        buffer_append_text(out, width ? " " : "");
        buffer_append(out, buffer_bytes(&entry));
        width += entry.length + 2;
    }
    buffer_free(&entry);
}

static void append_field(Buffer *out, const FieldSummary *field) {
    append_heading(out, field);
    if (field->counted_at.length) {
        begin_line(out, "recursive");
        buffer_printf(out, "its parts are counted under %.*s", BYTES_ARG(field->counted_at));
    }
    if (field->has_range)
        append_range(out, field);
    if (field->has_histogram)
        append_histogram(out, field);
    if (field->stray_count) {
        begin_line(out, "left out");
        summary_append_strays(out, field);
    }
    if (field->value_count)
        append_commonest(out, field);
    buffer_append_char(out, '\n');
}

void profile_append_text(Buffer *out, const Summary *summary) {
    append_labelled_count(out, "", summary->record_count,
                          summary->record_count == 1 ? " record" : " records");
    append_labelled_count(out, ", ", summary->damaged_count, " damaged\n");
    for (uint32_t i = 0; i < summary->field_count; i++) {
        buffer_append_char(out, '\n');
        append_field(out, &summary->fields[i]);
    }
}
