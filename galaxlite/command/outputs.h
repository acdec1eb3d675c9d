/* outputs.h: from the name that -o gives to a formatter. */
#ifndef GALAXLITE_COMMAND_OUTPUTS_H
#define GALAXLITE_COMMAND_OUTPUTS_H

#include "galaxlite/command/options.h"
#include "galaxlite/rows/row_formatter.h"

/* What a host knows of a result. All of it may be zero. */
typedef struct ResultForms {
    const Query *query; /* Its prolog may ask for a serialization. */
    RowOptions rows;
    Formatter *raw; /* NULL unless the items have source bytes. */
} ResultForms;

/* NULL after a mistake in the options. The file need not be open yet. */
Formatter *output_formatter(QueryOptions *options, ResultForms forms, const OutputFile *file, Error *err);

#endif
