#include "corral/commands.h"
#include "corral/job.h"

static ExitStatus explain(Invocation *invocation) {
    if (!query_options_read_query(&invocation->query, &invocation->operands, &invocation->err))
        return EXIT_MISTAKE;
    invocation->query.output_path = NULL; /* That file is for the result, not for the plan. */
    Job job = {0};
    ExitStatus status = job_compile(&job, invocation, &invocation->query.text);
    if (status == EXIT_DONE) {
        Buffer text = {0};
        session_explain(job.session, &text);
        status = invocation_print(invocation, &text);
    }
    job_finish(&job, invocation);
    return status;
}

const Command explain_command = {
    .name = "explain",
    .summary = "show how a query would run, without running it",
    .usage = "-d FORMAT [OPTIONS] (QUERY | -f Q.xq) [FILE...]",
    .about = "Prints the loading strategy, the threads, the fields read and the plan.\n",
    .examples = "explain -d weblog 'sum($records[status = 200]/size)'\n",
    .options = {format_options, query_text_options, output_options, plan_options, scan_options,
                engine_options, setting_options},
    .perform = explain,
};
