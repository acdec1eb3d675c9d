/* resolver.h: the state and the helpers that the files of this folder share.
 *
 * Only the first mistake is reported. The work goes on after it with harmless stand-ins, so nothing here
 * returns NULL for a failure and callers do not check.
 */
#ifndef GALAXLITE_CORE_RESOLVE_RESOLVER_H
#define GALAXLITE_CORE_RESOLVE_RESOLVER_H

#include "galaxlite/core/resolve.h"
#include "galaxlite/syntax/syntax.h"
#include "galaxlite/xdm/lexical.h"

/* What a prolog or the host declares: a function, or else a variable. */
typedef struct Definition {
    const QName *name;
    Function *function;
    Global *global;
    const ItemSource *source; /* In place of `global`. */
    const Syntax *syntax;     /* NULL for the host's. */
    bool is_private;
} Definition;

typedef struct Definitions {
    Definition *items;
    uint32_t count;
} Definitions;

/* What is the same for all modules of a query. */
typedef struct Surroundings {
    const Host *host;
    const NamespaceScope *namespaces; /* The predeclared ones. */
    Definitions variables;            /* The host's. */
    const Syntax *root;               /* The host's root expression, or NULL. */
} Surroundings;

typedef struct Import {
    Bytes uri;
    Span span;
} Import;

struct ModuleScope {
    const Surroundings *surroundings;
    const SourceText *source;
    const Syntax *syntax;
    Module module;
    Statics statics;
    Bytes target_namespace; /* Empty for the main module. */
    Bytes function_namespace;
    bool preserves_boundary_space, orders_empty_greatest;
    Definitions definitions;
    Import *imported_namespaces;
    uint32_t imported_namespace_count;
    const ModuleScope **imports; /* Every other module of those namespaces. */
    uint32_t import_count;
};

/* A function whose body is being resolved. */
typedef struct OpenFunction {
    Function *function;
    struct OpenFunction *enclosing;
    Variable **captured; /* For each of the function's captures, the enclosing function's variable. */
} OpenFunction;

/* Innermost first. */
typedef struct Local {
    Variable *variable;
    const OpenFunction *owner;
    const struct Local *outer;
} Local;

/* What changes from place to place in a module. Whoever changes a part puts it back afterwards. */
typedef struct Place {
    const Statics *statics;
    OpenFunction *function;
    const Local *locals;
    bool has_focus;                   /* A path or a predicate has set one. */
    const NamespaceBinding *declared; /* By the direct constructors around it. */
    uint32_t declared_count;
} Place;

typedef struct KnownSignature KnownSignature;

typedef struct Resolver {
    Program *program;
    Arena *arena; /* The program's. */
    const ModuleScope *scope;
    Place place;
    const Global *initializing; /* It is not in scope in its own initialiser. */
    ModuleScope **modules;
    uint32_t module_count;
    KnownSignature *signatures;
    bool failed;
    Error *err, later_errors;
} Resolver;

/* Where to describe a mistake: fail(mistake(resolver), ...). */
static inline Error *mistake(Resolver *resolver) {
    Error *err = resolver->failed ? &resolver->later_errors : resolver->err;
    resolver->failed = true;
    return err;
}

/* names.c */
const NamespaceScope *predeclared_namespaces(const Host *host, Arena *arena);
const NamespaceScope *namespace_bind(Arena *arena, const NamespaceScope *outer, Bytes prefix, Bytes uri);
QName resolve_name(Resolver *resolver, const Syntax *name, Bytes default_uri);
QName resolve_element_name(Resolver *resolver, const Syntax *name); /* Or a type's. */
const Collation *resolve_collation(Resolver *resolver, const Syntax *uri, const char *code);
bool is_reserved_namespace(Bytes uri);
void check_annotations(Resolver *resolver, const Syntax *annotations);

bool is_visibility_annotation(Resolver *resolver, const Syntax *annotation);

/* The definitions that a module can see, one after another: its own, then those it imports. */
typedef struct DefinitionCursor {
    const ModuleScope *scope;
    uint32_t module, index;
} DefinitionCursor;

const Definition *definition_next(DefinitionCursor *cursor); /* NULL at the end. */

/* variables.c */
Variable *new_variable_in(Resolver *resolver, Function *function, QName name, Span span);
Variable *new_variable(Resolver *resolver, QName name, Span span); /* Not yet in scope. */
void bring_into_scope(Resolver *resolver, Variable *variable);
Variable *bind_variable(Resolver *resolver, const Syntax *variable); /* Both; NULL gives NULL. */
const Definition *find_host_variable(const Surroundings *surroundings, const QName *name);
Expr *local_expr(Resolver *resolver, Span span, Variable *variable);
Expr *resolve_reference(Resolver *resolver, const Syntax *reference);

