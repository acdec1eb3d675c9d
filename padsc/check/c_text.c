/* c_text.c: writes the description's own C out again, for the header and for the source, and tells
 * what a C type holds. Lines and columns are kept, so that the C compiler's messages fit the description. */
#include "padsc/check/checker.h"

#include "base/ascii.h"

enum { LONGEST_RUN_OF_EMPTY_LINES = 4, DEEPEST_TYPEDEF = 16, WIDEST_INDENT = 200 };

typedef struct Writer {
    Checker *checker;
    Buffer out;
    const SourceText *source;
    uint32_t line;
    size_t line_start;
    size_t aggregate_depth; /* Of braces, within the body of a struct or a union. */
} Writer;

void c_text_append_gap(Buffer *out, const Token *token) {
    if (out->length == 0)
        return;
    const char last = out->data[out->length - 1];
    const bool may_fuse = token->kind == TOKEN_PUNCTUATION
                              ? strchr("+-*/%&|^<>=!", last) && strchr("+-*/&|<>=", token->text.data[0])
                              : ascii_is_alphanumeric(last) || last == '_';
    if (!ascii_is_space(last) && (token->follows_space || may_fuse))
        buffer_append_char(out, ' ');
}

static void move_to(Writer *writer, const Token *token) {
    Buffer *out = &writer->out;
    if (token->span.source != writer->source || token->line < writer->line ||
        token->line > writer->line + LONGEST_RUN_OF_EMPTY_LINES) {
        buffer_printf(out, "%s#line %u ", out->length ? "\n" : "", token->line);
        append_c_literal(out, bytes_of(token->span.source->name), '"');
        writer->source = token->span.source;
        writer->line = token->line - 1;
    }
    for (; writer->line < token->line; writer->line++) {
        buffer_append_char(out, '\n');
        writer->line_start = out->length;
    }
    const char *text = token->span.source->text.data;
    size_t column = 0;
    while (column < token->span.begin && column < WIDEST_INDENT &&
           text[token->span.begin - column - 1] != '\n')
        column++;
    while (out->length - writer->line_start < column)
        buffer_append_char(out, ' ');
    c_text_append_gap(out, token);
}

static bool opens_aggregate(const Token *brace) {
    return token_is_any(brace - (brace[-1].kind == TOKEN_NAME && !token_is_c_keyword(brace - 1) ? 2 : 1),
                        "struct union");
}

/* NULL when it stays as written. */
static const char *final_name(Writer *writer, const Token *name) {
    Checker *checker = writer->checker;
    if (token_is_any(name - 1, ". ->") || (writer->aggregate_depth && token_is_any(name + 1, "; , [ :")))
        return names_member(checker, name->text);
    if (token_is_c_keyword(name) ||
        (token_is_any(name - 1, "struct union enum") && !table_get(&checker->generated, name->text)))
        return NULL;
    return names_resolve(checker, name, true);
}

static void write_tokens(Writer *writer, Tokens tokens, const char *left_out) {
    for (const Token *token = tokens.first; token < tokens.first + tokens.count; token++) {
        if (token_is_any(token, left_out))
            continue;
        writer->aggregate_depth +=
            token_is(token, "{") && (writer->aggregate_depth || opens_aggregate(token));
        writer->aggregate_depth -= token_is(token, "}") && writer->aggregate_depth;
        move_to(writer, token);
        const char *name = token->kind == TOKEN_NAME ? final_name(writer, token) : NULL;
        if (name)
            buffer_append_text(&writer->out, name);
        else
            token_append_c(&writer->out, token);
    }
}

static const char *finish(Writer *writer) {
    buffer_append_char(&writer->out, '\n');
    return buffer_finish(&writer->out, writer->checker->arena).data;
}

static const char *whole_text(Checker *checker, Tokens tokens) {
    Writer writer = {checker};
    write_tokens(&writer, tokens, "");
    return finish(&writer);
}

