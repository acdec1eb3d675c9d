/* block_scan.h: the tuned scan. Threads take blocks of whole records and parse them in place. */
#ifndef PADX_BLOCK_SCAN_H
#define PADX_BLOCK_SCAN_H

#include "galaxlite/exec/sink.h"
#include "padx/document.h"

/* Scans the documents from `*document` on as one input, and moves it past them. It stops before the first
 * that cannot be read by blocks, which has then been opened. */
Flow block_scan(Document **document, const Document *end, Run *run, Sink *sink, Error *err);

#endif
