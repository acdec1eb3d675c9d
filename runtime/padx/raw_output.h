/* raw_output.h: nodes as the bytes that they were parsed from.
 *
 * Records come out as a file of their format: with the header, the trailer, the byte-order mark and the
 * character set of the file that the first of them came from, and with whatever must stand between two.
 */
#ifndef PADX_RAW_OUTPUT_H
#define PADX_RAW_OUTPUT_H

#include "galaxlite/serialize/formatter.h"
#include "padx/session.h"

/* The session must have been compiled with `writes_source_bytes`. */
Formatter *raw_formatter(const Session *session, Arena *arena);

#endif
