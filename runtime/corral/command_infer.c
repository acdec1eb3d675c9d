#include "corral/commands.h"
#include "corral/detect.h"
#include "corral/format_choice.h"

#include <stdio.h>

static ExitStatus print_description(Invocation *invocation, Bytes description) {
    Buffer text = {0};
    buffer_append(&text, description);
    return invocation_print(invocation, &text);
}

static ExitStatus translate(Invocation *invocation, const char *format) {
    Bytes description;
    if (*invocation->operands) {
        fail(&invocation->err, NULL, NO_SPAN, "--from reads no data, so `%s` has no use",
             *invocation->operands);
        return EXIT_MISTAKE;
    }
    return log_format_translate(bytes_of(format), &invocation->query.arena, &description, &invocation->err)
               ? print_description(invocation, description)
               : EXIT_MISTAKE;
}

static ExitStatus infer(Invocation *invocation) {
    const char *format = invocation_option(invocation, "--from");
    if (format)
        return translate(invocation, format);
    uint32_t file_count;
    InputFile *files = invocation_files(invocation, &file_count);
    Sampler *sampler = sampler_open(invocation, files, file_count, false);
    if (!sampler)
        return EXIT_RUN_FAILED;
    Inference inference;
    const Detection detection = detect_format(invocation, sampler);
    const bool has_shape = format_inferred(invocation, sampler, &inference);
    if (!has_shape && detection.format)
        error_hint(&invocation->err, "the bundled format %s reads it; `%s formats %s` prints that",
                   detection.format->name, invocation->program, detection.format->name);
    if (!has_shape)
        return EXIT_RUN_FAILED;
    const ExitStatus status = print_description(invocation, inference.description);
    format_report_inference(invocation, "found", &inference);
    if (detection.format)
        fprintf(stderr, "%s: the bundled format %s reads this too\n", invocation->program,
                detection.format->name);
    return status;
}

static const Option infer_options[] = {
    {"--from", "FORMAT", "translate an Apache LogFormat or an nginx log_format instead"},
    {"--charset", "NAME", "the character set, if it is a wide one with no byte-order mark"},
    {"-O", "FILE", "write to FILE instead of standard output"},
    {0},
};

const Command infer_command = {
    .name = "infer",
    .summary = "print a description learned from the data",
    .usage = "[FILE...] | --from FORMAT",
    .about =
        "Learns logs, delimited tables and fixed columns from a sample of the files, and says on standard error\n"
        "what share of the sample parses. Then rename the fields and tighten the types as you like.\n",
    .examples = "infer -O app.p app.log app.log.1.gz\n"
                "infer --from '%h %l %u %t \"%r\" %>s %b %D'\n",
    .options = {infer_options},
    .perform = infer,
};
