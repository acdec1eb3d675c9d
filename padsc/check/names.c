/* names.c: gives every global name a form that clashes with nothing, and finds what a name means. */
#include "padsc/check/checker.h"

/* The preprocessed text of pads/generated.h and the names of its macros; see padsc/rules.mk. */
extern const char padsc_library_declarations[];

static const char *const TYPE_SUFFIXES[] = {
    "",

    "_pd",

    "_m",

    "_read",    "_init",          "_cleanup",        "_copy",  "_pd_init",  "_pd_cleanup", "_pd_copy",
    "_m_init",  "_m_rec_init",    "_verify",         "_genPD", "_write2io", "_write2buf",  "_fmt2io",
    "_fmt2buf", "_write_xml_2io", "_write_xml_2buf", "_acc",   "_acc_init", "_acc_reset",  "_acc_cleanup",
    "_acc_add", "_acc_report",    "_acc_report2io",  NULL};
static const char *const UNION_SUFFIXES[] = {"_tag", "_err", "_u", "_pd_u", "_tag2str", NULL};
static const char *const ARRAY_SUFFIXES[] = {"_read_one_init", "_read_one", "_reread_one", NULL};
static const char *const ENUM_SUFFIXES[] = {"2str", NULL};

/* A list that ends in NULL: what is declared for a type with that name, the name itself first. */
static const char **derived_names(Checker *checker, const char *name, TypeKind kind) {
    const char *const *const lists[] = {TYPE_SUFFIXES, kind == TYPE_UNION || kind == TYPE_OPTION
                                                           ? UNION_SUFFIXES
                                                       : kind == TYPE_ARRAY ? ARRAY_SUFFIXES
                                                       : kind == TYPE_ENUM  ? ENUM_SUFFIXES
                                                                            : NULL};
    const char **names = NULL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const char *const *suffix = lists[i]; suffix && *suffix; suffix++)
            ARENA_APPEND(checker->arena, names, count, arena_printf(checker->arena, "%s%s", name, *suffix));
    ARENA_APPEND(checker->arena, names, count, NULL);
    return names;
}

static Symbol *add_symbol(Checker *checker, Table *table, Bytes name, Symbol symbol) {
    Symbol *added = arena_copy(checker->arena, &symbol, sizeof symbol);
    table_set(table, checker->arena, name, added);
    return added;
}

static bool is_keyword(Bytes name) { return token_is_c_keyword(&(Token){TOKEN_NAME, name}); }

static bool is_reserved_prefix(const char *name) {
    return !strncmp(name, "P_", 2) || !strncmp(name, "_P", 2);
}

static bool is_free(const Checker *checker, const char *name) {
    const Bytes text = bytes_of(name);
    return !is_keyword(text) && !is_reserved_prefix(name) && !bytes_is(text, "pads") &&
           !bytes_is(text, "main") && !table_get(&checker->library, text) &&
           !table_get(&checker->taken, text);
}

static bool is_free_for_type(Checker *checker, const char *name, TypeKind kind) {
    if (!is_free(checker, name))
        return false;
    for (const char **derived = derived_names(checker, name, kind); *derived; derived++)
        if (!is_free(checker, *derived))
            return false;
    return true;
}

static void take(Checker *checker, const char *name) {
    table_set(&checker->taken, checker->arena, bytes_of(name), checker);
}

/* The stem and the ending, with no number between them at first and then with 0, 1 and so on. */
static const char *candidate(Checker *checker, const char *stem, const char *ending, size_t attempt) {
    const char *guard = is_reserved_prefix(arena_printf(checker->arena, "%s_", stem)) ? "own_" : "";
    return attempt == 0 ? arena_printf(checker->arena, "%s%s%s", guard, stem, ending)
                        : arena_printf(checker->arena, "%s%s_%zu%s", guard, stem, attempt - 1, ending);
}

static const char *free_name(Checker *checker, const char *stem) {
    for (size_t attempt = 0;; attempt++) {
        const char *name = candidate(checker, stem, "", attempt);
        if (is_free(checker, name))
            return name;
    }
}

const char *names_free_type_name(Checker *checker, const char *stem, const char *ending, TypeKind kind) {
    const Bytes first = bytes_of(candidate(checker, stem, ending, 0));
    size_t *attempt = table_get(&checker->attempts, first);
    if (!attempt)
        table_set(&checker->attempts, checker->arena, first, attempt = ARENA_NEW(checker->arena, size_t));
    for (;; ++*attempt) {
        const char *name = candidate(checker, stem, ending, *attempt);
        if (is_free_for_type(checker, name, kind))
            return name;
    }
}

