#include "tests/qt3/trial.h"

#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/uri.h"
#include "galaxlite/xdm/xml.h"

typedef struct Document {
    const char *path;
    Item item;
} Document;

static void free_query(void *query) { query_free(query); }
static void finish_run(void *run) { query_finish(run); }

/* The host and the options must last as long as the arena. */
static Outcome evaluate(const Host *host, const RunOptions *options, Bytes text, Arena *arena) {
    Outcome outcome = {0};
    const SourceText *source = arena_copy(arena, &(SourceText){"query", text}, sizeof *source);
    Query *query;
    const bool compiled = query_compile(host, source, &query, &outcome.error);
    arena_defer(arena, free_query, query);
    if (!compiled)
        return outcome;
    Run *run = query_start(query, options);
    arena_defer(arena, finish_run, run);
    outcome.query = query;
    outcome.succeeded = query_eval(run, &outcome.value, &outcome.error);
    return outcome;
}

Outcome trial_evaluate(Trial *trial, Bytes expression) {
    static const HostVariable result = {"result"};
    Arena *arena = &trial->arena;
    Host *host = arena_copy(arena, &trial->host, sizeof *host);
    host->variables = &result;
    host->variable_count = 1;
    RunOptions *options = ARENA_NEW(arena, RunOptions);
    options->values =
        arena_copy(arena, &(VariableValue){"result", trial->outcome.value}, sizeof(VariableValue));
    options->value_count = 1;
    options->threads = 1;
    if (trial->outcome.value.count == 1)
        options->context_item = trial->outcome.value.items;
    return evaluate(host, options, expression, arena);
}

static Seq parts_named(Trial *trial, const char *local) {
    return trial->has_environment ? children_named(trial->environment, local, &trial->arena) : EMPTY_SEQ;
}

/* The URI by which a query names a source, a resource or a collection. */
static Bytes uri_of(Node element, Arena *arena) {
    const char *uri = attribute_of(element, "uri", arena), *path = file_of(element, arena);
    if (uri && *uri)
        return uri_resolve(bytes_of(uri), element.tree->base_uri, arena);
    return path ? file_uri_of(path, arena) : BYTES("");
}

static bool load_source(Trial *trial, Node source, Item *item, Error *err) {
    Documents *documents = trial->documents;
    const char *path = file_of(source, &trial->arena);
    const Bytes uri = uri_of(source, &trial->arena);
    for (size_t i = 0; i < documents->count; i++) {
        *item = documents->all[i].item;
        if (strcmp(documents->all[i].path, path) == 0 && bytes_equal(item->node.tree->document_uri, uri))
            return true;
    }
    Arena *arena = &documents->arena;
    const Bytes lasting_uri = arena_copy_bytes(arena, uri);
    *item = (Item){TYPE_NODE};
    if (!xml_read_file(path, &(TreeOrigin){tree_next_rank(), lasting_uri, lasting_uri, true}, arena,
                       &item->node, err))
        return false;
    const Document document = {arena_string(arena, bytes_of(path)), *item};
    ARENA_APPEND(arena, documents->all, documents->count, document);
    return true;
}

static bool evaluate_part(Trial *trial, Bytes expression, Seq *value, Error *err) {
    const Outcome outcome = trial_evaluate(trial, expression);
    *value = outcome.value;
    *err = outcome.error;
    return outcome.succeeded;
}

static Trial *trial_of(const Run *run) { return run->execution->host->data; }

static bool find_part(Trial *trial, const char *local, Bytes written, Bytes absolute, Node *part) {
    const Seq parts = parts_named(trial, local);
    for (size_t i = 0; i < parts.count; i++) {
        *part = parts.items[i].node;
        const char *uri = attribute_of(*part, "uri", &trial->arena);
        if (bytes_equal(uri_of(*part, &trial->arena), absolute) || (uri && bytes_is(written, uri)))
            return true;
    }
    return false;
}

