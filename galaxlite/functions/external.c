/* external.c: functions that read documents, texts and the environment. */
#include "base/text_reader.h"
#include "base/utf8.h"
#include "galaxlite/functions/resources.h"

#include <unistd.h>

/* With NULL data only when the argument is empty or was left out. */
static Bytes given_text(const Call *call, uint32_t index) {
    const Item *item = optional_argument(call, index);
    return !item ? (Bytes){0} : item->text.length ? item->text : BYTES("");
}

static bool fn_doc(const Call *call, Seq *result, Error *err) {
    return optional_argument(call, 0) ? resource_document(call, given_text(call, 0), result, err)
                                      : return_empty(result);
}

/* The variant is true for URIs. */
static bool fn_collection(const Call *call, Seq *result, Error *err) {
    return resource_collection(call, given_text(call, 0), call->builtin->variant, result, err);
}

static bool fn_unparsed_text(const Call *call, Seq *result, Error *err) {
    const Bytes reference = given_text(call, 0);
    Bytes text;
    if (!reference.data)
        return return_empty(result);
    if (!resource_text(call, reference, given_text(call, 1), &text, err))
        return false;
    for (size_t at = 0; at < text.length;) {
        const uint8_t byte = (uint8_t)text.data[at];
        if (byte >= ' ' && byte != 0xEF) /* Of valid UTF-8, XML refuses only controls, U+FFFE and U+FFFF. */
            at++;
        else if (!is_xml_char(utf8_next(text, &at)))
            return fail(err, "FOUT1190", NO_SPAN, "%.*s has a character that XML does not allow, at byte %zu",
                        BYTES_ARG(reference), at);
    }
    return return_item(call, item_string(text), result);
}

static bool fn_unparsed_text_lines(const Call *call, Seq *result, Error *err) {
    if (!fn_unparsed_text(call, result, err))
        return false;
    SeqBuilder lines = {0};
    for (Bytes rest = result->count ? result->items->text : BYTES(""); rest.length > 0;) {
        size_t end = 0;
        while (end < rest.length && rest.data[end] != '\n' && rest.data[end] != '\r')
            end++;
        seq_add(&lines, call->arena, item_string(bytes_slice(rest, 0, end)));
        rest = bytes_from(rest, end);
        take_char(&rest, '\r');
        take_char(&rest, '\n');
    }
    *result = seq_built(&lines);
    return true;
}

/* The variant is true for a text. */
static bool fn_available(const Call *call, Seq *result, Error *err) {
    const bool is_available =
        (call->builtin->variant ? fn_unparsed_text : fn_doc)(call, result, err) && result->count > 0;
    return return_item(call, item_boolean(is_available), result);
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
    {"fn:unparsed-text-lines", "(xs:string?, xs:string) as xs:string*", 1, fn_unparsed_text_lines},
    {"fn:unparsed-text-available", "(xs:string?, xs:string) as xs:boolean", 1, fn_available, .variant = true},
    {"fn:environment-variable", "(xs:string) as xs:string?", 1, fn_environment},
    {"fn:available-environment-variables", "() as xs:string*", 0, fn_environment},
    {0},
};
