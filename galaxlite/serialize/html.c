#include "galaxlite/serialize/html.h"

#include "base/ascii.h"

/* The list is words in lower case, each followed by a blank. */
static bool is_among(Bytes name, const char *list) {
    for (const char *end; (end = strchr(list, ' ')); list = end + 1)
        if (ascii_equal_ignoring_case(name, (Bytes){list, (size_t)(end - list)}))
            return true;
    return false;
}

bool html_is_void(Bytes element, bool is_html5) {
    return is_among(element, "area base br col embed hr img input link meta param ") ||
           is_among(element, is_html5 ? "keygen source track wbr " : "basefont frame isindex ");
}

bool html_is_inline(Bytes element) {
    return is_among(element,
                    "a abbr acronym applet area audio b basefont bdi bdo big br button canvas cite code data "
                    "datalist del dfn em embed font i iframe img input ins kbd keygen label map mark math "
                    "meter noscript object output picture progress q ruby s samp select small span strike "
                    "strong sub sup svg template textarea time tt u var video wbr ");
}

bool html_is_script(Bytes element) { return is_among(element, "script style "); }
bool html_is_preformatted(Bytes element) { return is_among(element, "pre script style textarea title "); }

bool html_is_boolean_attribute(Bytes attribute) {
    return is_among(attribute,
                    "async autofocus autoplay checked compact controls declare default defer disabled "
                    "formnovalidate hidden ismap itemscope loop multiple muted nohref noresize noshade "
                    "novalidate nowrap open readonly required reversed selected ");
}

bool html_is_uri_attribute(Bytes element, Bytes attribute) {
    if (is_among(attribute, "name "))
        return is_among(element, "a ");
    if (is_among(attribute, "for "))
        return is_among(element, "script ");
    return is_among(attribute,
                    "action archive background cite classid codebase data datasrc formaction href icon "
                    "longdesc manifest poster profile src usemap ");
}

bool html5_drops_prefix(Bytes namespace_uri) {
    return bytes_is(namespace_uri, NAMESPACE_XHTML) ||
           bytes_is(namespace_uri, "http://www.w3.org/2000/svg") ||
           bytes_is(namespace_uri, "http://www.w3.org/1998/Math/MathML");
}
