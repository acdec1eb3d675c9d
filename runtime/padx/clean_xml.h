/* clean_xml.h: NodeModel.append_xml. A clean value is written straight from its rep, with no node made. */
#ifndef PADX_CLEAN_XML_H
#define PADX_CLEAN_XML_H

#include "galaxlite/xdm/node.h"

bool view_append_xml(Node element, Buffer *out, Arena *scratch);

#endif
