/* The `count` clause. */
#include "galaxlite/exec/flwor/clause.h"

typedef struct Counter {
    TupleSink stage;
    int64_t count;
} Counter;

static Flow count_accept(TupleSink *stage, Error *err) {
    bind_item(stage->scope, stage->clause->expr->variable, item_integer(++((Counter *)stage)->count));
    return tuple_accept(stage->next, err);
}

Flow count_push(const Clause *clause, const Scope *scope, TupleSink *next, Error *err) {
    Counter counter = {{count_accept, NULL, clause, scope, next}};
    return push_incoming_tuples(&counter.stage, err);
}
