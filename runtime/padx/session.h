/* session.h: one query over raw files, from its text to its result. The command line uses nothing else
 * to run one.
 *
 * Call session_compile, which reads no data, then session_explain or session_run (once), then session_free.
 * The options, the inputs and the query's text must outlive the session.
 */
#ifndef PADX_SESSION_H
#define PADX_SESSION_H

#include "galaxlite/cluster/exchange.h"
#include "galaxlite/galaxlite.h"
#include "pads/format.h"
#include "pads/stream.h"

#define NAMESPACE_PADX "urn:padx"

typedef enum Strategy { STRATEGY_AUTO, STRATEGY_BULK, STRATEGY_RANDOM, STRATEGY_SEQUENTIAL } Strategy;

const char *strategy_name(Strategy strategy);

typedef struct InputFile {
    const char *path; /* "-" is standard input. */
    Stream *stream; /* Usually NULL. Otherwise it is read, once, in the path's place; the caller closes it. */
} InputFile;

typedef struct Input {
    const char
        *variable; /* That holds its records. The first input's is ignored: it is $records and $pads. */
    const Pformat *format;
    const Psetting *settings; /* Over the description's own. It ends with a NULL name, or is NULL. */
    const InputFile *files;
    uint32_t file_count;
} Input;

/* One of `count` contiguous parts of the first input's records; `index` counts from 0. */
typedef struct Shard {
    uint32_t index, count;
} Shard;

typedef struct SessionOptions {
    const Input *inputs;
    uint32_t input_count; /* At least one. */
    Shard shard;          /* Zeroed for all the records. */

    /* Or NULL. Each of its processes compiles and runs the same session, and the first gets the result. */
    Exchange *exchange;
    const VariableValue *variables;
    uint32_t variable_count;

    Strategy strategy;
    bool strict, no_optimize, follow;
    bool writes_source_bytes; /* The caller will ask for node_source of the result, and for nothing else. */
    uint32_t threads;         /* 0 for one per core. */
    size_t memory_budget;     /* 0 for a quarter of the machine's memory. */
    size_t block_size;        /* 0 for the default. */
    int32_t implicit_zone;    /* Minutes east of UTC. */
    Bytes base_uri;
    uint64_t *bytes_read; /* As in StreamOptions. */

    /* For padx:doc; NULL on failure. It is called on one thread at a time. */
    const Pformat *(*find_format)(void *context, const char *name, Error *err);
    void *context;
} SessionOptions;

typedef struct Session Session;

/* Besides $pads and $records, a query may use $padx:damaged: the damaged records in order, with any damaged
 * field of the source around them, and a node with only a `pd` for an error of the source's or the main
 * array's own. False when the query or a setting is wrong; free the session even then. */
bool session_compile(const SessionOptions *options, const SourceText *query, Session **compiled, Error *err);

const Query *session_query(const Session *session);
const struct Dataset *session_dataset(const Session *session); /* The first input's; see dataset.h. */
void session_explain(const Session *session, Buffer *out);
bool session_run(Session *session, Sink *sink, Error *err); /* The error is valid until session_free. */

/* How many damaged records the run has met. Damage in a field that the query does not use may go unseen,
 * unless it is strict. */
uint64_t session_damage(const Session *session);

/* Appends a line for each reason to doubt the result: a key that no record had, or text that seems to be in
 * another character set. */
void session_append_notes(const Session *session, Buffer *out);

void session_free(Session *session);

#endif
