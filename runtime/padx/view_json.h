/* view_json.h: parsed data as JSON, written straight from the reps. */
#ifndef PADX_VIEW_JSON_H
#define PADX_VIEW_JSON_H

#include "galaxlite/serialize/output.h"
#include "padx/node.h"

/* NodeJson.write. A damaged record or struct gains a list of its errors. */
bool view_write_json(Node node, Output *out, Arena *scratch, Error *err);

bool value_write_json(const Value *value, Output *out, Arena *scratch, Error *err); /* With no such list. */

/* value_member for a struct or a union, without a call in the usual case. */
static inline bool value_field(const Value *parent, const ViewMember *member, Value *value) {
    return parent->pd || !member->type
               ? value_member(parent, member, 0, value)
               : value_of(member->type, parent->rep + member->layout->rep_offset, NULL, value);
}

/* The one branch that stores a simple value, in a union that only says whether there is one; otherwise NULL.
 */
const ViewMember *view_type_sole_branch(const ViewType *type);

#endif
