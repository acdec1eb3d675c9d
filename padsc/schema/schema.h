/* schema.h: the XML view of a description, as an XML Schema and as a query prolog. Each appends a file. */
#ifndef PADSC_SCHEMA_SCHEMA_H
#define PADSC_SCHEMA_SCHEMA_H

#include "base/buffer.h"
#include "padsc/model.h"

/* NAME.xsd. It admits damaged data too. Unless it stands alone, it includes pads.xsd from its folder. */
void schema_append_xsd(Buffer *out, const Description *description, bool stands_alone);

/* pads.xsd: base values and parse descriptors. */
void schema_append_common_xsd(Buffer *out);

/* NAME.xq */
void schema_append_prolog(Buffer *out, const Description *description);

#endif
