#include "padx/column.h"

#include "galaxlite/exec/operators.h"
#include "padx/routed.h"

bool column_start(Column *column, const Dataset *dataset, Sink *sink) {
    const ViewType *type = dataset->element->type;
    if (!dataset->fast_mask || key_watch_is_waiting(dataset->reading.key_watch))
        return false;
    column->condition_count = 0;
    for (const Expr *condition; (condition = sink_take_condition(&sink));) {
        const Route *route = routed_route(condition, GOAL_CONDITION, type);
        if (!route || column->condition_count == COLUMN_MOST_CONDITIONS)
            return false;
        column->conditions[column->condition_count++] = route;
    }
    column->values = routed_route(sink_take_mapping(&sink), GOAL_VALUES, type);
    column->batch.sink = sink;
    column->batch.count = 0;
    return column->values && sink->accept_batch && route_gives_plain_values(column->values);
}
