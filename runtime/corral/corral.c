#include "corral/corral.h"

#include "base/diagnostic.h"
#include "corral/commands.h"

static const Command *const commands[] = {&query_command, &explain_command, &schema_command, &formats_command};

static ExitStatus print_overview(Invocation *invocation) {
    Buffer text = {0};
    buffer_printf(&text, "usage: %s COMMAND [OPTIONS] ...\n\nQueries raw files in place with XQuery.\n\n", invocation->program);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_printf(&text, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    buffer_printf(&text, "\n`%s COMMAND --help` gives a command's options, with examples.\n", invocation->program);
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

/* Options may stand before the command, so it is the first operand. */
static ExitStatus dispatch(Invocation *invocation, int count, char **arguments) {
    Buffer text = {0};
    if (count == 2 && strcmp(arguments[1], "--version") == 0) {
        buffer_printf(&text, "%s %s\n", invocation->program, PADX_VERSION);
        return invocation_print(invocation, &text);
    }
    if (!invocation_read(invocation, count, arguments))
        return EXIT_MISTAKE;
    if (!*invocation->operands) {
        const ExitStatus status = print_overview(invocation);
        return status == EXIT_DONE && !invocation->wants_help ? EXIT_MISTAKE : status;
    }
    const Command *command = find_command(invocation, *invocation->operands++);
    if (!command)
        return EXIT_MISTAKE;
    if (!invocation->wants_help)
        return command->perform(invocation);
    buffer_printf(&text, "usage: %s %s %s", invocation->program, command->name, command->help);
    return invocation_print(invocation, &text);
}

int corral_main(int argc, char **argv, const Pformat *const *formats) {
    const char *slash = strrchr(argv[0], '/');
    Invocation invocation = {.program = slash ? slash + 1 : argv[0], .formats = formats};
    const ExitStatus status = dispatch(&invocation, argc, argv);
    if (status != EXIT_DONE && invocation.err.message[0])
        diagnostic_print(stderr, invocation.program, &invocation.err);
    arena_free(&invocation.query.arena);
    return (int)status;
}
