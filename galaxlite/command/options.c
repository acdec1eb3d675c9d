#include "galaxlite/command/options.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "galaxlite/serialize/output_sink.h"
#include "galaxlite/xdm/file_uri.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };

bool query_options_declare(QueryOptions *options, HostVariable variable, Error *err) {
    Host *host = &options->host;
    const char *uri_end = strncmp(variable.name, "Q{", 2) == 0 ? strchr(variable.name, '}') : NULL;
    Bytes prefix, local;
    if (!split_lexical_qname(bytes_of(uri_end ? uri_end + 1 : variable.name), &prefix, &local))
        return fail(err, NULL, NO_SPAN, "`%s` cannot be the name of a variable", variable.name);
    for (size_t i = 0; i < host->variable_count; i++) {
        if (strcmp(host->variables[i].name, variable.name) == 0)
            return fail(err, NULL, NO_SPAN, "$%s is bound twice", variable.name);
    }
    HostVariable *variables = (HostVariable *)host->variables;
    ARENA_APPEND(&options->arena, variables, host->variable_count, variable);
    host->variables = variables;
    return true;
}

/* The value is untyped, as text in XML is, so it compares with numbers and dates as well as strings. */
static bool take_variable(QueryOptions *options, const char *argument, Error *err) {
    const char *equals = strchr(argument, '=');
    if (!equals)
        return fail(err, NULL, NO_SPAN, "--var takes NAME=TEXT, not `%s`", argument);
    const char *name = arena_string(&options->arena, (Bytes){argument, (size_t)(equals - argument)});
    const Bytes text = arena_copy_bytes(&options->arena, bytes_of(equals + 1));
    if (!utf8_is_valid(text))
        return fail(err, NULL, NO_SPAN, "the value of $%s is not valid UTF-8", name);
    VariableValue *values = (VariableValue *)options->run.values;
    const VariableValue value = {name, seq_of(&options->arena, item_untyped(text))};
    ARENA_APPEND(&options->arena, values, options->run.value_count, value);
    options->run.values = values;
    return query_options_declare(options, (HostVariable){name}, err);
}

static bool take_threads(QueryOptions *options, const char *argument, Error *err) {
    char *end;
    const unsigned long count = strtoul(argument, &end, 10);
    if (!ascii_is_digit(*argument) || *end || count < 1 || count > MOST_THREADS)
        return fail(err, NULL, NO_SPAN, "-j takes a number of threads from 1 to %d, not `%s`", MOST_THREADS,
                    argument);
    options->run.threads = (uint32_t)count;
    return true;
}

/* "4096", "64k", "1.5GB" or "2GiB", in powers of 1024. */
static bool take_memory(QueryOptions *options, const char *argument, Error *err) {
    static const char units[] = "kmgt";
    char *rest;
    double size = strtod(argument, &rest);
    const char *unit = *rest ? strchr(units, ascii_to_lower(*rest)) : NULL;
    if (unit) {
        size *= (double)(UINT64_C(1024) << (10 * (unit - units)));
        rest += rest[1] == 'i' ? 2 : 1;
    }
    rest += ascii_to_lower(*rest) == 'b';
    if (!ascii_is_digit(*argument) || *rest || size < 1 || size > (double)(SIZE_MAX / 2))
        return fail(err, NULL, NO_SPAN, "--memory takes a size such as 512M or 2G, not `%s`", argument);
    options->run.memory_budget = (size_t)size;
    return true;
}

static bool complain(int code, char *const *arguments, Error *err) {
    const char *last = arguments[optind - 1];
    if (code == ':')
        return fail(err, NULL, NO_SPAN, "%s needs a value", last);
    if (!optopt || strncmp(last, "--", 2) == 0) {
        fail(err, NULL, NO_SPAN, "there is no option %s", last);
        return error_hint(err, "--help lists the options");
    }
    fail(err, NULL, NO_SPAN, "there is no option -%c", optopt);
    return error_hint(err, "--help lists the options; a query that starts with `-` goes after `--`");
}

bool query_options_take(QueryOptions *options, int code, char *const *arguments, Error *err) {
    switch (code) {
    case 'f':
        options->query_path = optarg;
        return true;
    case 'o':
        options->format = optarg;
        return true;
    case 'O':
        options->output_path = optarg;
        return true;
    case 'j':
        return take_threads(options, optarg, err);
    case OPTION_VAR:
        return take_variable(options, optarg, err);
    case OPTION_MEMORY:
        return take_memory(options, optarg, err);
    case OPTION_NO_OPTIMIZE:
        options->host.no_optimize = true;
        return true;
    default:
        return complain(code, arguments, err);
    }
}

bool query_options_read_query(QueryOptions *options, char *const **operands, Error *err) {
    const char *path = options->query_path;
    options->host.base_uri = file_uri_of(path ? path : "./", &options->arena);
    if (path) {
        Buffer text = {0};
        const bool was_read = buffer_append_file(&text, strcmp(path, "-") == 0 ? "/dev/stdin" : path) ||
                              fail(err, NULL, NO_SPAN, "cannot read %s: %s", path, strerror(errno));
        options->text = (SourceText){path, buffer_finish(&text, &options->arena)};
        return was_read;
    }
    if (!**operands) {
        fail(err, NULL, NO_SPAN, "no query was given");
        return error_hint(err, "write it as an argument, or name its file with -f; --help says more");
    }
    options->text = (SourceText){"query", bytes_of(*(*operands)++)};
    return true;
}

Formatter *query_options_formatter(QueryOptions *options, const Query *query, const NodeJson *nodes,
                                   Error *err) {
    static const char *const names[] = {[LINES_XML] = "xml", [LINES_TEXT] = "text", [LINES_JSON] = "json"};
    if (!options->format)
        return default_formatter(query_program(query), nodes, &options->arena, err);
    for (LineStyle style = LINES_XML; style <= LINES_JSON; style++) {
        if (strcmp(options->format, names[style]) == 0)
            return line_formatter(style, nodes, &options->arena);
    }
    fail(err, NULL, NO_SPAN, "there is no output format `%s`", options->format);
    error_hint(err, "--help lists the formats");
    return NULL;
}

bool query_options_write(const QueryOptions *options, Run *run, Formatter *formatter, Error *err) {
    const char *path = options->output_path;
    const int descriptor = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : STDOUT_FILENO;
    if (descriptor < 0)
        return fail(err, NULL, NO_SPAN, "cannot write to %s: %s", path, strerror(errno));
    OutputSink sink;
    output_sink_open(&sink, descriptor, path ? path : "standard output", formatter);
    const bool succeeded = output_sink_close(&sink, query_push(run, &sink.sink, err), err);
    if (path && close(descriptor) != 0 && succeeded)
        return fail(err, NULL, NO_SPAN, "cannot write to %s: %s", path, strerror(errno));
    return succeeded;
}
