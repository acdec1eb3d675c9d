/* html.h: what the html and xhtml methods know of HTML's vocabulary. Names match in any case. */
#ifndef GALAXLITE_SERIALIZE_HTML_H
#define GALAXLITE_SERIALIZE_HTML_H

#include "base/bytes.h"

#define NAMESPACE_XHTML "http://www.w3.org/1999/xhtml"

bool html_is_void(Bytes element, bool is_html5);
bool html_is_inline(Bytes element);
bool html_is_script(Bytes element);       /* Its text is not escaped. */
bool html_is_preformatted(Bytes element); /* Its white space matters. */
bool html_is_boolean_attribute(Bytes attribute);
bool html_is_uri_attribute(Bytes element, Bytes attribute);
bool html5_drops_prefix(Bytes namespace_uri);

#endif
