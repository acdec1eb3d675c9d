#include "corral/commands.h"
#include "corral/job.h"
#include "galaxlite/serialize/output_sink.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

static bool write_result(Job *job, Invocation *invocation, Formatter *formatter, Error *err) {
    const char *path = invocation->query.output_path;
    const int descriptor = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : STDOUT_FILENO;
    if (descriptor < 0)
        return fail(err, NULL, NO_SPAN, "cannot write to %s: %s", path, strerror(errno));
    OutputSink sink;
    output_sink_open(&sink, descriptor, path ? path : "standard output", formatter);
    sink.is_eager |= invocation->follow;
    const bool succeeded = output_sink_close(&sink, session_run(job->session, &sink.sink, err), err);
    if (path && close(descriptor) != 0 && succeeded)
        return fail(err, NULL, NO_SPAN, "cannot write to %s: %s", path, strerror(errno));
    return succeeded;
}

static ExitStatus run(Job *job, Invocation *invocation) {
    Error err;
    Formatter *formatter = query_options_formatter(&invocation->query, session_query(job->session), NULL, &invocation->err);
    if (!formatter)
        return EXIT_MISTAKE;
    const bool succeeded = write_result(job, invocation, formatter, &err);
    const uint64_t damaged = session_damage(job->session);
    if (damaged)
        fprintf(stderr, "%s: %" PRIu64 " damaged record%s; `%s errors` says where and why\n", invocation->program, damaged,
                damaged == 1 ? "" : "s", invocation->program);
    if (succeeded)
        return damaged && invocation->strict ? EXIT_DAMAGED_DATA : EXIT_DONE;
    invocation->err = err;
    return EXIT_RUN_FAILED;
}

static ExitStatus query(Invocation *invocation) {
    if (!query_options_read_query(&invocation->query, &invocation->operands, &invocation->err))
        return EXIT_MISTAKE;
    Job job = {0};
    ExitStatus status = job_compile(&job, invocation, &invocation->query.text);
    if (status == EXIT_DONE)
        status = run(&job, invocation);
    job_finish(&job, invocation);
    return status;
}

const Command query_command = {
    "query", "run an XQuery over files",
    "[-d FORMAT] [OPTIONS] (QUERY | -f Q.xq) [FILE...]\n"
    "\n"
    "$records holds the records of all the files, and $pads a document for each. No FILE, or -, is\n"
    "standard input.\n"
    "\n"
    "  -d FORMAT                  a bundled format, or a description whose path ends in .p\n"
    "  -o xml|text|json           output format\n"
    "  -O FILE                    write to FILE instead of standard output\n"
    "  --var NAME=TEXT            bind $NAME\n"
    "  --source NAME=FORMAT:FILE  bind $NAME to the records of another file\n"
    "  -j N                       threads (default: all cores)\n"
    "  --memory SIZE              work spills to disk beyond this (default: a quarter of RAM)\n"
    "  --strategy NAME            auto, bulk, random or sequential\n"
    "  --strict                   check every field of every record, and exit 1 if any is damaged\n"
    "  --no-optimize              read everything and rewrite nothing, on one thread\n"
    "  --follow                   keep reading a growing file\n"
    "  --block-size BYTES         how much input a thread takes at a time\n"
    "  --records, --charset, --byte-order, --timezone, --year, --blanks\n"
    "                             override the description's settings\n",
    query};
