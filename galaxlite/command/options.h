/* options.h: the command-line options of any program that runs a query.
 *
 * A program lists QUERY_SHORT_OPTIONS and QUERY_LONG_OPTIONS beside its own for getopt_long, and passes
 * whatever it does not handle itself to query_options_take.
 */
#ifndef GALAXLITE_COMMAND_OPTIONS_H
#define GALAXLITE_COMMAND_OPTIONS_H

#include "galaxlite/galaxlite.h"
#include "galaxlite/serialize/formatter.h"

#include <getopt.h>

enum { OPTION_VAR = 256, OPTION_MEMORY, OPTION_NO_OPTIMIZE, FIRST_OWN_OPTION };

/* The colon comes first among the short options, so that getopt_long leaves complaints to us. */
#define QUERY_SHORT_OPTIONS ":f:o:O:j:"

/* clang-format off */
#define QUERY_LONG_OPTIONS \
    {"var", required_argument, NULL, OPTION_VAR}, \
    {"memory", required_argument, NULL, OPTION_MEMORY}, \
    {"no-optimize", no_argument, NULL, OPTION_NO_OPTIMIZE}
/* clang-format on */

/* It starts zeroed, and its arena is the caller's to free. */
typedef struct QueryOptions {
    Arena arena;
    const char *query_path, *format, *output_path; /* NULL when not given. */
    SourceText text;
    Host host;      /* With the variables, the base URI and `no_optimize`. */
    RunOptions run; /* With their values, the threads and the memory budget. */
} QueryOptions;

/* `code` is what getopt_long has just returned for `arguments`, complaints included. */
bool query_options_take(QueryOptions *options, int code, char *const *arguments, Error *err);

bool query_options_declare(QueryOptions *options, HostVariable variable, Error *err);

/* Reads the file of -f, or else takes the query from the front of the NULL-terminated operands. */
bool query_options_read_query(QueryOptions *options, char *const **operands, Error *err);

/* For no -o, or for xml, text or json. NULL on failure. `nodes` may be NULL. */
Formatter *query_options_formatter(QueryOptions *options, const Query *query, const NodeJson *nodes,
                                   Error *err);

/* Runs the query into standard output or the file of -O. */
bool query_options_write(const QueryOptions *options, Run *run, Formatter *formatter, Error *err);

#endif
