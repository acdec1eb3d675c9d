/* output_sink.h: the sink that writes a query's result to a file.
 *
 * Where the formatter can fork, workers format their own blocks, and the bytes go out in input order.
 */
#ifndef GALAXLITE_COMMAND_OUTPUT_SINK_H
#define GALAXLITE_COMMAND_OUTPUT_SINK_H

#include "galaxlite/command/output_file.h"
#include "galaxlite/exec/parallel.h"
#include "galaxlite/serialize/formatter.h"

typedef struct OutputSink {
    Sink sink;
    Output out;
    Formatter *formatter;
    OutputFile *file;
    Channel *channel; /* In place of the file, in the twin of a remote process. */
    bool is_eager;    /* Writes after every item. It starts set for a terminal. */
    Arena scratch;
} OutputSink;

void output_sink_open(OutputSink *sink, OutputFile *file, Formatter *formatter);

/* For a remote process of a cluster. It drops whatever reaches it, only its twins write, and it is not
 * closed. */
void output_sink_open_remote(OutputSink *sink, Formatter *formatter);

/* Ends the format if the query `succeeded`, writes what is left, closes the file and frees the
 * sink's memory. It returns false if anything has failed; the query's own error is then left in `err`. */
bool output_sink_close(OutputSink *sink, bool succeeded, Error *err);

#endif
