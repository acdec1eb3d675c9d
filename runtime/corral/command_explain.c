#include "corral/commands.h"
#include "corral/job.h"

static ExitStatus explain(Invocation *invocation) {
    if (!query_options_read_query(&invocation->query, &invocation->operands, &invocation->err))
        return EXIT_MISTAKE;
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
    "explain", "show how a query would run, without running it",
    "-d FORMAT [OPTIONS] (QUERY | -f Q.xq) [FILE...]\n"
    "\n"
    "Prints the loading strategy, the threads, the fields read and the plan. It takes the options of `query`.\n",
    explain};
