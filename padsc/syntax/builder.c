#include "padsc/syntax/builder.h"

static const char *name_of(Builder *builder, const Token *token) {
    return arena_string(builder->arena, token->text);
}

static Bytes value_of(Builder *builder, Tokens strings) {
    Buffer value = {0};
    for (size_t i = 0; i < strings.count; i++)
        token_append_value(&value, &strings.first[i]);
    return buffer_finish(&value, builder->arena);
}

Tokens tokens_through(const Token *first, const Token *last) { return tokens_between(first, last + 1); }

CExpr *build_expression(Builder *builder, Tokens tokens) {
    if (tokens.count == 0)
        return NULL;
    const CExpr expr = {.span = tokens_span(tokens), .tokens = tokens};
    return arena_copy(builder->arena, &expr, sizeof expr);
}

Expressions build_argument(Builder *builder, Expressions earlier, Tokens tokens) {
    ARENA_APPEND(builder->arena, earlier.items, earlier.count, build_expression(builder, tokens));
    return earlier;
}

Literal *build_literal(Builder *builder, Tokens tokens, bool is_regex) {
    const Literal literal = {is_regex ? LITERAL_REGEX : LITERAL_CHAR, build_expression(builder, tokens)};
    return arena_copy(builder->arena, &literal, sizeof literal);
}

TypeUse build_use(Builder *builder, Tokens words, Expressions arguments) {
    return (TypeUse){.arguments = arguments.items,
                     .argument_count = arguments.count,
                     .name = name_of(builder, words.first),
                     .span = tokens_span(words),
                     .tokens = words};
}

Call build_call(Builder *builder, Tokens function, Expressions arguments) {
    return (Call){build_expression(builder, function), arguments.items, arguments.count};
}

TestPart build_part(Builder *builder, PartKind kind, Tokens tokens) {
    return (TestPart){kind, build_expression(builder, tokens)};
}

/* With no `high`, `low` is the name of the array, which the checker takes away. */
TestPart build_forall(Builder *builder, const Token *index, Tokens low, Tokens high, Tokens body) {
    return (TestPart){PART_FORALL, build_expression(builder, body), name_of(builder, index),
                      build_expression(builder, low), build_expression(builder, high)};
}

Test build_test(Builder *builder, Test earlier, TestPart part) {
    ARENA_APPEND(builder->arena, earlier.parts, earlier.count, part);
    return earlier;
}

void build_name(Builder *builder, const Token *name) {
    builder->type->name = name_of(builder, name);
    builder->type->span = name->span;
}

void build_formal(Builder *builder, Tokens tokens) {
    const Token *name = tokens_end(tokens) - 1;
    if (tokens.count < 2 || name->kind != TOKEN_NAME || token_is_c_keyword(name)) {
        error_hint(
            mistake(builder->mistakes, tokens_span(tokens), "a parameter needs a C type and then a name"),
            "for example (:int width:)");
        if (name->kind != TOKEN_NAME)
            return;
    }
    const Formal formal = {name_of(builder, name), .span = name->span,
                           .tokens = tokens_between(tokens.first, name)};
    ARENA_APPEND(builder->arena, builder->type->formals, builder->type->formal_count, formal);
}

void build_constraint(Builder *builder, const Token *value_name, Test test) {
    builder->type->value_name = name_of(builder, value_name);
    builder->type->where = test;
}

void build_some(Builder *builder, const Token *name, Test test) {
    builder->some_name = name_of(builder, name);
    builder->some = test;
}

static void fill_option(Builder *builder, Type *option, TypeUse use) {
    option->kind = TYPE_OPTION;
    option->value_name = builder->some_name;
    const Member members[] = {{MEMBER_FIELD, .span = option->span, .use = use, .test = builder->some},
                              {builder->filler.name ? MEMBER_FIELD : MEMBER_COMPUTED, .span = option->span,
                               .use = builder->filler, .test = builder->none}};
    option->members = arena_copy(builder->arena, members, sizeof members);
    option->member_count = COUNT_OF(members);
}

void build_option(Builder *builder, TypeUse use) { fill_option(builder, builder->type, use); }

void build_item(Builder *builder, const Token *name, Tokens spelling, Tokens value) {
    EnumItem item = {name_of(builder, name),
                     .spelling = spelling.count ? value_of(builder, spelling) : name->text,
                     .value = build_expression(builder, value), .span = name->span};
    const Token *last = value.count ? tokens_end(value) - 1 : spelling.count ? tokens_end(spelling) : name;
    item.doc = !last->doc && token_is(last + 1, ",") ? last[1].doc : last->doc;
    ARENA_APPEND(builder->arena, builder->type->items, builder->type->item_count, item);
}

void build_prefix(Builder *builder, Tokens strings) {
    const Bytes prefix = value_of(builder, strings);
    if (prefix.length && !is_c_identifier(prefix))
        mistake(builder->mistakes, tokens_span(strings), "a prefix must be the start of a C identifier");
    else
        builder->type->prefix = prefix.data;
}

void build_charclass(Builder *builder, const Token *name, Tokens predicate) {
    builder->declaration =
        (Declaration){DECLARATION_CHARCLASS, name->span, .class_name = name_of(builder, name),
                      .predicate = build_expression(builder, predicate)};
    builder->type = NULL;
}

