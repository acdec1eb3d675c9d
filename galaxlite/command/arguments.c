#include "galaxlite/command/arguments.h"

#include "base/diagnostic.h"

const Option *option_named(const Option *const *tables, Bytes name) {
    for (; *tables; tables++)
        for (const Option *option = *tables; option->name; option++)
            if (bytes_is(name, option->name))
                return option;
    return NULL;
}

static bool refuse_unknown(const Option *const *tables, Bytes name, Error *err) {
    fail(err, NULL, NO_SPAN, "there is no option %.*s", BYTES_ARG(name));
    if (!bytes_starts_with(name, BYTES("--")))
        return error_hint(err, "--help lists the options; a query that starts with `-` goes after `--`");
    Suggestion suggestion = {.typed = bytes_from(name, 2)};
    for (; *tables; tables++)
        for (const Option *option = *tables; option->name; option++)
            if (option->name[1] == '-')
                suggestion_offer(&suggestion, bytes_of(option->name + 2));
    return suggestion.best.length ? error_hint(err, "did you mean --%.*s?", BYTES_ARG(suggestion.best))
                                  : error_hint(err, "--help lists the options");
}

/* Takes "-o csv", "-ocsv", "--memory 1G" or "--memory=1G", and leaves `*words` at the last word used. */
static bool read_option(char *const **words, const Option *const *tables, GivenOption *given, Error *err) {
    const char *word = **words;
    const bool is_long = word[1] == '-';
    const Bytes name = {word, is_long ? strcspn(word, "=") : 2};
    const Option *option = option_named(tables, name);
    if (!option)
        return refuse_unknown(tables, is_long ? name : bytes_of(word), err);
    const char *attached = word[name.length] ? word + name.length + is_long : NULL;
    if (attached && !option->value)
        return fail(err, NULL, NO_SPAN, "%s takes no value", option->name);
    *given = (GivenOption){option->name, attached ? attached : option->value ? *++*words : ""};
    return given->value || fail(err, NULL, NO_SPAN, "%s needs a value", option->name);
}

bool arguments_read(Arguments *arguments, char *const *words, const Option *const *tables, Arena *arena,
                    Error *err) {
    *arguments = (Arguments){0};
    char **operands = NULL;
    size_t operand_count = 0;
    bool takes_options = true;
    for (words++; *words; words++) {
        GivenOption given;
        if (!takes_options || (*words)[0] != '-' || !(*words)[1])
            ARENA_APPEND(arena, operands, operand_count, *words);
        else if (strcmp(*words, "--") == 0)
            takes_options = false;
        else if (read_option(&words, tables, &given, err))
            ARENA_APPEND(arena, arguments->options, arguments->option_count, given);
        else
            return false;
    }
    ARENA_APPEND(arena, operands, operand_count, NULL);
    arguments->operands = operands;
    return true;
}

const char *arguments_value(const Arguments *arguments, const char *name) {
    for (uint32_t i = arguments->option_count; i-- > 0;)
        if (strcmp(arguments->options[i].name, name) == 0)
            return arguments->options[i].value;
    return NULL;
}

void options_append_help(Buffer *out, const Option *const *tables) {
    enum { LABEL_WIDTH = 26 };
    for (; *tables; tables++) {
        for (const Option *option = *tables; option->name; option++) {
            if (option->help)
                buffer_printf(out, "  %s %-*s %s\n", option->name, LABEL_WIDTH - (int)strlen(option->name),
                              option->value ? option->value : "", option->help);
        }
    }
}
