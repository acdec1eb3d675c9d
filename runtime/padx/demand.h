/* demand.h: from what a query uses of the schema to what the readers must produce. */
#ifndef PADX_DEMAND_H
#define PADX_DEMAND_H

#include "padx/shapes.h"

/* Of the fast reader, for one element; NULL when the query needs careful reads. `checks_all` adds that every
 * field be checked. */
const Pdemand *demand_of_records(const Dataset *dataset, const Outline *outline, bool checks_all,
                                 Arena *arena);

/* Whether the query may see the main array's length or pd, or anything after it. */
bool demands_summary(const Dataset *dataset, const Outline *outline);

/* Lists the demanded fields by their paths, for a person. */
void demand_append_fields(Buffer *out, const Ptype *type, const Pdemand *demand);

#endif
