#include "corral/invocation.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    OPTION_SOURCE = FIRST_OWN_OPTION,
    OPTION_STRATEGY,
    OPTION_STRICT,
    OPTION_FOLLOW,
    OPTION_SETTING,
    OPTION_BLOCK_SIZE,
    OPTION_XSD,
};

static const struct option long_options[] = {
    QUERY_LONG_OPTIONS,
    {"source", required_argument, NULL, OPTION_SOURCE},
    {"strategy", required_argument, NULL, OPTION_STRATEGY},
    {"strict", no_argument, NULL, OPTION_STRICT},
    {"follow", no_argument, NULL, OPTION_FOLLOW},
    {"records", required_argument, NULL, OPTION_SETTING},
    {"charset", required_argument, NULL, OPTION_SETTING},
    {"byte-order", required_argument, NULL, OPTION_SETTING},
    {"timezone", required_argument, NULL, OPTION_SETTING},
    {"year", required_argument, NULL, OPTION_SETTING},
    {"blanks", required_argument, NULL, OPTION_SETTING},
    {"block-size", required_argument, NULL, OPTION_BLOCK_SIZE},
    {"xsd", no_argument, NULL, OPTION_XSD},
    {"help", no_argument, NULL, 'h'},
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
    return fail(&invocation->err, NULL, NO_SPAN, "--strategy takes auto, bulk, random or sequential, not `%s`", argument);
}

static bool take_block_size(Invocation *invocation, const char *argument) {
    enum { LARGEST_BLOCK = 1 << 28 };
    char *end;
    invocation->block_size = strtoull(argument, &end, 10);
    return (!*end && invocation->block_size >= 1 && invocation->block_size <= LARGEST_BLOCK) ||
           fail(&invocation->err, NULL, NO_SPAN, "--block-size takes a number of bytes from 1 to %d, not `%s`", LARGEST_BLOCK, argument);
}

static bool take_option(Invocation *invocation, int code, const char *name, char **arguments) {
    switch (code) {
    case 'd':
        invocation->format_name = optarg;
        return true;
    case 'h':
        return invocation->wants_help = true;
    case OPTION_STRICT:
        return invocation->strict = true;
    case OPTION_FOLLOW:
        return invocation->follow = true;
    case OPTION_XSD:
        return invocation->wants_xsd = true;
    case OPTION_SETTING:
        ARENA_APPEND(&invocation->query.arena, invocation->settings, invocation->setting_count, ((Psetting){name, optarg}));
        return true;
    case OPTION_SOURCE:
        return take_source(invocation, optarg);
    case OPTION_STRATEGY:
        return take_strategy(invocation, optarg);
    case OPTION_BLOCK_SIZE:
        return take_block_size(invocation, optarg);
    default:
        return query_options_take(&invocation->query, code, arguments, &invocation->err);
    }
}

bool invocation_read(Invocation *invocation, int count, char **arguments) {
    if (!query_options_declare(&invocation->query, (HostVariable){"pads"}, &invocation->err) ||
        !query_options_declare(&invocation->query, (HostVariable){"records"}, &invocation->err))
        return false;
    int index = 0;
    for (int code; (code = getopt_long(count, arguments, QUERY_SHORT_OPTIONS "d:h", long_options, &index)) != -1;)
        if (!take_option(invocation, code, long_options[index].name, arguments))
            return false;
    ARENA_APPEND(&invocation->query.arena, invocation->settings, invocation->setting_count, (Psetting){0});
    invocation->operands = arguments + optind;
    return true;
}

ExitStatus invocation_print(Invocation *invocation, Buffer *text) {
    const bool ok = (!text->length || fwrite(text->data, 1, text->length, stdout) == text->length) && fflush(stdout) == 0;
    if (!ok)
        fail(&invocation->err, NULL, NO_SPAN, "cannot write to standard output: %s", strerror(errno));
    buffer_free(text);
    return ok ? EXIT_DONE : EXIT_RUN_FAILED;
}
