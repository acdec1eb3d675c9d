/* problem_place.h: where in the input a problem lies, and what surrounds it. */
#ifndef PADX_PROBLEM_PLACE_H
#define PADX_PROBLEM_PLACE_H

#include "padx/problem.h"

typedef struct Scene {
    const Record *record;
    Psettings settings;
} Scene;

/* Sets the place and the context. `latest` is the record's problem before this one, or zeroed. */
void problem_locate(const Scene *scene, const Pbase_pd *pd, const Problem *latest, Problem *problem);

void problem_measure_record(const Scene *scene, Problem *problem); /* Sets its size, if it is cut short. */

#endif
