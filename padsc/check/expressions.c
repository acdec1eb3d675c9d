/* expressions.c: resolves the names in a C expression, and finds its value if that is constant.
 *
 * Paths such as `header.kind` are followed through the description's types, so that a mistyped field
 * gets a suggestion, and a tag compared with such a path is that type's even where others share its name. */
#include "padsc/check/checker.h"

#include "padsc/syntax/constant.h"

typedef struct Resolver {
    Checker *checker;
    const Scope *scope;
    CExpr *expr;
    Buffer text;
    Path path;
    const Type *compared; /* The union or enum on the left of the last `==` or `!=`, or in the Pswitch. */
    const Token *subscript_end; /* The bracket that closes the latest `elts[`. */
    Path element;
    const char *own_constant; /* The latest that was found through `compared`. */
} Resolver;

static const Type *named_type(const TypeUse *use) { return use ? type_use_underlying(use)->type : NULL; }

static const Type *type_with_constants(Path path) {
    const Type *type = named_type(path.value);
    return path.tags ? path.tags : type && type->kind == TYPE_ENUM ? type : NULL;
}

static const Member *member_named(const Type *type, Bytes name) {
    for (size_t i = 0; i < type->member_count; i++)
        if (type->members[i].name && bytes_is(name, type->members[i].name))
            return &type->members[i];
    return NULL;
}

static const char *constant_of(const Type *type, Bytes name) {
    for (size_t i = 0; i < type->item_count; i++)
        if (!type->prefix && bytes_is(name, type->items[i].name))
            return type->items[i].c_name;
    const Member *branch = member_named(type, name);
    return branch ? branch->tag_name : NULL;
}

static Path follow_member(Resolver *resolver, const Type *type, const Token *name) {
    Checker *checker = resolver->checker;
    const Member *member = member_named(type, name->text);
    if (member && !member->is_omitted && member->kind != MEMBER_LITERAL)
        return (Path){&member->use};
    if (member) {
        mistake(checker->mistakes, name->span, "'%s' is not stored in '%s'", member->name, type->name);
    } else if (!table_get(&checker->syntax->skipped_names, name->text)) {
        Suggestion suggestion = {name->text};
        for (size_t i = 0; i < type->member_count; i++)
            if (type->members[i].name)
                suggestion_offer(&suggestion, bytes_of(type->members[i].name));
        mistake_suggest(mistake(checker->mistakes, name->span, "'%s' has no %s '%.*s'", type->name,
                                type->members[0].tag_name ? "branch" : "field", BYTES_ARG(name->text)),
                        &suggestion);
    }
    return (Path){0};
}

static Path follow(Resolver *resolver, const Token *name) {
    const Type *type = named_type(resolver->path.value);
    if (resolver->path.branches)
        return follow_member(resolver, resolver->path.branches, name);
    if (!type || (type->kind != TYPE_ARRAY && type->member_count == 0))
        return (Path){0};
    if (type->kind == TYPE_STRUCT || type->kind == TYPE_ALTERNATES)
        return follow_member(resolver, type, name);
    const bool is_array = type->kind == TYPE_ARRAY;
    if (!token_is_any(name, is_array ? "length elts" : "tag val"))
        mistake(resolver->checker->mistakes, name->span, "a value of '%s' has only the parts %s", type->name,
                is_array ? "'length' and 'elts'" : "'tag' and 'val'");
    return (Path){.branches = token_is(name, "val") ? type : NULL,
                  .tags = token_is(name, "tag") ? type : NULL,
                  .elements = token_is(name, "elts") ? type : NULL};
}

static bool tells_place(MentionKind kind) {
    return MENTION_BIT(kind) &
           (MENTION_BIT(MENTION_PADS) | MENTION_BIT(MENTION_POSITION) | MENTION_BIT(MENTION_BEGIN) |
            MENTION_BIT(MENTION_END) | MENTION_BIT(MENTION_ELT_BEGIN) | MENTION_BIT(MENTION_ELT_END) |
            MENTION_BIT(MENTION_MEMBER_PD) | MENTION_BIT(MENTION_PD) | MENTION_BIT(MENTION_PDS));
}

