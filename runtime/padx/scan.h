/* scan.h: pushing the records of a dataset into a pipeline, on every core where the format allows it. */
#ifndef PADX_SCAN_H
#define PADX_SCAN_H

#include "galaxlite/exec/sink.h"
#include "padx/dataset.h"

Flow scan_records(Dataset *dataset, Run *run, Sink *sink, Error *err);

/* Only what is damaged: the records, and what damage.h finds outside them. */
Flow scan_damage(Dataset *dataset, Run *run, Sink *sink, Error *err);

#endif
