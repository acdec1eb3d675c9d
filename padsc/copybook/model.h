/* model.h: a copybook as a tree of items, and the passes that fill it, in the order in which they run. */
#ifndef PADSC_COPYBOOK_MODEL_H
#define PADSC_COPYBOOK_MODEL_H

#include "padsc/copybook/copybook.h"
#include "padsc/copybook/words.h"
#include "padsc/table.h"

enum { LARGEST_ITEM = 1 << 30 };

typedef enum Dialect { DIALECT_IBM, DIALECT_GNUCOBOL, DIALECT_MICROFOCUS } Dialect;
typedef enum OccursLayout { OCCURS_FULL, OCCURS_SHRUNK, OCCURS_PADDED } OccursLayout;

typedef enum UsageKind {
    USAGE_DISPLAY,
    USAGE_BINARY,
    USAGE_NATIVE,  /* COMP-5 */
    USAGE_COMPACT, /* COMP-X */
    USAGE_PACKED,
    USAGE_SIGNLESS, /* COMP-6 */
    USAGE_NATIONAL,
    USAGE_INTEGER, /* This and those below have no picture. */
    USAGE_FLOAT,
    USAGE_POINTER
} UsageKind;

typedef struct Usage {
    const Word *word; /* NULL when none is stated. */
    UsageKind kind;
    int64_t size; /* Of one with no picture. For a pointer, in addresses. */
    bool is_unsigned;
} Usage;

typedef struct SignClause {
    bool is_stated, is_leading, is_separate;
} SignClause;

/* A data name, and then the names that qualify it with OF or IN. */
typedef struct Reference {
    const Word **names;
    size_t count;
} Reference;

/* How an elementary item is stored. */
typedef struct Storage {
    const char *type; /* A base type with its arguments; NULL for text, which may be cut short. */
    int64_t alignment;
    bool is_fallible; /* Some bytes are not a value. */
    bool is_whole_number;
} Storage;

typedef struct Item Item;
struct Item {
    /* As written. */
    int level;
    const Word *word; /* Its name, or its level number when it has none. */
    bool is_filler;
    Item *parent, **children;
    size_t child_count;
    const Word *picture, *redefines;
    Usage usage;
    SignClause sign;
    bool is_synchronized, is_blank_when_zero;
    int64_t occurs; /* The most elements; 0 when it is no table. */
    Reference depends_on;
    const char **conditions; /* Its level-88 entries, as text. */
    size_t condition_count;

    Storage storage;

    /* Its place. Sizes are those of one element, with every table in it at its largest or its least. */
    int64_t offset, size, least_size;
    int64_t slack_before, slack_at_end;
    bool is_movable; /* It follows a table that shrinks. */
    bool is_view;    /* It shares its storage, by REDEFINES or as one of several records. */
    bool overlays;   /* It is a view, and not the first. */
    Item *counter;   /* Of a table with DEPENDING ON. */
    bool is_counter;
    Item **imports; /* The counters outside it that tables within it depend on. */
    size_t import_count;

    /* A choice says which records have a view. It takes no bytes, and is passed down as a counter is. */
    Item *choice;   /* Of a view, or NULL. */
    Item **choices; /* Those that a group decides at its start. */
    size_t choice_count;
    const Item *tested; /* Of a choice: a field, and a C test of its `value`. */
    const char *test;

    /* In the description. */
    const char *name, *parameter_name, *option_name;
};

typedef struct Copybook {
    Arena *arena;
    Buffer *notes;
    Dialect dialect;
    OccursLayout occurs_layout;
    bool doubts_occurs_layout; /* A table that ends a marked record may then be stored either way. */
    bool has_ibm_floats, has_decimal_comma;
    bool allows_blanks;    /* In place of a number. */
    bool has_record_marks; /* Its records are not simply back to back. */
    bool has_short_lines;  /* Its records are lines, which lose their trailing blanks. */

    Item *record;
    Item **items; /* All of them, in order. */
    size_t item_count;
    /* The first of each kind for which an option matters, or NULL. */
    const Item *first_float, *first_table, *first_moved;
    Table names; /* Those of all fields and types. */
} Copybook;

static inline int64_t item_extent(const Item *item) { return item->size * (item->occurs ? item->occurs : 1); }

static inline int64_t item_least_extent(const Item *item) {
    return item->depends_on.count ? 0 : item->least_size * (item->occurs ? item->occurs : 1);
}

static inline bool item_holds(const Item *group, const Item *item) {
    while (item && item != group)
        item = item->parent;
    return item != NULL;
}

void copybook_note(Copybook *copybook, const Word *word, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Returns a group whose children are the level-01 items, or NULL. */
Item *entries_read(Copybook *copybook, const Word *words, Error *err);

void names_give(Copybook *copybook, Item *group); /* To the items within it. */

/* The stem and the ending, with a number between them if that name is taken. */
const char *names_claim(Arena *arena, Table *taken, const char *stem, const char *ending);

/* Sets the storage and the size of an elementary item. */
bool storage_choose(Copybook *copybook, Item *item, Error *err);

bool layout_place(Copybook *copybook, Error *err);
bool counters_resolve(Copybook *copybook, Error *err);
bool counter_pass_down(Copybook *copybook, Item *counter, Item *user, Error *err);
bool choice_add(Copybook *copybook, const char *rule, Error *err);
void describe_record(Copybook *copybook, Buffer *out);

#endif