static void append_mention(Resolver *resolver, Mention mention, Bytes name) {
    const Type *type = resolver->scope->type;
    mention.begin = resolver->text.length;
    mention.end = mention.begin + name.length;
    buffer_append(&resolver->text, name);
    ARENA_APPEND(resolver->checker->arena, resolver->expr->mentions, resolver->expr->mention_count, mention);
    resolver->checker->description->mentions_places |= tells_place(mention.kind);
    resolver->path =
        (Path){scope_type_of(resolver->scope, &mention), mention.kind == MENTION_VAL ? type : NULL,
               mention.kind == MENTION_TAG ? type : NULL, mention.kind == MENTION_ELTS ? type : NULL};
}

/* Whether a member that cannot be seen here was meant, and not the tag or function that has its name. */
static bool is_misplaced_member(const Resolver *resolver, const Token *name, const char *c_name) {
    const Member *member = scope_hidden_member(resolver->scope, name->text);
    if (!member || !c_name || token_is(name + 1, "("))
        return false;
    const Symbol *symbol = names_c_symbol(resolver->checker, bytes_of(c_name));
    return (symbol && symbol->kind == SYMBOL_FUNCTION) ||
           (member->tag_name && !strcmp(member->tag_name, c_name));
}

static const char *global_name(Resolver *resolver, const Token *name) {
    Checker *checker = resolver->checker;
    const Scope *scope = resolver->scope;
    const Type *owner = token_is_any(name - 1, "== != Pcase") && resolver->compared ? resolver->compared
                        : scope->builtins & MENTION_BIT(MENTION_TAG)                ? scope->type
                                                                                    : NULL;
    const char *c_name = owner && !token_is(name + 1, "(") ? constant_of(owner, name->text) : NULL;
    if (c_name)
        resolver->own_constant = c_name;
    if (c_name || token_is_c_keyword(name))
        return c_name;
    c_name = names_resolve(checker, name, false);
    const bool may_be_foreign = checker->has_c_headers || bytes_starts_with(name->text, BYTES("__")) ||
                                tokens_contain(resolver->expr->tokens, "offsetof");
    if (is_misplaced_member(resolver, name, c_name) || (!c_name && !may_be_foreign))
        scope_refuse_name(checker, scope, name);
    return c_name;
}

static void append_name(Resolver *resolver, const Token *name) {
    Mention mention;
    const char *c_name = NULL;
    if (token_is_any(name - 1, ". ->")) {
        c_name = names_member(resolver->checker, name->text);
        resolver->path = token_is(name - 1, ".") ? follow(resolver, name) : (Path){0};
    } else if (!token_is(name + 1, "(") &&
               scope_find(resolver->checker, resolver->scope, name->text, &mention)) {
        append_mention(resolver, mention, name->text);
        return;
    } else {
        c_name = token_is_any(name - 1, "struct union enum") ? NULL : global_name(resolver, name);
        resolver->path = (Path){0};
    }
    buffer_append(&resolver->text, c_name ? bytes_of(c_name) : name->text);
}

/* The grammar takes any run of C tokens, so two operands in a row are caught here. */
static bool is_well_formed(Checker *checker, Tokens tokens) {
    const Token *last = tokens_end(tokens) - 1;
    for (const Token *token = tokens.first; token <= last; token++) {
        int64_t value;
        if (token->kind == TOKEN_CHAR && !constant_integer((Tokens){token, 1}, NULL, NULL, &value)) {
            error_hint(mistake(checker->mistakes, token->span, "a character literal must be one byte"),
                       "write a string, in double quotes");
            return false;
        }
        if (token < last && tokens_lack_operator(token)) {
            mistake(checker->mistakes, token[1].span, "expected an operator or the end of the expression");
            return false;
        }
    }
    if (last->kind != TOKEN_PUNCTUATION || token_is_any(last, ") ] ++ --"))
        return true;
    mistake(checker->mistakes, last->span, "expected an operand after '%.*s'", BYTES_ARG(last->text));
    return false;
}

static bool constant_value(const void *context, const Token *name, int64_t *value) {
    const Resolver *resolver = context;
    if (resolver->own_constant && resolver->expr->tokens.count > 1)
        return false;
    const Bytes found = resolver->own_constant ? bytes_of(resolver->own_constant) : name->text;
    const Symbol *symbol = table_get(&resolver->checker->constants, found);
    if (!symbol || !symbol->has_value || table_get(&resolver->checker->own, found))
        return false;
    *value = symbol->value;
    return true;
}

