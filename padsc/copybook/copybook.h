/* copybook.h: turns a COBOL copybook into the text of a description. It touches no file. */
#ifndef PADSC_COPYBOOK_COPYBOOK_H
#define PADSC_COPYBOOK_COPYBOOK_H

#include "base/buffer.h"
#include "base/error.h"
#include "pads/format.h"
#include "padsc/string_list.h"

/* What a copybook does not say, as the command line spells it. NULL stands for the default. */
typedef struct CopybookOptions {
    const Psetting *settings;  /* These become pragmas. The list ends with a NULL name. */
    const char *dialect;       /* ibm, gnucobol or microfocus */
    const char *occurs;        /* full, shrunk or padded */
    const char *floats;        /* ieee or ibm */
    const char *decimal_point; /* period or comma */
    const char *item;          /* The name of the one level-01 item to describe. */
    Strings choices;           /* VIEW:FIELD=VALUE,... */
} CopybookOptions;

/* Appends the description to `out`, and to `notes` a line for each guess or omission that the user should
 * know of. The span of an error points into `copybook`. */
bool copybook_describe(const SourceText *copybook, const CopybookOptions *options, Buffer *out, Buffer *notes,
                       Error *err);

#endif
