#include "corral/invocation.h"

#include "galaxlite/command/output_sink.h"
#include "padx/view_row.h"

#include <stdlib.h>

const Option format_options[] = {
    {"-d", "FORMAT", "a bundled format, or a description whose path ends in .p"},
    {0},
};

const Option setting_options[] = {
    {"--records", "KIND", "how records are marked, in place of the description's setting"},
    {"--charset", "NAME", "the input's character set, such as latin1, utf-16le or ebcdic"},
    {"--byte-order", "big|little", "of binary numbers"},
    {"--timezone", "ZONE", "of times that name none (default: UTC)"},
    {"--year", "YEAR", "of the first date, where dates name none"},
    {"--blanks", "strict|ok", "whether blanks may stand around numbers"},
    {0},
};

const Option scan_options[] = {
    {"--follow", NULL, "keep reading the last file as it grows, across rotation"},
    {"--shard", "I/N", "read the I-th of N contiguous parts of the input, from 1"},
    {"--block-size", "BYTES", "how much input a thread takes at a time"},
    {0},
};

const Option plan_options[] = {
    {"--source", "NAME=FORMAT:FILE", "bind $NAME to the records of another file"},
    {"--strategy", "NAME", "how records are loaded: auto, bulk, random or sequential"},
    {"--strict", NULL, "check every field of every record, and exit 1 if any is damaged"},
    {0},
};

static bool take_source(Invocation *invocation, const char *argument) {
    Arena *arena = &invocation->query.arena;
    const char *equals = strchr(argument, '=');
    const char *colon = equals ? strchr(equals, ':') : NULL;
    if (!colon || colon == equals + 1 || !colon[1])
        return fail(&invocation->err, NULL, NO_SPAN, "--source takes NAME=FORMAT:FILE, not `%s`", argument);
    const SourceOption source = {arena_string(arena, (Bytes){argument, (size_t)(equals - argument)}),
                                 arena_string(arena, (Bytes){equals + 1, (size_t)(colon - equals - 1)}),
                                 {colon + 1}};
    ARENA_APPEND(arena, invocation->sources, invocation->source_count, source);
    return query_options_declare(&invocation->query, (HostVariable){source.variable}, &invocation->err);
}

static bool take_strategy(Invocation *invocation, const char *argument) {
    for (Strategy strategy = STRATEGY_AUTO; strategy <= STRATEGY_SEQUENTIAL; strategy++) {
        invocation->strategy = strategy;
        if (strcmp(argument, strategy_name(strategy)) == 0)
            return true;
    }
    return fail(&invocation->err, NULL, NO_SPAN,
                "--strategy takes auto, bulk, random or sequential, not `%s`", argument);
}

static bool take_block_size(Invocation *invocation, const char *argument) {
    enum { LARGEST_BLOCK = 1 << 28 };
    char *end;
    invocation->block_size = strtoull(argument, &end, 10);
    return (!*end && invocation->block_size >= 1 && invocation->block_size <= LARGEST_BLOCK) ||
           fail(&invocation->err, NULL, NO_SPAN,
                "--block-size takes a number of bytes from 1 to %d, not `%s`", LARGEST_BLOCK, argument);
}

static bool take_shard(Invocation *invocation, const char *argument) {
    char *slash;
    char *end = NULL;
    const long long number = strtoll(argument, &slash, 10);
    const long long count = *slash == '/' ? strtoll(slash + 1, &end, 10) : 0;
    if (!end || *end || number < 1 || number > count || count > UINT32_MAX)
        return fail(&invocation->err, NULL, NO_SPAN, "--shard takes I/N, with I from 1 to N, not `%s`",
                    argument);
    invocation->shard = (Shard){(uint32_t)number - 1, (uint32_t)count};
    return !invocation->follow ||
           fail(&invocation->err, NULL, NO_SPAN, "--shard cannot divide a file that --follow lets grow");
}

static bool take_option(Invocation *invocation, GivenOption given) {
    if (option_named((const Option *const[]){setting_options, NULL}, bytes_of(given.name)))
        ARENA_APPEND(&invocation->query.arena, invocation->settings, invocation->setting_count,
                     ((Psetting){given.name + strlen("--"), given.value}));
    if (strcmp(given.name, "--source") == 0)
        return take_source(invocation, given.value);
    if (strcmp(given.name, "--shard") == 0)
        return take_shard(invocation, given.value);
    if (strcmp(given.name, "--strategy") == 0)
        return take_strategy(invocation, given.value);
    return strcmp(given.name, "--block-size") != 0 || take_block_size(invocation, given.value);
}

