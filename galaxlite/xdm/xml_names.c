/* Characters, names and prefixes, as XML and its namespaces define them. */
#include "galaxlite/xdm/atomic.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/lexical.h"

bool is_xml_char(uint32_t codepoint) {
    if (codepoint < 0x20)
        return ascii_is_space((char)codepoint);
    return codepoint < 0xD800 || (codepoint >= 0xE000 && codepoint <= 0x10FFFF && (codepoint | 1) != 0xFFFF);
}

bool is_ncname_start(uint32_t codepoint) {
    static const uint32_t ranges[][2] = {{0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},
                                         {0x370, 0x37D},   {0x37F, 0x1FFF},  {0x200C, 0x200D},
                                         {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
                                         {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};
    if (codepoint < 0x80)
        return ascii_is_letter((char)codepoint) || codepoint == '_';
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (codepoint <= ranges[i][1])
            return codepoint >= ranges[i][0];
    return false;
}

bool is_ncname_char(uint32_t codepoint) {
    return is_ncname_start(codepoint) || (codepoint >= '0' && codepoint <= '9') || codepoint == '-' ||
           codepoint == '.' || codepoint == 0xB7 || (codepoint >= 0x300 && codepoint <= 0x36F) ||
           codepoint == 0x203F || codepoint == 0x2040;
}

static bool is_made_of(Bytes text, bool (*is_first)(uint32_t), bool allows_colons) {
    for (size_t offset = 0; offset < text.length;) {
        bool (*is_allowed)(uint32_t) = offset == 0 ? is_first : is_ncname_char;
        const uint32_t c = utf8_next(text, &offset);
        if (c == ':' ? !allows_colons : !is_allowed(c))
            return false;
    }
    return text.length > 0;
}

bool is_ncname(Bytes text) { return is_made_of(text, is_ncname_start, false); }
bool is_xml_name(Bytes text) { return is_made_of(text, is_ncname_start, true); }
bool is_name_token(Bytes text) { return is_made_of(text, is_ncname_char, true); }

bool split_lexical_qname(Bytes text, Bytes *prefix, Bytes *local) {
    const size_t colon = bytes_find(text, BYTES(":"));
    const bool has_prefix = colon != BYTES_NOT_FOUND;
    *prefix = bytes_slice(text, 0, has_prefix ? colon : 0);
    *local = bytes_from(text, has_prefix ? colon + 1 : 0);
    return is_ncname(*local) && (!has_prefix || is_ncname(*prefix));
}

bool namespace_resolve(const NamespaceScope *scope, Bytes prefix, Bytes *uri) {
    while (scope && !bytes_equal(scope->binding.prefix, prefix))
        scope = scope->next;
    *uri = scope ? scope->binding.uri : bytes_is(prefix, "xml") ? BYTES(NAMESPACE_XML) : BYTES("");
    return uri->length > 0 || prefix.length == 0;
}

bool eqname_parse(Bytes text, const NamespaceScope *namespaces, QName *name) {
    *name = (QName){.local = bytes_trim(text)};
    if (take_text(&name->local, BYTES("Q{"))) {
        name->uri = take_until(&name->local, BYTES("}"));
        return is_ncname(name->local);
    }
    return split_lexical_qname(name->local, &name->prefix, &name->local) &&
           (name->prefix.length == 0 || namespace_resolve(namespaces, name->prefix, &name->uri));
}
