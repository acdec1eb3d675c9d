/* W3C extended logs, as from IIS and CloudFront, with columns named by the latest #Fields line. */

#pragma pads records headed:#Fields:

#include "include/common.p"

Puntyped Ptypedef Pcsv(:separator:) text_t(:char separator:);

/* A dash has no value. */
Ptransparent Punion value_t(:char separator:) {
  none Pfrom(Pre "/-(?=[ \\t]|$)/");
  text_t(:separator:) text;
};

Pstruct cell_t(:Pstring column, char separator:) {
  Pkey Pcompute Pstring name = column;
  value_t(:separator:) value;
};

Ptry line_ahead_t Prest;
Ptry before_tab_t Pfield(:'\t':);

/* Cells are parted by tabs if the line has any, whatever the #Fields line has. */
Ptransparent Precord Pstruct entry_t {
  Pomit line_ahead_t line;
  Pomit before_tab_t first;
  Pcompute Pomit char separator = first.len < line.len ? '\t' : ' ';
  Pcompute Pomit Puint32 columns_in_Fields_line = P_heading(pads).length : columns_in_Fields_line > 0;
  cell_t(:P_heading(pads).elts[current], separator:)[columns_in_Fields_line] cells : Psep(separator);
  BLANKS;
};