static Step find_document(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err) {
    Trial *trial = trial_of(run);
    Node source;
    bool found = find_part(trial, "source", written, absolute, &source);
    const Seq collections = parts_named(trial, "collection");
    for (size_t i = 0; !found && i < collections.count; i++) {
        const Seq members = children_named(collections.items[i].node, "source", &trial->arena);
        for (size_t j = 0; !found && j < members.count; j++)
            found = bytes_equal(uri_of(source = members.items[j].node, &trial->arena), absolute);
    }
    Item document;
    if (!found)
        return STEP_END;
    if (!load_source(trial, source, &document, err))
        return STEP_ERROR;
    *value = seq_of(&trial->arena, document);
    return STEP_ITEM;
}

static Step find_text(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err) {
    (void)err;
    Trial *trial = trial_of(run);
    Arena *arena = &trial->arena;
    Node resource;
    if (!find_part(trial, "resource", written, absolute, &resource))
        return STEP_END;
    Item parts[2] = {{TYPE_HEX_BINARY, .text = content_of(resource, arena)}};
    const char *encoding = attribute_of(resource, "encoding", arena);
    if (encoding)
        parts[1] = item_string(bytes_of(encoding));
    *value = (Seq){arena_copy(arena, parts, sizeof parts), encoding ? 2 : 1};
    return STEP_ITEM;
}

static bool add_member(Trial *trial, Node member, bool as_uri, SeqBuilder *items, Error *err) {
    Arena *arena = &trial->arena;
    Item item = {TYPE_ANY_URI, .text = uri_of(member, arena)};
    Seq value = {&item, 1};
    if (!as_uri && !(bytes_is(node_name(member)->local, "query")
                         ? evaluate_part(trial, content_of(member, arena), &value, err)
                         : load_source(trial, member, &item, err)))
        return false;
    for (size_t i = 0; i < value.count; i++)
        seq_add(items, arena, value.items[i]);
    return true;
}

static Step find_members(Trial *trial, Bytes written, Bytes absolute, bool as_uris, Seq *value, Error *err) {
    Node collection;
    if (!find_part(trial, "collection", written, absolute, &collection))
        return STEP_END;
    const Seq members = children_named(collection, NULL, &trial->arena);
    SeqBuilder items = {0};
    for (size_t i = 0; i < members.count; i++)
        if (!add_member(trial, members.items[i].node, as_uris, &items, err))
            return STEP_ERROR;
    *value = seq_built(&items);
    return STEP_ITEM;
}

static Step find_collection(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err) {
    return find_members(trial_of(run), written, absolute, false, value, err);
}

static Step find_uri_collection(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err) {
    return find_members(trial_of(run), written, absolute, true, value, err);
}

static bool is_requested(Node module, const ModuleRequest *request, Arena *arena) {
    const char *location = attribute_of(module, "location", arena);
    if (!location || request->location_count == 0)
        return bytes_is(request->namespace_uri, attribute_of(module, "uri", arena));
    for (uint32_t i = 0; i < request->location_count; i++)
        if (bytes_is(uri_resolve(request->locations[i], request->base_uri, arena), location))
            return true;
    return false;
}

static bool find_modules(const Host *host, const ModuleRequest *request, Arena *arena, ModuleText **modules,
                         size_t *count, Error *err) {
    (void)err;
    const Trial *trial = host->data;
    const Seq elements = children_named(trial->test->element, "module", arena);
    *modules = NULL;
    *count = 0;
    for (size_t i = 0; i < elements.count; i++) {
        const Node element = elements.items[i].node;
        if (!is_requested(element, request, arena))
            continue;
        const char *path = file_of(element, arena);
        const ModuleText module = {{path, content_of(element, arena)}, file_uri_of(path, arena)};
        ARENA_APPEND(arena, *modules, *count, module);
    }
    return true;
}

