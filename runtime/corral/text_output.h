/* text_output.h: a report that a command words itself, on its way to standard output or the file of -O. */
#ifndef CORRAL_TEXT_OUTPUT_H
#define CORRAL_TEXT_OUTPUT_H

#include "corral/invocation.h"

typedef struct TextOutput {
    OutputFile file;
    Buffer text;
} TextOutput;

typedef bool TextProducer(void *context, TextOutput *out, Error *err);

/* Opens the file before `produce` reads anything. Its text is written even if it then fails. */
ExitStatus text_output_write(Invocation *invocation, TextProducer *produce, void *context);

bool text_output_flush(TextOutput *out, Error *err);

/* Whether -o names this format. For such a command, no -o means "text". */
static inline bool invocation_writes(const Invocation *invocation, const char *format) {
    return strcmp(invocation->query.format ? invocation->query.format : "text", format) == 0;
}

#endif
