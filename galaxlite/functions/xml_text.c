/* xml_text.c: from text to nodes, and back. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/serialize/serializer.h"
#include "galaxlite/xdm/xml.h"

/* The variant is true for a fragment. */
static bool fn_parse_xml(const Call *call, Seq *result, Error *err) {
    if (!optional_argument(call, 0))
        return return_empty(result);
    const TreeOrigin origin = {run_next_rank(call->scope->run), call->statics->module->base_uri};
    Node document;
    return (call->builtin->variant ? xml_read_fragment : xml_read_text)(text_argument(call, 0), &origin,
                                                                        call->arena, &document, err) &&
           return_item(call, item_node(document), result);
}

static bool fn_serialize(const Call *call, Seq *result, Error *err) {
    const Item *given = optional_argument(call, 1);
    Serialization parameters = default_serialization;
    Bytes text;
    return (!given || serialization_from_item(&parameters, given, call->arena, err)) &&
           serialize_to_text(call->arguments[0], &parameters, call->arena, &text, err) &&
           return_item(call, item_string(text), result);
}

const Builtin xml_text_functions[] = {
    {"fn:parse-xml", "(xs:string?) as document-node(element(*))?", 1, fn_parse_xml, BUILTIN_MAKES_NODES,
     false},
    {"fn:parse-xml-fragment", "(xs:string?) as document-node()?", 1, fn_parse_xml, BUILTIN_MAKES_NODES, true},
    {"fn:serialize", "(item()*, item()?) as xs:string", 1, fn_serialize},
    {0},
};
