/* model.h: a checked description, which is all that the emitters read.
 *
 * The parser fills in what is written and the checker the rest, so here every name is resolved, inline
 * arrays and options are named types, and each `c_name` is safe to declare beside the C library, the
 * runtime and the description's own C. Names that start with `P_` or `_P` are left to generated code.
 * Everything lives in the compilation's arena and is read-only once checked.
 */
#ifndef PADSC_MODEL_H
#define PADSC_MODEL_H

#include "base/error.h"
#include "padsc/check/base_types.h"

typedef struct Type Type;
typedef struct Member Member;
typedef struct TypeUse TypeUse;
typedef struct Token Token;

/* A run of preprocessed tokens. Only the parser and the checker look inside. */
typedef struct Tokens {
    const Token *first;
    size_t count;
} Tokens;

/* A C parameter of a type, passed by value. */
typedef struct Formal {
    const char *name, *c_name;
    const char *c_type; /* Declare it as "c_type c_name". */
    const TypeUse *use; /* What that type is; it has no arguments. */
    Span span;
    Tokens tokens;
} Formal;

typedef enum MentionKind {
    MENTION_FORMAL,    /* `formal` */
    MENTION_MEMBER,    /* The value of the field or branch `member`, even an omitted one. */
    MENTION_MEMBER_PD, /* Its pd. */
    MENTION_VALUE,     /* The value that a typedef constrains. */
    MENTION_INDEX,     /* The variable of a Pforall. */
    MENTION_PADS,
    MENTION_POSITION,
    MENTION_BEGIN,
    MENTION_END,
    MENTION_TAG,
    MENTION_VAL,
    MENTION_ELTS, /* Also under the array's own name. */
    MENTION_LENGTH,
    MENTION_CURRENT,
    MENTION_ELT,
    MENTION_CONSUME,
    MENTION_PDS,
    MENTION_PD,
    MENTION_NUM_READ,
    MENTION_ELT_BEGIN,
    MENTION_ELT_END,
    MENTION_NEXT
} MentionKind;

/* A name in an expression that the generated code must supply, by replacing it. */
typedef struct Mention {
    MentionKind kind;
    size_t begin, end; /* In the expression's text. */
    const Formal *formal;
    const Member *member;
} Mention;

/* A constant regex, without its delimiters. */
typedef struct Regex {
    Bytes pattern;
    const char *flags; /* Some of "ilx?f". */
} Regex;

typedef struct CExpr {
    const char *text; /* One line of C, macros expanded, global names in their final form. */
    Span span;
    Mention *mentions; /* In text order. */
    size_t mention_count;
    bool is_integer, is_string; /* A constant whose value is known; a character is an integer. */
    int64_t integer;
    Bytes string;       /* Escapes undone. */
    const Regex *regex; /* Of a constant string that stands where a regex is due. */
    Tokens tokens;
} CExpr;

typedef enum LiteralKind { LITERAL_CHAR, LITERAL_STRING, LITERAL_REGEX } LiteralKind;

typedef struct Literal {
    LiteralKind kind;
    const CExpr *expr; /* Of type char or `const char *`, unless `is_pstring`. */
    bool is_pstring;   /* It names a Pstring. */
    bool is_constant;  /* Then `bytes` holds a character or string, and `expr->regex` a regex. */
    Bytes bytes;
} Literal;

typedef enum PartKind { PART_PLAIN, PART_PARSECHECK, PART_FORALL } PartKind;

typedef struct TestPart {
    PartKind kind;
    const CExpr *expr;
    const char *index;       /* Of a Pforall. */
    const CExpr *low, *high; /* Its inclusive range; both NULL for all of the array's indices. */
} TestPart;

/* All parts must hold. With none there is no test. */
typedef struct Test {
    TestPart *parts;
    size_t count;
} Test;

/* A type where it is used. Exactly one of `base`, `type` and `c_type` is set. */
struct TypeUse {
    const BaseType *base;
    const Type *type;
    const char *c_type; /* A plain C type, in a computed member. */
    /* What a plain C arithmetic, character or string type shows as, or NULL when it does not show. Its
     * rep has the same layout, except that Pstring stands for a NUL-terminated `char *`. */
    const BaseType *shown_as;
    const CExpr *
        *arguments; /* One per parameter; maybe none in a computed member or as Ptrans's `logical`. */
    size_t argument_count;
    const char *name; /* As written. */
    Span span;
    Tokens tokens;
};

typedef enum MemberKind {
    MEMBER_FIELD,    /* Reads `use`. */
    MEMBER_COMPUTED, /* Has the type `use` and the value `value`. Pempty and Pvoid are a Puint8 of 0. */
    MEMBER_LITERAL   /* Has no name in a struct. */
} MemberKind;

/* A field, a branch or a literal. */
struct Member {
    MemberKind kind;
    const char *name;           /* As declared, and as the XML view shows it. */
    const char *c_name;         /* In the rep, the pd and the mask. */
    const char *test_mask_name; /* `f_con`, or another name where a sibling has that one. */
    const char *doc;
    Span span;
    bool is_omitted, is_endian, is_key;
    TypeUse use;
    const CExpr *value;
    const Literal *literal;
    Test test;

