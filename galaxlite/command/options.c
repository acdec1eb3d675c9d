#include "galaxlite/command/options.h"

#include "base/ascii.h"
#include "base/system_error.h"
#include "base/utf8.h"
#include "galaxlite/xdm/file_uri.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_THREADS = 1024 };

const Option query_text_options[] = {
    {"-f", "Q.xq", "read the query from a file"},
    {"--var", "NAME=TEXT", "bind $NAME; no declaration is needed"},
    {0},
};

const Option output_options[] = {
    {"-o", "OUTPUT", "xml, text, json, csv, tsv, table, sqlite, or raw for a record's own bytes"},
    {"-O", "FILE", "write to FILE, which is replaced only on success"},
    {"--no-formula-guard", NULL, "leave csv and tsv cells that a spreadsheet would run as they are"},
    {"--all-columns", NULL, "see every row before writing the heading"},
    {0},
};

const Option engine_options[] = {
    {"-j", "N", "threads (default: all cores)"},
    {"--memory", "SIZE", "work spills to disk beyond this (default: a quarter of RAM)"},
    {"--no-optimize", NULL, "take no shortcut, and use one thread"},
    {0},
};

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

static bool take_option(QueryOptions *options, GivenOption given, Error *err) {
    if (strcmp(given.name, "-j") == 0)
        return take_threads(options, given.value, err);
    if (strcmp(given.name, "--var") == 0)
        return take_variable(options, given.value, err);
    return strcmp(given.name, "--memory") != 0 || take_memory(options, given.value, err);
}

bool query_options_take(QueryOptions *options, const Arguments *arguments, Error *err) {
    options->query_path = arguments_value(arguments, "-f");
    options->format = arguments_value(arguments, "-o");
    options->output_path = arguments_value(arguments, "-O");
    options->allows_formulas = arguments_value(arguments, "--no-formula-guard");
    options->sees_all_columns = arguments_value(arguments, "--all-columns");
    options->host.no_optimize = arguments_value(arguments, "--no-optimize");
    for (uint32_t i = 0; i < arguments->option_count; i++)
        if (!take_option(options, arguments->options[i], err))
            return false;
    return true;
}

bool query_options_read_query(QueryOptions *options, char *const **operands, Error *err) {
    const char *path = options->query_path;
    options->host.base_uri = file_uri_of(path ? path : "./", &options->arena);
    if (path) {
        Buffer text = {0};
        const bool was_read = buffer_append_file(&text, strcmp(path, "-") == 0 ? "/dev/stdin" : path);
        if (!was_read) {
            exit_if_machine_failed(path);
            fail_to_read_file(err, NULL, path);
        }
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
