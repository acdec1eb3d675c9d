/* JSON Lines: an object or an array on each line, with members named by their keys. */

#include "include/common.p"

#define SPACE Pre "/[ \\t]*/"

Ptransparent Pstruct integer_t { Pint64 value; Pre "/(?![.eE])/"; };
Ptransparent Pstruct decimal_t { Pdecimal value; Pre "/(?![eE])/"; };
Ptransparent Pstruct double_t { AHEAD("-?[0-9]"); Pfloat64 value; };
Ptransparent Pstruct true_t { "true"; Pcompute Pboolean value = true; };
Ptransparent Pstruct false_t { "false"; Pcompute Pboolean value = false; };

/* Untyped, so that a time or a number in quotes compares as one. */
Puntyped Ptypedef Pquoted(:'"', '\\':) string_t;

Precur nested_t;

Ptransparent Punion value_t {
  string_t string;
  integer_t integer;
  decimal_t decimal;
  true_t yes;
  false_t no;
  none Pfrom("null");
  nested_t nested;
  double_t real;
};

Pstruct member_t {
  SPACE; Pkey Pquoted(:'"', '\\':) key;
  SPACE; ':';
  SPACE; value_t value;
  SPACE;
};

Ptransparent Pstruct item_t { SPACE; value_t value; SPACE; };

Ptransparent Pstruct object_t {
  '{'; SPACE; member_t[] members : Psep(',') && Pterm('}'); '}';
};

Ptransparent Pstruct array_t {
  '['; SPACE; item_t[] items : Psep(',') && Pterm(']'); ']';
};

Ptransparent Precur Punion nested_t {
  object_t object;
  array_t array;
};

/* Chosen by the first byte, so that a damaged line keeps its sound members. */
Ptransparent Punion container_t(:char opener:) {
  Pswitch (opener) {
    Pcase '[': array_t array;
    Pdefault: object_t object;
  }
};

Ptry opener_t Pchar;

Ptransparent Precord Pstruct line_t {
  SPACE;
  Pomit opener_t opener;
  container_t(:opener:) value;
  SPACE;
};