void names_claim_type(Checker *checker, Type *type) {
    type->c_name = names_free_type_name(checker, type->name, "", type->kind);
    const char **written = derived_names(checker, type->name, type->kind);
    const char **final = derived_names(checker, type->c_name, type->kind);
    for (size_t i = 0; final[i]; i++) {
        take(checker, final[i]);
        add_symbol(checker, &checker->generated, bytes_of(written[i]), (Symbol){SYMBOL_GENERATED, final[i]});
    }
    table_set(&checker->types, checker->arena, bytes_of(type->name), type);
}

Symbol *names_claim_constant(Checker *checker, const Type *owner, const char *name) {
    const char *c_name = is_free(checker, name)
                             ? name
                             : free_name(checker, arena_printf(checker->arena, "%s_%s", owner->name, name));
    take(checker, c_name);
    Symbol *symbol =
        add_symbol(checker, &checker->constants, bytes_of(c_name), (Symbol){SYMBOL_CONSTANT, c_name});
    if (!table_get(&checker->constants, bytes_of(name)))
        table_set(&checker->constants, checker->arena, bytes_of(name), symbol);
    return symbol;
}

const char *names_member(Checker *checker, Bytes name) {
    const Symbol *symbol = table_get(&checker->library, name);
    const bool is_unusable = is_keyword(name) || (symbol && symbol->kind == SYMBOL_MACRO);
    return arena_printf(checker->arena, "%.*s%s", BYTES_ARG(name), is_unusable ? "_" : "");
}

/* The underscore keeps a formal apart from the parameters and locals of generated functions. */
const char *names_formal(Checker *checker, const Type *type, const char *name) {
    for (size_t attempt = 0;; attempt++) {
        const char *c_name = candidate(checker, name, "_", attempt);
        bool is_usable = is_free(checker, c_name);
        for (size_t i = 0; i < type->formal_count && type->formals[i].c_name; i++)
            is_usable &= strcmp(type->formals[i].c_name, c_name) != 0;
        if (is_usable)
            return c_name;
    }
}

static Symbol symbol_of(const CDeclaration *declaration, const Declarator *declarator) {
    const SymbolKind kind = tokens_contain(declaration->specifiers, "typedef") ? SYMBOL_TYPE
                            : declarator->is_function                          ? SYMBOL_FUNCTION
                                                                               : SYMBOL_VARIABLE;
    const bool is_defined = kind == SYMBOL_FUNCTION ? declaration->body.count > 0
                                                    : !tokens_contain(declaration->specifiers, "extern");
    return (Symbol){kind, NULL, declaration->specifiers, declarator, is_defined};
}

/* What a description defines hides the library's name; what it only declares is the library's. */
static void declare_own(Checker *checker, Bytes name, Symbol symbol) {
    const Symbol *earlier = table_get(&checker->own, name);
    if (earlier && (earlier->is_defined || !symbol.is_defined))
        return;
    if (earlier && tokens_contain(earlier->specifiers, "static"))
        symbol.specifiers = earlier->specifiers; /* Its definition need not say so again. */
    symbol.c_name = arena_string(checker->arena, name);
    if (symbol.is_defined && table_get(&checker->library, name))
        symbol.c_name = free_name(checker, symbol.c_name);
    take(checker, symbol.c_name);
    add_symbol(checker, &checker->own, name, symbol);
}

void names_declare_c(Checker *checker, const CDeclaration *declaration) {
    for (size_t i = 0; i < declaration->constant_count; i++)
        declare_own(checker, declaration->constants[i]->text, (Symbol){SYMBOL_CONSTANT, .is_defined = true});
    for (size_t i = 0; i < declaration->declarator_count; i++)
        declare_own(checker, declaration->declarators[i].name->text,
                    symbol_of(declaration, &declaration->declarators[i]));
}

static void add_to_library(Checker *checker, Bytes name, Symbol symbol) {
    symbol.c_name = arena_string(checker->arena, name);
    symbol.is_defined = false;
    add_symbol(checker, &checker->library, name, symbol);
}

/* Returns the token after it. */
static const Token *load_library_declaration(Checker *checker, const Token *first, const Token *end) {
    if (token_is(first, "#")) {
        const SymbolKind kind = token_is(first + 2, "(") ? SYMBOL_FUNCTION : SYMBOL_MACRO;
        add_to_library(checker, first[1].text, (Symbol){kind});
        return first + (kind == SYMBOL_FUNCTION ? 3 : 2);
    }
    const Token *at = first;
    if (!c_declaration_find_end(&at, end))
        return at + (at == first);
    const CDeclaration declaration = c_declaration_outline(tokens_between(first, at), checker->arena);
    for (size_t i = 0; i < declaration.constant_count; i++)
        add_to_library(checker, declaration.constants[i]->text, (Symbol){SYMBOL_CONSTANT});
    for (size_t i = 0; i < declaration.declarator_count; i++)
        add_to_library(checker, declaration.declarators[i].name->text,
                       symbol_of(&declaration, &declaration.declarators[i]));
    return at;
}

