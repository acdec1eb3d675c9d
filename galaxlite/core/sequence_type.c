#include "galaxlite/core/sequence_type.h"

#include "galaxlite/exec/eval.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

const SequenceType any_sequence_type = {.occurrence = OCCURS_ANY, .type = TYPE_ANY};

static const SequenceType map_key_type = {.occurrence = OCCURS_ONCE, .type = TYPE_ANY_ATOMIC};
static const SequenceType array_index_type = {.occurrence = OCCURS_ONCE, .type = TYPE_INTEGER};

static bool allows_none(Occurrence occurrence) {
    return occurrence != OCCURS_ONCE && occurrence != OCCURS_AT_LEAST_ONCE;
}
static bool allows_many(Occurrence occurrence) {
    return occurrence == OCCURS_ANY || occurrence == OCCURS_AT_LEAST_ONCE;
}

static const SequenceType *member_type(const SequenceType *type) {
    return type->member ? type->member : &any_sequence_type;
}

static bool node_test_subsumes(const NodeTest *general, const NodeTest *specific) {
    if (general->kind == NODE_ANY)
        return true;
    if (general->kind != specific->kind)
        return false;
    if (general->element)
        return specific->element && node_test_subsumes(general->element, specific->element);
    if (general->tests_local && !(specific->tests_local && qname_equal(&general->name, &specific->name)))
        return false;
    return !general->tests_type || general->type == TYPE_ANY ||
           (specific->tests_type && type_derives_from(specific->type, general->type));
}

static bool signature_subsumes(const Signature *general, const Signature *specific) {
    if (general->arity != specific->arity)
        return false;
    for (uint32_t i = 0; i < general->arity; i++) {
        if (!sequence_type_subsumes(specific->parameters[i], general->parameters[i]))
            return false;
    }
    return sequence_type_subsumes(general->result, specific->result);
}

/* Whether a map or an array, used as a function, accepts the signature's arguments. A map may also give
 * the empty sequence. */
static bool suits_lookup(const Signature *signature, ItemType container) {
    return signature->arity == 1 &&
           sequence_type_subsumes(container == TYPE_MAP ? &map_key_type : &array_index_type,
                                  signature->parameters[0]) &&
           (container == TYPE_ARRAY || allows_none(signature->result->occurrence));
}

static bool function_type_subsumes(const Signature *general, const SequenceType *specific) {
    if (!type_is_callable(specific->type))
        return false;
    if (!general)
        return true;
    if (specific->type == TYPE_FUNCTION)
        return specific->signature && signature_subsumes(general, specific->signature);
    return suits_lookup(general, specific->type) &&
           sequence_type_subsumes(general->result, member_type(specific));
}

static bool item_type_subsumes(const SequenceType *general, const SequenceType *specific) {
    if (general->type == TYPE_ANY || specific->type == TYPE_ERROR)
        return true;
    switch (general->type) {
    case TYPE_NODE:
        return specific->type == TYPE_NODE && node_test_subsumes(&general->node, &specific->node);
    case TYPE_FUNCTION:
        return function_type_subsumes(general->signature, specific);
    case TYPE_MAP:
        if (general->member &&
            !type_derives_from(specific->member ? specific->key : TYPE_ANY_ATOMIC, general->key))
            return false;
        /* fall through */
    case TYPE_ARRAY:
        return specific->type == general->type &&
               sequence_type_subsumes(member_type(general), member_type(specific));
    default:
        return type_is_atomic(specific->type) && type_derives_from(specific->type, general->type);
    }
}

bool sequence_type_subsumes(const SequenceType *general, const SequenceType *specific) {
    if (allows_none(specific->occurrence) && !allows_none(general->occurrence))
        return false;
    if (specific->occurrence == OCCURS_NEVER || specific->type == TYPE_ERROR)
        return true;
    return general->occurrence != OCCURS_NEVER &&
           (allows_many(general->occurrence) || !allows_many(specific->occurrence)) &&
           item_type_subsumes(general, specific);
}

static bool entries_match(const Map *map, ItemType key, const SequenceType *value, Arena *arena) {
    const MapEntry *entries = map_entries(map, arena);
    for (size_t i = 0; i < map_size(map); i++) {
        if (!type_derives_from(entries[i].key.type, key) || !sequence_matches(entries[i].value, value, arena))
            return false;
    }
    return true;
}

