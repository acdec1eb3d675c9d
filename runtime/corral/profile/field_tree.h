/* field_tree.h: the fields that a profile has met, by path, each with its counts and its tally.
 *
 * Each worker grows a tree of its own, and the trees are merged by name. A field with too many keyed children
 * pools them in one, named `*`. That depends only on how many there are in all, so not on the workers.
 */
#ifndef CORRAL_PROFILE_FIELD_TREE_H
#define CORRAL_PROFILE_FIELD_TREE_H

#include "corral/profile/tally.h"

enum { MOST_FIELDS = 50000 };

/* Where a field was first met. Fields are listed in this order. */
typedef struct Arrival {
    uint32_t document;
    uint64_t record, step;
} Arrival;

typedef enum Relation {
    RELATION_MEMBER, /* Of a struct; it is lost when the struct is. */
    RELATION_BRANCH,
    RELATION_KEYED,
    RELATION_ELEMENT, /* There is any number of it, so it is never absent. */
} Relation;

static inline Relation relation_within(const ViewType *type) {
    return type->kind == P_KIND_STRUCT  ? RELATION_MEMBER
           : type->kind == P_KIND_UNION ? RELATION_BRANCH
                                        : RELATION_ELEMENT;
}

typedef struct Field Field;

/* The fields of one compound type's members. */
typedef struct Form {
    const ViewType *type;
    Field *
        *members; /* For an array: the element and the length; for a keyed one: the latest at each place. */
    uint32_t member_count;
} Form;

struct Field {
    Field *parent;
    Bytes name;
    Relation relation;
    Arrival arrival;
    const ViewType *declared;
    uint32_t depth;

    uint64_t good, bad;
    uint64_t lost;    /* Of the bad ones, those that were not read at all. */
    uint64_t repeats; /* Values that were not the first within their parent's. */
    uint32_t kinds;   /* A bit for each Pkind met, and KIND_KEYED. */
    Tally tally;

    const Field *counted_at; /* The ancestor that stands for it in recursive data, or NULL. */
    uint64_t nested;         /* How many of its values came from such descendants. */

    Field **children;
    uint32_t child_count, keyed_count;
    Field *pool;

    /* For the walk. */
    Form *forms;
    uint32_t form_count;
    Bytes key; /* As the data first spelled it. */
    const ViewType *visited_as;
    uint64_t parent_visit;
};

enum { KIND_KEYED = 1 << (P_KIND_POINTER + 1) };

/* It starts zeroed, and must not move. */
typedef struct FieldTree {
    Arena arena;
    Field root;
    uint32_t field_count;
    uint64_t record_count, damaged_count;
} FieldTree;

/* Finds or makes a child. It copies the name. */
Field *field_child(FieldTree *tree, Field *parent, Bytes name, Relation relation, Arrival arrival,
                   const ViewType *declared);

void field_tree_merge(FieldTree *into, const FieldTree *from);

/* Pools, sorts, and adds the fields that the description has and the data lacked. Nothing is added
 * afterwards. */
void field_tree_finish(FieldTree *tree);

void field_tree_free(FieldTree *tree);

#endif
