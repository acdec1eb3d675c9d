/* lexical.h: reading the lexical forms of XML Schema 1.1. atomic_append writes the canonical ones. */
#ifndef GALAXLITE_XDM_LEXICAL_H
#define GALAXLITE_XDM_LEXICAL_H

#include "galaxlite/xdm/atomic.h"

/* Reads text as a value of an atomic type, with the type's own handling of white space. The facets of
 * types derived from xs:integer and xs:dateTime are left to the caller. The value may borrow the text. */
bool lexical_parse(Bytes text, ItemType type, const NamespaceScope *namespaces, Arena *arena, Item *value,
                   Error *err);

bool fail_invalid_value(Bytes text, ItemType type, Error *err) __attribute__((cold)); /* FORG0001 */

/* Trimmed, with one blank for each inner run of white space. */
Bytes collapse_space(Bytes text, Arena *arena);

/* Reads local, prefix:local or Q{uri}local. The first is in no namespace. */
bool eqname_parse(Bytes text, const NamespaceScope *namespaces, QName *name);

bool is_xml_name(Bytes text);
bool is_name_token(Bytes text);

#endif
