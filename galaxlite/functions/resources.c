#include "galaxlite/functions/resources.h"

#include "base/read_files.h"
#include "base/system_error.h"
#include "base/text_reader.h"
#include "base/utf8.h"
#include "galaxlite/galaxlite.h"
#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/map.h"
#include "galaxlite/xdm/uri.h"
#include "galaxlite/xdm/xml.h"

#include <dirent.h>
#include <fnmatch.h>
#include <iconv.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { LARGEST_TEXT_KEPT = 1 << 20 };
enum { LONGEST_HELD_BACK = 16 }; /* A converter may keep the last letter, in case an accent follows. */

typedef struct Request {
    const Call *call;
    Execution *execution;
    Bytes written, absolute;
    Bytes encoding;
} Request;

typedef struct ResourceKind {
    const char *name;
    const char *invalid_code;
    bool (*load)(const Request *request, Seq *value, Error *err); /* Into the execution's arena. */
} ResourceKind;

static const StateKind cache_kind = {sizeof(MapBuilder)};

static bool load_once(const ResourceKind *kind, const Request *request, Seq *value, Error *err) {
    Execution *execution = request->execution;
    Arena *scratch = request->call->arena;
    Item key = item_string(bytes_of(arena_printf(
        scratch, "%s %.*s %.*s", kind->name, BYTES_ARG(request->encoding), BYTES_ARG(request->absolute))));
    MapBuilder *cache = execution_state(execution, &cache_kind);
    const Seq *known = map_get(map_built(cache, scratch), &key);
    if (known) {
        *value = *known;
        return true;
    }
    if (!kind->load(request, value, err))
        return false;
    key = atomic_copy(&key, &execution->arena);
    map_builder_entry(cache, &execution->arena, &key, &(bool){0})->value = *value;
    return true;
}

static bool obtain(const ResourceKind *kind, Request request, Seq *value, Error *err) {
    const Call *call = request.call;
    request.execution = call->scope->run->execution;
    if (request.written.data) {
        if (!uri_is_valid(request.written) || uri_split(request.written).fragment.length)
            return fail(err, kind->invalid_code, NO_SPAN, "\"%.*s\" is not a valid URI for a %s",
                        BYTES_ARG(request.written), kind->name);
        request.absolute = uri_resolve(request.written, call->statics->module->base_uri, call->arena);
    }
    pthread_mutex_lock(&request.execution->lock);
    const bool ok = load_once(kind, &request, value, err);
    pthread_mutex_unlock(&request.execution->lock);
    return ok;
}

static Step ask_host(ResourceHook *hook, const Request *request, Seq *value, Error *err) {
    return hook ? hook(request->call->scope->run, request->written, request->absolute, value, err) : STEP_END;
}

static const char *local_path(const Request *request, Bytes uri, const char *code, Error *err) {
    const char *path = file_uri_path(uri, request->call->arena);
    if (!path)
        fail(err, code, NO_SPAN, "cannot read %.*s: only local files are opened", BYTES_ARG(uri));
    return path;
}

static bool load_document(const Request *request, Seq *value, Error *err) {
    Execution *execution = request->execution;
    const Step step = ask_host(execution->host->find_document, request, value, err);
    if (step != STEP_END)
        return step == STEP_ITEM;
    const char *path = local_path(request, request->absolute, "FODC0002", err);
    if (!path)
        return false;
    const Bytes uri = file_uri_of(path, request->call->arena);
    const Item *context = execution->context_item;
    Node document;
    if (context && context->type == TYPE_NODE && bytes_equal(context->node.tree->document_uri, uri)) {
        document = node_root(context->node);
    } else {
        const Bytes lasting_uri = arena_copy_bytes(&execution->arena, uri);
        if (!xml_read_file(path, &(TreeOrigin){tree_next_rank(), lasting_uri, lasting_uri, true},
                           &execution->arena, &document, err))
            return false;
    }
    *value = seq_of(&execution->arena, item_node(document));
    return true;
}

