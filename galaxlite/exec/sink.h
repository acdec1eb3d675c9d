/* sink.h: where an expression sends its items, one at a time, as it finds them. */
#ifndef GALAXLITE_EXEC_SINK_H
#define GALAXLITE_EXEC_SINK_H

#include "galaxlite/exec/run.h"

/* FLOW_STOP means that the sink wants no more. A producer passes it up unless the sink was its own. */
typedef enum Flow { FLOW_ERROR, FLOW_MORE, FLOW_STOP } Flow;

typedef struct Sink Sink;
typedef struct Worker Worker; /* parallel.h */

/* A stretch of a long element, as a tree of its own. Its first `reopened` start tags belong to an earlier
 * part, and its last `left_open` end tags to a later one. Each of those elements has children in this part.
 */
typedef struct ElementPart {
    Node root;
    uint32_t reopened, left_open;
} ElementPart;

struct Sink {
    /* The item and all it points to may be freed after the call, unless the sink calls run_pin. */
    Flow (*accept)(Sink *sink, const Item *item, Error *err);

    /* Makes a twin that does this sink's work on a worker's thread; see parallel.h. NULL, or a NULL
     * result, when the sink must see every item in order. */
    Sink *(*fork)(Sink *sink, Worker *worker);

    /* NULL unless the sink can take an element in parts. */
    bool (*accept_part)(Sink *sink, const ElementPart *part, Error *err);

    /* NULL unless the sink takes several items at less cost. Such a sink keeps none, and never stops. */
    bool (*accept_batch)(Sink *sink, Seq items, Error *err);
};

static inline Flow sink_accept(Sink *sink, const Item *item, Error *err) {
    return sink->accept(sink, item, err);
}

Flow sink_accept_all(Sink *sink, Run *run, Seq items, Error *err); /* Releases after each. */

/* A sink that keeps every item, and pins what they need. */
typedef struct Collector {
    Sink sink;
    Run *run;
    SeqBuilder items;
} Collector;

Collector collector_for(Run *run);

#endif
