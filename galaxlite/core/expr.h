/* expr.h: the core language.
 *
 * Names are resolved and abbreviations expanded. Every subexpression, clauses included, is in
 * `operands`, so a pass can walk the tree without knowing each kind. Passes rewrite it in place; it is
 * read-only once it runs. No node is shared between two parents.
 */
#ifndef GALAXLITE_CORE_EXPR_H
#define GALAXLITE_CORE_EXPR_H

#include "galaxlite/core/sequence_type.h"
#include "galaxlite/xdm/atomic.h"

typedef struct Expr Expr;
typedef struct ExprOps ExprOps;         /* exec/eval.h */
typedef struct ItemSource ItemSource;   /* exec/source.h */
typedef struct GlobalValue GlobalValue; /* exec/globals.c */
typedef struct Builtin Builtin;         /* functions/builtin.h */
typedef struct Statics Statics;         /* core/program.h */

/* A local variable. Each binding has a slot of its own in its function's frame. */
typedef struct Variable {
    QName name;
    Span span;
    const SequenceType *declared; /* Or NULL. */
    uint32_t slot;
    uint32_t properties; /* Of its value; plan/properties.h. */
} Variable;

/* A declared or inline function; also, with no parameters, the query body or a global's initialiser. */
typedef struct Function {
    const QName *name; /* NULL if it has none. */
    Span span;
    Signature signature;
    Variable **parameters; /* In the first slots. */
    Variable **captures;   /* An inline function's own copies of the outer variables that it uses. */
    uint32_t capture_count;
    uint32_t frame_size;
    Expr *body;
} Function;

typedef struct Global {
    QName name;
    Span span;
    const SequenceType *declared;
    bool is_external;
    Function *initializer; /* Or NULL. */
    uint32_t index;
    GlobalValue *own_value; /* Of a module loaded while a query runs; otherwise the execution has it. */
} Global;

/* Each comment lists the operands, then the members of Expr that the kind uses. */
typedef enum ExprKind {
    EXPR_CONSTANT, /* constant */
    EXPR_SEQUENCE, /* any number */
    EXPR_RANGE,    /* from, to */
    EXPR_CONTEXT_ITEM,
    EXPR_ROOT,       /* A leading slash. */
    EXPR_LOCAL,      /* variable */
    EXPR_GLOBAL,     /* global */
    EXPR_SOURCE,     /* source */
    EXPR_STEP,       /* predicates...; step */
    EXPR_PATH,       /* left, right */
    EXPR_SIMPLE_MAP, /* left, right */
    EXPR_FILTER,     /* input, predicate */
    EXPR_UNION,      /* left, right */
    EXPR_INTERSECT,
    EXPR_EXCEPT,
    EXPR_AND,
    EXPR_OR,
    EXPR_VALUE_COMPARE, /* left, right; comparison */
    EXPR_GENERAL_COMPARE,
    EXPR_NODE_COMPARE, /* With COMPARE_EQ, COMPARE_LT or COMPARE_GT. */
    EXPR_ARITHMETIC,   /* left, right; arithmetic */
    EXPR_UNARY,        /* value; negate */
    EXPR_CONCAT,       /* Any number of optional atomic values: || and fn:concat. */
    EXPR_ATOMIZE,      /* value */
    EXPR_IF,           /* condition, then, else */
    EXPR_SWITCH,       /* value, EXPR_SWITCH_CASE..., default */
    EXPR_SWITCH_CASE,  /* values..., result */
    EXPR_TYPESWITCH,   /* value, EXPR_TYPE_CASE...; the last is the default and has no types */
    EXPR_TYPE_CASE,    /* result; type_case */
    EXPR_TRY,          /* body, EXPR_CATCH... */
    EXPR_CATCH,        /* result; handler */
    EXPR_SOME,         /* input, condition; variable. Several bindings are nested. */
    EXPR_EVERY,
    EXPR_INSTANCE_OF, /* value; type */
    EXPR_TREAT,
    EXPR_CAST, /* The type occurs once or is optional. Constructor functions are casts too. */
    EXPR_CASTABLE,
    EXPR_COERCE, /* value; coercion. The function conversion rules, left behind by an inlined call. */

    EXPR_FLWOR,    /* clauses..., result */
    EXPR_FOR,      /* input; loop */
    EXPR_LET,      /* value; variable */
    EXPR_WINDOW,   /* input, start condition, [end condition]; window */
    EXPR_WHERE,    /* condition */
    EXPR_GROUP_BY, /* the input of each total...; grouping */
    EXPR_ORDER_BY, /* keys...; order_keys, order_limit, order_carries_result */
    EXPR_COUNT,    /* variable */

    EXPR_CALL_BUILTIN,  /* arguments...; builtin */
    EXPR_CALL_FUNCTION, /* arguments...; function */
    EXPR_CALL_DYNAMIC,  /* function, arguments... */
    EXPR_PARTIAL,       /* function, arguments... among which are EXPR_PLACEHOLDERs */
    EXPR_PLACEHOLDER,
    EXPR_BUILTIN_ITEM,  /* builtin: a named reference, which captures the focus */
    EXPR_FUNCTION_ITEM, /* the value of each capture...; function */

    EXPR_MAP,          /* key, value, key, value... */
    EXPR_SQUARE_ARRAY, /* members... */
    EXPR_CURLY_ARRAY,  /* items */
    EXPR_LOOKUP,       /* input, [keys]; with no keys it is the wildcard */

    /* A constructor's first operand is its name, a constant xs:QName when it is written out. Direct
     * attributes and text are constructors among the content. */
    EXPR_ELEMENT, /* name, content...; element. Adjacent atomic values are joined within each content only. */
    EXPR_ATTRIBUTE, /* name, parts...; each part is joined with blanks, then all are concatenated */
    EXPR_PROCESSING_INSTRUCTION, /* target, content */
    EXPR_NAMESPACE,              /* prefix, uri */
    EXPR_DOCUMENT,               /* content */
    EXPR_TEXT,
    EXPR_COMMENT,

    /* Only plan_program makes these. A `cache` operand is a lasting EXPR_CACHE, or a variable bound to one
     * that is not. */
    EXPR_CACHE,  /* is_lasting. An empty place for a result that is worked out at its first use. */
    EXPR_CACHED, /* cache, value */
    /* cache, input, key, probe; index. It means `for $item in input where key OP probe return $item`. */
    EXPR_INDEX_LOOKUP,

    /* An operator that a planner or the host supplies with its own `ops` and `plan`. The operands
     * are evaluated with the same focus as itself. */
    EXPR_NATIVE, /* label */
} ExprKind;

