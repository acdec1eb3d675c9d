/* Functions that compare and search strings under a collation. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/exec/coerce.h"
#include "galaxlite/xdm/collation.h"

bool comparer_argument(const Call *call, uint32_t index, Comparer *comparer, Error *err) {
    *comparer = scope_comparer(call->scope, call->statics);
    const Item *uri = optional_argument(call, index);
    return !uri ||
           collation_find(uri->text, call->statics->module->base_uri, call->arena, &comparer->collation) ||
           fail(err, "FOCH0002", NO_SPAN, "the collation \"%.*s\" is not supported", BYTES_ARG(uri->text));
}

static bool compare(const Call *call, Seq *result, Error *err) {
    const Item *a = optional_argument(call, 0);
    const Item *b = optional_argument(call, 1);
    Comparer comparer;
    Order order;
    if (!comparer_argument(call, 2, &comparer, err))
        return false;
    if (!a || !b)
        return return_empty(result);
    return atomic_order(a, b, comparer, &order, err) && return_item(call, item_integer(order), result);
}

static bool codepoint_equal(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *a = optional_argument(call, 0);
    const Item *b = optional_argument(call, 1);
    return a && b ? return_item(call, item_boolean(bytes_equal(a->text, b->text)), result)
                  : return_empty(result);
}

static bool key_of(const Call *call, Seq *result, Error *err) {
    Comparer comparer;
    if (!comparer_argument(call, 1, &comparer, err))
        return false;
    const Bytes key = collation_key(comparer.collation, text_argument(call, 0), call->arena);
    return return_item(call, (Item){.type = TYPE_BASE64_BINARY, .text = key}, result);
}

static bool has_part(const Call *call, Seq *result, Error *err) {
    Comparer comparer;
    Bytes match;
    if (!comparer_argument(call, 2, &comparer, err))
        return false;
    const bool found = collation_search(comparer.collation, text_argument(call, 0), text_argument(call, 1),
                                        (Anchor)call->builtin->variant, call->arena, &match);
    return return_item(call, item_boolean(found), result);
}

static bool text_operand(const Expr *expr, uint32_t index, const Scope *scope, Bytes *text, Error *err) {
    const Coercion *coercions = expr->plan;
    Item item;
    const Found found = coercion_one(&coercions[index], expr->operands[index], scope, &item, err);
    *text = found == FOUND_ONE ? item.text : BYTES("");
    return found != FOUND_ERROR;
}

/* These are the commonest filters on records, so their two-argument calls make no sequences. */
static Truth test_has_part(const Expr *expr, const Scope *scope, Error *err) {
    Bytes text;
    Bytes part;
    if (!text_operand(expr, 0, scope, &text, err) || !text_operand(expr, 1, scope, &part, err))
        return TRUTH_ERROR;
    const Collation *collation = expr->statics->module->default_collation;
    const Anchor anchor = (Anchor)expr->builtin.definition->variant;
    return truth_of(collation ? collation_search(collation, text, part, anchor, &scope->run->arena, &text)
                              : find_anchored(text, part, anchor) != BYTES_NOT_FOUND);
}

static const ExprOps has_part_ops = OPS_FROM_TEST(test_has_part);

static bool beside_part(const Call *call, Seq *result, Error *err) {
    const bool wants_after = call->builtin->variant;
    const Bytes text = text_argument(call, 0);
    Comparer comparer;
    Bytes match;
    if (!comparer_argument(call, 2, &comparer, err))
        return false;
    if (!collation_search(comparer.collation, text, text_argument(call, 1), ANCHOR_NONE, call->arena, &match))
        return return_item(call, item_string(BYTES("")), result);
    const size_t begin = (size_t)(match.data - text.data);
    return return_item(
        call, item_string(wants_after ? bytes_from(text, begin + match.length) : bytes_slice(text, 0, begin)),
        result);
}

static bool contains_token(const Call *call, Seq *result, Error *err) {
    const Bytes token = bytes_trim(text_argument(call, 1));
    Comparer comparer;
    if (!comparer_argument(call, 2, &comparer, err))
        return false;
    bool found = false;
    for (size_t i = 0; i < call->arguments[0].count; i++)
        for (Bytes rest = call->arguments[0].items[i].text, word; !found && take_word(&rest, &word);)
            found = collation_compare(comparer.collation, word, token) == 0;
    return return_item(call, item_boolean(found), result);
}

static bool default_collation(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Module *module = call->statics->module;
    return return_item(
        call,
        item_string(module->default_collation ? module->default_collation_uri : BYTES(COLLATION_CODEPOINT)),
        result);
}

const Builtin collated_functions[] = {
    {"fn:compare", "(xs:string?, xs:string?, xs:string) as xs:integer?", 2, compare},
    {"fn:codepoint-equal", "(xs:string?, xs:string?) as xs:boolean?", 2, codepoint_equal},
    {"fn:collation-key", "(xs:string, xs:string) as xs:base64Binary", 1, key_of},
    {"fn:contains", "(xs:string?, xs:string?) as xs:boolean", 2, has_part, 0, ANCHOR_NONE, &has_part_ops},
    {"fn:contains", "(xs:string?, xs:string?, xs:string) as xs:boolean", 3, has_part, 0, ANCHOR_NONE},
    {"fn:starts-with", "(xs:string?, xs:string?) as xs:boolean", 2, has_part, 0, ANCHOR_START, &has_part_ops},
    {"fn:starts-with", "(xs:string?, xs:string?, xs:string) as xs:boolean", 3, has_part, 0, ANCHOR_START},
    {"fn:ends-with", "(xs:string?, xs:string?) as xs:boolean", 2, has_part, 0, ANCHOR_END, &has_part_ops},
    {"fn:ends-with", "(xs:string?, xs:string?, xs:string) as xs:boolean", 3, has_part, 0, ANCHOR_END},
    {"fn:substring-before", "(xs:string?, xs:string?, xs:string) as xs:string", 2, beside_part, 0, false},
    {"fn:substring-after", "(xs:string?, xs:string?, xs:string) as xs:string", 2, beside_part, 0, true},
    {"fn:contains-token", "(xs:string*, xs:string, xs:string) as xs:boolean", 2, contains_token},
    {"fn:default-collation", "() as xs:string", 0, default_collation},
    {0},
};
