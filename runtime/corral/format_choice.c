#include "corral/format_choice.h"

#include "base/diagnostic.h"
#include "corral/detect.h"
#include "padsc/padsc.h"

#include <stdio.h>

ExitStatus format_named(const Invocation *invocation, const char *name, const Pformat **format, Error *err) {
    if (bytes_ends_with(bytes_of(name), BYTES(".p"))) {
        *err = (Error){0};
        return padsc_load(&(PadscInput){invocation->program, name}, format);
    }
    Suggestion suggestion = {.typed = bytes_of(name)};
    for (const Pformat *const *bundled = invocation->formats; *bundled; bundled++) {
        *format = *bundled;
        if (strcmp((*bundled)->name, name) == 0)
            return EXIT_DONE;
        suggestion_offer(&suggestion, bytes_of((*bundled)->name));
    }
    fail(err, NULL, NO_SPAN, "there is no format `%s`", name);
    if (suggestion.best.length)
        error_hint(err, "did you mean %.*s?", BYTES_ARG(suggestion.best));
    else
        error_hint(err, "`%s formats` lists the bundled ones, and the path of a description ends in .p",
                   invocation->program);
    return EXIT_MISTAKE;
}

bool format_inferred(Invocation *invocation, Sampler *sampler, Inference *inference) {
    const Sample sample = sample_across(sampler);
    Error err = {0};
    if (infer_description(sample.text, sample.is_whole, &invocation->query.arena, inference, &err))
        return true;
    fail(&invocation->err, NULL, NO_SPAN, "%s %s", sampler_name(sampler), err.message);
    return error_hint(&invocation->err, "%s", err.hint);
}

void format_report_inference(const Invocation *invocation, const char *verb, const Inference *inference) {
    const size_t count = inference->record_count,
                 permille = count ? inference->clean_count * 1000 / count : 1000;
    Buffer text = {0};
    buffer_printf(&text, "%s: %s %s; %zu of %zu sampled records parse (%zu", invocation->program, verb,
                  inference->summary, inference->clean_count, count, permille / 10);
    buffer_printf(&text, permille % 10 ? ".%zu%%)\n" : "%.0zu%%)\n", permille % 10);
    for (size_t i = 0; i < inference->doubt_count; i++)
        buffer_printf(&text, "%s: %s\n", invocation->program, inference->doubts[i]);
    fwrite(text.data, 1, text.length, stderr);
    buffer_free(&text);
}

static ExitStatus use_detected(const Invocation *invocation, const Detection *detection,
                               const Pformat **format) {
    *format = detection->format;
    if (exchange_is_remote(invocation->exchange))
        return EXIT_DONE;
    fprintf(stderr, "%s: detected the format %s", invocation->program, detection->format->name);
    if (detection->clean_count < detection->record_count)
        fprintf(stderr, ", which fits %u of the first %u records", detection->clean_count,
                detection->record_count);
    fputc('\n', stderr);
    return EXIT_DONE;
}

static ExitStatus choose_by_content(Invocation *invocation, InputFile *files, uint32_t file_count,
                                    const Pformat **format) {
    Sampler *sampler = sampler_open(invocation, files, file_count, true);
    if (!sampler)
        return EXIT_RUN_FAILED;
    const Detection detection = detect_format(invocation, sampler);
    Inference inference;
    if (detection.format)
        return use_detected(invocation, &detection, format);
    if (!format_inferred(invocation, sampler, &inference)) {
        if (!invocation->err.hint[0])
            error_hint(&invocation->err, "name a format with -d; `%s formats` lists the bundled ones",
                       invocation->program);
        return EXIT_MISTAKE;
    }
    if (!exchange_is_remote(invocation->exchange))
        format_report_inference(invocation, "no bundled format fits; inferred", &inference);
    return padsc_load(&(PadscInput){invocation->program, "inferred.p", inference.description}, format);
}

ExitStatus format_chosen(Invocation *invocation, InputFile *files, uint32_t file_count,
                         const Pformat **format) {
    if (invocation->format_name)
        return format_named(invocation, invocation->format_name, format, &invocation->err);
    *format = invocation->formats[0];
    if (*format && !invocation->formats[1])
        return EXIT_DONE;
    if (file_count)
        return choose_by_content(invocation, files, file_count, format);
    fail(&invocation->err, NULL, NO_SPAN, "no format was given");
    error_hint(&invocation->err, "name one with -d; `%s formats` lists the bundled ones",
               invocation->program);
    return EXIT_MISTAKE;
}
