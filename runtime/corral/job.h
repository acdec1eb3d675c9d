/* job.h: a query over the files of the command line, for the commands that run or explain one. */
#ifndef CORRAL_JOB_H
#define CORRAL_JOB_H

#include "corral/invocation.h"

/* It starts zeroed, and must not move. */
typedef struct Job {
    SessionOptions options;
    Session *session;
    uint64_t bytes_read;
} Job;

/* The remaining operands are the files. */
ExitStatus job_compile(Job *job, Invocation *invocation, const SourceText *query);

/* Runs the query, and shows its progress. It fails if the query has opened the output file. */
bool job_run(Job *job, Sink *sink, Error *err);

/* Runs the query into the output that -o and -O ask for. */
ExitStatus job_write(Job *job, Invocation *invocation);

/* Says on standard error how many damaged records the run has met, if any, and returns that count. */
uint64_t job_mention_damage(const Job *job, const Invocation *invocation);

/* Prints the invocation's error, if there is one, while what it points to still exists. */
void job_finish(Job *job, Invocation *invocation);

#endif
