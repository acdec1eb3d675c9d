#include "galaxlite/xdm/xml.h"

#include "base/read_files.h"
#include "base/system_error.h"
#include "galaxlite/xdm/lexical.h"

#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <unistd.h>

#define XML_DTD /* Declares the limits on entity expansion. */
#include <expat.h>

enum { DEEPEST_NESTING = 10000, CHUNK_SIZE = 1 << 17, LARGEST_CHUNK = 1 << 28, NAME_SEPARATOR = '\1' };

/* What an ATTLIST says, with the names as written. */
typedef struct TypedAttribute {
    Bytes element, attribute;
    IdRole role;
} TypedAttribute;

typedef struct Reader {
    XML_Parser parser;
    TreeBuilder *builder;
    Arena arena;
    Buffer pending; /* The next element's bindings: a prefix and a URI each, ended by NULs. */
    TypedAttribute *typed;
    size_t typed_count;
    uint32_t depth;
    bool in_doctype;
    const char *refusal; /* Why a handler stopped the parser. */
} Reader;

static void refuse(Reader *reader, const char *reason) {
    reader->refusal = reason;
    XML_StopParser(reader->parser, XML_FALSE);
}

/* Expat spells a name "local", "uri local" or "uri local prefix". */
static QName split_name(const char *text) {
    const char *first = strchrnul(text, NAME_SEPARATOR);
    const Bytes head = {text, (size_t)(first - text)};
    if (!*first)
        return (QName){.local = head};
    const char *second = strchrnul(first + 1, NAME_SEPARATOR);
    return (QName){head, bytes_of(*second ? second + 1 : ""), {first + 1, (size_t)(second - first - 1)}};
}

static bool is_written_as(const QName *name, Bytes written) {
    const size_t start = name->prefix.length ? name->prefix.length + 1 : 0;
    return written.length == start + name->local.length && bytes_starts_with(written, name->prefix) &&
           (start == 0 || written.data[start - 1] == ':') && bytes_ends_with(written, name->local);
}

static void add_attribute(Reader *reader, const QName *element, const char *name, const char *value) {
    const QName attribute = split_name(name);
    Error impossible; /* Expat has checked for duplicates. */
    const bool is_xml_id = bytes_is(attribute.prefix, "xml") && bytes_is(attribute.local, "id");
    tree_add_attribute(reader->builder, &attribute,
                       is_xml_id ? collapse_space(bytes_of(value), &reader->arena) : bytes_of(value),
                       &impossible);
    for (const TypedAttribute *typed = reader->typed; typed != reader->typed + reader->typed_count; typed++)
        if (is_written_as(element, typed->element) && is_written_as(&attribute, typed->attribute)) {
            tree_set_id_role(reader->builder, typed->role);
            return;
        }
}

static void on_start(void *data, const char *name, const char **attributes) {
    Reader *reader = data;
    if (++reader->depth > DEEPEST_NESTING)
        refuse(reader,
               arena_printf(&reader->arena, "elements are nested more than %d deep", DEEPEST_NESTING));
    const QName element = split_name(name);
    tree_open_element(reader->builder, &element);
    for (size_t at = 0; at < reader->pending.length;) {
        const Bytes prefix = bytes_of(reader->pending.data + at);
        const Bytes uri = bytes_of(prefix.data + prefix.length + 1);
        Error impossible;
        tree_add_namespace(reader->builder, (NamespaceBinding){prefix, uri}, &impossible);
        at += prefix.length + uri.length + 2;
    }
    reader->pending.length = 0;
    for (; *attributes; attributes += 2)
        add_attribute(reader, &element, attributes[0], attributes[1]);
}

static void on_end(void *data, const char *name) {
    (void)name;
    Reader *reader = data;
    reader->depth--;
    tree_close(reader->builder);
}

static void on_text(void *data, const char *text, int length) {
    tree_add_text(((Reader *)data)->builder, (Bytes){text, (size_t)length});
}

static void on_comment(void *data, const char *text) {
    const Reader *reader = data;
    if (!reader->in_doctype)
        tree_add_comment(reader->builder, bytes_of(text));
}