    const char *tag_name;    /* Of a branch: its global C constant. */
    uint32_t tag;            /* From 1, with the Pdefault arm last. */
    const CExpr *case_label; /* In a switched union; NULL for Pdefault. */

    Type *inline_type; /* The array or option that it declares in place; `use` names it too. */
};

typedef struct EnumItem {
    const char *name, *c_name, *doc;
    Bytes spelling;
    const CExpr *value; /* NULL when it follows from the item before. */
    Span span;
} EnumItem;

/* A function with the leading arguments that it is given. */
typedef struct Call {
    const CExpr *function; /* NULL when there is none. */
    const CExpr **arguments;
    size_t argument_count;
} Call;

typedef enum TypeKind {
    TYPE_STRUCT,
    TYPE_ALTERNATES,
    TYPE_UNION,
    /* A plain union of two members: the value `some_T`, and the omitted `none_T`, which is computed
     * or reads the type of Pelse. Their tests are the Psome and Pnone cases. */
    TYPE_OPTION,
    TYPE_ARRAY,
    TYPE_ENUM,
    TYPE_TYPEDEF,
    TYPE_RECUR, /* Declared where it is announced. `use` is its body `_T`, which is declared later. */
    TYPE_TRY,
    TYPE_TRANS
} TypeKind;

struct Type {
    TypeKind kind;
    const char *name;
    const char *c_name; /* The rep, and the stem of `T_pd`, `T_m`, `T_tag`, `T_read` and the rest. */
    Span span;
    size_t index; /* In the description's `types`. */
    size_t depth; /* Of the types nested in it, where a Precur counts as one. */
    bool is_record, is_source, is_inline;
    bool is_transparent, is_untyped;
    const Member *key; /* Of a struct, which is then transparent. */
    Formal *formals;   /* An inline type has one for each outer formal or field that it mentions. */
    size_t formal_count;

    /* The element of an array; what a typedef, Ptry, Precur or Pfrom enum reads; the physical side of a
     * Ptrans. Its `name` is NULL for the other kinds. */
    TypeUse use;
    Test where; /* Also the constraint of a typedef. */

    /* Structs, alternates, unions and options. */
    Member *members;
    size_t member_count;
    bool is_longest;       /* Of a union or an array. */
    const CExpr *selector; /* Of a switched union. */

    /* Arrays. For an exact size, `minimum` and `maximum` are one expression. */
    const CExpr *minimum, *maximum;
    const Literal *separator, *terminator;
    bool ends_without_separator; /* Pterm(Pnosep) */
    Test last, ended, omit;

    /* Enums. */
    EnumItem *items;
    size_t item_count;
    const char *prefix;

    /* Ptrans. */
    TypeUse logical;
    Call to_logical, to_physical, mask_map;

    const char *value_name; /* What a typedef's constraint or a Psome case calls the value. */
    bool is_body;           /* It is the `_T` of a Precur. */
};

typedef enum DeclarationKind {
    DECLARATION_TYPE,
    DECLARATION_C,
    DECLARATION_INCLUDE, /* Pinclude, or the #include of a C header: `header_text` is its line. */
    DECLARATION_CHARCLASS
} DeclarationKind;

typedef struct Declaration {
    DeclarationKind kind;
    Span span;
    Type *type;

    /* C. Either text may be NULL. Both start with a #line, keep the description's lines and end in a
     * newline. The header's has types, prototypes and externs; the source's has the definitions. */
    const char *header_text, *source_text;
    Tokens tokens;

    /* Pcharclass: `predicate` names a function or macro of one argument. */
    const char *class_name;
    const CExpr *predicate;
    bool takes_pointer;
} Declaration;

typedef struct Pragma {
    const char *name, *value;
    Span span;
} Pragma;

typedef struct Description {
    const char *name;   /* The file's name without folder and ".p". */
    const char *symbol; /* Of its exported Pformat: `P_format_` and the name made an identifier. */
    Bytes text;         /* Of the main file, as written. */
    Declaration *declarations;
    size_t declaration_count;
    const Type **types; /* In order of declaration. */
    size_t type_count;
    Pragma *pragmas;
    size_t pragma_count;

    /* The last Psource type, or else the last type; an array is declared for it if that is a record.
     * NULL when there is no type, or that type has formals: the description is then only a library. */
    const Type *source;
    const Type *main_array;    /* The source or its last stored array field, through typedefs; or NULL. */
    const Member *array_field; /* NULL when the main array is the source itself. */

    const char *state_reason; /* Why a read may depend on earlier reads, in words; NULL when none can. */
    bool mentions_carriage_return;
    bool mentions_places;    /* A position, a pd or the handle. */
    bool has_constant_regex; /* Other than Peor. */
} Description;

/* The C type of the rep. */
const char *type_use_c_type(const TypeUse *use);

/* The use that remains once typedefs and Ptry are looked through, and a Ptrans to its logical side. */
const TypeUse *type_use_underlying(const TypeUse *use);

/* Whether the XML view shows it: it is stored or is a literal branch, and is no key. */
bool member_is_shown(const Type *owner, const Member *member);

/* An array whose elements take their names from a key. */
bool type_is_keyed(const Type *type);

/* Of a base type, where the arguments have a say. */
Pvalue_kind type_use_value_kind(const TypeUse *use);

#endif
