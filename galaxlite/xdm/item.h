/* item.h: items and sequences.
 *
 * An item is a small immutable value that is copied freely. What it points to lives in an arena and
 * is never freed on its own; exec/run.h says when arenas are rewound. All text is valid UTF-8.
 */
#ifndef GALAXLITE_XDM_ITEM_H
#define GALAXLITE_XDM_ITEM_H

#include "base/calendar.h"
#include "base/decimal.h"
#include "base/error.h"
#include "galaxlite/xdm/qname.h"

/* Related types are neighbours, so that a family is a range. */
typedef enum ItemType {
    TYPE_NODE,
    TYPE_FUNCTION,
    TYPE_MAP,
    TYPE_ARRAY,

    /* In `text`. */
    TYPE_UNTYPED_ATOMIC,
    TYPE_ANY_URI,
    TYPE_STRING,
    TYPE_NORMALIZED_STRING,
    TYPE_TOKEN,
    TYPE_LANGUAGE,
    TYPE_NMTOKEN,
    TYPE_NAME,
    TYPE_NCNAME,
    TYPE_ID,
    TYPE_IDREF,
    TYPE_ENTITY,

    /* In `real`; a float is held rounded to single precision. */
    TYPE_DOUBLE,
    TYPE_FLOAT,
    /* In `integer`, a decimal with `scale`. */
    TYPE_DECIMAL,
    TYPE_INTEGER,
    TYPE_NON_POSITIVE_INTEGER,
    TYPE_NEGATIVE_INTEGER,
    TYPE_LONG,
    TYPE_INT,
    TYPE_SHORT,
    TYPE_BYTE,
    TYPE_NON_NEGATIVE_INTEGER,
    TYPE_POSITIVE_INTEGER,
    TYPE_UNSIGNED_LONG,
    TYPE_UNSIGNED_INT,
    TYPE_UNSIGNED_SHORT,
    TYPE_UNSIGNED_BYTE,

    /* In `time`, as the starting instant. Parts that the type lacks are as in 1972-12-31T00:00:00,
     * except that a missing month after a year, or a missing day after a year or month, is 1. */
    TYPE_DATE_TIME,
    TYPE_DATE_TIME_STAMP,
    TYPE_DATE,
    TYPE_TIME,
    TYPE_G_YEAR_MONTH,
    TYPE_G_YEAR,
    TYPE_G_MONTH_DAY,
    TYPE_G_DAY,
    TYPE_G_MONTH,

    TYPE_DURATION,
    TYPE_YEAR_MONTH_DURATION,
    TYPE_DAY_TIME_DURATION,

    TYPE_BOOLEAN,
    TYPE_HEX_BINARY, /* The octets are in `text`. */
    TYPE_BASE64_BINARY,
    TYPE_QNAME,

    /* Schema types that a query can name but no item has. */
    TYPE_NOTATION,
    TYPE_ANY_ATOMIC,
    TYPE_NUMERIC,
    TYPE_ERROR,
    TYPE_NMTOKENS,
    TYPE_IDREFS,
    TYPE_ENTITIES,
    TYPE_ANY_SIMPLE,
    TYPE_UNTYPED,
    TYPE_ANY,
    TYPE_COUNT
} ItemType;

/* No two parts have opposite signs. */
typedef struct Duration {
    int64_t seconds;
    int32_t nanos;
    int32_t months;
} Duration;

typedef struct Tree Tree;
typedef struct Map Map;
typedef struct Array Array;
typedef struct FunctionItem FunctionItem;

/* A handle whose meaning is up to the tree's model; see node.h. */
typedef struct Node {
    const Tree *tree;
    union {
        uint64_t index;
        const void *pointer;
    };
} Node;

typedef struct Item {
    ItemType type;
    int32_t scale; /* 0 for everything but a decimal and a loose value (loose.h). */
    union {
        Int128 integer;
        double real;
        bool boolean;
        Bytes text;
        DateTime time;
        Duration duration;
        const QName *qname;
        Node node;
        const Map *map;
        const Array *array;
        const FunctionItem *function;
    };
} Item;