static void on_instruction(void *data, const char *target, const char *text) {
    const Reader *reader = data;
    if (!reader->in_doctype)
        tree_add_instruction(reader->builder, bytes_of(target), bytes_of(text));
}

static void on_namespace(void *data, const char *prefix, const char *uri) {
    buffer_printf(&((Reader *)data)->pending, "%s%c%s%c", prefix ? prefix : "", '\0', uri ? uri : "", '\0');
}

static void on_doctype_start(void *data, const char *name, const char *system_id, const char *public_id,
                             int has_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    ((Reader *)data)->in_doctype = true;
}

static void on_doctype_end(void *data) { ((Reader *)data)->in_doctype = false; }

static void on_attribute_list(void *data, const char *element, const char *attribute, const char *type,
                              const char *fallback, int is_required) {
    (void)fallback, (void)is_required;
    Reader *reader = data;
    if (strncmp(type, "ID", 2) != 0)
        return;
    const TypedAttribute typed = {arena_copy_bytes(&reader->arena, bytes_of(element)),
                                  arena_copy_bytes(&reader->arena, bytes_of(attribute)),
                                  type[2] ? ID_ROLE_REFERENCES : ID_ROLE_ID};
    ARENA_APPEND(&reader->arena, reader->typed, reader->typed_count, typed);
}

/* With no context it is a part of the DTD, which can be done without. */
static int on_external_entity(XML_Parser parser, const char *context, const char *base, const char *system_id,
                              const char *public_id) {
    (void)base, (void)public_id;
    Reader *reader = XML_GetUserData(parser);
    if (!context)
        return XML_STATUS_OK;
    reader->refusal =
        arena_printf(&reader->arena, "external entities such as \"%s\" are not read", system_id);
    return XML_STATUS_ERROR;
}

static void on_skipped_entity(void *data, const char *name, int is_parameter) {
    Reader *reader = data;
    if (!is_parameter)
        refuse(reader, arena_printf(&reader->arena,
                                    "&%s; is not declared here, and external DTDs are not read", name));
}

/* Describes to Expat any encoding with a byte per character that iconv knows. */
static int on_unknown_encoding(void *data, const char *name, XML_Encoding *encoding) {
    (void)data;
    iconv_t converter = iconv_open("WCHAR_T", name);
    if (converter == (iconv_t)-1)
        return XML_STATUS_ERROR;
    for (int code = 0; code <= UCHAR_MAX; code++) {
        char byte = (char)code, *in = &byte;
        wchar_t character = -1;
        char *out = (char *)&character;
        size_t in_left = 1, out_left = sizeof character;
        iconv(converter, &in, &in_left, &out, &out_left);
        iconv(converter, NULL, NULL, &out, &out_left); /* It may hold a letter back for an accent. */
        encoding->map[code] = character;
    }
    iconv_close(converter);
    return XML_STATUS_OK;
}

static void reader_open(Reader *reader, const char *encoding) {
    XML_Parser parser = XML_ParserCreateNS(encoding, NAME_SEPARATOR);
    if (!parser)
        memory_exhausted();
    *reader = (Reader){parser, tree_builder_new()};
    XML_SetUserData(parser, reader);
    XML_SetReturnNSTriplet(parser, true);
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetCommentHandler(parser, on_comment);
    XML_SetProcessingInstructionHandler(parser, on_instruction);
    XML_SetStartNamespaceDeclHandler(parser, on_namespace);
    XML_SetDoctypeDeclHandler(parser, on_doctype_start, on_doctype_end);
    XML_SetAttlistDeclHandler(parser, on_attribute_list);
    XML_SetExternalEntityRefHandler(parser, on_external_entity);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, NULL);
    tree_open_document(reader->builder);
}

static bool reader_close(Reader *reader, bool ok, const TreeOrigin *origin, Arena *arena, Node *document,
                         Error *err) {
    if (ok) {
        tree_close(reader->builder);
        ok = tree_finish(reader->builder, origin, arena, document, err);
    }
    XML_ParserFree(reader->parser);
    tree_builder_free(reader->builder);
    buffer_free(&reader->pending);
    arena_free(&reader->arena);
    return ok;
}