typedef struct WindowEdge {
    Variable *item, *position, *previous, *next; /* Each may be NULL. */
} WindowEdge;

typedef struct Window {
    Variable *variable;
    WindowEdge start, end;
    bool is_sliding, only_end;
} Window;

/* After `group by`, a name means a new variable: `after` holds the key, or all of the group's `before`s. */
typedef struct Regrouped {
    Variable *before, *after;
    const Collation *collation; /* Of a key. */
} Regrouped;

typedef enum TotalKind {
    TOTAL_COUNT,
    TOTAL_SUM,
    TOTAL_AVERAGE,
    TOTAL_MINIMUM,
    TOTAL_MAXIMUM,
    TOTAL_FIRST,    /* The first item. */
    TOTAL_ALL,      /* All the items. */
    TOTAL_DISTINCT, /* All the atomic values, though a repeat may be left out. */
} TotalKind;

/* A running aggregate, which only plan_simplify makes. Its input is evaluated for each tuple that goes into
 * the group, and `variable` gets the outcome: a value, or an error that is raised where it is used. */
typedef struct Total {
    TotalKind kind;
    Variable *variable;
    const Expr *call; /* The call that it stands for, for its place and static context alone. */
} Total;

/* `group by $k := E` is a `let` of E atomized, then `group by $k`. With no keys, which only plan_simplify
 * makes, there is exactly one group, even of no tuples. */
typedef struct Grouping {
    Regrouped *keys, *others;
    uint32_t key_count, other_count;
    Total *totals; /* One for each operand. */
} Grouping;

typedef struct OrderKey {
    bool descending, empty_greatest;
    const Collation *collation;
} OrderKey;

typedef enum CatchVariable {
    CATCH_CODE,
    CATCH_DESCRIPTION,
    CATCH_VALUE,
    CATCH_MODULE,
    CATCH_LINE_NUMBER,
    CATCH_COLUMN_NUMBER,
    CATCH_ADDITIONAL,
    CATCH_VARIABLE_COUNT
} CatchVariable;

typedef struct Handler {
    const NodeTest *codes; /* Only their names count. */
    uint32_t code_count;
    Variable *variables[CATCH_VARIABLE_COUNT];
} Handler;

struct Expr {
    const ExprOps *ops; /* Chosen last, by exec_prepare, where it is still NULL. */
    const void *plan;   /* What `ops` worked out ahead. */
    Expr **operands;
    uint32_t operand_count;
    ExprKind kind;
    uint32_t properties; /* plan/properties.h */
    Span span;
    const Statics *statics;
    union {
        Seq constant;
        Variable *variable;
        const Global *global;
        const ItemSource *source;
        Function *function;
        Comparison comparison;
        Arithmetic arithmetic;
        bool negate;
        bool is_lasting; /* One for the whole execution, rather than a new one each time. */
        const SequenceType *type;
        const char *label;
        const Window *window;
        Grouping *grouping;
        const Handler *handler;
        struct {
            const OrderKey *order_keys;
            uint64_t order_limit;      /* No more tuples than this are used; 0 for no limit. */
            bool order_carries_result; /* The FLWOR's result follows, and is evaluated before the sort. */
        };
        struct {
            Axis axis;
            const NodeTest *test;
        } step;
        struct {
            Variable *item, *position; /* The position may be NULL. */
            bool allowing_empty;
        } loop;
        struct {
            const SequenceType *const *types;
            uint32_t type_count;
            Variable *variable; /* Or NULL. */
        } type_case;
        struct {
            const Builtin *definition;
            const Signature *signature; /* For this arity. */
        } builtin;
        struct {
            const NamespaceBinding *declared; /* By it and by the direct constructors around it. */
            uint32_t declared_count;
            uint32_t direct_depth; /* How many direct constructors it is written straight within. */
        } element;
        struct {
            Variable *item;
            Comparison comparison;
            bool is_general, has_key_on_right;
            bool is_rough; /* The query tests the items again, so others may be among them. */
        } index;
        struct {
            const SequenceType *type;
            const char *role; /* As for seq_coerce. */
        } coercion;
    };
};

/* A node with the place and static context of `like`, and a copy of the operand list. */
Expr *expr_new(Arena *arena, ExprKind kind, const Expr *like, uint32_t operand_count, Expr *const *operands);

/* Whether the operand is evaluated with a focus that its parent sets. */
bool expr_sets_focus_of(const Expr *parent, uint32_t operand);

static inline bool expr_is_constructor(const Expr *expr) {
    return expr->kind >= EXPR_ELEMENT && expr->kind <= EXPR_COMMENT;
}

static inline Expr *expr_last_operand(const Expr *expr) { return expr->operands[expr->operand_count - 1]; }

bool expr_calls(const Expr *expr, const char *name); /* A call of the built-in fn:NAME. */

#endif
