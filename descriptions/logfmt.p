/* Lines of key=value pairs, as Go programs and Heroku write them. */

Puntyped Ptypedef Pquoted(:'"', '\\':) quoted_t;
Puntyped Ptypedef Pword bare_t;

/* After `key=` alone there is no value. */
Ptransparent Punion value_t {
  quoted_t quoted;
  bare_t bare : bare.len > 0 && bare.str[0] != '"';
  none Pfrom("");
};

Ptransparent Pstruct assigned_t { '='; value_t value; };

/* A key by itself is a flag. It cannot start a line, or any text would pass for logfmt. */
Ptransparent Punion setting_t(:bool is_first:) {
  assigned_t assigned;
  Pcompute Pboolean flag = true : !is_first;
};

Pstruct pair_t(:bool is_first:) {
  Pkey Pstring_ME(:"/[^\\x00-\\x20=\"]+/":) key;
  setting_t(:is_first:) value;
};

Ptransparent Precord Pstruct line_t {
  Pre "/[ \\t]*/";
  pair_t(:current == 0:)[1:] pairs : Psep(Pre "/[ \\t]+/") && Pterm(Pre "/[ \\t]*$/");
  Pre "/[ \\t]*/";
};
