/* output_sink.h: the sink that writes a query's result to a file descriptor.
 *
 * Where the formatter can fork, workers format their own blocks, and the bytes go out in input order.
 */
#ifndef GALAXLITE_SERIALIZE_OUTPUT_SINK_H
#define GALAXLITE_SERIALIZE_OUTPUT_SINK_H

#include "galaxlite/exec/sink.h"
#include "galaxlite/serialize/formatter.h"

typedef struct OutputSink {
    Sink sink;
    Output out;
    Formatter *formatter;
    int descriptor;   /* Borrowed. */
    const char *name; /* For messages: "standard output". */
    bool is_eager;    /* Writes after every item. It starts set for a terminal. */
    Arena scratch;
} OutputSink;

void output_sink_open(OutputSink *sink, int descriptor, const char *name, Formatter *formatter);

/* Ends the format if the query `succeeded`, writes what is left, and frees the sink's memory. It returns
 * false if either has failed; the query's own error is then left in `err`. */
bool output_sink_close(OutputSink *sink, bool succeeded, Error *err);

#endif
