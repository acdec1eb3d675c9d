/* plan.h: a session's state, and the hooks by which it types a query and decides how to read each input. */
#ifndef PADX_PLAN_H
#define PADX_PLAN_H

#include "galaxlite/cluster/cluster.h"
#include "padx/scan_count.h"
#include "padx/shapes.h"

typedef struct PlannedInput PlannedInput;

/* The value of $pads, $records or the like. */
typedef struct InputSource {
    ItemSource source;
    PlannedInput *input;
} InputSource;

struct PlannedInput {
    Dataset dataset;
    Outline outline;
    InputSource documents, records, damaged;
    SecondScan second_scan;
};

struct Session {
    const SessionOptions *options;
    const SourceText *text;
    Arena arena;
    ViewTypes types;
    PlannedInput *inputs;
    Host host;
    Query *query;
    Run *run;
    const ViewShape *result_shape; /* As in Typing. */
    bool may_reach_anything, may_locate_anything;
    bool asks_for_places; /* It calls padx:loc or its like. */

    /* With an exchange; see ranks.h. */
    Cluster cluster;
    const int64_t *file_sizes;
    uint64_t remote_damage;

    /* Of padx:doc and fn:doc. While the query runs, these and the arena are under the execution's lock. */
    Dataset **opened;
    uint32_t opened_count;
};

PlanHook plan_check, plan_reading;

bool session_check_rest(const Session *session, Error *err); /* As dataset_check_rest, for every input. */

#endif