static bool members_match(const Array *array, const SequenceType *member, Arena *arena) {
    for (size_t i = 0; i < array->count; i++) {
        if (!sequence_matches(array->members[i], member, arena))
            return false;
    }
    return true;
}

static bool function_matches(const Item *item, const Signature *signature, Arena *arena) {
    if (item->type == TYPE_FUNCTION)
        return signature_subsumes(signature, item->function->signature);
    if (!suits_lookup(signature, item->type))
        return false;
    return item->type == TYPE_MAP ? entries_match(item->map, TYPE_ANY_ATOMIC, signature->result, arena)
                                  : members_match(item->array, signature->result, arena);
}

bool item_matches(const Item *item, const SequenceType *type, Arena *arena) {
    switch (type->type) {
    case TYPE_ANY:
        return true;
    case TYPE_NODE:
        return item->type == TYPE_NODE && node_matches(item->node, &type->node, arena);
    case TYPE_FUNCTION:
        return type_is_callable(item->type) &&
               (!type->signature || function_matches(item, type->signature, arena));
    case TYPE_MAP:
        return item->type == TYPE_MAP &&
               (!type->member || entries_match(item->map, type->key, type->member, arena));
    case TYPE_ARRAY:
        return item->type == TYPE_ARRAY && (!type->member || members_match(item->array, type->member, arena));
    default:
        return item->type == type->type ||
               (type_is_atomic(item->type) && type_derives_from(item->type, type->type));
    }
}

bool sequence_matches(Seq value, const SequenceType *type, Arena *arena) {
    if (value.count == 0)
        return allows_none(type->occurrence);
    if (type->occurrence == OCCURS_NEVER || (value.count > 1 && !allows_many(type->occurrence)))
        return false;
    for (size_t i = 0; i < value.count && type->type != TYPE_ANY; i++) {
        if (!item_matches(&value.items[i], type, arena))
            return false;
    }
    return true;
}

static void node_test_append(Buffer *out, const NodeTest *test) {
    static const char *const kinds[] = {"document-node",  "element", "attribute",
                                        "text",           "comment", "processing-instruction",
                                        "namespace-node", "node"};
    buffer_printf(out, "%s(", kinds[test->kind]);
    if (test->element)
        node_test_append(out, test->element);
    if (test->tests_local && test->name.prefix.length)
        buffer_printf(out, "%.*s:", BYTES_ARG(test->name.prefix));
    if (test->tests_local || test->tests_type)
        buffer_append(out, test->tests_local ? test->name.local : BYTES("*"));
    if (test->tests_type)
        buffer_printf(out, ", %s", type_name(test->type));
    buffer_append_char(out, ')');
}

static void signature_append(Buffer *out, const Signature *signature) {
    buffer_append_text(out, "function(");
    for (uint32_t i = 0; i < signature->arity; i++) {
        buffer_append_text(out, i ? ", " : "");
        sequence_type_append(out, signature->parameters[i]);
    }
    buffer_append_text(out, ") as ");
    sequence_type_append(out, signature->result);
}

static void item_type_append(Buffer *out, const SequenceType *type) {
    if (type->type == TYPE_NODE) {
        node_test_append(out, &type->node);
    } else if (type->signature) {
        signature_append(out, type->signature);
    } else if (type->member) {
        if (type->type == TYPE_MAP)
            buffer_printf(out, "map(%s, ", type_name(type->key));
        else
            buffer_append_text(out, "array(");
        sequence_type_append(out, type->member);
        buffer_append_char(out, ')');
    } else {
        buffer_append_text(out, type->type == TYPE_ANY ? "item()" : type_name(type->type));
    }
}

void sequence_type_append(Buffer *out, const SequenceType *type) {
    static const char *const indicators[] = {
        [OCCURS_ONCE] = "", [OCCURS_OPTIONAL] = "?", [OCCURS_ANY] = "*", [OCCURS_AT_LEAST_ONCE] = "+"};
    if (type->occurrence == OCCURS_NEVER) {
        buffer_append_text(out, "empty-sequence()");
        return;
    }
    const bool needs_parentheses = type->signature && type->occurrence != OCCURS_ONCE;
    buffer_append_text(out, needs_parentheses ? "(" : "");
    item_type_append(out, type);
    buffer_append_text(out, needs_parentheses ? ")" : "");
    buffer_append_text(out, indicators[type->occurrence]);
}
