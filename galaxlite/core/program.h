/* program.h: a whole query, with its library modules, in the core language. */
#ifndef GALAXLITE_CORE_PROGRAM_H
#define GALAXLITE_CORE_PROGRAM_H

#include "galaxlite/core/expr.h"

typedef enum DecimalProperty {
    DECIMAL_SEPARATOR,
    DECIMAL_GROUPING_SEPARATOR,
    DECIMAL_EXPONENT_SEPARATOR,
    DECIMAL_INFINITY,
    DECIMAL_MINUS_SIGN,
    DECIMAL_NAN,
    DECIMAL_PERCENT,
    DECIMAL_PER_MILLE,
    DECIMAL_ZERO_DIGIT,
    DECIMAL_DIGIT,
    DECIMAL_PATTERN_SEPARATOR,
    DECIMAL_PROPERTY_COUNT
} DecimalProperty;

typedef struct DecimalFormat {
    const QName *name;                        /* NULL for the default format. */
    Bytes properties[DECIMAL_PROPERTY_COUNT]; /* All are set. */
} DecimalFormat;

typedef struct ModuleScope ModuleScope; /* resolve/resolver.h */

typedef struct Module {
    const ModuleScope *scope; /* Its names, for expressions that are compiled while the query runs. */
    Bytes base_uri;
    const Collation *default_collation;
    Bytes default_collation_uri;
    bool construction_preserves_types, copy_preserves_namespaces, copy_inherits_namespaces;
    DecimalFormat *decimal_formats; /* The default one is first. */
    uint32_t decimal_format_count;
} Module;

/* What an expression needs, while it runs, to know of where it was written. */
struct Statics {
    const Module *module;
    const NamespaceScope *namespaces; /* The empty prefix gives the default element namespace. */
};

/* `declare option output:NAME "VALUE"` */
typedef struct OutputOption {
    Bytes name, value;
    Span span;
} OutputOption;

typedef struct Program {
    Arena arena; /* Holds all of it. */
    Function main;
    const Statics *statics; /* Of the main module. */
    Global **globals;
    Function **functions; /* The declared ones, then the inline ones. */
    uint32_t global_count, function_count;
    Global *context_item;               /* `declare context item`, or NULL. It is not among `globals`. */
    const SequenceType **context_types; /* What library modules ask of the context item. */
    uint32_t context_type_count;
    OutputOption *output_options;
    uint32_t output_option_count;
} Program;

/* Visits everything that has a body: the initialisers, the functions, then the query body. */
void program_visit_functions(Program *program, void (*visit)(Function *function, void *context),
                             void *context);

#endif
