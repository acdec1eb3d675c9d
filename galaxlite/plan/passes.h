/* passes.h: the rewrites of expressions other than FLWORs. Each file says when its own is valid. */
#ifndef GALAXLITE_PLAN_PASSES_H
#define GALAXLITE_PLAN_PASSES_H

#include "galaxlite/plan/rewrite.h"

Pass inline_functions, fold_constants, merge_descendant_steps, plan_joins, cache_invariants;

#endif
