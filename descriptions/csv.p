/* Comma-separated values under a header row; also with semicolons, tabs or bars. */

#pragma pads records quoted

/* The one that the header has most often outside quotes. */
char likeliest_separator(Pstring header) {
  const char *const candidates = ",;\t|";
  size_t counts[4] = {0}, best = 0;
  bool is_quoted = false;
  for (size_t at = 0; at < header.len; at++) {
    is_quoted ^= header.str[at] == '"';
    for (size_t i = 0; i < 4 && !is_quoted; i++)
      counts[i] += header.str[at] == candidates[i];
  }
  for (size_t i = 1; i < 4; i++)
    best = counts[i] > counts[best] ? i : best;
  return candidates[best];
}

#define SEPARATOR(line) likeliest_separator(line)

Puntyped Ptypedef Pquoted(:'"', '"':) quoted_t;
Puntyped Ptypedef Pfield(:separator:) bare_t(:char separator:);

Ptransparent Punion text_t(:char separator:) {
  quoted_t quoted;
  bare_t(:separator:) bare : bare.len > 0 && bare.str[0] != '"';
};

#include "include/table.p"
