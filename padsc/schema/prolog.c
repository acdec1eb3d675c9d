#include "padsc/schema/schema.h"

void schema_append_prolog(Buffer *out, const Description *description) {
    buffer_append_text(
        out, "(: The variables that a query over this format can use. The .xsd file beside this one\n"
             "   gives the shape of each document. :)\n"
             "declare variable $pads as document-node(element(Psource))* external;\n");
    if (!description->main_array)
        return;
    const Member *field = description->array_field;
    buffer_printf(out, "declare variable $records as element(elt)* external := $pads/Psource/%s%selt;\n",
                  field ? field->name : "", field ? "/" : "");
}