bool invocation_take_options(Invocation *invocation) {
    const Arguments *arguments = &invocation->arguments;
    if (!query_options_declare(&invocation->query, (HostVariable){"pads"}, &invocation->err) ||
        !query_options_declare(&invocation->query, (HostVariable){"records"}, &invocation->err) ||
        !query_options_take(&invocation->query, arguments, &invocation->err))
        return false;
    invocation->format_name = arguments_value(arguments, "-d");
    invocation->strict = arguments_value(arguments, "--strict");
    invocation->follow = arguments_value(arguments, "--follow");
    if (invocation->follow && invocation->query.sees_all_columns)
        return fail(&invocation->err, NULL, NO_SPAN,
                    "--all-columns waits for the last row, and with --follow there is none");
    for (uint32_t i = 0; i < arguments->option_count; i++)
        if (!take_option(invocation, arguments->options[i]))
            return false;
    ARENA_APPEND(&invocation->query.arena, invocation->settings, invocation->setting_count, (Psetting){0});
    return true;
}

bool invocation_has_no_more(Invocation *invocation, const char *command) {
    return !*invocation->operands ||
           fail(&invocation->err, NULL, NO_SPAN, "`%s` has no use for `%s`", command, *invocation->operands);
}

static bool check_description_apart(const char *path, const char *format_name, Error *err) {
    return !format_name || !bytes_ends_with(bytes_of(format_name), BYTES(".p")) ||
           output_file_check_apart(path, format_name, err);
}

static bool check_output(Invocation *invocation, const char *path) {
    Error *err = &invocation->err;
    const char *query_path = invocation->query.query_path;
    for (char *const *operand = invocation->operands; *operand; operand++)
        if (!output_file_check_apart(path, *operand, err))
            return false;
    for (uint32_t i = 0; i < invocation->source_count; i++)
        if (!output_file_check_apart(path, invocation->sources[i].file.path, err) ||
            !check_description_apart(path, invocation->sources[i].format, err))
            return false;
    return (*invocation->operands || output_file_check_apart(path, "-", err)) &&
           (!query_path || output_file_check_apart(path, query_path, err)) &&
           check_description_apart(path, invocation->format_name, err);
}

ExitStatus invocation_open_output(Invocation *invocation, const char *path, OutputFile *file) {
    if (!check_output(invocation, path))
        return EXIT_MISTAKE;
    const bool is_open = invocation->follow
                             ? output_file_open_in_place(file, path, &invocation->err)
                             : output_file_open(file, path, &invocation->query.arena, &invocation->err);
    return is_open ? EXIT_DONE : EXIT_RUN_FAILED;
}

InputFile *invocation_files(Invocation *invocation, uint32_t *count) {
    InputFile *files = NULL;
    *count = 0;
    for (char *const *path = invocation->operands; *path; path++)
        ARENA_APPEND(&invocation->query.arena, files, *count, (InputFile){*path});
    if (!files)
        ARENA_APPEND(&invocation->query.arena, files, *count, (InputFile){"-"});
    return files;
}

static bool write_text(const OutputFile *file, Bytes text, Error *err) {
    Output out = {.is_terminal = file->is_terminal};
    output_append_text(&out, text);
    const bool ok = output_file_write(file, buffer_bytes(&out.buffer), err);
    buffer_free(&out.buffer);
    return ok;
}

ExitStatus invocation_print(Invocation *invocation, Buffer *text) {
    Error *err = &invocation->err;
    OutputFile file;
    ExitStatus status = invocation_open_output(invocation, invocation->query.output_path, &file);
    if (status == EXIT_DONE && !output_file_close(&file, write_text(&file, buffer_bytes(text), err), err))
        status = EXIT_RUN_FAILED;
    buffer_free(text);
    return status;
}

ExitStatus invocation_write(Invocation *invocation, const ResultForms *known, Producer *produce,
                            void *context) {
    ResultForms forms = known ? *known : (ResultForms){0};
    forms.rows.nodes = &view_forms;
    forms.rows.holding = invocation->follow ? HOLD_NONE : HOLD_SOME;
    OutputFile file = {0};
    Formatter *formatter = output_formatter(&invocation->query, forms, &file, &invocation->err);
    if (!formatter)
        return EXIT_MISTAKE;
    OutputSink sink;
    if (exchange_is_remote(invocation->exchange)) {
        output_sink_open_remote(&sink, formatter);
        if (produce(context, &sink.sink, &invocation->err))
            invocation->err = (Error){0};
        return invocation->err.message[0] ? EXIT_RUN_FAILED : EXIT_DONE;
    }
    const ExitStatus status = invocation_open_output(invocation, invocation->query.output_path, &file);
    if (status != EXIT_DONE)
        return status;
    file.is_terminal &= !invocation->exchange; /* A launcher's terminal only passes the bytes on. */
    output_sink_open(&sink, &file, formatter);
    sink.is_eager |= invocation->follow;
    Error err;
    if (output_sink_close(&sink, produce(context, &sink.sink, &err), &err))
        return EXIT_DONE;
    invocation->err = err;
    return EXIT_RUN_FAILED;
}
