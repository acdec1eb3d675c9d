#include "pads/owners.h"

#include "base/hash.h"

enum { FIRST_CAPACITY = 16 };

typedef struct Store {
    Arena arena;
    uint32_t holders;
} Store;

/* The type is part of the key because a struct and its first field share an address. */
struct Owner {
    Owner *next;
    const void *variable;
    const Ptype *type;
    Store *store;
    char *text;
};

static void leave_store(Owner *owner) {
    Store *store = owner->store;
    owner->store = NULL;
    if (store && --store->holders == 0) {
        arena_free(&store->arena);
        memory_free(store);
    }
}

static void free_owner(Owner *owner) {
    leave_store(owner);
    memory_free(owner->text);
    memory_free(owner);
}

static void free_owners(void *argument) {
    const Handle *handle = argument;
    for (size_t i = 0; i < handle->owner_capacity; i++) {
        for (Owner *owner = handle->owners[i], *next; owner; owner = next) {
            next = owner->next;
            free_owner(owner);
        }
    }
    memory_free(handle->owners);
}

static Owner **link_to(const Handle *handle, const Ptype *type, const void *variable) {
    Owner **link = &handle->owners[hash_word(0, (uintptr_t)variable) & (handle->owner_capacity - 1)];
    while (*link && ((*link)->variable != variable || (*link)->type != type))
        link = &(*link)->next;
    return link;
}

static void grow_table(Handle *handle) {
    Owner **old = handle->owners;
    const size_t old_capacity = handle->owner_capacity;
    if (!old)
        arena_defer(&handle->lasting, free_owners, handle);
    handle->owner_capacity = old ? 2 * old_capacity : FIRST_CAPACITY;
    handle->owners = memory_zeroed(handle->owner_capacity * sizeof *old);
    for (size_t i = 0; old && i < old_capacity; i++) {
        for (Owner *owner = old[i], *next; owner; owner = next) {
            next = owner->next;
            owner->next = NULL;
            *link_to(handle, owner->type, owner->variable) = owner;
        }
    }
    memory_free(old);
}

static Owner *obtain_owner(Handle *handle, const Ptype *type, const void *variable) {
    if (handle->owner_count == handle->owner_capacity)
        grow_table(handle);
    Owner **link = link_to(handle, type, variable);
    if (!*link) {
        *link = memory_alloc(sizeof **link);
        **link = (Owner){.variable = variable, .type = type};
        handle->owner_count++;
    }
    return *link;
}

static void join_store(Owner *owner, Store *store) {
    leave_store(owner);
    owner->store = store;
    store->holders++;
}

Arena *owners_renew(Handle *handle, const Ptype *type, const void *rep, const void *pd) {
    Owner *first = obtain_owner(handle, type, rep);
    Owner *second = obtain_owner(handle, type, pd);
    if (first->store && first->store == second->store) {
        arena_rewind(&first->store->arena, 0);
    } else {
        Store *store = memory_zeroed(sizeof *store);
        join_store(first, store);
        join_store(second, store);
    }
    return &first->store->arena;
}

void owners_assign(Handle *handle, const Ptype *type, const void *variable, Arena arena) {
    Store *store = memory_alloc(sizeof *store);
    *store = (Store){.arena = arena};
    join_store(obtain_owner(handle, type, variable), store);
}

void owners_let_go(Handle *handle, const Ptype *type, const void *variable) {
    Owner **link = handle->owners ? link_to(handle, type, variable) : NULL;
    Owner *owner = link ? *link : NULL;
    if (!owner)
        return;
    *link = owner->next;
    handle->owner_count--;
    free_owner(owner);
}

char **owners_text(Handle *handle, const Pstring *variable) {
    return &obtain_owner(handle, NULL, variable)->text;
}
