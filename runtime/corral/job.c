#include "corral/job.h"

#include "base/diagnostic.h"
#include "base/zone.h"
#include "corral/format_choice.h"
#include "corral/progress.h"
#include "pads/settings.h"
#include "padx/raw_output.h"
#include "padx/view_row.h"

#include <inttypes.h>
#include <time.h>

static ExitStatus list_inputs(Job *job, Invocation *invocation) {
    Input *inputs = ARENA_ARRAY(&invocation->query.arena, Input, 1 + invocation->source_count);
    job->options.inputs = inputs;
    job->options.input_count = 1 + invocation->source_count;
    inputs->settings = invocation->settings;
    InputFile *files = invocation_files(invocation, &inputs->file_count);
    inputs->files = files;
    ExitStatus status = format_chosen(invocation, files, inputs->file_count, &inputs->format);
    for (uint32_t i = 0; i < invocation->source_count && status == EXIT_DONE; i++) {
        const SourceOption *source = &invocation->sources[i];
        inputs[i + 1] = (Input){.variable = source->variable, .files = &source->file, .file_count = 1};
        status = format_named(invocation, source->format, &inputs[i + 1].format, &invocation->err);
    }
    return status;
}

/* A zone with daylight saving time counts with its present offset. */
static bool find_implicit_zone(Invocation *invocation, int32_t *minutes) {
    Psettings settings = settings_default();
    for (const Psetting *setting = invocation->settings; setting->name; setting++)
        if (!settings_set(&settings, &invocation->query.arena, setting->name, setting->value,
                          &invocation->err))
            return false;
    *minutes = zone_offset_at(settings.zone, time(NULL)) / 60;
    return true;
}

static const Pformat *find_format(void *context, const char *name, Error *err) {
    const Pformat *format;
    if (format_named(context, name, &format, err) == EXIT_DONE)
        return format;
    if (!err->message[0])
        fail(err, "FODC0002", NO_SPAN, "%s cannot be compiled", name);
    return NULL;
}

ExitStatus job_compile(Job *job, Invocation *invocation, const SourceText *query) {
    const QueryOptions *given = &invocation->query;
    SessionOptions *options = &job->options;
    options->variables = given->run.values;
    options->variable_count = (uint32_t)given->run.value_count;
    options->writes_source_bytes = given->format && strcmp(given->format, "raw") == 0;
    options->bytes_read = &job->bytes_read;
    options->strategy = invocation->strategy;
    options->strict = invocation->strict;
    options->follow = invocation->follow;
    options->no_optimize = given->host.no_optimize;
    options->threads = given->run.threads;
    options->memory_budget = given->run.memory_budget;
    options->block_size = invocation->block_size;
    options->shard = invocation->shard;
    options->base_uri = given->host.base_uri;
    options->find_format = find_format;
    options->context = invocation;
    if (!find_implicit_zone(invocation, &options->implicit_zone))
        return EXIT_MISTAKE;
    const ExitStatus status = list_inputs(job, invocation);
    if (status != EXIT_DONE)
        return status;
    return session_compile(options, query, &job->session, &invocation->err) ? EXIT_DONE : EXIT_MISTAKE;
}

bool job_run(Job *job, Sink *sink, Error *err) {
    Progress *progress = progress_start(&job->options);
    const bool ok = session_run(job->session, sink, err);
    progress_stop(progress);
    return ok;
}

static bool produce_result(void *job, Sink *sink, Error *err) { return job_run(job, sink, err); }

ExitStatus job_write(Job *job, Invocation *invocation) {
    const ResultForms forms = {
        session_query(job->session),
        {.add_expected_cells = session_add_expected_cells, .context = job->session},
        job->options.writes_source_bytes ? raw_formatter(job->session, &invocation->query.arena) : NULL};
    return invocation_write(invocation, &forms, produce_result, job);
}

uint64_t job_mention_damage(const Job *job, const Invocation *invocation) {
    const uint64_t damaged = session_damage(job->session);
    if (damaged)
        fprintf(stderr, "%s: %" PRIu64 " damaged record%s; `%s errors` says where and why\n",
                invocation->program, damaged, damaged == 1 ? "" : "s", invocation->program);
    return damaged;
}

void job_finish(Job *job, Invocation *invocation) {
    if (invocation->err.message[0])
        diagnostic_print(stderr, invocation->program, &invocation->err);
    invocation->err.message[0] = '\0';
    if (job->session)
        session_free(job->session);
}
