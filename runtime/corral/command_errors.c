#include "base/terminal.h"
#include "corral/commands.h"
#include "corral/errors/split.h"
#include "corral/errors/wording.h"
#include "corral/job.h"
#include "corral/text_output.h"
#include "padx/raw_output.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_WIDTH = 120, LEAST_WIDTH = 40, LEAST_RECORDS_TO_DOUBT = 5 };

typedef enum Listing { LISTS_NOTHING, LISTS_TEXT, LISTS_ROWS, LISTS_RECORDS } Listing;

/* The threads parse, and the damaged records come here one at a time, in order. */
typedef struct Inspection {
    Sink sink;
    Invocation *invocation;
    Job *job;
    Listing listing;
    Split *split;
    Totals totals;
    uint64_t damaged_count;

    TextOutput *out; /* These two are for text, */
    Screen screen;
    Sink *output; /* and these for the formats of -o. */
    Arena scratch;

    const Document *document;
    Flow flow;
    Error *err;
} Inspection;

static Flow write_row(Inspection *inspection, Item row, Error *err) {
    const Flow flow = sink_accept(inspection->output, &row, err);
    arena_rewind(&inspection->scratch, 0);
    return flow;
}

static bool take_problem(void *context, const Problem *problem) {
    Inspection *inspection = context;
    totals_add(&inspection->totals, problem, inspection->document->name);
    if (inspection->listing == LISTS_ROWS)
        inspection->flow = write_row(
            inspection, problem_row(problem, inspection->document, &inspection->scratch), inspection->err);
    if (inspection->listing == LISTS_TEXT) {
        problem_append(&inspection->out->text, problem, inspection->document, inspection->screen);
        const bool is_due = inspection->out->text.length >= OUTPUT_FLUSH_SIZE ||
                            inspection->invocation->follow || inspection->screen.has_colour;
        inspection->flow =
            !is_due || text_output_flush(inspection->out, inspection->err) ? FLOW_MORE : FLOW_ERROR;
    }
    return inspection->flow == FLOW_MORE;
}

static Flow take_damaged(Sink *sink, const Item *item, Error *err) {
    Inspection *inspection = (Inspection *)sink;
    const ViewNode *node = view_of_item(item);
    inspection->damaged_count++;
    inspection->document = node->record->document;
    inspection->err = err;
    /* Raw output brings the header and the trailer by itself. */
    const bool is_listed = inspection->listing == LISTS_RECORDS &&
                           (damaged_is_record(node) || !invocation_writes(inspection->invocation, "raw"));
    inspection->flow = is_listed ? sink_accept(inspection->output, item, err) : FLOW_MORE;
    if (inspection->flow == FLOW_MORE && problems_visit(node, take_problem, inspection) &&
        inspection->split && !split_take(inspection->split, node, err))
        return FLOW_ERROR;
    return inspection->flow;
}

static bool scan(Inspection *inspection, Error *err) {
    bool succeeded = job_run(inspection->job, &inspection->sink, err);
    if (inspection->split)
        succeeded = split_close(inspection->split, succeeded, err);
    inspection->split = NULL;
    totals_sort(&inspection->totals);
    return succeeded;
}

static uint64_t count_sound(const Inspection *inspection) {
    const Dataset *dataset = session_dataset(inspection->job->session);
    uint64_t count = 0;
    for (uint32_t i = 0; i < dataset->document_count; i++)
        count += dataset->documents[i].sound_records;
    return count;
}

static void append_verdict(Buffer *out, const Inspection *inspection) {
    const uint64_t damaged = inspection->damaged_count;
    const uint64_t count = damaged + count_sound(inspection);
    buffer_printf(out, "%" PRIu64 " damaged record%s out of %" PRIu64 "\n", damaged, damaged == 1 ? "" : "s",
                  count);
}

static void append_summary(Buffer *out, const Inspection *inspection) {
    buffer_append_text(out, inspection->listing == LISTS_TEXT ? "\n" : "");
    append_verdict(out, inspection);
    totals_append_table(out, &inspection->totals);
    if (inspection->damaged_count >= LEAST_RECORDS_TO_DOUBT && count_sound(inspection) == 0)
        buffer_printf(out, "hint: no record fits; check the format, and its --records and --charset\n");
}

static Screen screen_of(int descriptor) {
    struct winsize size;
    if (!isatty(descriptor))
        return (Screen){USUAL_WIDTH};
    const bool is_known = ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col >= LEAST_WIDTH;
    return (Screen){is_known ? size.ws_col - 1U : USUAL_WIDTH, terminal_shows_colour(descriptor)};
}

