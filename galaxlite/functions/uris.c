/* Functions that resolve and escape URIs. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/xdm/uri.h"

static bool return_uri(const Call *call, Bytes uri, Seq *result) {
    return return_item(call, (Item){.type = TYPE_ANY_URI, .text = uri}, result);
}

static bool can_be_base(Bytes uri) {
    const UriParts parts = uri_split(uri);
    return uri_is_valid(uri) && parts.scheme.length > 0 && parts.fragment.length == 0 &&
           (parts.authority.length > 0 || bytes_starts_with(parts.path, BYTES("/")));
}

static bool resolve_uri(const Call *call, Seq *result, Error *err) {
    const Item *reference = optional_argument(call, 0);
    if (!reference)
        return return_empty(result);
    if (!uri_is_valid(reference->text))
        return fail(err, "FORG0002", NO_SPAN, "\"%.*s\" is not a URI reference", BYTES_ARG(reference->text));
    if (uri_has_scheme(reference->text))
        return return_uri(call, reference->text, result);
    const Bytes base = call->count > 1 ? text_argument(call, 1) : call->statics->module->base_uri;
    if (call->count == 1 && base.length == 0)
        return fail(err, "FONS0005", NO_SPAN, "the query has no base URI");
    if (!can_be_base(base))
        return fail(err, "FORG0002", NO_SPAN,
                    "the base \"%.*s\" is not an absolute, hierarchical URI without a fragment",
                    BYTES_ARG(base));
    return return_uri(call, uri_resolve(reference->text, base, call->arena), result);
}

static bool static_base_uri(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Bytes base = call->statics->module->base_uri;
    return base.length > 0 ? return_uri(call, base, result) : return_empty(result);
}

static bool escape(const Call *call, Seq *result, Error *err) {
    (void)err;
    const char *kept = (const char *)call->builtin->variant;
    return return_item(call, item_string(uri_escape(text_argument(call, 0), kept, call->arena)), result);
}

#define UNRESERVED "-_.~"
#define RESERVED "!#$%&'()*+,/:;=?@[]"

const Builtin uri_functions[] = {
    {"fn:resolve-uri", "(xs:string?, xs:string) as xs:anyURI?", 1, resolve_uri},
    {"fn:static-base-uri", "() as xs:anyURI?", 0, static_base_uri},
    {"fn:encode-for-uri", "(xs:string?) as xs:string", 1, escape, 0, (intptr_t)UNRESERVED},
    {"fn:iri-to-uri", "(xs:string?) as xs:string", 1, escape, 0, (intptr_t)(UNRESERVED RESERVED)},
    {"fn:escape-html-uri", "(xs:string?) as xs:string", 1, escape, 0,
     (intptr_t)(UNRESERVED RESERVED " \"<>\\^`{|}")},
    {0},
};
