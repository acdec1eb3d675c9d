#include "corral/commands.h"
#include "corral/job.h"
#include "corral/profile/profiler.h"
#include "corral/profile/views.h"
#include "corral/text_output.h"
#include "padx/document.h"

#include <inttypes.h>

typedef struct Profiling {
    Invocation *invocation;
    Job *job;
    Profiler profiler;
    Arena arena;
    Summary summary;
} Profiling;

static bool scan(Profiling *profiling, Error *err) {
    const bool succeeded = job_run(profiling->job, &profiling->profiler.sink, err);
    if (!profiler_check_size(&profiling->profiler, err))
        return false;
    profiling->summary = summary_of(&profiling->profiler.tree, &profiling->arena);
    return succeeded;
}

/* The records before a failure, such as the end of a cut archive, are still worth their profile. */
static bool is_worth_showing(const Profiling *profiling, bool was_scanned) {
    return was_scanned || profiling->summary.record_count;
}

static bool produce_rows(void *context, Sink *sink, Error *err) {
    Profiling *profiling = context;
    const bool was_scanned = scan(profiling, err);
    const bool is_brief = invocation_writes(profiling->invocation, "table");
    Flow flow = is_worth_showing(profiling, was_scanned) ? FLOW_MORE : FLOW_STOP;
    for (uint32_t i = 0; i < profiling->summary.field_count && flow == FLOW_MORE; i++) {
        const Item row = profile_row(&profiling->summary.fields[i], is_brief, &profiling->arena);
        flow = sink_accept(sink, &row, err);
    }
    return was_scanned && flow != FLOW_ERROR;
}

static Bytes title_of(Profiling *profiling) {
    const Dataset *dataset = session_dataset(profiling->job->session);
    const Bytes name = dataset->documents->name;
    Buffer title = {0};
    buffer_append(&title, bytes_is(name, "-") ? BYTES("Standard input") : name);
    if (dataset->document_count > 1)
        buffer_printf(&title, " and %" PRIu32 " more", dataset->document_count - 1);
    return buffer_finish(&title, &profiling->arena);
}

static bool produce_page(void *context, TextOutput *out, Error *err) {
    Profiling *profiling = context;
    const bool was_scanned = scan(profiling, err);
    if (!is_worth_showing(profiling, was_scanned))
        return false;
    if (invocation_option(profiling->invocation, "--html"))
        profile_append_html(&out->text, &profiling->summary, title_of(profiling));
    else
        profile_append_text(&out->text, &profiling->summary);
    return was_scanned;
}

static ExitStatus write_profile(Invocation *invocation, Job *job) {
    const Dataset *dataset = session_dataset(job->session);
    Profiling profiling = {invocation, job};
    profiler_start(&profiling.profiler, dataset->element ? dataset->element->type : dataset->source);
    const ExitStatus status = invocation_writes(invocation, "text")
                                  ? text_output_write(invocation, produce_page, &profiling)
                                  : invocation_write(invocation, NULL, produce_rows, &profiling);
    job_mention_damage(job, invocation);
    profiler_free(&profiling.profiler);
    arena_free(&profiling.arena);
    return status;
}

static bool check_options(Invocation *invocation) {
    Error *err = &invocation->err;
    if (invocation->follow)
        return fail(err, NULL, NO_SPAN,
                    "a profile comes at the end of the input, which --follow never reaches");
    if (invocation_option(invocation, "--html") && invocation->query.format)
        return fail(err, NULL, NO_SPAN, "--html and -o each choose a format; -O FILE names the page's file");
    return (!invocation_writes(invocation, "raw") && !invocation_writes(invocation, "xml")) ||
           fail(err, NULL, NO_SPAN,
                "a profile is written as text, json, csv, tsv, table or sqlite, or with --html");
}

static ExitStatus profile(Invocation *invocation) {
    static const SourceText query = {"profile", BYTES_INIT("$records")};
    if (!check_options(invocation))
        return EXIT_MISTAKE;
    Job job = {0};
    ExitStatus status = job_compile(&job, invocation, &query);
    if (status == EXIT_DONE)
        status = write_profile(invocation, &job);
    job_finish(&job, invocation);
    return status;
}

static const Option profile_options[] = {
    {"--html", NULL, "write one self-contained page with charts"},
    {0},
};

const Command profile_command = {
    .name = "profile",
    .summary = "give statistics for each field",
    .usage = "[-d FORMAT] [OPTIONS] [FILE...]",
    .about =
        "Counts each field's good, bad and absent values, and gives their range, mean, distinct count,\n"
        "commonest values and histogram, in one scan. With -o json, csv, tsv, table or sqlite each field is a row.\n",
    .examples = "profile -d weblog access.log\n"
                "profile -d csv -o table sales.csv\n"
                "profile -d weblog --html -O profile.html access.log.*.gz\n",
    .options = {format_options, profile_options, output_options, scan_options, engine_options,
                setting_options},
    .perform = profile,
};
