/* source.c: finds the type that describes a whole input, and its main array. */
#include "padsc/check/checker.h"

static const Type *through_typedefs(const Type *type) {
    while (type && type->kind == TYPE_TYPEDEF)
        type = type->use.type;
    return type;
}

static bool reads_record(const Type *type) {
    while (type && !type->is_record && (type->kind == TYPE_TYPEDEF || type->kind == TYPE_RECUR))
        type = type->use.type;
    return type && type->is_record;
}

static const Type *declare_array_of(Checker *checker, const Type *element) {
    Type *array = ARENA_NEW(checker->arena, Type);
    *array = (Type){TYPE_ARRAY,
                    names_free_type_name(checker, element->name, "_source", TYPE_ARRAY),
                    .span = element->span,
                    .depth = element->depth + 1,
                    .is_source = true,
                    .use = {.type = element, .name = element->name, .span = element->span}};
    names_claim_type(checker, array);
    declare_type(checker, array);
    return array;
}

static const Type *choose_source(Checker *checker) {
    const Description *description = checker->description;
    for (size_t i = description->type_count; i-- > 0;)
        if (description->types[i]->is_source && description->types[i]->formal_count == 0)
            return description->types[i];
    if (description->type_count == 0)
        return NULL;
    const Type *last = description->types[description->type_count - 1];
    if (last->is_body)
        last = table_get(&checker->declared_types, bytes_of(last->name + 1));
    return last->formal_count ? NULL : reads_record(last) ? declare_array_of(checker, last) : last;
}

/* Records are always called `elt`. */
static bool can_be_main(const Type *type) { return type && type->kind == TYPE_ARRAY && !type_is_keyed(type); }

void find_source(Checker *checker) {
    Description *description = checker->description;
    description->source = choose_source(checker);
    const Type *source = through_typedefs(description->source);
    if (can_be_main(source))
        description->main_array = source;
    for (size_t i = 0;
         source && source->kind == TYPE_STRUCT && !source->is_transparent && i < source->member_count; i++) {
        const Member *member = &source->members[i];
        const Type *type = through_typedefs(member->use.type);
        if (member->kind == MEMBER_FIELD && !member->is_omitted && can_be_main(type)) {
            description->main_array = type;
            description->array_field = member;
        }
    }
}
