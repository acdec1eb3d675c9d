/* Zeek's tab-separated logs of any kind, with columns named by the latest #fields line. */

#pragma pads records headed:#fields

Puntyped Ptypedef Pfield(:'\t':) text_t;

/* What is unset, and an empty set, have no value. */
Ptransparent Punion value_t(:bool is_time:) {
  unset Pfrom(Pre "/-(?=\\t|$)/");
  empty Pfrom(Pre "/\\(empty\\)(?=\\t|$)/");
  text_t text : !is_time;
  Pdatetime(:"%s.%f%|%FT%T.%f%z%|%FT%T%z":) time;
};

Pstruct cell_t(:Pstring column:) {
  Pkey Pcompute Pstring name = column;
  value_t(:column.len == 2 && memcmp(column.str, "ts", 2) == 0:) value;
};

Ptransparent Precord Pstruct entry_t {
  Pcompute Pomit Puint32 columns_in_fields_line = P_heading(pads).length : columns_in_fields_line > 0;
  cell_t(:P_heading(pads).elts[current]:)[columns_in_fields_line] cells : Psep('\t');
};
