/* node_codec.h: NodeModel.encode and decode. A node is its record, then the places on the way down to it. */
#ifndef PADX_NODE_CODEC_H
#define PADX_NODE_CODEC_H

#include "padx/record.h"

bool view_encode(Node node, Buffer *out);
bool view_decode(Bytes encoded, Arena *arena, Node *node, Error *err);

/* For another process, which is told the document in some other way. `encoded` must be 8-aligned, and is
 * written to and pointed into. */
bool view_export(Node node, Buffer *out);
bool view_import(Bytes encoded, Document *document, Arena *arena, Node *node, Error *err);

#endif
