/* The `count` clause. */
#include "galaxlite/exec/flwor/clause.h"

typedef struct Counter {
    Stage stage;
    int64_t count;
} Counter;

static Flow count_accept(Stage *stage, Error *err) {
    bind_item(stage->scope, stage->clause->expr->variable, item_integer(++((Counter *)stage)->count));
    return stage_accept(stage->next, err);
}

Flow count_push(const Clause *clause, const Scope *scope, Stage *next, Error *err) {
    Counter counter = {{count_accept, NULL, clause, scope, next}};
    return push_incoming_tuples(&counter.stage, err);
}