static DecimalFormat read_decimal_format(Node element, Arena *arena) {
    static const char *const names[DECIMAL_PROPERTY_COUNT] = {"decimal-separator",
                                                              "grouping-separator",
                                                              "exponent-separator",
                                                              "infinity",
                                                              "minus-sign",
                                                              "NaN",
                                                              "percent",
                                                              "per-mille",
                                                              "zero-digit",
                                                              "digit",
                                                              "pattern-separator"};
    DecimalFormat format = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        format.properties[i] = node_attribute(element, &(QName){.local = bytes_of(names[i])}, arena);
    const char *written = attribute_of(element, "name", arena);
    QName *name = ARENA_NEW(arena, QName);
    if (written && split_lexical_qname(bytes_of(written), &name->prefix, &name->local)) {
        if (name->prefix.length)
            namespace_resolve(node_namespace_scope(element, arena), name->prefix, &name->uri);
        format.name = name;
    }
    return format;
}

static void set_static_context(Trial *trial) {
    Arena *arena = &trial->arena;
    Host *host = &trial->host;
    NamespaceBinding *bindings = NULL;
    DecimalFormat *formats = NULL;
    const Seq parts = parts_named(trial, NULL);
    for (size_t i = 0; i < parts.count; i++) {
        const Node part = parts.items[i].node;
        const Bytes kind = node_name(part)->local,
                    uri = node_attribute(part, &(QName){.local = BYTES("uri")}, arena);
        if (bytes_is(kind, "namespace")) {
            const NamespaceBinding binding = {bytes_of(attribute_of(part, "prefix", arena)), uri};
            ARENA_APPEND(arena, bindings, host->namespace_count, binding);
        } else if (bytes_is(kind, "decimal-format")) {
            ARENA_APPEND(arena, formats, host->decimal_format_count, read_decimal_format(part, arena));
        } else if (bytes_is(kind, "static-base-uri")) {
            host->base_uri = bytes_is(uri, "#UNDEFINED") ? BYTES("") : uri;
        } else if (bytes_is(kind, "collation") && attribute_of(part, "default", arena)) {
            host->default_collation_uri = uri;
        }
    }
    host->namespaces = bindings;
    host->decimal_formats = formats;
}

static bool set_dynamic_context(Trial *trial, Error *err) {
    Arena *arena = &trial->arena;
    const Seq parts = parts_named(trial, NULL);
    HostVariable *variables = ARENA_ARRAY(arena, HostVariable, parts.count);
    VariableValue *values = ARENA_ARRAY(arena, VariableValue, parts.count);
    size_t count = 0;
    for (size_t i = 0; i < parts.count; i++) {
        const Node part = parts.items[i].node;
        const char *role = attribute_of(part, "role", arena), *select = attribute_of(part, "select", arena);
        const char *name = role && role[0] == '$' ? role + 1 : attribute_of(part, "name", arena);
        const bool is_source = role && bytes_is(node_name(part)->local, "source");
        if (!is_source && !select)
            continue;
        Item *document = ARENA_NEW(arena, Item);
        Seq value = {document, 1};
        if (!(is_source ? load_source(trial, part, document, err)
                        : evaluate_part(trial, bytes_of(select), &value, err)))
            return false;
        if (name) {
            variables[count].name = name;
            values[count++] = (VariableValue){name, value};
        } else {
            trial->options.context_item = value.items;
        }
    }
    trial->host.variables = variables;
    trial->options.values = values;
    trial->host.variable_count = trial->options.value_count = count;
    return true;
}

bool trial_run(Trial *trial, Error *err) {
    Arena *arena = &trial->arena;
    const Node query = children_named(trial->test->element, "test", arena).items->node;
    const char *query_path = file_of(query, arena);
    trial->has_environment = case_environment(trial->test, arena, &trial->environment);
    trial->host.data = trial;
    trial->host.base_uri = query_path ? file_uri_of(query_path, arena) : query.tree->base_uri;
    trial->host.find_modules = find_modules;
    trial->host.find_document = find_document;
    trial->host.find_collection = find_collection;
    trial->host.find_uri_collection = find_uri_collection;
    trial->host.find_text = find_text;
    set_static_context(trial);
    if (!set_dynamic_context(trial, err))
        return false;
    trial->outcome = evaluate(&trial->host, &trial->options, content_of(query, arena), arena);
    return true;
}
