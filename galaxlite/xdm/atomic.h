/* atomic.h: the type hierarchy, and the casts, comparisons and arithmetic of atomic values.
 *
 * Errors carry their W3C code and no place; the evaluator adds it. `implicit_zone` is in minutes east
 * of UTC.
 */
#ifndef GALAXLITE_XDM_ATOMIC_H
#define GALAXLITE_XDM_ATOMIC_H

#include "galaxlite/xdm/item.h"

ItemType type_primitive(ItemType type);              /* xs:decimal for xs:int. */
const char *type_name(ItemType type);                /* "xs:integer", "node()", "map(*)" */
bool type_by_local_name(Bytes name, ItemType *type); /* In the xs namespace. */

/* Reflexive; knows the unions xs:numeric and xs:error. */
bool type_derives_from(ItemType type, ItemType ancestor);

void atomic_append(Buffer *out, const Item *value); /* Its cast to xs:string. */
Bytes atomic_text(const Item *value, Arena *arena);
double atomic_to_double(const Item *number);
float atomic_to_float(const Item *number);

/* Innermost first. `next` is the enclosing scope. */
typedef struct NamespaceScope {
    NamespaceBinding binding;
    const struct NamespaceScope *next;
} NamespaceScope;

/* The empty prefix always resolves, to no namespace if need be. */
bool namespace_resolve(const NamespaceScope *scope, Bytes prefix, Bytes *uri);

/* To an atomic or union type. `namespaces` serves casts to xs:QName and may be NULL. `result` may be `value`.
 */
bool atomic_cast(const Item *value, ItemType target, const NamespaceScope *namespaces, Arena *arena,
                 Item *result, Error *err);

/* A NULL collation is the codepoint one; see collation.h. */
typedef struct Collation Collation;

typedef struct Comparer {
    const Collation *collation;
    int32_t implicit_zone;
} Comparer;

typedef enum Comparison { COMPARE_EQ, COMPARE_NE, COMPARE_LT, COMPARE_LE, COMPARE_GT, COMPARE_GE } Comparison;

/* The one that says the same with the operands swapped. */
static inline Comparison comparison_mirrored(Comparison comparison) {
    static const Comparison mirrors[] = {COMPARE_EQ, COMPARE_NE, COMPARE_GT,
                                         COMPARE_GE, COMPARE_LT, COMPARE_LE};
    return mirrors[comparison];
}

typedef enum Order { ORDER_LESS = -1, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE /* NaN */ } Order;

/* Untyped values count as strings. These fail with XPTY0004 on types that do not compare. */
bool atomic_order(const Item *a, const Item *b, Comparer comparer, Order *order, Error *err);
bool atomic_compare(Comparison comparison, const Item *a, const Item *b, Comparer comparer, bool *holds,
                    Error *err);

/* One pair of a general comparison, which casts an untyped value to suit the other. */
bool atomic_compare_general(Comparison comparison, const Item *a, const Item *b, Comparer comparer,
                            const NamespaceScope *namespaces, Arena *arena, bool *holds, Error *err);

/* Equality for grouping and distinct-values: NaN equals NaN, and types that do not compare are unequal. */
bool atomic_same_value(const Item *a, const Item *b, Comparer comparer);

/* Agrees with atomic_same_value, but for a float and a decimal that equals it only once rounded. */
uint64_t atomic_hash(uint64_t hash, const Item *value, Comparer comparer);

/* Equality for map keys, op:same-key. */
bool atomic_same_key(const Item *a, const Item *b);
uint64_t atomic_key_hash(uint64_t hash, const Item *value);

typedef enum Arithmetic {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE,
    ARITHMETIC_INTEGER_DIVIDE,
    ARITHMETIC_MODULO
} Arithmetic;

/* Untyped values count as doubles. `result` may be an operand. */
bool atomic_arithmetic(Arithmetic operation, const Item *a, const Item *b, int32_t implicit_zone,
                       Item *result, Error *err);
bool atomic_unary(bool negate, const Item *value, Item *result, Error *err);

Item atomic_copy(const Item *value, Arena *arena); /* With all that it points to. */

/* The productions of XML 1.0, fifth edition. */
bool is_xml_char(uint32_t codepoint);
bool is_ncname_start(uint32_t codepoint);
bool is_ncname_char(uint32_t codepoint);
bool is_ncname(Bytes text);
bool split_lexical_qname(Bytes text, Bytes *prefix, Bytes *local); /* False if it is not one. */

#endif