static void find_value(Resolver *resolver) {
    Checker *checker = resolver->checker;
    CExpr *expr = resolver->expr;
    Tokens tokens = expr->tokens;
    while (tokens.count > 2 && token_is(tokens.first, "(") && token_is(tokens_end(tokens) - 1, ")"))
        tokens = (Tokens){tokens.first + 1, tokens.count - 2};
    Buffer string = {0};
    size_t string_count = 0;
    while (string_count < tokens.count && tokens.first[string_count].kind == TOKEN_STRING)
        token_append_value(&string, &tokens.first[string_count++]);
    expr->string = buffer_finish(&string, checker->arena);
    expr->is_string = string_count == tokens.count;
    expr->is_integer =
        !expr->mention_count && constant_integer(expr->tokens, constant_value, resolver, &expr->integer);
    if (expr->is_integer && expr->integer < 0 && tokens.count == 1 && tokens.first->kind == TOKEN_CHAR) {
        expr->integer = (uint8_t)expr->integer; /* Data is unsigned, whatever C's char is. */
        expr->text = arena_printf(checker->arena, "0x%X", (unsigned)expr->integer);
    }
    if (expr->is_string && expr->string.length && memchr(expr->string.data, '\r', expr->string.length))
        checker->description->mentions_carriage_return = true;
}

static void append_other(Resolver *resolver, const Token *token) {
    token_append_c(&resolver->text, token);
    if (token_is_any(token, "== !="))
        resolver->compared = type_with_constants(resolver->path);
    if (token_is(token, "[") && resolver->path.elements) {
        resolver->subscript_end = token_skip(token, tokens_end(resolver->expr->tokens)) - 1;
        resolver->element = (Path){&resolver->path.elements->use};
    }
    if (!token_is(token, "."))
        resolver->path = token == resolver->subscript_end ? resolver->element : (Path){0};
    if (token->kind == TOKEN_CHAR && bytes_is(token->text, "'\\r'"))
        resolver->checker->description->mentions_carriage_return = true;
}

Path check_expression(Checker *checker, const Scope *scope, const CExpr *expr) {
    if (!expr || expr->text)
        return (Path){0};
    Resolver resolver = {checker, scope, (CExpr *)expr, .compared = type_with_constants(scope->selector)};
    resolver.expr->text = "";
    if (!is_well_formed(checker, expr->tokens))
        return (Path){0};
    for (const Token *token = expr->tokens.first; token < tokens_end(expr->tokens); token++) {
        c_text_append_gap(&resolver.text, token);
        if (token->kind == TOKEN_NAME)
            append_name(&resolver, token);
        else
            append_other(&resolver, token);
    }
    resolver.expr->text = buffer_finish(&resolver.text, checker->arena).data;
    find_value(&resolver);
    note_state(checker, expr->tokens);
    return resolver.path;
}

const CExpr *expression_of_mention(Checker *checker, Mention mention, Span span) {
    const char *name = mention.formal ? mention.formal->name : mention.member->name;
    mention.end = strlen(name);
    const CExpr expr = {name, span, arena_copy(checker->arena, &mention, sizeof mention), 1};
    return arena_copy(checker->arena, &expr, sizeof expr);
}

static void check_range(Checker *checker, const Scope *scope, TestPart *part) {
    Mention array;
    if (scope->type->kind != TYPE_ARRAY || part < scope->type->where.parts ||
        part >= scope->type->where.parts + scope->type->where.count) {
        mistake(checker->mistakes, part->low->span, "Pforall can stand only in the Pwhere of an array");
    } else if (part->high) {
        check_expression(checker, scope, part->low);
        check_expression(checker, scope, part->high);
    } else if (scope_find(checker, scope, part->low->tokens.first->text, &array) &&
               array.kind == MENTION_ELTS) {
        part->low = NULL;
    } else {
        mistake(checker->mistakes, part->low->span, "Pin needs 'elts', the array's name or a range [a..b]");
    }
}

void check_test(Checker *checker, const Scope *scope, Test test) {
    for (size_t i = 0; i < test.count; i++) {
        TestPart *part = &test.parts[i];
        if (part->kind == PART_FORALL)
            check_range(checker, scope, part);
        Scope inner = *scope;
        inner.is_parsecheck = part->kind == PART_PARSECHECK;
        inner.index = part->index;
        check_expression(checker, &inner, part->expr);
    }
}
