/* trial.h: running one case in its environment, and judging what came of it. */
#ifndef TESTS_QT3_TRIAL_H
#define TESTS_QT3_TRIAL_H

#include "galaxlite/galaxlite.h"
#include "tests/qt3/catalog.h"

/* Source documents, kept from case to case. It starts zeroed. */
typedef struct Documents {
    Arena arena;
    struct Document *all;
    size_t count;
} Documents;

typedef struct Outcome {
    const Query *query; /* NULL if it did not compile. */
    bool succeeded;
    Seq value;
    Error error;
} Outcome;

typedef struct Trial {
    const Case *test;
    Documents *documents;
    Arena arena; /* Freeing it ends the trial's queries too. */
    Node environment;
    bool has_environment;
    Host host;
    RunOptions options;
    Outcome outcome;
} Trial;

/* Sets the trial up and runs its query. False when the environment cannot be made. */
bool trial_run(Trial *trial, Error *err);

/* Evaluates an expression of the catalog's with the environment's namespaces, and with $result. */
Outcome trial_evaluate(Trial *trial, Bytes expression);

bool assertion_holds(Trial *trial, Node assertion);
void outcome_describe(Buffer *out, const Outcome *outcome, Arena *arena);

#endif