bool resource_document(const Call *call, Bytes reference, Seq *document, Error *err) {
    static const ResourceKind kind = {"document", "FODC0005", load_document};
    return obtain(&kind, (Request){call, .written = reference}, document, err);
}

static int compare_entries(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool list_directory(const Request *request, Seq *uris, Error *err) {
    Arena *scratch = request->call->arena, *arena = &request->execution->arena;
    if (!request->written.data)
        return fail(err, "FODC0002", NO_SPAN, "there is no default collection");
    Bytes selection = request->absolute;
    const char *path = local_path(request, take_until(&selection, BYTES("?select=")), "FODC0002", err);
    if (!path)
        return false;
    const char *pattern = selection.length ? uri_unescape(selection, scratch).data : "*.xml";
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, compare_entries);
    if (count < 0)
        return fail(err, errno_blames_machine() ? NULL : "FODC0002", NO_SPAN, "cannot list %s: %s", path,
                    strerror(errno));
    const char *slash = bytes_ends_with(bytes_of(path), BYTES("/")) ? "" : "/";
    SeqBuilder found = {0};
    for (int i = 0; i < count; i++) {
        const char *file = arena_printf(scratch, "%s%s%s", path, slash, entries[i]->d_name);
        if (entries[i]->d_type != DT_DIR && fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
            seq_add(&found, arena, (Item){TYPE_ANY_URI, .text = file_uri_of(file, arena)});
        free(entries[i]);
    }
    free(entries);
    *uris = seq_built(&found);
    return true;
}

static bool load_uris(const Request *request, Seq *value, Error *err) {
    const Step step = ask_host(request->execution->host->find_uri_collection, request, value, err);
    return step == STEP_END ? list_directory(request, value, err) : step == STEP_ITEM;
}

static bool load_collection(const Request *request, Seq *value, Error *err) {
    const Step step = ask_host(request->execution->host->find_collection, request, value, err);
    Seq uris = EMPTY_SEQ, document;
    if (step != STEP_END || !load_uris(request, &uris, err))
        return step == STEP_ITEM;
    SeqBuilder documents = {0};
    for (size_t i = 0; i < uris.count; i++) {
        if (!resource_document(request->call, uris.items[i].text, &document, err))
            return false;
        seq_add_all(&documents, &request->execution->arena, document);
    }
    *value = seq_built(&documents);
    return true;
}

bool resource_collection(const Call *call, Bytes reference, bool as_uris, Seq *items, Error *err) {
    static const ResourceKind documents = {"collection", "FODC0004", load_collection};
    static const ResourceKind uris = {"collection of URIs", "FODC0004", load_uris};
    return obtain(as_uris ? &uris : &documents, (Request){call, .written = reference}, items, err);
}

/* What a byte order mark or an XML declaration says, or else `fallback`. */
static Bytes detect_encoding(Bytes *octets, Bytes fallback) {
    if (take_text(octets, BYTES("\xEF\xBB\xBF")))
        return BYTES("UTF-8");
    if (take_text(octets, BYTES("\xFE\xFF")))
        return BYTES("UTF-16BE");
    if (take_text(octets, BYTES("\xFF\xFE")))
        return BYTES("UTF-16LE");
    Bytes rest = *octets;
    if (fallback.data || !take_text(&rest, BYTES("<?xml ")))
        return fallback;
    Bytes declaration = take_until(&rest, BYTES("?>"));
    take_until(&declaration, BYTES("encoding"));
    take_until(&declaration, BYTES("="));
    declaration = bytes_trim(declaration);
    if (declaration.length == 0)
        return fallback;
    rest = bytes_from(declaration, 1);
    return take_until(&rest, bytes_slice(declaration, 0, 1));
}

static bool convert(Bytes octets, const char *encoding, Buffer *text) {
    iconv_t converter = *encoding && !strchr(encoding, '/') ? iconv_open("UTF-8", encoding) : (iconv_t)-1;
    if (converter == (iconv_t)-1)
        return false;
    char *in = (char *)octets.data;
    size_t outcome;
    do {
        size_t room = octets.length + 16;
        char *out = buffer_reserve(text, room);
        outcome = iconv(converter, &in, &octets.length, &out, &room);
        text->length = (size_t)(out - text->data);
    } while (outcome == (size_t)-1 && errno == E2BIG);
    size_t room = LONGEST_HELD_BACK;
    char *out = buffer_reserve(text, room);
    iconv(converter, NULL, NULL, &out, &room);
    text->length = (size_t)(out - text->data);
    iconv_close(converter);
    return outcome != (size_t)-1;
}

static bool decode(const Request *request, Bytes octets, Bytes encoding, Seq *value, Error *err) {
    Arena *arena = &request->execution->arena;
    encoding = detect_encoding(&octets, encoding);
    Buffer converted = {0};
    const bool is_utf8 = !encoding.data || ascii_equal_ignoring_case(encoding, BYTES("UTF-8"));
    const bool ok = is_utf8 ? utf8_is_valid(octets)
                            : convert(octets, arena_string(request->call->arena, encoding), &converted);
    if (ok)
        *value =
            seq_of(arena, item_string(arena_copy_bytes(arena, is_utf8 ? octets : buffer_bytes(&converted))));
    buffer_free(&converted);
    const Bytes name = encoding.data ? encoding : BYTES("UTF-8");
    return ok ||
           fail(err, encoding.data ? "FOUT1190" : "FOUT1200", NO_SPAN,
                "cannot read %.*s in the encoding \"%.*s\"", BYTES_ARG(request->absolute), BYTES_ARG(name));
}

static bool load_text(const Request *request, Seq *value, Error *err) {
    Buffer nothing = {0};
    const bool is_known = !request->encoding.data ||
                          convert(BYTES(""), arena_string(request->call->arena, request->encoding), &nothing);
    buffer_free(&nothing);
    if (!is_known)
        return fail(err, "FOUT1190", NO_SPAN, "there is no encoding called \"%.*s\"",
                    BYTES_ARG(request->encoding));
    const Step step = ask_host(request->execution->host->find_text, request, value, err);
    if (step == STEP_ITEM && value->items->type == TYPE_HEX_BINARY)
        return decode(request, value->items->text,
                      value->count > 1 ? value->items[1].text : request->encoding, value, err);
    if (step != STEP_END)
        return step == STEP_ITEM;
    if (!uri_has_scheme(request->absolute) && !bytes_starts_with(request->absolute, BYTES("/")))
        return fail(err, "FOUT1170", NO_SPAN, "there is no base URI for \"%.*s\"",
                    BYTES_ARG(request->written));
    const char *path = local_path(request, request->absolute, "FOUT1170", err);
    Buffer octets = {0};
    const bool ok = path && (buffer_append_file(&octets, path) || fail_to_read_file(err, "FOUT1170", path)) &&
                    decode(request, buffer_bytes(&octets), request->encoding, value, err);
    buffer_free(&octets);
    return ok;
}

bool resource_text(const Call *call, Bytes reference, Bytes encoding, Bytes *text, Error *err) {
    static const ResourceKind kind = {"text", "FOUT1170", load_text};
    Seq value = EMPTY_SEQ;
    if (!obtain(&kind, (Request){call, .written = reference, .encoding = encoding}, &value, err))
        return false;
    *text = value.items->text;
    return true;
}

FILE *resource_open_large_text(const Call *call, Bytes reference) {
    if (call->scope->run->execution->host->find_text || !uri_is_valid(reference) ||
        uri_split(reference).fragment.length)
        return NULL;
    const Bytes uri = uri_resolve(reference, call->statics->module->base_uri, call->arena);
    const char *path = uri_has_scheme(uri) ? file_uri_path(uri, call->arena) : NULL;
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size <= LARGEST_TEXT_KEPT)
        return NULL;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return NULL;
    read_files_add(fileno(file));
    char start[256];
    Bytes head = {start, fread(start, 1, sizeof start, file)};
    if (head.length && !detect_encoding(&head, (Bytes){0}).data && fseek(file, 0, SEEK_SET) == 0)
        return file;
    fclose(file);
    return NULL;
}