/* Names that C code may use without declaring them, though no header has them. */
static void add_conveniences(Checker *checker) {
    static const struct {
        const char *name, *c_name;
    } TRUTH[] = {{"bool", "_Bool"}, {"false", "0"}, {"true", "1"}};
    for (size_t i = 0; i < COUNT_OF(TRUTH); i++)
        add_symbol(checker, &checker->generated, bytes_of(TRUTH[i].name),
                   (Symbol){SYMBOL_GENERATED, TRUTH[i].c_name});
}

void names_load_library(Checker *checker) {
    const SourceText text = {"pads/generated.h", bytes_of(padsc_library_declarations)};
    const Tokens tokens = lex(arena_copy(checker->arena, &text, sizeof text), checker->arena);
    for (const Token *at = tokens.first; at < tokens_end(tokens);)
        at = load_library_declaration(checker, at, tokens_end(tokens));
    const BaseTypes base_types = base_types_list(checker->arena);
    for (size_t i = 0; i < base_types.count; i++)
        table_set(&checker->base_types, checker->arena, bytes_of(base_types.items[i].name),
                  &base_types.items[i]);
    add_conveniences(checker);
}

const Symbol *names_c_symbol(const Checker *checker, Bytes name) {
    const Symbol *own = table_get(&checker->own, name);
    return own ? own : table_get(&checker->library, name);
}

/* As far as its neighbours tell. */
static bool stands_as_type(const Token *name) {
    if (name[1].kind == TOKEN_NAME)
        return true;
    if (token_is(name + 1, "*"))
        return name[-1].kind != TOKEN_PUNCTUATION ? !token_is_any(name - 1, "return case")
                                                  : token_is_any(name - 1, "( , ; { }");
    return token_is(name - 1, "(") && token_is(name + 1, ")") &&
           (name[-2].kind == TOKEN_NAME ? token_is_any(name - 2, "sizeof return") : !token_is(name + 2, "?"));
}

/* Whether a name that is a tag or an enum member as well has its other meaning here. */
static bool hides_constant(Checker *checker, const Token *name, bool is_in_c_declaration) {
    const Symbol *symbol = names_c_symbol(checker, name->text);
    const bool is_own = table_get(&checker->own, name->text) != NULL;
    if (token_is(name + 1, "("))
        return true;
    if (table_get(&checker->types, name->text) || (symbol && symbol->kind == SYMBOL_TYPE))
        return stands_as_type(name);
    if (!symbol)
        return false;
    return symbol->kind == SYMBOL_FUNCTION ? is_own && is_in_c_declaration : is_own || is_in_c_declaration;
}

static const char *base_type_c_name(Checker *checker, Bytes name) {
    static const struct { const char *suffix, *c_name; } FORMS[] = {{"_pd", "Pbase_pd"}, {"_m", "Pbase_m"}};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++)
        if (bytes_ends_with(name, bytes_of(FORMS[i].suffix)) &&
            table_get(&checker->base_types, bytes_slice(name, 0, name.length - strlen(FORMS[i].suffix))))
            return FORMS[i].c_name;
    const BaseType *base = table_get(&checker->base_types, name);
    return base ? base->rep : NULL;
}

const char *names_resolve(Checker *checker, const Token *name, bool is_in_c_declaration) {
    const Symbol *constant = table_get(&checker->constants, name->text);
    if (constant && !hides_constant(checker, name, is_in_c_declaration))
        return constant->c_name;
    const Symbol *symbol = names_c_symbol(checker, name->text);
    const Type *type = table_get(&checker->types, name->text);
    const bool is_own = table_get(&checker->own, name->text) != NULL;
    if (type && (!symbol || stands_as_type(name) || (!is_own && symbol->kind == SYMBOL_TYPE)))
        return type->c_name;
    const Symbol *generated = table_get(&checker->generated, name->text);
    if (generated && !type && !is_own)
        return generated->c_name;
    return symbol ? symbol->c_name : base_type_c_name(checker, name->text);
}

void names_offer(const Table *table, Suggestion *suggestion) {
    for (size_t i = 0; i < table->count; i++)
        suggestion_offer(suggestion, table->entries[i].name);
}
