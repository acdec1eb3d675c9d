/* scan.h: pushing the records of a dataset into a pipeline, on every core where the format allows it. */
#ifndef PADX_SCAN_H
#define PADX_SCAN_H

#include "galaxlite/exec/sink.h"
#include "padx/dataset.h"

typedef Flow DatasetScan(Dataset *dataset, Run *run, Sink *sink, Error *err);

DatasetScan scan_records;

/* Only what is damaged: the records, and what damage.h finds outside them. */
DatasetScan scan_damage;

#endif
