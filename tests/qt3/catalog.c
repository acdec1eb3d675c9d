#include "tests/qt3/catalog.h"

#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/uri.h"
#include "galaxlite/xdm/xml.h"

#include <err.h>
#include <fnmatch.h>

/* The values that we meet for each type of dependency. */
static const struct {
    const char *type, *values;
} SUPPORTED[] = {
    {"calendar", "AD ISO"},
    {"default-language", "en"},
    {"feature",
     "advanced-uca-fallback collection-stability directory-as-collection-uri fn-load-xquery-module "
     "higherOrderFunctions infoset-dtd moduleImport non_empty_sequence_collection "
     "non_unicode_codepoint_collation olson-timezone serialization simple-uca-fallback"},
    {"format-integer-sequence", "Α α ١ ① ⑴ ⒈ 一"},
    {"language", "en"},
    {"limits", "year_lt_0 big_integer"},
    {"spec", "XQ10+ XQ30+ XQ31+ XQ31"},
    {"unicode-normalization-form", "NFC NFD NFKC NFKD FULLY-NORMALIZED"},
    {"unicode-version", "15.0"},
    {"xml-version", "1.0 1.0:5+"},
    {"xsd-version", "1.1"},
};

Seq children_named(Node parent, const char *local, Arena *arena) {
    const NodeTest test = {NODE_ELEMENT, .tests_local = local, .name.local = bytes_of(local ? local : "")};
    Seq children;
    Error impossible;
    node_select(parent, AXIS_CHILD, &test, arena, &children, &impossible);
    return children;
}

const char *attribute_of(Node element, const char *name, Arena *arena) {
    const Bytes value = node_attribute(element, &(QName){.local = bytes_of(name)}, arena);
    return value.data ? arena_string(arena, value) : NULL;
}

const char *file_of(Node element, Arena *arena) {
    const char *file = attribute_of(element, "file", arena);
    return file ? file_uri_path(uri_resolve(bytes_of(file), element.tree->base_uri, arena), arena) : NULL;
}

Bytes content_of(Node element, Arena *arena) {
    const char *path = file_of(element, arena);
    Buffer content = {0};
    Bytes text;
    Error impossible;
    if (!path && node_string_value(element, arena, &text, &impossible))
        buffer_append(&content, text);
    else if (!buffer_append_file(&content, path))
        warn("%s", path);
    return buffer_finish(&content, arena);
}

static Node read_root(const char *path, Arena *arena) {
    Node document;
    Error failure;
    if (!xml_read_file(path, &(TreeOrigin){tree_next_rank(), file_uri_of(path, arena)}, arena, &document,
                       &failure))
        errx(2, "%s", failure.message);
    return children_named(document, NULL, arena).items->node;
}

static bool is_selected(const char *name, char *const *patterns, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fnmatch(patterns[i], name, 0) == 0)
            return true;
    return count == 0;
}

size_t catalog_read(const char *directory, char *const *patterns, size_t pattern_count, Arena *arena,
                    Case **cases) {
    const Node catalog = read_root(arena_printf(arena, "%s/catalog.xml", directory), arena);
    const Seq sets = children_named(catalog, "test-set", arena);
    size_t count = 0;
    *cases = NULL;
    for (size_t i = 0; i < sets.count; i++) {
        const Node entry = sets.items[i].node, set = read_root(file_of(entry, arena), arena);
        const char *set_name = attribute_of(entry, "name", arena);
        const Seq elements = children_named(set, "test-case", arena);
        for (size_t j = 0; j < elements.count; j++) {
            const Node element = elements.items[j].node;
            const Case test = {set_name, attribute_of(element, "name", arena), catalog, set, element};
            if (is_selected(set_name, patterns, pattern_count) ||
                is_selected(test.name, patterns, pattern_count))
                ARENA_APPEND(arena, *cases, count, test);
        }
    }
    return count;
}

static bool find_environment(Node parent, const char *name, Arena *arena, Node *environment) {
    const Seq candidates = children_named(parent, "environment", arena);
    for (size_t i = 0; i < candidates.count; i++) {
        *environment = candidates.items[i].node;
        if (!name || strcmp(attribute_of(*environment, "name", arena), name) == 0)
            return true;
    }
    return false;
}

bool case_environment(const Case *test, Arena *arena, Node *environment) {
    if (!find_environment(test->element, NULL, arena, environment))
        return false;
    const char *name = attribute_of(*environment, "ref", arena);
    if (name && !find_environment(test->set, name, arena, environment) &&
        !find_environment(test->catalog, name, arena, environment))
        errx(2, "%s: there is no environment %s", test->name, name);
    return true;
}

/* The value lists alternatives. */
static bool is_supported(const char *type, const char *value, Arena *arena) {
    for (size_t i = 0; i < COUNT_OF(SUPPORTED); i++) {
        if (strcmp(SUPPORTED[i].type, type) != 0)
            continue;
        const char *padded = arena_printf(arena, " %s ", SUPPORTED[i].values);
        char *rest = arena_string(arena, bytes_of(value));
        for (const char *word; (word = strsep(&rest, " "));)
            if (strstr(padded, arena_printf(arena, " %s ", word)))
                return true;
    }
    return false;
}

static const char *unmet_among(Node parent, Arena *arena) {
    const Seq dependencies = children_named(parent, "dependency", arena);
    for (size_t i = 0; i < dependencies.count; i++) {
        const Node dependency = dependencies.items[i].node;
        const char *type = attribute_of(dependency, "type", arena),
                   *value = attribute_of(dependency, "value", arena);
        const char *satisfied = attribute_of(dependency, "satisfied", arena);
        const bool is_wanted = !satisfied || strcmp(satisfied, "false") != 0;
        if (is_supported(type, value, arena) == is_wanted)
            continue;
        if (strcmp(type, "spec") == 0)
            return strstr(value, "XQ") ? "an earlier version of XQuery" : "XPath alone";
        return arena_printf(arena, "%s%s %s", is_wanted ? "" : "the lack of ", type, value);
    }
    return NULL;
}

const char *case_unmet_dependency(const Case *test, Arena *arena) {
    const char *reason = unmet_among(test->set, arena);
    if (reason || (reason = unmet_among(test->element, arena)))
        return reason;
    Node environment;
    const Seq sources = case_environment(test, arena, &environment)
                            ? children_named(environment, "source", arena)
                            : EMPTY_SEQ;
    for (size_t i = 0; i < sources.count; i++) {
        const char *validation = attribute_of(sources.items[i].node, "validation", arena);
        if (validation && strcmp(validation, "skip") != 0)
            return "a source validated by a schema";
    }
    return NULL;
}
