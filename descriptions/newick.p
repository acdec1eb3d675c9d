/* Phylogenetic trees in the Newick format, such as ((a:1,b:2):0.5,c:3);
 *
 * A record is a tree's root. Comments in brackets are passed over. A bare name may hold an apostrophe
 * anywhere but at its start, and keeps its underscores.
 */

#pragma pads records none

#define GAP "(\\s|\\[[^]]*\\])*"
#define NAME_END "\\s()[\\]:;,"

Ptypedef Pstring_ME(:"/" GAP "/":) gap_t;

Punion label_t {
  Pquoted(:'\'', '\'':) quoted;
  Pstring_ME(:"/[^'" NAME_END "]([^" NAME_END "]| +[^" NAME_END "])*/":) bare;
};

void label_text(label_t *label, label_t_pd *label_pd, Pstring *text, Pbase_pd *pd) {
  *text = label->tag == quoted ? label->val.quoted : label->val.bare;
  pd->nerr = label_pd->nerr;
  pd->errCode = label_pd->errCode;
}

void text_label(Pstring *text, Pbase_pd *pd, label_t *label, label_t_pd *label_pd) {
  label->tag = label_pd->tag = quoted;
  label->val.quoted = *text;
  label_pd->nerr = pd->nerr;
}

void label_mask(label_t_m *label, Pbase_m *text) {
  label->compoundLevel = label->quoted = label->bare = *text;
}

Ptrans text_t {
  label_text : label_t <=> Pstring(:0:) : text_label;
  Pmaskmap label_mask;
};

Precur node_t;

Parray nodes_t(:int is_open:) {
  node_t[:is_open ? INT32_MAX : 0] : Psep(',') && Plongest;
};

#define IS_OPEN (opening.len > 0 && opening.str[opening.len - 1] == '(')

#define NODE_FIELDS \
  Pomit Pstring_ME(:"/" GAP "\\(?/":) opening; \
  Popt nodes_t(:IS_OPEN:) children : Psome nodes => { IS_OPEN }; \
  Pomit Pstring_ME(:IS_OPEN ? "/\\)" GAP "/" : "/" GAP "/":) closing; \
  Popt text_t name; \
  Pomit Pstring_ME(:"/" GAP "(:" GAP ")?/":) before_distance; \
  Popt Pscientific distance; \
  Pomit gap_t after

Precur Pstruct node_t {
  NODE_FIELDS;
};

Pstruct tree_t {
  NODE_FIELDS;
  ';';
  Pomit Popt gap_t after_tree;
};

Psource Parray trees_t {
  tree_t[];
};