static bool fail_malformed(const Reader *reader, const char *code, const char *name, Error *err) {
    if (XML_GetErrorCode(reader->parser) == XML_ERROR_NO_MEMORY)
        memory_exhausted();
    return fail(err, code, NO_SPAN, "%s, line %lu, column %lu: %s", name,
                XML_GetCurrentLineNumber(reader->parser), XML_GetCurrentColumnNumber(reader->parser) + 1,
                reader->refusal ? reader->refusal : XML_ErrorString(XML_GetErrorCode(reader->parser)));
}

/* Short only at the end of the input; negative on failure. */
static int read_fully(int descriptor, char *chunk, int size) {
    int length = 0;
    for (ssize_t count = 1; count != 0 && length<size; length += count> 0 ? (int)count : 0) {
        count = read(descriptor, chunk + length, (size_t)(size - length));
        if (count < 0 && errno != EINTR)
            return -1;
    }
    return length;
}

/* Expat scans an unfinished token from its start at every call, so the chunks grow while one lasts. */
static bool parse_descriptor(Reader *reader, int descriptor, const char *name, Error *err) {
    for (int size = CHUNK_SIZE;;) {
        const XML_Index before = XML_GetCurrentByteIndex(reader->parser);
        char *chunk = XML_GetBuffer(reader->parser, size);
        if (!chunk)
            return fail_malformed(reader, "FODC0002", name, err);
        const int length = read_fully(descriptor, chunk, size);
        if (length < 0)
            return fail_to_read_file(err, "FODC0002", name);
        if (XML_ParseBuffer(reader->parser, length, length < size) != XML_STATUS_OK)
            return fail_malformed(reader, "FODC0002", name, err);
        if (length < size)
            return true;
        if (XML_GetCurrentByteIndex(reader->parser) == before && size < LARGEST_CHUNK)
            size *= 2;
    }
}

bool xml_read_file(const char *path, const TreeOrigin *origin, Arena *arena, Node *document, Error *err) {
    const bool is_input = strcmp(path, "-") == 0;
    const int descriptor = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_to_read_file(err, "FODC0002", path);
    read_files_add(descriptor);
    Reader reader;
    reader_open(&reader, NULL);
    const bool ok = parse_descriptor(&reader, descriptor, is_input ? "standard input" : path, err);
    if (!is_input)
        close(descriptor);
    return reader_close(&reader, ok, origin, arena, document, err);
}

static bool parse_text(Reader *reader, Bytes text, Error *err) {
    do {
        const size_t count = text.length < INT_MAX / 4 ? text.length : INT_MAX / 4;
        if (XML_Parse(reader->parser, text.data, (int)count, count == text.length) != XML_STATUS_OK)
            return fail_malformed(reader, "FODC0006", "XML text", err);
        text = bytes_from(text, count);
    } while (text.length > 0);
    return true;
}

bool xml_read_text(Bytes text, const TreeOrigin *origin, Arena *arena, Node *document, Error *err) {
    Reader reader;
    reader_open(&reader, "UTF-8");
    return reader_close(&reader, parse_text(&reader, text, err), origin, arena, document, err);
}

/* A fragment has the form of an external entity. It can declare no entities, so nothing is amplified. */
bool xml_read_fragment(Bytes text, const TreeOrigin *origin, Arena *arena, Node *document, Error *err) {
    Reader reader;
    reader_open(&reader, "UTF-8");
    XML_Parser outer = reader.parser;
    XML_SetBillionLaughsAttackProtectionActivationThreshold(outer, ULLONG_MAX);
    reader.parser = XML_ExternalEntityParserCreate(outer, "xml=" NAMESPACE_XML, "UTF-8");
    if (!reader.parser)
        memory_exhausted();
    const bool ok = reader_close(&reader, parse_text(&reader, text, err), origin, arena, document, err);
    XML_ParserFree(outer);
    return ok;
}
