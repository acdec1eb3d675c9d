/* builder_names.c: interning a tree's names, and making sure that their prefixes are bound. */
#include "galaxlite/xdm/builder_state.h"

#include "base/hash.h"

enum { FIRST_SLOT_COUNT = 64 };

static inline bool same_name(const QName *a, const QName *b) {
    return qname_equal(a, b) && bytes_equal(a->prefix, b->prefix);
}

static uint32_t *slot_of(const NameTable *table, const QName *name) {
    uint64_t hash = hash_bytes(table->seed, name->local);
    if (name->uri.length)
        hash = hash_bytes(hash_bytes(hash, name->uri), name->prefix);
    for (;; hash++) {
        uint32_t *slot = &table->slots[hash & table->slot_mask];
        if (!*slot || same_name(&table->names[*slot - 1], name))
            return slot;
    }
}

static uint32_t find_name(const NameTable *table, const QName *name) {
    if (table->slots)
        return *slot_of(table, name);
    for (uint32_t i = 0; i < table->count; i++)
        if (same_name(&table->names[i], name))
            return i + 1;
    return 0;
}

static void rehash(NameTable *table, Arena *arena) {
    const uint32_t slot_count = table->slots ? 2 * (table->slot_mask + 1) : FIRST_SLOT_COUNT;
    table->seed = hash_seed();
    table->slots = ARENA_ARRAY(arena, uint32_t, slot_count);
    table->slot_mask = slot_count - 1;
    for (uint32_t i = 0; i < table->count; i++)
        *slot_of(table, &table->names[i]) = i + 1;
}

uint32_t builder_intern(TreeBuilder *builder, const QName *name) {
    NameTable *table = &builder->names;
    const uint32_t position = find_name(table, name);
    if (position)
        return position;
    Arena *arena = &builder->arena;
    QName copy = {.local = arena_copy_bytes(arena, name->local)};
    if (name->uri.length) {
        copy.uri = arena_copy_bytes(arena, name->uri);
        copy.prefix = arena_copy_bytes(arena, name->prefix);
    }
    if (table->count >= MOST_UNHASHED_NAMES) {
        table->names = arena_grow(arena, table->names, table->count, sizeof *table->names);
        table->last_holders =
            arena_grow(arena, table->last_holders, table->count, sizeof *table->last_holders);
    }
    table->last_holders[table->count] = 0;
    table->names[table->count++] = copy;
    if (table->count > MOST_UNHASHED_NAMES && table->count > table->slot_mask / 2)
        rehash(table, arena);
    else if (table->slots)
        *slot_of(table, &copy) = table->count;
    return table->count;
}

static void *enlarged(Arena *arena, const void *items, size_t old_size, size_t new_size) {
    void *copy = arena_alloc(arena, new_size);
    return old_size ? memcpy(copy, items, old_size) : copy;
}

/* The texts must already be in the builder's arena. */
static void bind(TreeBuilder *builder, Bytes prefix, Bytes uri) {
    Namespaces *all = &builder->namespaces;
    if (all->count == all->capacity) {
        const size_t count = all->count, capacity = all->capacity = 2 * all->capacity + 4;
        Arena *arena = &builder->arena;
        all->bindings =
            enlarged(arena, all->bindings, count * sizeof *all->bindings, capacity * sizeof *all->bindings);
        all->binders = enlarged(arena, all->binders, count * sizeof(uint32_t), capacity * sizeof(uint32_t));
        all->in_scope = enlarged(arena, all->in_scope, count * sizeof(uint32_t), capacity * sizeof(uint32_t));
    }
    all->bindings[all->count] = (NamespaceBinding){prefix, uri};
    all->binders[all->count++] = builder->parent;
}

/* The start tag's own bindings are the last ones, and come into scope only when it is settled. */
static const NamespaceBinding *own_binding(const TreeBuilder *builder, Bytes prefix) {
    const Namespaces *all = &builder->namespaces;
    for (uint32_t i = all->count; i-- > 0 && all->binders[i] == builder->parent;)
        if (bytes_equal(all->bindings[i].prefix, prefix))
            return &all->bindings[i];
    return NULL;
}

static Bytes inherited_uri(const Namespaces *all, Bytes prefix) {
    for (uint32_t i = all->scope_depth; i-- > 0;)
        if (bytes_equal(all->bindings[all->in_scope[i]].prefix, prefix))
            return all->bindings[all->in_scope[i]].uri;
    return BYTES("");
}

