#include "corral/corral.h"

#include "base/diagnostic.h"
#include "base/read_files.h"
#include "corral/commands.h"

/* clang-format off */
static const Command *const commands[] = {
    &query_command, &errors_command, &profile_command,
    &explain_command,
    &schema_command,
    &formats_command, &infer_command,
    &copybook_command,
};
/* clang-format on */

static const Option program_options[] = {{"--help"}, {"-h"}, {"--version"}, {0}};

static ExitStatus print_overview(Invocation *invocation) {
    Buffer text = {0};
    buffer_printf(&text, "usage: %s COMMAND [OPTIONS] ...\n\nQueries raw files in place with XQuery.\n\n",
                  invocation->program);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_printf(&text, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    buffer_printf(&text, "\n`%s COMMAND --help` gives a command's options, with examples.\n",
                  invocation->program);
    return invocation_print(invocation, &text);
}

static const Command *find_command(Invocation *invocation, const char *name) {
    Suggestion suggestion = {.typed = bytes_of(name)};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        suggestion_offer(&suggestion, bytes_of(commands[i]->name));
    }
    fail(&invocation->err, NULL, NO_SPAN, "there is no command `%s`", name);
    if (suggestion.best.length)
        error_hint(&invocation->err, "did you mean %.*s?", BYTES_ARG(suggestion.best));
    else
        error_hint(&invocation->err, "--help lists the commands");
    return NULL;
}

static ExitStatus print_help(Invocation *invocation, const Command *command) {
    Buffer text = {0};
    buffer_printf(&text, "usage: %s %s %s\n\n%s\n", invocation->program, command->name, command->usage,
                  command->about);
    options_append_help(&text, command->options);
    buffer_append_text(&text, command->options[0] ? "\nExamples:\n" : "Examples:\n");
    for (const char *line = command->examples; *line;) {
        const size_t length = strcspn(line, "\n");
        buffer_printf(&text, "  %s %.*s\n", invocation->program, (int)length, line);
        line += length + (line[length] != '\0');
    }
    return invocation_print(invocation, &text);
}

/* Options may stand before the command, so those of all commands are read, and checked afterwards. */
static bool read_arguments(Invocation *invocation, char *const *words) {
    const Option *tables[COUNT_OF(commands) * MOST_OPTION_TABLES + 2] = {program_options};
    size_t count = 1;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        for (const Option *const *table = commands[i]->options; *table; table++)
            tables[count++] = *table;
    return arguments_read(&invocation->arguments, words, tables, &invocation->query.arena, &invocation->err);
}

static bool check_options(Invocation *invocation, const Command *command) {
    for (uint32_t i = 0; i < invocation->arguments.option_count; i++) {
        const char *name = invocation->arguments.options[i].name;
        if (!option_named(command->options, bytes_of(name))) {
            fail(&invocation->err, NULL, NO_SPAN, "`%s` does not take %s", command->name, name);
            return error_hint(&invocation->err, "`%s %s --help` lists its options", invocation->program,
                              command->name);
        }
    }
    return true;
}

static ExitStatus dispatch(Invocation *invocation, char *const *words) {
    if (!read_arguments(invocation, words))
        return EXIT_MISTAKE;
    invocation->operands = invocation->arguments.operands;
    if (invocation_option(invocation, "--version")) {
        Buffer text = {0};
        buffer_printf(&text, "%s %s\n", invocation->program, PADX_VERSION);
        return invocation_print(invocation, &text);
    }
    bool wants_help = invocation_option(invocation, "--help") || invocation_option(invocation, "-h");
    if (*invocation->operands && strcmp(*invocation->operands, "help") == 0) {
        wants_help = true;
        invocation->operands++;
    }
    if (!*invocation->operands) {
        const ExitStatus status = print_overview(invocation);
        return status == EXIT_DONE && !wants_help ? EXIT_MISTAKE : status;
    }
    const Command *command = find_command(invocation, *invocation->operands++);
    if (!command)
        return EXIT_MISTAKE;
    if (wants_help)
        return print_help(invocation, command);
    return check_options(invocation, command) && invocation_take_options(invocation)
               ? command->perform(invocation)
               : EXIT_MISTAKE;
}

int corral_main(int argc, char **argv, const Pformat *const *formats) {
    return corral_main_among(argc, argv, formats, NULL);
}

int corral_main_among(int argc, char **argv, const Pformat *const *formats, Exchange *exchange) {
    if (argc < 1)
        return EXIT_MISTAKE;
    read_files_remember();
    const char *slash = strrchr(argv[0], '/');
    Invocation invocation = {
        .program = slash ? slash + 1 : argv[0], .formats = formats, .exchange = exchange};
    const ExitStatus status = dispatch(&invocation, argv);
    if (status != EXIT_DONE && invocation.err.message[0])
        diagnostic_print(stderr, invocation.program, &invocation.err);
    arena_free(&invocation.query.arena);
    return (int)status;
}
