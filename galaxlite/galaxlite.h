/* galaxlite.h: the XQuery 3.1 engine, for a program that embeds it.
 *
 * Describe what you supply in a Host, compile a query once with query_compile, and run it any number
 * of times, on any threads: query_start, then query_push or query_eval, then query_finish. The Host and
 * the query's text must outlive the Query, and the Query its runs. Compiling and running happen on a
 * thread with a large stack while the caller waits, so hooks and sinks are called on that thread.
 */
#ifndef GALAXLITE_GALAXLITE_H
#define GALAXLITE_GALAXLITE_H

#include "galaxlite/exec/source.h"
#include "galaxlite/functions/builtin.h"

/* A variable that a query may use without declaring it, or may declare as external. */
typedef struct HostVariable {
    const char *name;         /* "limit", "prefix:limit" or "Q{uri}limit" */
    const ItemSource *source; /* NULL when each run binds a value. */
} HostVariable;

/* One `import module`. */
typedef struct ModuleRequest {
    Bytes namespace_uri;
    const Bytes *locations; /* As written after `at`. */
    uint32_t location_count;
    Bytes base_uri; /* Of the importing module. */
} ModuleRequest;

/* A library module's text. Two with the same name are the same module. */
typedef struct ModuleText {
    SourceText source;
    Bytes base_uri;
} ModuleText;

/* Answers for a URI, which comes as the query wrote it and made absolute; both are empty for the default
 * collection. STEP_END leaves it to the engine, which reads local files. The value must last as long as
 * the execution, whose lock is held during the call. */
typedef Step ResourceHook(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err);

/* May type and rewrite the program, or refuse it. */
typedef bool PlanHook(Program *program, const Host *host, Error *err);

/* All of it may be zero. */
struct Host {
    void *data; /* The embedder's own. A C function finds it with call_host_data. */

    const NamespaceBinding *namespaces; /* More predeclared prefixes. */
    size_t namespace_count;
    const HostVariable *variables;
    size_t variable_count;
    const Builtin *functions; /* Ends with a zeroed entry. Names may use the prefixes above. */

    Bytes base_uri;
    Bytes default_collation_uri;
    const DecimalFormat *decimal_formats; /* Properties left empty keep their defaults. */
    size_t decimal_format_count;

    /* An expression that a leading `/` stands for wherever no path or predicate has set a focus. */
    const char *root_expression;

    /* Lists the modules, allocated in the arena. With none found, the locations are read as files. */
    bool (*find_modules)(const Host *host, const ModuleRequest *request, Arena *arena, ModuleText **modules,
                         size_t *count, Error *err);

    /* Whether the host's own data already follows this schema, so that its import can be ignored. */
    bool (*vouches_for_schema)(const Host *host, Bytes namespace_uri);

    ResourceHook *find_document;       /* fn:doc: a document node */
    ResourceHook *find_collection;     /* fn:collection: any items */
    ResourceHook *find_uri_collection; /* fn:uri-collection: xs:anyURI values */
    ResourceHook *find_text; /* fn:unparsed-text: a string; or xs:hexBinary, then any known encoding */

    bool no_optimize;     /* Rewrites nothing and uses one thread: the reference behaviour. */
    PlanHook *check;      /* Sees the query as it was written. */
    PlanHook *specialize; /* After plan_simplify and before plan_program; see plan/plan.h. */
};

static inline void *call_host_data(const Call *call) { return call->scope->run->execution->host->data; }

typedef struct Query Query;

/* The caller frees the query even after a failure, since the error may point into one of its modules. */
bool query_compile(const Host *host, const SourceText *text, Query **query, Error *err);
const Program *query_program(const Query *query);
void query_free(Query *query);

/* The value of a host variable or of an external one. A name that the query lacks is ignored. */
typedef struct VariableValue {
    const char *name; /* As in HostVariable. */
    Seq value;
} VariableValue;

/* What may differ between runs. All of it may be zero; what it points to must outlive the run. */
typedef struct RunOptions {
    const VariableValue *values;
    size_t value_count;
    const Item *context_item;
    int32_t implicit_zone;    /* Minutes east of UTC. */
    uint32_t threads;         /* 0 for one per core. */
    size_t memory_budget;     /* In bytes; 0 for a quarter of the machine's memory. */
    uint32_t neighbour_count; /* Processes on this machine, this one included, that share those defaults. */
} RunOptions;

Run *query_start(const Query *query, const RunOptions *options);

/* Sends each item of the result to the sink as soon as it is known, in flat memory where the query allows. */
bool query_push(Run *run, Sink *sink, Error *err);

/* The whole result, as an array to iterate over. */
bool query_eval(Run *run, Seq *result, Error *err);

void query_finish(Run *run); /* Frees the run's values, and what its error points to. */

/* For a C function: evaluates an expression that is known only now, in the static context of the call,
 * with `focus` (which may be NULL) as its context item. It sees the query's functions and global
 * variables. Each distinct text is compiled once in a run. */
bool query_eval_text(const Call *call, Bytes text, const Item *focus, Seq *result, Error *err);

#endif
