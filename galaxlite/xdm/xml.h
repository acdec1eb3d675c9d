/* xml.h: reading XML into a compact tree.
 *
 * Nothing outside the input is ever fetched: an external DTD is ignored, and a reference to an external
 * entity is an error. Entity expansion and nesting are bounded. Errors name the line and column.
 */
#ifndef GALAXLITE_XDM_XML_H
#define GALAXLITE_XDM_XML_H

#include "galaxlite/xdm/builder.h"

/* The path "-" is standard input. Fails with FODC0002. */
bool xml_read_file(const char *path, const TreeOrigin *origin, Arena *arena, Node *document, Error *err);

/* The text is UTF-8 whatever it declares. A fragment may have any content at its top. These fail with
 * FODC0006. */
bool xml_read_text(Bytes text, const TreeOrigin *origin, Arena *arena, Node *document, Error *err);
bool xml_read_fragment(Bytes text, const TreeOrigin *origin, Arena *arena, Node *document, Error *err);

#endif
