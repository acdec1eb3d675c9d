/* options.h: the command-line options of any program that runs a query. */
#ifndef GALAXLITE_COMMAND_OPTIONS_H
#define GALAXLITE_COMMAND_OPTIONS_H

#include "galaxlite/command/arguments.h"
#include "galaxlite/galaxlite.h"

extern const Option query_text_options[], output_options[], engine_options[];

/* It starts zeroed, and its arena is the caller's to free. */
typedef struct QueryOptions {
    Arena arena;
    const char *query_path, *format, *output_path; /* NULL when not given. */
    bool allows_formulas, sees_all_columns;
    SourceText text;
    Host host;      /* With the variables, the base URI and `no_optimize`. */
    RunOptions run; /* With their values, the threads and the memory budget. */
} QueryOptions;

/* Takes those of the tables above, and passes over the rest. */
bool query_options_take(QueryOptions *options, const Arguments *arguments, Error *err);

bool query_options_declare(QueryOptions *options, HostVariable variable, Error *err);

/* Reads the file of -f, or else takes the query from the front of the NULL-terminated operands. */
bool query_options_read_query(QueryOptions *options, char *const **operands, Error *err);

#endif
