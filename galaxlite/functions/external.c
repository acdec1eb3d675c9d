/* external.c: functions that read documents, texts and the environment. */
#include "base/text_reader.h"
#include "base/utf8.h"
#include "galaxlite/functions/operator.h"
#include "galaxlite/functions/resources.h"
#include "galaxlite/functions/text_lines.h"

#include <unistd.h>

static bool fn_doc(const Call *call, Seq *result, Error *err) {
    return optional_argument(call, 0) ? resource_document(call, given_text(call, 0), result, err)
                                      : return_empty(result);
}

/* The variant is true for URIs. */
static bool fn_collection(const Call *call, Seq *result, Error *err) {
    return resource_collection(call, given_text(call, 0), call->builtin->variant, result, err);
}

/* The variant is true for a text. */
static bool fn_available(const Call *call, Seq *result, Error *err) {
    const bool was_read = (call->builtin->variant ? fn_unparsed_text : fn_doc)(call, result, err);
    return (was_read || error_is_the_querys(err)) &&
           return_item(call, item_boolean(was_read && result->count > 0), result);
}

/* With a name, the variable's value; with none, all the names. A variable that is not UTF-8 is passed over.
 */
static bool fn_environment(const Call *call, Seq *result, Error *err) {
    (void)err;
    SeqBuilder names = {0};
    for (char **variable = environ; *variable; variable++) {
        Bytes value = bytes_of(*variable);
        if (!utf8_is_valid(value))
            continue;
        const Bytes name = take_until(&value, BYTES("="));
        if (call->count == 0)
            seq_add(&names, call->arena, item_string(arena_copy_bytes(call->arena, name)));
        else if (bytes_equal(name, text_argument(call, 0)))
            return return_item(call, item_string(arena_copy_bytes(call->arena, value)), result);
    }
    *result = seq_built(&names);
    return true;
}

const Builtin external_functions[] = {
    {"fn:doc", "(xs:string?) as document-node()?", 1, fn_doc},
    {"fn:doc-available", "(xs:string?) as xs:boolean", 1, fn_available, .variant = false},
    {"fn:collection", "(xs:string?) as item()*", 0, fn_collection, .variant = false},
    {"fn:uri-collection", "(xs:string?) as xs:anyURI*", 0, fn_collection, .variant = true},
    {"fn:unparsed-text", "(xs:string?, xs:string) as xs:string?", 1, fn_unparsed_text},
    {"fn:unparsed-text-lines", "(xs:string?, xs:string) as xs:string*", 1, operator_body,
     .ops = &text_lines_ops},
    {"fn:unparsed-text-available", "(xs:string?, xs:string) as xs:boolean", 1, fn_available, .variant = true},
    {"fn:environment-variable", "(xs:string) as xs:string?", 1, fn_environment},
    {"fn:available-environment-variables", "() as xs:string*", 0, fn_environment},
    {0},
};
