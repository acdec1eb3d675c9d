#include "corral/format_choice.h"

#include "base/diagnostic.h"
#include "padsc/padsc.h"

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
        error_hint(err, "`%s formats` lists the bundled ones, and the path of a description ends in .p", invocation->program);
    return EXIT_MISTAKE;
}

ExitStatus format_chosen(Invocation *invocation, const Pformat **format) {
    if (invocation->format_name)
        return format_named(invocation, invocation->format_name, format, &invocation->err);
    *format = invocation->formats[0];
    if (*format && !invocation->formats[1])
        return EXIT_DONE;
    fail(&invocation->err, NULL, NO_SPAN, "no format was given");
    error_hint(&invocation->err, "name one with -d; `%s formats` lists the bundled ones", invocation->program);
    return EXIT_MISTAKE;
}