typedef struct Seq {
    const Item *items;
    size_t count;
} Seq;

#define EMPTY_SEQ ((Seq){0})

static inline bool type_is_atomic(ItemType type) { return type >= TYPE_UNTYPED_ATOMIC; }
/* Such an item points to nothing, and so outlives any release. */
static inline bool type_is_self_contained(ItemType type) {
    return type >= TYPE_DOUBLE && type <= TYPE_BOOLEAN;
}
static inline bool type_is_callable(ItemType type) { return type >= TYPE_FUNCTION && type <= TYPE_ARRAY; }
static inline bool type_is_textual(ItemType type) {
    return type >= TYPE_UNTYPED_ATOMIC && type <= TYPE_ENTITY;
}
static inline bool type_is_string(ItemType type) { return type >= TYPE_STRING && type <= TYPE_ENTITY; }
static inline bool type_is_numeric(ItemType type) {
    return type >= TYPE_DOUBLE && type <= TYPE_UNSIGNED_BYTE;
}
static inline bool type_is_decimal(ItemType type) {
    return type >= TYPE_DECIMAL && type <= TYPE_UNSIGNED_BYTE;
}
static inline bool type_is_integer(ItemType type) {
    return type >= TYPE_INTEGER && type <= TYPE_UNSIGNED_BYTE;
}
static inline bool type_is_temporal(ItemType type) { return type >= TYPE_DATE_TIME && type <= TYPE_G_MONTH; }
static inline bool type_is_duration(ItemType type) {
    return type >= TYPE_DURATION && type <= TYPE_DAY_TIME_DURATION;
}

static inline bool item_is_nan(const Item *item) {
    return (item->type == TYPE_DOUBLE || item->type == TYPE_FLOAT) && __builtin_isnan(item->real);
}

static inline Item item_string(Bytes text) { return (Item){.type = TYPE_STRING, .text = text}; }
static inline Item item_untyped(Bytes text) { return (Item){.type = TYPE_UNTYPED_ATOMIC, .text = text}; }
static inline Item item_integer(Int128 value) { return (Item){.type = TYPE_INTEGER, .integer = value}; }
static inline Item item_double(double value) { return (Item){.type = TYPE_DOUBLE, .real = value}; }
static inline Item item_boolean(bool value) { return (Item){.type = TYPE_BOOLEAN, .boolean = value}; }
static inline Item item_qname(const QName *name) { return (Item){.type = TYPE_QNAME, .qname = name}; }
static inline Item item_node(Node node) { return (Item){.type = TYPE_NODE, .node = node}; }
static inline Item item_map(const Map *map) { return (Item){.type = TYPE_MAP, .map = map}; }
static inline Item item_array(const Array *array) { return (Item){.type = TYPE_ARRAY, .array = array}; }

static inline Item item_decimal(Decimal value) {
    return (Item){.type = TYPE_DECIMAL, .scale = value.scale, .integer = value.coefficient};
}

/* Of a decimal or an integer. */
static inline Decimal decimal_of(const Item *item) { return (Decimal){item->integer, item->scale}; }

static inline Seq seq_of(Arena *arena, Item item) {
    Item *copy = arena_alloc(arena, sizeof *copy);
    *copy = item;
    return (Seq){copy, 1};
}

/* A sequence under construction; it starts zeroed. */
typedef struct SeqBuilder {
    Item *items;
    size_t count;
} SeqBuilder;

static inline void seq_add(SeqBuilder *builder, Arena *arena, Item item) {
    ARENA_APPEND(arena, builder->items, builder->count, item);
}

static inline void seq_add_all(SeqBuilder *builder, Arena *arena, Seq items) {
    for (size_t i = 0; i < items.count; i++)
        seq_add(builder, arena, items.items[i]);
}

static inline Seq seq_built(const SeqBuilder *builder) { return (Seq){builder->items, builder->count}; }

#endif
