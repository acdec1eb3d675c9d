/* checker.h: the state that the parts of the checker share, and what each offers the others. */
#ifndef PADSC_CHECK_CHECKER_H
#define PADSC_CHECK_CHECKER_H

#include "pads/handle.h"
#include "padsc/syntax/c_declaration.h"
#include "padsc/syntax/parse.h"

typedef enum SymbolKind {
    SYMBOL_MACRO, /* Without arguments; one that has them counts as a function. */
    SYMBOL_TYPE,
    SYMBOL_VARIABLE,
    SYMBOL_FUNCTION,
    SYMBOL_CONSTANT,
    SYMBOL_GENERATED /* Such as `T_pd` or `T_read`. */
} SymbolKind;

/* What a global name means in C. */
typedef struct Symbol {
    SymbolKind kind;
    const char *c_name;
    Tokens specifiers;            /* Of its C declaration, if it has one. */
    const Declarator *declarator; /* Likewise. */
    bool is_defined;              /* By the description, and not merely declared. */
    bool has_value;
    int64_t value;
} Symbol;

typedef struct Checker {
    Arena *arena;
    Mistakes *mistakes;
    const Syntax *syntax;
    Description *description;

    /* By the names that the description writes. */
    Table base_types;     /* BaseType */
    Table types;          /* Type, wherever it is declared. */
    Table declared_types; /* Type, of those before the current declaration. */
    Table library;        /* Symbol, of the C library and the runtime. */
    Table own;            /* Symbol, of the description's C. */
    Table constants;      /* Symbol, of the first tag or enum member with each name. */
    Table generated;      /* Symbol */

    Table taken;             /* The global C names that are given out. */
    Table attempts;          /* size_t: how many numbered forms of a type's name are known to be taken. */
    Pcharclass *charclasses; /* Ends with a NULL name. */
    bool has_c_headers;      /* They may declare any name. */
    size_t empty_count;      /* Of the Pempty members so far. */
} Checker;

/* What is known of an operand's type; at most one of these is set. */
typedef struct Path {
    const TypeUse *value;
    const Type *branches; /* It is this union's `val`. */
    const Type *tags;     /* It is this union's `tag`. */
    const Type *elements; /* It is this array's `elts`. */
} Path;

#define MENTION_BIT(kind) (UINT32_C(1) << (kind))

/* What an expression can see. */
typedef struct Scope {
    Type *type;
    const Table *members;                 /* All of the type's, by name; or NULL. */
    size_t first_visible, end_visible;    /* Indices of members. */
    uint32_t builtins, parsecheck_extras; /* MENTION_BITs */
    bool is_parsecheck;
    const char *index; /* The variable of a Pforall. */
    bool sees_value;   /* The type's `value_name`. */
    Path selector;     /* In a Pcase label: what it is compared with. */

    /* For an inline type: the member that it stands in, and what that member sees. */
    Member *site;
    const struct Scope *outer;
} Scope;

/* names.c: global names, and their forms in C. */
void names_load_library(Checker *checker);
void names_declare_c(Checker *checker, const CDeclaration *declaration);
void names_claim_type(Checker *checker, Type *type);
const char *names_free_type_name(Checker *checker, const char *stem, const char *ending, TypeKind kind);
Symbol *names_claim_constant(Checker *checker, const Type *owner, const char *name);
const char *names_member(Checker *checker, Bytes name);
const char *names_formal(Checker *checker, const Type *type, const char *name);
const char *names_resolve(Checker *checker, const Token *name,
                          bool is_in_c_declaration); /* NULL if unknown. */
const Symbol *names_c_symbol(const Checker *checker, Bytes name);
void names_offer(const Table *table, Suggestion *suggestion);

/* c_text.c: the description's own C. */
void c_text_split(Checker *checker, Declaration *declaration, const CDeclaration *outline);
TypeUse c_type_resolve(Checker *checker, Tokens words);
const BaseType *c_type_shown_as(Checker *checker, Tokens specifiers, Tokens declarator);
void c_text_append_gap(Buffer *out, const Token *token); /* A blank, unless the token can touch the last. */

/* scope.c: the names that generated code supplies. */
bool scope_find(Checker *checker, const Scope *scope, Bytes name, Mention *mention);
const TypeUse *scope_type_of(const Scope *scope, const Mention *mention); /* NULL if it is not known. */
void scope_refuse_name(Checker *checker, const Scope *scope, const Token *name);
const Member *scope_hidden_member(const Scope *scope, Bytes name);

/* expressions.c */
Path check_expression(Checker *checker, const Scope *scope,
                      const CExpr *expr); /* Tells of its last operand. */
void check_test(Checker *checker, const Scope *scope, Test test);
const CExpr *expression_of_mention(Checker *checker, Mention mention, Span span);

/* uses.c: literals, and types with their arguments. */
void check_literal(Checker *checker, const Scope *scope, const Literal *literal);
void check_use(Checker *checker, const Scope *scope, TypeUse *use, bool needs_arguments);

/* members.c */
void check_members(Checker *checker, const Scope *scope);
void check_option(Checker *checker, const Scope *scope);

/* types.c */
void check_type(Checker *checker, Type *type);
void check_array(Checker *checker, const Scope *scope);
void declare_type(Checker *checker, Type *type);

/* view_marks.c: Pkey, Ptransparent and Puntyped. */
void check_view_marks(Checker *checker, Type *type);

/* source.c */
void find_source(Checker *checker);

/* state.c */
void note_state(Checker *checker, Tokens code); /* Of an expression, an initializer or a function's body. */
void note_state_of_function(Checker *checker, const CExpr *function); /* One that is named; it may be NULL. */
void note_state_of_byte_order(Checker *checker);                      /* Once the main array is known. */

#endif
