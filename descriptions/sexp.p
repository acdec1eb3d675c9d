/* S-expressions: the lists, strings, numbers and symbols of Lisp, with comments after a semicolon. */

#pragma pads records none

/* A comment runs to the end of its line, so a parenthesis within it closes nothing. */
#define GAP "(\\s|;[^\n]*(?![^\n]))*"

Precur expression_t;

Pstruct list_t {
  Pre "/\\(" GAP "/";
  expression_t[] items : Psep(Pre "/" GAP "/") && Pterm(Pre "/" GAP "\\)/");
  Pre "/" GAP "\\)/";
};

Pstruct quotation_t {
  Pstring_ME(:"/['`]|,@?|#'/":) mark;
  expression_t value;
};

/* The longest branch wins, so 1+ is a symbol and 1 a number. */
Precur Plongest Punion expression_t {
  list_t list;
  quotation_t quoted;
  Pquoted(:'"', '\\':) string;
  Pscientific number;
  Pstring_ME(:"/([^\\s()\";'`,\\\\]|\\\\.)+/":) symbol;
};

Ptypedef Pstring_ME(:"/" GAP "/":) gap_t;

Pstruct form_t {
  expression_t value;
  Pomit Popt gap_t after;
};

Psource Pstruct forms_t {
  Pomit Popt gap_t before;
  form_t[] forms;
};
