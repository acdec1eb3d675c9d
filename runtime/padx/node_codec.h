/* node_codec.h: NodeModel.encode and decode. A node is its record, then the places on the way down to it. */
#ifndef PADX_NODE_CODEC_H
#define PADX_NODE_CODEC_H

#include "galaxlite/xdm/node.h"

bool view_encode(Node node, Buffer *out);
bool view_decode(Bytes encoded, Arena *arena, Node *node, Error *err);

#endif
