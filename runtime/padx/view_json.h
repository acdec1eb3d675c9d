/* view_json.h: parsed data as JSON, written straight from the reps. */
#ifndef PADX_VIEW_JSON_H
#define PADX_VIEW_JSON_H

#include "galaxlite/serialize/output.h"
#include "padx/node.h"

/* NodeJson.write. A damaged record or struct gains a list of its errors. */
bool view_write_json(Node node, Output *out, Arena *scratch, Error *err);

bool value_write_json(const Value *value, Output *out, Arena *scratch, Error *err); /* With no such list. */

/* The one branch that stores a value, in a union that only says whether there is one; otherwise NULL. */
const ViewMember *view_type_sole_branch(const ViewType *type);

#endif
