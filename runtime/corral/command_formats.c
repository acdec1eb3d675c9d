#include "corral/commands.h"
#include "corral/format_choice.h"

/* The first line of the comment that a description opens with. */
static Bytes summary_of(const Pformat *format) {
    const Bytes text = bytes_of(format->text);
    if (!bytes_starts_with(text, BYTES("/*")) && !bytes_starts_with(text, BYTES("//")))
        return BYTES("");
    Bytes line = bytes_slice(text, 2, strcspn(format->text, "\n"));
    const size_t end = bytes_find(line, BYTES("*/"));
    return bytes_trim(end == BYTES_NOT_FOUND ? line : bytes_slice(line, 0, end));
}

static ExitStatus formats(Invocation *invocation) {
    Buffer text = {0};
    const char *name = invocation->operands[0];
    if (!name) {
        for (const Pformat *const *format = invocation->formats; *format; format++)
            buffer_printf(&text, "%-13s %.*s\n", (*format)->name, BYTES_ARG(summary_of(*format)));
        return invocation_print(invocation, &text);
    }
    invocation->operands++;
    if (!invocation_has_no_more(invocation, "formats"))
        return EXIT_MISTAKE;
    const Pformat *format;
    const ExitStatus status = format_named(invocation, name, &format, &invocation->err);
    if (status != EXIT_DONE)
        return status;
    buffer_append_text(&text, format->text);
    return invocation_print(invocation, &text);
}

const Command formats_command = {
    .name = "formats",
    .summary = "list the bundled formats, or print one's description",
    .usage = "[NAME]",
    .about = "A printed description is a good start for one of your own.\n",
    .examples = "formats\nformats weblog > mine.p\n",
    .perform = formats,
};
