/* view_row.h: parsed data as the cells of a row.
 *
 * The cells follow from the type, not from the value, so every record of a type has the same ones.
 */
#ifndef PADX_VIEW_ROW_H
#define PADX_VIEW_ROW_H

#include "galaxlite/rows/row.h"

extern const NodeForms view_forms;

/* RowOptions.add_expected_cells, for a Session. */
void session_add_expected_cells(Row *row, const void *session);

#endif