static Type *current_array(const Builder *builder) {
    return builder->type->kind == TYPE_ARRAY ? builder->type : builder->member.inline_type;
}

void build_size(Builder *builder, const CExpr *minimum, const CExpr *maximum) {
    if (builder->type->kind != TYPE_ARRAY)
        builder->member.inline_type = ARENA_NEW(builder->arena, Type);
    Type *array = current_array(builder);
    array->kind = TYPE_ARRAY;
    array->minimum = minimum;
    array->maximum = maximum;
}

static void refuse_repeat(Builder *builder, const Token *keyword) {
    mistake(builder->mistakes, keyword->span, "%.*s is given twice", BYTES_ARG(keyword->text));
}

void build_delimiter(Builder *builder, const Token *keyword, const Literal *literal) {
    Type *array = current_array(builder);
    const bool is_separator = token_is(keyword, "Psep");
    if (is_separator ? array->separator != NULL : array->terminator || array->ends_without_separator)
        refuse_repeat(builder, keyword);
    else if (!literal)
        array->ends_without_separator = true;
    else
        *(is_separator ? &array->separator : &array->terminator) = literal;
}

void build_stop(Builder *builder, const Token *keyword, Test test) {
    Type *array = current_array(builder);
    Test *slot = token_is(keyword, "Plast")    ? &array->last
                 : token_is(keyword, "Pended") ? &array->ended
                 : token_is(keyword, "Pomit")  ? &array->omit
                                               : NULL;
    if (slot ? slot->count > 0 : array->is_longest)
        refuse_repeat(builder, keyword);
    else if (slot != &array->omit && (array->last.count || array->ended.count || array->is_longest))
        mistake(builder->mistakes, keyword->span, "an array can have only one of Plast, Pended and Plongest");
    else if (slot)
        *slot = test;
    else
        array->is_longest = true;
}

void build_cases(Builder *builder, const Token *colon) {
    if (!builder->option_mark)
        mistake(builder->mistakes, colon[1].span, "Psome and Pnone belong to a field that is marked Popt");
}

static void name_member(Builder *builder, const Token *name) {
    builder->member.name = name_of(builder, name);
    builder->member.span = name->span;
}

void build_field(Builder *builder, TypeUse use, const Token *name) {
    Member *member = &builder->member;
    name_member(builder, name);
    if (member->inline_type) {
        member->inline_type->span = name->span;
        member->inline_type->use = use;
        if (builder->option_mark)
            error_hint(
                mistake(builder->mistakes, builder->option_mark->span, "an inline array cannot be optional"),
                "declare the array with Parray first");
    } else if (builder->option_mark) {
        if (member->test.count)
            error_hint(mistake(builder->mistakes, member->test.parts[0].expr->span,
                               "an optional field cannot have a plain test"),
                       "write ': Psome x => { test of x }'");
        member->test = (Test){0};
        member->inline_type = ARENA_NEW(builder->arena, Type);
        member->inline_type->span = name->span;
        fill_option(builder, member->inline_type, use);
    } else {
        member->use = use;
    }
}

void build_computed(Builder *builder, Tokens words, Expressions arguments, const Token *name, Tokens value) {
    name_member(builder, name);
    builder->member.kind = MEMBER_COMPUTED;
    builder->member.use = build_use(builder, words, arguments);
    builder->member.value = build_expression(builder, value);
    if (builder->option_mark || builder->member.is_endian)
        mistake(builder->mistakes, name->span, "a computed field cannot be marked Popt or Pendian");
}

void build_literal_member(Builder *builder, const Token *tag, const Literal *literal) {
    Member *member = &builder->member;
    member->kind = MEMBER_LITERAL;
    member->literal = literal;
    member->span = literal->expr->span;
    if (tag)
        name_member(builder, tag);
    if (builder->option_mark)
        error_hint(mistake(builder->mistakes, builder->option_mark->span, "a literal cannot be marked Popt"),
                   "put it in a Pstruct, and make a field of that type optional");
    else if (member->is_omitted || member->is_endian || member->is_key)
        mistake(builder->mistakes, member->span, "a literal cannot be marked Pomit, Pendian or Pkey");
}

void build_member_start(Builder *builder, const Token *first) {
    builder->member = (Member){.span = first->span};
    builder->member_start = first;
    builder->option_mark = NULL;
    builder->some_name = NULL;
    builder->filler = (TypeUse){0};
    builder->some = builder->none = (Test){0};
}

void build_member_end(Builder *builder, const Token *semicolon) {
    Member *member = &builder->member;
    member->doc = semicolon->doc ? semicolon->doc : semicolon[-1].doc;
    if (member->inline_type) {
        /* Mentions point into the formals, so these get at once all the room that they can need. */
        member->inline_type->formals =
            ARENA_ARRAY(builder->arena, Formal, (size_t)(semicolon - builder->member_start));
        member->inline_type->is_inline = true;
    }
    ARENA_APPEND(builder->arena, builder->type->members, builder->type->member_count, *member);
    build_member_start(builder, semicolon + 1);
}