/* types.c */
const SequenceType *resolve_type(Resolver *resolver, const Syntax *type); /* NULL gives item()*. */
const SequenceType *resolve_item_type(Resolver *resolver, const Syntax *type);
const SequenceType *simple_type(Resolver *resolver, ItemType type, Occurrence occurrence);
ItemType resolve_cast_target(Resolver *resolver, const Syntax *name);
bool is_cast_target(ItemType type);
NodeTest resolve_node_test(Resolver *resolver, const Syntax *test, NodeKind principal);

/* expressions.c */
Expr *resolve_expr(Resolver *resolver, const Syntax *syntax);
Expr *make_expr(Resolver *resolver, ExprKind kind, Span span, uint32_t count, Expr *const *operands);
Expr *make_leaf(Resolver *resolver, ExprKind kind, Span span);
Expr *make_unary(Resolver *resolver, ExprKind kind, Span span, Expr *operand);
Expr *make_binary(Resolver *resolver, ExprKind kind, Span span, Expr *left, Expr *right);
Expr *make_constant(Resolver *resolver, Span span, Item item);
Expr *make_name(Resolver *resolver, Span span, QName name);
Expr *make_empty(Resolver *resolver, Span span);

/* Operands that are still being gathered; it starts zeroed. */
typedef struct Operands {
    Expr **items;
    uint32_t count;
} Operands;

void operands_add(Resolver *resolver, Operands *operands, Expr *operand);
void operands_resolve(Resolver *resolver, Operands *operands, const Syntax *list); /* Adds each child. */

/* branches.c */
Expr *resolve_switch(Resolver *resolver, const Syntax *syntax);
Expr *resolve_typeswitch(Resolver *resolver, const Syntax *syntax);
Expr *resolve_try(Resolver *resolver, const Syntax *syntax);
Expr *resolve_quantified(Resolver *resolver, const Syntax *syntax);

/* flwor.c */
Expr *resolve_flwor(Resolver *resolver, const Syntax *syntax);

/* constructors.c */
Expr *resolve_direct_element(Resolver *resolver, const Syntax *syntax);
Expr *resolve_direct_leaf(Resolver *resolver, const Syntax *token); /* A comment or an instruction. */
Expr *resolve_computed_node(Resolver *resolver, const Syntax *syntax);

/* builtins.c */
typedef struct BuiltinMatch {
    const Builtin *definition;
    const Signature *signature; /* For the arity that was asked for. */
} BuiltinMatch;

bool find_builtin(Resolver *resolver, const QName *name, uint32_t arity, BuiltinMatch *match);
Expr *builtin_call(Resolver *resolver, Span span, BuiltinMatch match, Operands arguments);
Expr *standard_call(Resolver *resolver, Span span, const char *local_name, Operands arguments);
void report_unknown_function(Resolver *resolver, const QName *name, uint32_t arity, const Syntax *written);

/* calls.c */
Expr *resolve_call(Resolver *resolver, const Syntax *syntax);
Expr *resolve_dynamic_call(Resolver *resolver, const Syntax *syntax);
Expr *resolve_named_function(Resolver *resolver, const Syntax *syntax);
Expr *function_reference(Resolver *resolver, const QName *name, uint32_t arity, const Syntax *written);

/* functions.c */
void add_function(Resolver *resolver, Function *function); /* To the program. */
Function *declare_function(Resolver *resolver, const QName *name, const Syntax *syntax);
Operands resolve_function_body(Resolver *resolver, Function *function,
                               const Syntax *body); /* Its captures. */
void resolve_thunk(Resolver *resolver, Function *function,
                   const Syntax *body); /* A query body or an initialiser. */
Expr *function_item(Resolver *resolver, Function *function, Span span, Operands captures);
Expr *resolve_inline_function(Resolver *resolver, const Syntax *syntax);

/* settings.c */
void apply_settings(Resolver *resolver, ModuleScope *scope); /* The prolog's first part, but for imports. */
Bytes module_namespace(Resolver *resolver, const Syntax *uri);

/* decimal_formats.c */
void apply_decimal_formats(Resolver *resolver, ModuleScope *scope);

/* definitions.c */
void declare_host_variables(Resolver *resolver, Surroundings *surroundings);
void declare_definitions(Resolver *resolver, ModuleScope *scope);
void resolve_definitions(Resolver *resolver, const ModuleScope *scope);
void resolve_context_item(Resolver *resolver, const ModuleScope *scope);

/* modules.c */
void enter_module(Resolver *resolver, const ModuleScope *scope);
ModuleScope *load_module(Resolver *resolver, const Surroundings *surroundings, const SourceText *source,
                         Bytes base_uri); /* NULL if it does not parse. */
/* Returns how many texts it found. */
size_t load_import(Resolver *resolver, ModuleScope *importer, const ModuleRequest *request, Span span);
void load_imports(Resolver *resolver, ModuleScope *scope);
void link_imports(Resolver *resolver, ModuleScope *scope); /* Once every module is loaded. */

/* exports.c */
Expr *module_exports(Resolver *resolver,
                     const ModuleScope *importer); /* As fn:load-xquery-module gives them. */

static inline const Syntax *module_declarations(const ModuleScope *scope) {
    return scope->syntax->children[2];
}

#endif
