/* cache.h: results that the planner has found to be the same in every round of a loop.
 *
 * Each is worked out at its first use, in the place where the query has it, and then only read, by any
 * thread.
 * When a result cannot be had, each use goes back to evaluating the expression plainly. */
#ifndef GALAXLITE_EXEC_CACHE_H
#define GALAXLITE_EXEC_CACHE_H

#include "galaxlite/exec/operators.h"

typedef struct Cache Cache;

Cache *cache_of(const Expr *user, const Scope *scope); /* Its first operand. */

/* True for the first `count` calls on this cache, or about that many when threads race. */
bool cache_is_new(Cache *cache, uint32_t count);

/* Makes a result in the run's arena. STEP_END declines. */
typedef Step CacheFiller(const Expr *user, uint32_t key, const Scope *scope, const void **result, Error *err);

/* The result under the key, or the filler's error. STEP_END says to do without. */
Step cache_get(Cache *cache, uint32_t key, CacheFiller *fill, const Expr *user, const Scope *scope,
               const void **result, Error *err);

#endif
