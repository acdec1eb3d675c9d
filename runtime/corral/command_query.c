#include "base/text_reader.h"
#include "corral/commands.h"
#include "corral/job.h"

#include <stdio.h>
#include <sys/stat.h>

static void print_notes(const Session *session, const char *program) {
    Buffer notes = {0};
    session_append_notes(session, &notes);
    for (Bytes rest = buffer_bytes(&notes); rest.length;) {
        const Bytes line = take_until(&rest, BYTES("\n"));
        fprintf(stderr, "%s: %.*s\n", program, BYTES_ARG(line));
    }
    buffer_free(&notes);
}

static ExitStatus run(Job *job, Invocation *invocation) {
    const ExitStatus status = job_write(job, invocation);
    if (exchange_is_remote(invocation->exchange))
        return status;
    print_notes(job->session, invocation->program);
    const uint64_t damaged = job_mention_damage(job, invocation);
    return status == EXIT_DONE && damaged && invocation->strict ? EXIT_DAMAGED_DATA : status;
}

/* No query that could work is also the name of a file with a dot or a slash in it. */
static bool check_query_is_first(Invocation *invocation) {
    const char *first = *invocation->operands;
    struct stat status;
    if (invocation->query.query_path || !first || !strpbrk(first, "./") || strpbrk(first, "$(") ||
        stat(first, &status) != 0 || !S_ISREG(status.st_mode))
        return true;
    fail(&invocation->err, NULL, NO_SPAN, "%s is a file, but the query comes first", first);
    return error_hint(&invocation->err,
                      "write a query such as '$records' before the files, or name a query's file with -f");
}

static ExitStatus query(Invocation *invocation) {
    if (!check_query_is_first(invocation) ||
        !query_options_read_query(&invocation->query, &invocation->operands, &invocation->err))
        return EXIT_MISTAKE;
    Job job = {.options.exchange = invocation->exchange};
    ExitStatus status = job_compile(&job, invocation, &invocation->query.text);
    if (status == EXIT_DONE)
        status = run(&job, invocation);
    job_finish(&job, invocation);
    return status;
}

const Command query_command = {
    .name = "query",
    .summary = "run an XQuery over files",
    .usage = "[-d FORMAT] [OPTIONS] (QUERY | -f Q.xq) [FILE...]",
    .about = "$records holds the records of all the files, and $pads a document for each. No FILE, or -, is\n"
             "standard input. Compressed files are read as they are.\n",
    .examples = "query -d weblog 'count($records[status >= 500])' access.log access.log.*.gz\n"
                "query -d weblog -o csv -O access.csv '$records' access.log\n"
                "query -d weblog -o raw --var ip=10.0.0.7 '$records[client = $ip]' access.log\n",
    .options = {format_options, query_text_options, output_options, plan_options, scan_options,
                engine_options, setting_options},
    .perform = query,
};
