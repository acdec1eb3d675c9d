/* profiler.h: the sink that takes records and counts their values in a tree of fields, on every thread. */
#ifndef CORRAL_PROFILE_PROFILER_H
#define CORRAL_PROFILE_PROFILER_H

#include "corral/profile/field_tree.h"
#include "galaxlite/exec/sink.h"

typedef struct Profiler {
    Sink sink;
    FieldTree tree;
    Arena scratch;
    Arrival here;
    uint64_t record_ticket;
    uint64_t visit_count;
    struct Profiler *original; /* Of a worker's twin. */
} Profiler;

void profiler_start(Profiler *profiler, const ViewType *record_type); /* It must not move afterwards. */
bool profiler_check_size(const Profiler *profiler, Error *err);       /* Fails beyond MOST_FIELDS. */
void profiler_free(Profiler *profiler);

#endif
