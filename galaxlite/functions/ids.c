/* ids.c: finding nodes by the IDs that xml:id or a DTD gives them. The last document searched stays indexed.
 */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/map.h"
#include "galaxlite/xdm/walk.h"

typedef struct IdIndex {
    NodeVisitor visitor;
    const Tree *tree;
    TreeRank rank; /* Another tree may come to have the same address. */
    Arena arena;
    MapBuilder elements,
        references; /* By ID: the first element that has it, and the attributes that cite it. */
} IdIndex;

static void free_index(void *state) { arena_free(&((IdIndex *)state)->arena); }

static const StateKind index_kind = {sizeof(IdIndex), free_index};

static void add_node(IdIndex *index, MapBuilder *table, Bytes id, Node node) {
    const Item key = item_string(arena_copy_bytes(&index->arena, id));
    bool is_new;
    Seq *nodes = &map_builder_entry(table, &index->arena, &key, &is_new)->value;
    if (!is_ncname(id) || (!is_new && table == &index->elements))
        return;
    SeqBuilder list = {(Item *)nodes->items, nodes->count};
    seq_add(&list, &index->arena, item_node(node));
    *nodes = seq_built(&list);
}

static bool index_element(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    static const QName xml_id = {.uri = BYTES_INIT(NAMESPACE_XML), .local = BYTES_INIT("id")};
    IdIndex *index = (IdIndex *)visitor;
    Seq attributes = EMPTY_SEQ;
    if (kind == NODE_ELEMENT && !node_select(node, AXIS_ATTRIBUTE, &any_node_test, arena, &attributes, err))
        return false;
    for (size_t i = 0; i < attributes.count; i++) {
        const Node attribute = attributes.items[i].node;
        const IdRole role =
            qname_equal(node_name(attribute), &xml_id) ? ID_ROLE_ID : node.tree->model->id_role(attribute);
        Bytes text;
        if (!node_string_value(attribute, arena, &text, err))
            return false;
        if (role == ID_ROLE_ID)
            add_node(index, &index->elements, bytes_trim(text), node);
        else if (role == ID_ROLE_REFERENCES)
            for (text = collapse_space(text, arena); text.length > 0;)
                add_node(index, &index->references, take_until(&text, BYTES(" ")), attribute);
    }
    return true;
}

static const IdIndex *index_of(Node document, Run *run, Error *err) {
    IdIndex *index = run_state(run, &index_kind);
    if (index->tree == document.tree && memcmp(&index->rank, &document.tree->rank, sizeof index->rank) == 0)
        return index;
    arena_free(&index->arena);
    *index = (IdIndex){{index_element}, .rank = document.tree->rank};
    if (document.tree->model->id_role && !node_walk(document, &index->visitor, &run->arena, err))
        return NULL;
    index->tree = document.tree;
    return index;
}

static void add_matches(const Map *table, Bytes id, SeqBuilder *found, Arena *arena) {
    const Item key = item_string(id);
    const Seq *nodes = map_get(table, &key);
    for (size_t i = 0; nodes && i < nodes->count; i++)
        seq_add(found, arena, nodes->items[i]);
}

static bool fn_find_by_id(const Call *call, Seq *result, Error *err) {
    const Node root = node_root(call->arguments[1].items->node);
    if (node_kind(root) != NODE_DOCUMENT)
        return fail(err, "FODC0001", NO_SPAN, "%s needs a node that is in a document", call->builtin->name);
    const IdIndex *index = index_of(root, call->scope->run, err);
    if (!index)
        return false;
    const bool wants_elements = call->builtin->variant == ID_ROLE_ID;
    const Map *table = map_built(wants_elements ? &index->elements : &index->references, call->arena);
    SeqBuilder found = {0};
    for (size_t i = 0; i < call->arguments[0].count; i++)
        for (Bytes ids = collapse_space(call->arguments[0].items[i].text, call->arena); ids.length > 0;)
            add_matches(table, take_until(&ids, wants_elements ? BYTES(" ") : BYTES("\n")), &found,
                        call->arena);
    return seq_document_order(seq_built(&found), call->arena, result, err);
}

const Builtin id_functions[] = {
    {"fn:id", "(xs:string*, node()) as element()*", 2, fn_find_by_id, BUILTIN_DEFAULTS_TO_CONTEXT,
     ID_ROLE_ID},
    {"fn:element-with-id", "(xs:string*, node()) as element()*", 2, fn_find_by_id,
     BUILTIN_DEFAULTS_TO_CONTEXT, ID_ROLE_ID},
    {"fn:idref", "(xs:string*, node()) as node()*", 2, fn_find_by_id, BUILTIN_DEFAULTS_TO_CONTEXT,
     ID_ROLE_REFERENCES},
    {0},
};