/* What was found before a failure is still worth its totals. */
static bool produce_text(void *context, TextOutput *out, Error *err) {
    Inspection *inspection = context;
    inspection->out = out;
    inspection->screen = screen_of(out->file.descriptor);
    const bool was_scanned = scan(inspection, err);
    if (inspection->damaged_count)
        append_summary(&out->text, inspection);
    return was_scanned;
}

static bool produce_items(void *context, Sink *sink, Error *err) {
    Inspection *inspection = context;
    inspection->output = sink;
    if (!scan(inspection, err))
        return false;
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0;
         inspection->listing == LISTS_NOTHING && i < inspection->totals.count && flow == FLOW_MORE; i++)
        flow = write_row(inspection, total_row(&inspection->totals.rows[i], &inspection->scratch), err);
    return flow != FLOW_ERROR;
}

static Listing listing_asked(const Invocation *invocation) {
    if (invocation_option(invocation, "--totals"))
        return LISTS_NOTHING;
    if (invocation_writes(invocation, "raw") || invocation_writes(invocation, "xml"))
        return LISTS_RECORDS;
    return invocation_writes(invocation, "text") ? LISTS_TEXT : LISTS_ROWS;
}

static ExitStatus write_report(Inspection *inspection) {
    Invocation *invocation = inspection->invocation;
    const bool is_text = invocation_writes(invocation, "text");
    ResultForms forms = {0};
    if (inspection->listing == LISTS_RECORDS)
        forms.raw = raw_formatter(inspection->job->session, &invocation->query.arena);
    const ExitStatus status = is_text ? text_output_write(invocation, produce_text, inspection)
                                      : invocation_write(invocation, &forms, produce_items, inspection);
    /* A script takes silence for success, but a person likes to be told. */
    const bool is_told =
        inspection->damaged_count ? !is_text || invocation->query.output_path : isatty(STDERR_FILENO);
    if (status == EXIT_DONE && is_told) {
        Buffer verdict = {0};
        append_verdict(&verdict, inspection);
        fprintf(stderr, "%s: %.*s", invocation->program, BYTES_ARG(buffer_bytes(&verdict)));
        buffer_free(&verdict);
    }
    return status == EXIT_DONE && inspection->damaged_count ? EXIT_DAMAGED_DATA : status;
}

static ExitStatus inspect(Invocation *invocation, Job *job) {
    Inspection inspection = {{take_damaged}, invocation, job, listing_asked(invocation)};
    ExitStatus status = split_open(&inspection.split, invocation, job->session);
    if (status == EXIT_DONE)
        status = write_report(&inspection);
    if (inspection.split)
        split_close(inspection.split, false, &invocation->err);

    arena_free(&inspection.scratch);
    totals_free(&inspection.totals);
    return status;
}

static ExitStatus errors(Invocation *invocation) {
    static const SourceText query = {"errors", BYTES_INIT("$padx:damaged")};
    if (!split_check_options(invocation))
        return EXIT_MISTAKE;
    Job job = {0};
    ExitStatus status = job_compile(&job, invocation, &query);
    if (status == EXIT_DONE)
        status = inspect(invocation, &job);
    job_finish(&job, invocation);
    return status;
}

static const Option errors_options[] = {
    {"--totals", NULL, "print only the totals by field and cause"},
    {"--good", "FILE", "write the input without its damaged records to FILE"},
    {"--bad", "FILE", "write the damaged records to FILE"},
    {0},
};

const Command errors_command = {
    .name = "errors",
    .summary = "show each damaged record: where, which field and why",
    .usage = "[-d FORMAT] [OPTIONS] [FILE...]",
    .about =
        "Checks every field of every record, prints each error with its line, and ends with totals. The exit\n"
        "status is 1 if any record is damaged. With -o json, csv, tsv, table or sqlite each error is a row;\n"
        "-o raw and -o xml write the damaged records themselves.\n",
    .examples = "errors -d weblog access.log\n"
                "errors -d weblog --totals access.log access.log.*.gz\n"
                "errors -d weblog -o csv -O errors.csv access.log\n"
                "errors -d orders.p --good clean.txt --bad rejects.txt orders.txt\n",
    .options = {format_options, errors_options, output_options, scan_options, engine_options,
                setting_options},
    .perform = errors,
};
