/* fn:format-integer, and the language in which it spells numbers. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/functions/format/numbering.h"

/* Perhaps c or o, with a variation in parentheses; then perhaps a or t. English needs only the o. */
static bool parse_modifier(Bytes modifier, bool *is_ordinal) {
    *is_ordinal = take_char(&modifier, 'o');
    const bool may_vary = *is_ordinal || take_char(&modifier, 'c');
    if (bytes_ends_with(modifier, BYTES("a")) || bytes_ends_with(modifier, BYTES("t")))
        modifier.length--;
    return modifier.length == 0 || (may_vary && take_char(&modifier, '(') && modifier.length > 1 &&
                                    bytes_ends_with(modifier, BYTES(")")));
}

static bool format_integer(const Call *call, Seq *result, Error *err) {
    const Item *number = optional_argument(call, 0);
    const Bytes picture = text_argument(call, 1);
    Bytes token = picture;
    Bytes modifier = BYTES("");
    take_after_last(&token, ';', &modifier);
    bool is_ordinal;
    Numbering numbering;
    if (token.length == 0 || !parse_modifier(modifier, &is_ordinal) ||
        !numbering_parse(token, is_ordinal, call->arena, &numbering))
        return fail(err, "FODF1310", NO_SPAN,
                    "\"%.*s\" is not a picture for an integer, such as #,##0 or I or w;o",
                    BYTES_ARG(picture));
    Buffer out = {0};
    if (number)
        numbering_append(&out, &numbering, number->integer);
    return return_buffer(call, &out, result);
}

static bool default_language(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, (Item){.type = TYPE_LANGUAGE, .text = BYTES("en")}, result);
}

const Builtin format_integer_functions[] = {
    {"fn:format-integer", "(xs:integer?, xs:string, xs:string?) as xs:string", 2, format_integer},
    {"fn:default-language", "() as xs:language", 0, default_language},
    {0},
};
