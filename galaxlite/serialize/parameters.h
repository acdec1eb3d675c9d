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

    /* Not of the standard: a character that cannot be written becomes U+FFFD, not an error. */
    bool is_forgiving;
} Serialization;

extern const Serialization default_serialization; /* XML in UTF-8, with no declaration or indentation. */

/* These change only the parameters that are given. What they store is borrowed or in the arena. */

/* From the prolog's `declare option output:...`, with errors placed at the declaration. */
bool serialization_from_prolog(Serialization *parameters, const Program *program, Arena *arena, Error *err);

/* From an output:serialization-parameters element, or a map. */
bool serialization_from_item(Serialization *parameters, const Item *item, Arena *arena, Error *err);

#endif