static QName name_at(const TreeBuilder *builder, uint32_t index) {
    return builder->names.names[(builder_entry(builder, index)->tag >> TAG_NAME_SHIFT) - 1];
}

bool builder_declare(TreeBuilder *builder, NamespaceBinding binding, Error *err) {
    if (bytes_is(binding.prefix, "xml"))
        return true;
    if (!binding.prefix.length && binding.uri.length && !name_at(builder, builder->parent).uri.length)
        return fail(err, "XQDY0102", NO_SPAN, "an element in no namespace cannot have a default namespace");
    const NamespaceBinding *own = own_binding(builder, binding.prefix);
    if (own)
        return bytes_equal(own->uri, binding.uri) ||
               fail(err, "XQDY0102", NO_SPAN, "the prefix \"%.*s\" is bound to two namespaces",
                    BYTES_ARG(binding.prefix));
    bind(builder, arena_copy_bytes(&builder->arena, binding.prefix),
         arena_copy_bytes(&builder->arena, binding.uri));
    builder->tag_has_namespaces = true;
    return true;
}

static bool try_prefix(TreeBuilder *builder, Bytes prefix, Bytes uri) {
    const NamespaceBinding *own = own_binding(builder, prefix);
    if (own)
        return bytes_equal(own->uri, uri);
    bind(builder, prefix, uri);
    return true;
}

/* Binds the prefix of the node's name; if it is taken, or an attribute has none, the name gets another. */
static void bind_name(TreeBuilder *builder, uint32_t index) {
    QName name = name_at(builder, index);
    const bool is_attribute = index != builder->parent;
    if (bytes_is(name.uri, NAMESPACE_XML))
        name.prefix = BYTES("xml");
    else if ((is_attribute && !name.uri.length) ||
             ((name.prefix.length || !is_attribute) && try_prefix(builder, name.prefix, name.uri)))
        return;
    else
        for (uint32_t number = 0;; number++) {
            name.prefix = bytes_of(arena_printf(&builder->arena, "ns%u", number));
            if (try_prefix(builder, name.prefix, name.uri))
                break;
        }
    const uint32_t position = builder_intern(builder, &name);
    Entry *entry = builder_entry(builder, index);
    entry->tag = (entry->tag & ((1U << TAG_NAME_SHIFT) - 1)) | position << TAG_NAME_SHIFT;
}

/* Puts each prefix that those ancestors bind back to what it meant outside them. */
static void undo_nearest_bindings(TreeBuilder *builder) {
    const Namespaces *all = &builder->namespaces;
    uint32_t outermost = builder->parent;
    for (uint32_t i = 0; i < builder->tag_disinherits; i++)
        outermost = builder_entry(builder, outermost)->parent;
    uint32_t outside = all->scope_depth;
    while (outside > 0 && all->binders[all->in_scope[outside - 1]] >= outermost)
        outside--;
    for (uint32_t i = outside; i < all->scope_depth; i++) {
        NamespaceBinding binding = {all->bindings[all->in_scope[i]].prefix};
        for (uint32_t j = 0; j < outside; j++)
            if (bytes_equal(all->bindings[all->in_scope[j]].prefix, binding.prefix))
                binding = all->bindings[all->in_scope[j]];
        if (binding.prefix.length)
            try_prefix(builder, binding.prefix, binding.uri);
    }
}

void builder_settle_namespaces(TreeBuilder *builder) {
    Namespaces *all = &builder->namespaces;
    for (uint32_t index = builder->parent; index < builder->count; index++)
        bind_name(builder, index);
    for (uint32_t i = 0; !builder->tag_inherits && i < all->scope_depth; i++)
        try_prefix(builder, all->bindings[all->in_scope[i]].prefix, BYTES(""));
    if (builder->tag_disinherits)
        undo_nearest_bindings(builder);

    /* Only the bindings that change the scope are kept. */
    const uint32_t end = all->count;
    while (all->count > 0 && all->binders[all->count - 1] == builder->parent)
        all->count--;
    for (uint32_t i = all->count; i < end; i++) {
        if (bytes_equal(inherited_uri(all, all->bindings[i].prefix), all->bindings[i].uri))
            continue;
        all->bindings[all->count] = all->bindings[i];
        all->in_scope[all->scope_depth++] = all->count++;
        builder_entry(builder, builder->parent)->tag |= TAG_DECLARES;
    }
}

void builder_leave_scope(TreeBuilder *builder) {
    Namespaces *all = &builder->namespaces;
    while (all->scope_depth > 0 && all->binders[all->in_scope[all->scope_depth - 1]] == builder->parent)
        all->scope_depth--;
}
