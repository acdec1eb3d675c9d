/* A table whose first row names its columns. The including file defines:
 *
 *   SEPARATOR(line)  the separator, given the text of a line that heads the table
 *   text_t           a cell's text, which takes the separator
 */
#pragma once

/* An empty cell has no value, so that sums and comparisons pass over it. */
Ptransparent Punion value_t(:char separator:) {
  text_t(:separator:) text;
  none Pfrom("");
};

Punion padding_t(:bool is_padded:) {
  Pswitch (is_padded) {
    Pcase 0: Pempty;
    Pdefault: blanks Pfrom(Pre "/ */");
  }
};

/* Blanks before a cell are data, unless the header has one after each separator. */
bool pads_every_cell(Pstring header, char separator) {
  size_t separators = 0, padded = 0;
  for (size_t at = 0; at + 1 < header.len; at++) {
    separators += header.str[at] == separator;
    padded += header.str[at] == separator && header.str[at + 1] == ' ';
  }
  return padded > 0 && padded == separators;
}

Pstruct cell_t(:Pstring column, char separator, bool is_padded:) {
  Pkey Pcompute Pstring name = column;
  Pomit padding_t(:is_padded:) padding;
  value_t(:separator:) value;
};

/* Spreadsheets put these above a table: empty rows, a hint such as `sep=;`, or a title in the first cell. */
#define SEPARATORS "[,;\\t|]"
#define LONE_CELL "([^,;\\t|\"]*|\"([^\"]|\"\")*\")" SEPARATORS "*$"

Precord Pstruct lone_cell_t {
  Pstring_ME(:"/sep=.$|" LONE_CELL "/":) text;
};

Precord Pstruct several_cells_t {
  Pstring_ME(:"/(?!" LONE_CELL ").*/":) text;
};

Ptry table_ahead_t several_cells_t;

/* They are a title only if a row of several cells follows; otherwise the table has one column. */
Pstruct title_t {
  lone_cell_t[:10] lines : Plongest;
  Pomit table_ahead_t table;
};

Ptry line_ahead_t Prest;

Ptransparent Pstruct name_t(:char separator, bool is_padded:) {
  Pomit padding_t(:is_padded:) padding;
  Pcsv(:separator:) text;
};

Precord Pstruct header_t {
  Pomit line_ahead_t line;
  Pcompute Pchar separator = SEPARATOR(line);
  Pcompute Pboolean is_padded = pads_every_cell(line, separator);
  name_t(:separator, is_padded:)[] names : Psep(separator);   /- as written
};

Precord Parray row_t(:header_t header:) {
  cell_t(:header.names.elts[current].text, header.separator, header.is_padded:)[header.names.length] :
    Psep(header.separator);
};

Psource Pstruct table_t {
  Popt title_t title : Psome found => { found.lines.length > 0 };
  header_t header;
  row_t(:header:)[] rows;
};
