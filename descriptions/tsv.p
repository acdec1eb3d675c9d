/* Tab-separated values under a header row. */

#define SEPARATOR(line) '\t'

/* Spreadsheets quote a cell that holds a quote, and other programs do not. So quotes count only where they
 * enclose a whole cell, and a record is always one line. */
Puntyped Ptypedef Pquoted(:'"', '"':) enclosed_t;
Puntyped Ptypedef Pfield(:'\t':) bare_t;

Ptransparent Pstruct quoted_t {
  enclosed_t text;
  Pre "/(?=\\t|$)/";
};

Ptransparent Punion text_t(:char separator:) {
  quoted_t quoted;
  bare_t bare : bare.len > 0;
};

#include "include/table.p"