static const char *extern_text(Checker *checker, Tokens tokens, const CDeclaration *outline) {
    Writer writer = {checker};
    move_to(&writer, tokens.first);
    buffer_append_text(&writer.out, outline->body.count ? "" : "extern ");
    write_tokens(&writer, outline->specifiers, "inline extern");
    for (size_t i = 0; i < outline->declarator_count; i++) {
        buffer_append_text(&writer.out, i ? "," : "");
        write_tokens(&writer, outline->declarators[i].tokens, "");
    }
    buffer_append_char(&writer.out, ';');
    return finish(&writer);
}

/* For variables whose type is defined in their declaration, which the header has already done. */
static const char *definitions_text(Checker *checker, const CDeclaration *outline) {
    Writer writer = {checker};
    for (size_t i = 0; i < outline->declarator_count; i++) {
        const Declarator *declarator = &outline->declarators[i];
        const char *name = names_c_symbol(checker, declarator->name->text)->c_name;
        move_to(&writer, declarator->name);
        buffer_printf(&writer.out, "__typeof__(%s) %s%s", name, name,
                      declarator->initializer.count ? " =" : "");
        write_tokens(&writer, declarator->initializer, "");
        buffer_append_char(&writer.out, ';');
    }
    return finish(&writer);
}

static bool defines_storage(const CDeclaration *outline) {
    const bool is_extern = tokens_contain(outline->specifiers, "extern");
    for (size_t i = 0; i < outline->declarator_count; i++)
        if (!outline->declarators[i].is_function && (!is_extern || outline->declarators[i].initializer.count))
            return !tokens_contain(outline->specifiers, "typedef");
    return outline->body.count > 0;
}

/* A prototype of the description's static function must not be extern in the header. */
static bool is_private(const Checker *checker, const CDeclaration *outline) {
    for (size_t i = 0; i < outline->declarator_count; i++)
        if (tokens_contain(names_c_symbol(checker, outline->declarators[i].name->text)->specifiers, "static"))
            return true;
    const bool is_old_style = outline->body.count && !token_is(outline->body.first, "{");
    return is_old_style || tokens_contain(outline->specifiers, "static");
}

void c_text_split(Checker *checker, Declaration *declaration, const CDeclaration *outline) {
    const Tokens tokens = declaration->tokens;
    if (is_private(checker, outline)) {
        declaration->source_text = whole_text(checker, tokens);
    } else if (!defines_storage(outline)) {
        declaration->header_text = whole_text(checker, tokens);
    } else {
        declaration->header_text = extern_text(checker, tokens, outline);
        declaration->source_text = !outline->body.count && tokens_contain(outline->specifiers, "{")
                                       ? definitions_text(checker, outline)
                                       : whole_text(checker, tokens);
    }
}

static size_t count_tokens(Tokens tokens, const char *words) {
    size_t count = 0;
    for (size_t i = 0; i < tokens.count; i++)
        count += token_is_any(&tokens.first[i], words);
    return count;
}

static const char *arithmetic_type(Checker *checker, Tokens words) {
    if (tokens_contain(words, "double float"))
        return tokens_contain(words, "long _Complex") ? NULL
               : tokens_contain(words, "float")       ? "Pfloat32"
                                                      : "Pfloat64";
    if (tokens_contain(words, "char") && !tokens_contain(words, "signed unsigned"))
        return "Pchar";
    const size_t longs = count_tokens(words, "long");
    const size_t size = tokens_contain(words, "char _Bool bool") ? 1
                        : tokens_contain(words, "short")         ? sizeof(short)
                        : longs ? (longs > 1 ? sizeof(long long) : sizeof(long))
                                : sizeof(int);
    return arena_printf(checker->arena, "P%sint%zu", tokens_contain(words, "unsigned _Bool bool") ? "u" : "",
                        size * 8);
}

