/* parameters.h: the parameters of XSLT and XQuery Serialization 3.1, and the ways to give them. */
#ifndef GALAXLITE_SERIALIZE_PARAMETERS_H
#define GALAXLITE_SERIALIZE_PARAMETERS_H

#include "galaxlite/core/program.h"

typedef enum Method {
    METHOD_XML,
    METHOD_XHTML,
    METHOD_HTML,
    METHOD_TEXT,
    METHOD_JSON,
    METHOD_ADAPTIVE
} Method;
typedef enum Standalone { STANDALONE_OMIT, STANDALONE_YES, STANDALONE_NO } Standalone;
typedef enum Encoding { ENCODING_UTF8, ENCODING_UTF16, ENCODING_LATIN1, ENCODING_ASCII } Encoding;
typedef enum Normalization {
    NORMALIZE_NONE,
    NORMALIZE_NFC,
    NORMALIZE_NFD,
    NORMALIZE_NFKC,
    NORMALIZE_NFKD
} Normalization;

typedef struct NameList {
    QName *names;
    size_t count;
} NameList;

typedef struct CharacterMapping {
    uint32_t character;
    Bytes replacement;
} CharacterMapping;

/* A text that was not given has NULL data. */
typedef struct Serialization {
    Method method, json_node_method;
    Standalone standalone;
    Encoding encoding;
    Normalization normalization;
    Bytes encoding_name, version, html_version, doctype_public, doctype_system, media_type, item_separator;
    bool allow_duplicate_names, byte_order_mark, escape_uri_attributes, include_content_type, indent,
        omit_xml_declaration, undeclare_prefixes;
    NameList cdata_elements, unindented_elements;
    CharacterMapping *mappings;
    size_t mapping_count;

    /* Not of the standard, but for the command line. */
    bool replaces_characters; /* One that cannot be written becomes U+FFFD, and is no error. */
    bool is_forgiving;        /* JSON takes any value, and leaves a slash as it is. */
} Serialization;

extern const Serialization default_serialization;   /* XML in UTF-8, with no declaration or indentation. */
extern const Serialization forgiving_serialization; /* The same, for the command line. */

const CharacterMapping *serialization_mapping(const Serialization *parameters,
                                              uint32_t character); /* Or NULL. */

/* The html method is HTML5 unless an older version is asked for; the xhtml method only if it is asked for. */
bool serialization_is_html5(const Serialization *parameters);

static inline bool serialization_is_html4(const Serialization *parameters) {
    return parameters->method == METHOD_HTML && !serialization_is_html5(parameters);
}

/* These set every parameter. What they store is borrowed or in the arena. */

/* From the prolog's `declare option output:...`, with errors placed at the declaration. Here the XML
 * declaration is written unless it is turned off. */
bool serialization_from_prolog(Serialization *parameters, const Program *program, Arena *arena, Error *err);

/* From an output:serialization-parameters element, or a map. */
bool serialization_from_item(Serialization *parameters, const Item *item, Arena *arena, Error *err);

#endif
