#include "base/diagnostic.h"
#include "galaxlite/plan/plan.h"
#include "padx/demand.h"
#include "padx/document.h"
#include "padx/plan.h"

const char *strategy_name(Strategy strategy) {
    static const char *const names[] = {"auto", "bulk", "random", "sequential"};
    return names[strategy];
}

static int64_t first_file_size(const Dataset *dataset) {
    return dataset->document_count ? input_file_size(dataset->documents->file) : -1;
}

static void explain_strategy(const PlannedInput *input, Buffer *out) {
    const Dataset *dataset = &input->dataset;
    const SecondScan *second = &input->second_scan;
    const int64_t size = first_file_size(dataset);
    const Strategy strategy = dataset_strategy(dataset, size);
    const bool depends_on_size = size < 0 && strategy != dataset_strategy(dataset, 0);
    buffer_printf(out, "  strategy: %s%s\n", strategy_name(strategy),
                  depends_on_size ? " (bulk for a small file)" : "");
    if (!dataset_streams(dataset))
        buffer_printf(out, "  reason: %s\n", dataset->format->framing_reason);
    if (!second->reason)
        return;
    buffer_printf(out, "  more than one scan: %s\n", second->reason);
    if (second->span.source) {
        const LineColumn place = span_line_column(second->span);
        const Bytes text = bytes_slice(second->span.source->text, second->span.begin, second->span.end);
        const size_t line_end = bytes_find(text, BYTES("\n"));
        buffer_printf(out, "    at %u:%u: %.*s\n", place.line, place.column,
                      BYTES_ARG(line_end == BYTES_NOT_FOUND ? text : bytes_slice(text, 0, line_end)));
    }
}

static const char *reason_for_one_thread(const Dataset *dataset) {
    const SessionOptions *options = dataset->options;
    if (options->no_optimize || options->follow || options->threads == 1)
        return options->no_optimize ? "--no-optimize" : options->follow ? "--follow" : "-j 1";
    if (dataset->format->framing != P_FRAMING_RECORDS)
        return dataset->format->framing_reason;
    if (dataset->settings.records.discipline == P_RECORDS_NONE)
        return "the input has no records to cut it at";
    return dataset_splits(dataset) ? NULL : "something follows the records";
}

static void explain_input(const PlannedInput *input, Buffer *out) {
    const Dataset *dataset = &input->dataset;
    buffer_printf(out, "%s (%s)\n", input->records.source.name, dataset->format->name);
    explain_strategy(input, out);
    const char *reason = reason_for_one_thread(dataset);
    if (reason)
        buffer_printf(out, "  threads: 1 (%s)\n", reason);
    else if (dataset->options->threads)
        buffer_printf(out, "  threads: %u\n", dataset->options->threads);
    else
        buffer_append_text(out, "  threads: one for each core\n");
    buffer_append_text(out, "  fields read: ");
    if (dataset->fast_mask)
        demand_append_fields(out, dataset->element->layout->type, dataset->reading.demand);
    else
        buffer_append_text(out, "all, by the careful reader");
    buffer_append_char(out, '\n');
}

void session_explain(const Session *session, Buffer *out) {
    for (uint32_t i = 0; i < session->options->input_count; i++)
        explain_input(&session->inputs[i], out);
    buffer_append_text(out, "\nplan\n");
    plan_explain(query_program(session->query), out);
}