/* The name of the base type that holds the same, under `indirections` stars; or NULL. */
static const char *equivalent_type(Checker *checker, Tokens words, size_t indirections, size_t depth) {
    if (tokens_contain(words, "struct union void __int128") || depth > DEEPEST_TYPEDEF)
        return NULL;
    const char *plain = arithmetic_type(checker, words);
    for (const Token *word = words.first; word < tokens_end(words) && !tokens_contain(words, "enum");
         word++) {
        if (word->kind != TOKEN_NAME || token_is_c_keyword(word))
            continue;
        const Symbol *symbol = names_c_symbol(checker, word->text);
        if (token_is(word, "Pchar"))
            plain = "Pchar";
        else if (symbol && symbol->kind == SYMBOL_TYPE)
            return tokens_contain(symbol->declarator->tokens, "( [")
                       ? NULL
                       : equivalent_type(checker, symbol->specifiers,
                                         indirections + count_tokens(symbol->declarator->tokens, "*"),
                                         depth + 1);
        else if (!token_is(word, "bool"))
            return NULL;
    }
    return indirections == 0                                       ? plain
           : indirections == 1 && plain && !strcmp(plain, "Pchar") ? "Pstring"
                                                                   : NULL;
}

const BaseType *c_type_shown_as(Checker *checker, Tokens specifiers, Tokens declarator) {
    const char *name = equivalent_type(checker, specifiers, count_tokens(declarator, "* ["), 0);
    return name ? table_get(&checker->base_types, bytes_of(name)) : NULL;
}

static const char *resolve_type_name(Checker *checker, const Token *word) {
    const Type *type = table_get(&checker->declared_types, word->text);
    const Symbol *symbol = names_c_symbol(checker, word->text);
    const Symbol *generated = table_get(&checker->generated, word->text);
    if (type)
        return type->c_name;
    if (symbol && symbol->kind == SYMBOL_TYPE)
        return symbol->c_name;
    if (!symbol && !table_get(&checker->types, word->text) &&
        (generated || names_resolve(checker, word, true)))
        return generated ? generated->c_name : names_resolve(checker, word, true);
    if (!checker->has_c_headers && !table_get(&checker->syntax->skipped_names, word->text)) {
        Suggestion suggestion = {word->text};
        names_offer(&checker->declared_types, &suggestion);
        names_offer(&checker->base_types, &suggestion);
        suggestion_offer(&suggestion, BYTES("int"));
        suggestion_offer(&suggestion, BYTES("char"));
        mistake_suggest(mistake(checker->mistakes, word->span, "unknown type '%.*s'", BYTES_ARG(word->text)),
                        &suggestion);
    }
    return arena_string(checker->arena, word->text);
}

TypeUse c_type_resolve(Checker *checker, Tokens words) {
    TypeUse use = {.name = "", .tokens = words};
    if (words.count == 0)
        return use;
    use.name = arena_string(checker->arena, words.first->text);
    use.span = tokens_span(words);
    if (words.count == 1 && (use.type = table_get(&checker->declared_types, words.first->text)))
        return use;
    if (words.count == 1 && !table_get(&checker->own, words.first->text) &&
        (use.base = table_get(&checker->base_types, words.first->text)))
        return use;
    Buffer text = {0};
    const bool is_pointer = tokens_contain(words, "*");
    for (const Token *word = words.first; word < tokens_end(words); word++) {
        if (token_is(word, "register") || (token_is(word, "const") && !is_pointer))
            continue; /* Generated code assigns to it. */
        buffer_append_text(&text, text.length ? " " : "");
        if (word->kind == TOKEN_NAME && !token_is_c_keyword(word) &&
            !token_is_any(word - 1, "struct union enum"))
            buffer_append_text(&text, resolve_type_name(checker, word));
        else
            token_append_c(&text, word);
    }
    use.c_type = buffer_finish(&text, checker->arena).data;
    use.shown_as = c_type_shown_as(checker, words, words);
    return use;
}
