/* load.c: loads a description as `padx -d` does, and prints what it found.
 *
 * load PATH        the description in that file
 * load NAME TEXT   the description given as text
 * load --xsd PATH  its schema instead */
#include "padsc/padsc.h"

#include <stdio.h>

static ExitStatus print_xsd(const char *path) {
    Buffer xsd = {0};
    const ExitStatus status = padsc_append_xsd(&(PadscInput){"load", path}, &xsd);
    printf("%.*s", BYTES_ARG(buffer_bytes(&xsd)));
    buffer_free(&xsd);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2)
        return EXIT_MISTAKE;
    if (argc == 3 && strcmp(argv[1], "--xsd") == 0)
        return (int)print_xsd(argv[2]);
    const PadscInput input = {"load", argv[1], argc > 2 ? bytes_of(argv[2]) : (Bytes){0}};
    const Pformat *format;
    const ExitStatus status = padsc_load(&input, &format);
    if (status == EXIT_DONE)
        printf("%s: source %s, records %s\n", format->name, format->source->name,
               format->array ? format->array->members[0].type->name : "none");
    return (int)status;
}
