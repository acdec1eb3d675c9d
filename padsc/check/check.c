#include "padsc/check/check.h"

#include "pads/settings.h"
#include "padsc/check/checker.h"

static void check_pragmas(Checker *checker) {
    Psettings settings = settings_default();
    for (size_t i = 0; i < checker->description->pragma_count; i++) {
        const Pragma *pragma = &checker->description->pragmas[i];
        Error err = {0};
        if (!settings_set(&settings, checker->arena, pragma->name, pragma->value, &err))
            error_hint(mistake(checker->mistakes, pragma->span, "%s", err.message), "%s", err.hint);
    }
}

static int contains_any(int byte) {
    (void)byte;
    return 1;
}

/* A class serves every regex, even one before it. Only its name matters to the checker. */
static void list_charclasses(Checker *checker) {
    size_t count = 0;
    for (size_t i = 0; i < checker->syntax->count; i++)
        if (checker->syntax->declarations[i].kind == DECLARATION_CHARCLASS)
            ARENA_APPEND(checker->arena, checker->charclasses, count,
                         ((Pcharclass){checker->syntax->declarations[i].class_name, contains_any}));
    ARENA_APPEND(checker->arena, checker->charclasses, count, (Pcharclass){0});
}

/* A second declaration of a name is checked like any other, but claims nothing. */
static void claim_type(Checker *checker, Type *type) {
    const Bytes name = bytes_of(type->name);
    const Type *earlier = table_get(&checker->types, name);
    const Symbol *own = table_get(&checker->own, name);
    if (token_is_c_keyword(&(Token){TOKEN_NAME, name}))
        mistake(checker->mistakes, type->span, "'%s' is a C keyword and cannot name a type", type->name);
    if (own && own->kind == SYMBOL_TYPE)
        mistake(checker->mistakes, type->span, "'%s' is also declared as a C type", type->name);
    if (!earlier) {
        names_claim_type(checker, type);
        return;
    }
    type->c_name = type->name;
    error_hint(mistake(checker->mistakes, type->span, "the type '%s' is already declared", type->name),
               "see %s:%u", earlier->span.source->name, span_line_column(earlier->span).line);
}

/* Makes `Precur Pstruct node` the body `_node` of the type `node`, announcing that if nothing has. */
static void claim_body(Checker *checker, Type *body) {
    Type *pointer = table_get(&checker->types, bytes_of(body->name));
    if (!pointer || pointer->kind != TYPE_RECUR) {
        pointer = ARENA_NEW(checker->arena, Type);
        *pointer = (Type){TYPE_RECUR, body->name, .span = body->span, .formal_count = body->formal_count};
        for (size_t i = 0, count = 0; i < body->formal_count; i++)
            ARENA_APPEND(checker->arena, pointer->formals, count, body->formals[i]);
        claim_type(checker, pointer);
    }
    body->name = arena_printf(checker->arena, "_%s", body->name);
    claim_type(checker, body);
}

/* C's names are given first and the types' next, so that it is a tag that yields in a clash. */
static CDeclaration *claim_written_names(Checker *checker) {
    const Syntax *syntax = checker->syntax;
    CDeclaration *outlines = ARENA_ARRAY(checker->arena, CDeclaration, syntax->count);
    for (size_t i = 0; i < syntax->count; i++) {
        checker->has_c_headers |= syntax->declarations[i].kind == DECLARATION_INCLUDE;
        if (syntax->declarations[i].kind != DECLARATION_C)
            continue;
        outlines[i] = c_declaration_outline(syntax->declarations[i].tokens, checker->arena);
        names_declare_c(checker, &outlines[i]);
    }
    for (size_t i = 0; i < syntax->count; i++) {
        Type *type = syntax->declarations[i].type;
        if (type && type->is_body)
            claim_body(checker, type);
        else if (type)
            claim_type(checker, type);
    }
    return outlines;
}

static void check_body(Checker *checker, Type *body) {
    Type *pointer = table_get(&checker->types, bytes_of(body->name + 1));
    if (pointer->kind == TYPE_RECUR && !table_get(&checker->declared_types, bytes_of(pointer->name)))
        check_type(checker, pointer);
    check_type(checker, body);
    if (pointer->kind != TYPE_RECUR)
        return;
    if (pointer->formal_count != body->formal_count)
        mistake(checker->mistakes, body->span, "'%s' was announced with %zu parameter%s", pointer->name,
                pointer->formal_count, pointer->formal_count == 1 ? "" : "s");
    pointer->use = (TypeUse){.type = body, .name = body->name, .span = body->span};
    for (size_t i = 0; i < pointer->formal_count; i++)
        ARENA_APPEND(checker->arena, pointer->use.arguments, pointer->use.argument_count,
                     expression_of_mention(checker, (Mention){MENTION_FORMAL, .formal = &pointer->formals[i]},
                                           body->span));
    body->is_record |= pointer->is_record;
    pointer->is_source |= body->is_source;
    pointer->is_record = body->is_source = false;
}

static void check_charclass(Checker *checker, Declaration *declaration) {
    const Scope scope = {&(Type){.name = ""}};
    check_expression(checker, &scope, declaration->predicate);
    note_state_of_function(checker, declaration->predicate);
    const Symbol *symbol = names_c_symbol(checker, declaration->predicate->tokens.first->text);
    if (declaration->predicate->tokens.count > 1 || (symbol && symbol->kind != SYMBOL_FUNCTION))
        mistake(checker->mistakes, declaration->predicate->span, "Pcharclass needs the name of a function");
    else if (symbol && symbol->declarator)
        declaration->takes_pointer = tokens_contain(
            tokens_between(symbol->declarator->name, tokens_end(symbol->declarator->tokens)), "* [");
}

static void check_declaration(Checker *checker, Declaration declaration, const CDeclaration *outline) {
    if (declaration.kind == DECLARATION_TYPE) {
        (declaration.type->is_body ? check_body : check_type)(checker, declaration.type);
        return;
    }
    if (declaration.kind == DECLARATION_CHARCLASS)
        check_charclass(checker, &declaration);
    if (declaration.kind == DECLARATION_C) {
        c_text_split(checker, &declaration, outline);
        note_state(checker, outline->body);
        for (size_t i = 0; i < outline->declarator_count; i++)
            note_state(checker, outline->declarators[i].initializer);
    }
    ARENA_APPEND(checker->arena, checker->description->declarations, checker->description->declaration_count,
                 declaration);
}

static void check_announcements(Checker *checker) {
    for (size_t i = 0; i < checker->description->type_count; i++) {
        const Type *type = checker->description->types[i];
        if (type->kind == TYPE_RECUR && !type->use.type &&
            !table_get(&checker->syntax->skipped_names, bytes_of(type->name)))
            error_hint(
                mistake(checker->mistakes, type->span, "'%s' is announced but never defined", type->name),
                "define it with 'Precur Pstruct %s' or 'Precur Punion %s'", type->name, type->name);
    }
}

void check_description(Description *description, const Syntax *syntax, Arena *arena, Mistakes *mistakes) {
    Checker checker = {arena, mistakes, syntax, description};
    check_pragmas(&checker);
    list_charclasses(&checker);
    names_load_library(&checker);
    const CDeclaration *outlines = claim_written_names(&checker);
    for (size_t i = 0; i < syntax->count; i++)
        check_declaration(&checker, syntax->declarations[i], &outlines[i]);
    check_announcements(&checker);
    if (mistakes->count > 0)
        return;
    find_source(&checker);
    note_state_of_byte_order(&checker);
}
