/* Ontologies in the OBO flat-file format, such as the Gene Ontology.
 *
 * A record is a stanza. A value keeps its quotes and escapes, and loses the comment that follows a `!`.
 */

#pragma pads records start:/^\[/

#define QUOTED "\"([^\"\\\\\n]|\\\\.)*\""
#define VALUE_PIECE "([^\\s!\\\\]|\\\\.|" QUOTED ")"

Ptypedef Pstring_ME(:"/(\\s|![^\n]*)*/":) gap_t;

Pstruct tag_t {
  Pstring_ME(:"/[^\\s:]+/":) name;
  Pomit Pstring_ME(:"/:[ \t]*/":) colon;
  Pstring_ME(:"/([ \t]*" VALUE_PIECE ")*/":) value;
  Pomit gap_t after;
};

Parray tags_t {
  tag_t[] : Pterm(Peor);
};

static Pstring first_value(const tags_t *tags, const char *name) {
  for (Puint32 i = 0; i < tags->length; i++)
    if (Pstring_eq_cstr(&tags->elts[i].name, name))
      return tags->elts[i].value;
  return (Pstring){"", 0};
}

Precord Pstruct stanza_t {
  '[';  Pstring(:']':) kind;   /- Term, Typedef or Instance
  ']';  Pomit gap_t after_kind;
  tags_t tags;
  Pcompute Pstring id = first_value(&tags, "id");
  Pcompute Pstring name = first_value(&tags, "name");
};

Precord Pstruct preamble_t {
  Pomit Pstring_ME(:"/(?!\\[)(\\s|![^\n]*)*/":) before;
  tags_t tags;
};

Psource Pstruct ontology_t {
  Popt preamble_t header;
  stanza_t[] stanzas;
};
