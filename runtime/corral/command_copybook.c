#include "base/system_error.h"
#include "corral/commands.h"
#include "padsc/copybook/copybook.h"

#include <stdio.h>

static ExitStatus copybook(Invocation *invocation) {
    const char *path = invocation->operands[0] ? invocation->operands[0] : "-";
    if (invocation->operands[0] && invocation->operands[1]) {
        fail(&invocation->err, NULL, NO_SPAN, "copybook takes one file, and `%s` is a second",
             invocation->operands[1]);
        return EXIT_MISTAKE;
    }
    Arena *arena = &invocation->query.arena;
    Buffer text = {0};
    if (!buffer_append_file(&text, strcmp(path, "-") == 0 ? "/dev/stdin" : path)) {
        exit_if_machine_failed(path);
        fail_to_read_file(&invocation->err, NULL, path);
        buffer_free(&text);
        return EXIT_MISTAKE;
    }
    SourceText *source = ARENA_NEW(arena, SourceText);
    *source = (SourceText){path, buffer_finish(&text, arena)};
    CopybookOptions options = {
        .settings = invocation->settings,
        .dialect = invocation_option(invocation, "--dialect"),
        .occurs = invocation_option(invocation, "--occurs"),
        .floats = invocation_option(invocation, "--floats"),
        .decimal_point = invocation_option(invocation, "--decimal-point"),
        .item = invocation_option(invocation, "--item"),
    };
    for (uint32_t i = 0; i < invocation->arguments.option_count; i++)
        if (strcmp(invocation->arguments.options[i].name, "--when") == 0)
            ARENA_APPEND(arena, options.choices.items, options.choices.count,
                         invocation->arguments.options[i].value);
    Buffer description = {0}, notes = {0};
    const bool ok = copybook_describe(source, &options, &description, &notes, &invocation->err);
    fputs(buffer_finish(&notes, arena).data, stderr);
    return ok ? invocation_print(invocation, &description) : EXIT_MISTAKE;
}

static const Option copybook_options[] = {
    {"--dialect", "NAME", "of the data's compiler: ibm (the default), gnucobol or microfocus"},
    {"--occurs", "LAYOUT", "how tables with DEPENDING ON are stored: full, shrunk or padded"},
    {"--floats", "ieee|ibm", "the form of COMP-1 and COMP-2 (default: ieee)"},
    {"--decimal-point", "MARK", "in edited pictures: period (the default) or comma"},
    {"--when", "VIEW:FIELD=VALUE",
     "only such records have this REDEFINES or level-01 item, which is then checked"},
    {"--item", "NAME", "describe this level-01 item alone"},
    {0},
};

const Command copybook_command = {
    .name = "copybook",
    .summary = "print a description for a COBOL copybook",
    .usage = "[OPTIONS] FILE.cob",
    .about =
        "Fields keep their names, with _ for -. By default the records are of fixed length and in EBCDIC;\n"
        "the settings that are given here become the description's own.\n",
    .examples = "copybook orders.cob > orders.p\n"
                "copybook --records rdw --occurs shrunk orders.cob > orders.p\n"
                "copybook --dialect gnucobol --records lines orders.cob > orders.p\n",
    .options = {copybook_options, setting_options},
    .perform = copybook,
};
