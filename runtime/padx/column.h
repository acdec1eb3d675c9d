/* column.h: the scan for an aggregate such as sum($records[a = 1]/b), which makes no node for a clean record.
 *
 * It does the work of the sinks before the aggregate itself, on the rep. Any other record goes to those sinks
 * as a node, after a flush.
 */
#ifndef PADX_COLUMN_H
#define PADX_COLUMN_H

#include "padx/dataset.h"
#include "padx/route.h"

enum { COLUMN_MOST_CONDITIONS = 4 };

typedef struct Column {
    const Route *conditions[COLUMN_MOST_CONDITIONS];
    uint32_t condition_count;
    const Route *values;
    Batch batch;
} Column;

/* False when what the sink does with the dataset's records is not of that form. */
bool column_start(Column *column, const Dataset *dataset, Sink *sink);

static inline bool column_add(Column *column, const char *rep, Error *err) {
    for (uint32_t i = 0; i < column->condition_count; i++)
        if (!route_holds(column->conditions[i], rep))
            return true;
    const Route *values = column->values;
    return values->kind == ROUTE_FOUND ? batch_add(&column->batch, values->type, rep + values->offset, err)
                                       : route_gather(values, rep, &column->batch, err);
}

#endif
