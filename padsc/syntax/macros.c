#include "padsc/syntax/macros.h"

enum { DEEPEST_ARGUMENT = 200, MOST_PRODUCED_TOKENS = 1000000 };

typedef struct Macro {
    bool takes_arguments, is_variadic;
    bool is_expanding;
    Bytes *parameters;
    size_t parameter_count;
    TokenList body;
} Macro;

/* Tokens still to be read: the given ones, or the result of `macro`. */
typedef struct Frame {
    const Token *at, *end;
    Macro *macro;
    struct Frame *outer;
} Frame;

typedef struct Invocation {
    Token name;
    const Macro *macro;
    TokenList *arguments;
    size_t argument_count;
} Invocation;

static void append(Macros *macros, TokenList *list, Token token) {
    ARENA_APPEND(macros->arena, list->items, list->count, token);
}

/* Returns the token after the list, or NULL when it is malformed. */
static const Token *read_parameters(Macros *macros, Macro *macro, const Token *at, const Token *end) {
    macro->takes_arguments = true;
    if (at + 1 < end && token_is(at + 1, ")"))
        return at + 2;
    do {
        if (++at >= end || (at->kind != TOKEN_NAME && !token_is(at, "...")))
            return NULL;
        const Bytes name = at->kind == TOKEN_NAME ? at->text : BYTES("__VA_ARGS__");
        ARENA_APPEND(macros->arena, macro->parameters, macro->parameter_count, name);
        at += at->kind == TOKEN_NAME && token_is(at + 1, "...");
        macro->is_variadic = token_is(at++, "...");
    } while (at < end && token_is(at, ",") && !macro->is_variadic);
    return at < end && token_is(at, ")") ? at + 1 : NULL;
}

void macros_define(Macros *macros, Tokens line) {
    Macro *macro = ARENA_NEW(macros->arena, Macro);
    const Token *at = line.first + 1, *end = tokens_end(line);
    if (at < end && token_is(at, "(") && !at->follows_space)
        at = read_parameters(macros, macro, at, end);
    if (!at) {
        mistake(macros->mistakes, line.first[1].span, "a macro's parameters must be names between commas");
        return;
    }
    for (; at < end; at++)
        append(macros, &macro->body, *at);
    if (macro->body.count && (token_is(macro->body.items, "##") || token_is(end - 1, "##")))
        mistake(macros->mistakes, line.first->span, "'##' cannot stand at either end of a macro");
    else
        table_set(&macros->by_name, macros->arena, line.first->text, macro);
}

void macros_undefine(Macros *macros, Bytes name) { table_set(&macros->by_name, macros->arena, name, NULL); }

bool macros_has(const Macros *macros, Bytes name) { return table_get(&macros->by_name, name) != NULL; }

static void spend(Macros *macros, Span span, size_t token_count) {
    macros->produced_count += token_count;
    if (macros->is_exhausted ||
        (macros->produced_count <= MOST_PRODUCED_TOKENS && macros->depth <= DEEPEST_ARGUMENT))
        return;
    macros->is_exhausted = true;
    mistake(macros->mistakes, span, "macros nest more than %d deep or expand to more than %d tokens",
            DEEPEST_ARGUMENT, MOST_PRODUCED_TOKENS);
}

/* The next token, or NULL at the end. A macro may be used again once its result has been read. */
static const Token *peek(Frame **frame) {
    while ((*frame)->at == (*frame)->end && (*frame)->outer) {
        (*frame)->macro->is_expanding = false;
        *frame = (*frame)->outer;
    }
    return (*frame)->at < (*frame)->end ? (*frame)->at : NULL;
}

static Token take(const Macros *macros, Frame *frame) {
    Token token = *frame->at++;
    const Macro *macro = token.kind == TOKEN_NAME ? table_get(&macros->by_name, token.text) : NULL;
    token.is_final |= macro && macro->is_expanding;
    return token;
}

static void add_argument(Macros *macros, Invocation *call) {
    ARENA_APPEND(macros->arena, call->arguments, call->argument_count, (TokenList){0});
}

static bool read_arguments(Macros *macros, Frame **frame, Invocation *call) {
    const Macro *macro = call->macro;
    (*frame)->at++;
    add_argument(macros, call);
    for (size_t depth = 0;;) {
        if (!peek(frame)) {
            mistake(macros->mistakes, call->name.span, "the arguments of the macro '%.*s' are never closed",
                    BYTES_ARG(call->name.text));
            return false;
        }
        const Token token = take(macros, *frame);
        spend(macros, call->name.span, 1);
        if (depth == 0 && token_is(&token, ")"))
            break;
        depth += token_is_any(&token, "( (:");
        depth -= depth > 0 && token_is_any(&token, ") :)");
        if (depth == 0 && token_is(&token, ",") &&
            !(macro->is_variadic && call->argument_count == macro->parameter_count))
            add_argument(macros, call);
        else if (token.kind != TOKEN_DOC)
            append(macros, &call->arguments[call->argument_count - 1], token);
    }
    if (macro->parameter_count == 0 && call->argument_count == 1 && call->arguments[0].count == 0)
        return true;
    if (macro->is_variadic && call->argument_count + 1 == macro->parameter_count)
        add_argument(macros, call);
    if (call->argument_count != macro->parameter_count)
        mistake(macros->mistakes, call->name.span, "the macro '%.*s' takes %zu argument%s, not %zu",
                BYTES_ARG(call->name.text), macro->parameter_count, macro->parameter_count == 1 ? "" : "s",
                call->argument_count);
    return call->argument_count == macro->parameter_count;
}

static const TokenList *argument_for(const Invocation *call, const Token *token) {
    for (size_t i = 0; token->kind == TOKEN_NAME && i < call->macro->parameter_count; i++)
        if (bytes_equal(call->macro->parameters[i], token->text))
            return &call->arguments[i];
    return NULL;
}

static Token string_token(Macros *macros, Token place, Bytes value) {
    Buffer literal = {0};
    append_c_literal(&literal, value, '"');
    place.kind = TOKEN_STRING;
    place.text = buffer_finish(&literal, macros->arena);
    spend(macros, place.span, place.text.length / 16);
    return place;
}

static Token stringify(Macros *macros, Token place, const TokenList *argument) {
    Buffer text = {0};
    for (size_t i = 0; i < argument->count; i++)
        buffer_printf(&text, "%s%.*s", i && argument->items[i].follows_space ? " " : "",
                      BYTES_ARG(argument->items[i].text));
    return string_token(macros, place, buffer_finish(&text, macros->arena));
}

/* Joins the token at `index` to the one before. Two that form no one token stay as they are. */
static void paste(Macros *macros, TokenList *list, size_t index) {
    Token *left = &list->items[index - 1];
    const char *joined =
        arena_printf(macros->arena, "%.*s%.*s", BYTES_ARG(left->text), BYTES_ARG(left[1].text));
    const SourceText source = {"", bytes_of(joined)};
    const Tokens result = lex(&source, macros->arena);
    spend(macros, left->span, 4 + source.text.length / 16);
    if (result.count != 1)
        return;
    left->kind = result.first->kind;
    left->text = result.first->text;
    left->is_final = false;
    memmove(left + 1, left + 2, (--list->count - index) * sizeof *left);
}

/* Appends what the body's token at `at` stands for, and returns the token after it. */
static const Token *substitute_one(Macros *macros, const Invocation *call, const Token *at, TokenList *out) {
    const Token *first = call->macro->body.items, *end = first + call->macro->body.count;
    Token placed = *at;
    placed.span = call->name.span;
    placed.line = call->name.line;
    if (token_is(at, "#") && at + 1 < end && argument_for(call, at + 1)) {
        append(macros, out, stringify(macros, placed, argument_for(call, at + 1)));
        return at + 2;
    }
    const TokenList *argument = argument_for(call, at);
    const size_t start = out->count;
    if (!argument) {
        append(macros, out, placed);
    } else if ((at > first && token_is(at - 1, "##")) || (at + 1 < end && token_is(at + 1, "##"))) {
        for (size_t i = 0; i < argument->count; i++)
            append(macros, out, argument->items[i]);
    } else if (argument->count) {
        macros_expand(macros, (Tokens){argument->items, argument->count}, out);
    }
    if (out->count > start)
        out->items[start].follows_space = at->follows_space;
    spend(macros, call->name.span, 1 + out->count - start);
    return at + 1;
}

static TokenList substitute(Macros *macros, const Invocation *call) {
    TokenList out = {0};
    const Macro *macro = call->macro;
    size_t chain_start = 0; /* Of the operands that `##` is joining. */
    for (size_t i = 0; i < macro->body.count && !macros->is_exhausted;) {
        const Token *at = &macro->body.items[i];
        const bool is_pasted = token_is(at, "##");
        const size_t start = out.count;
        chain_start = is_pasted ? chain_start : start;
        i = (size_t)(substitute_one(macros, call, at + is_pasted, &out) - macro->body.items);
        if (is_pasted && start > chain_start && out.count > start)
            paste(macros, &out, start);
        else if (is_pasted && macro->is_variadic && out.count == start && token_is(at - 1, ","))
            out.count--;
    }
    if (out.count)
        out.items[0].follows_space = call->name.follows_space;
    return out;
}

static Token expand_builtin(Macros *macros, Token token) {
    if (token_is(&token, "__FILE__"))
        return string_token(macros, token, bytes_of(token.span.source->name));
    if (token_is(&token, "__LINE__")) {
        token.kind = TOKEN_NUMBER;
        token.text = bytes_of(arena_printf(macros->arena, "%u", token.line));
    }
    return token;
}

void macros_expand(Macros *macros, Tokens tokens, TokenList *out) {
    Frame given = {tokens.first, tokens_end(tokens)}, *frame = &given;
    macros->depth++;
    while (peek(&frame)) {
        Invocation call = {take(macros, frame)};
        Macro *macro = call.name.kind == TOKEN_NAME && !call.name.is_final && !macros->is_exhausted
                           ? table_get(&macros->by_name, call.name.text)
                           : NULL;
        if (!macro || (macro->takes_arguments && !(peek(&frame) && token_is(frame->at, "(")))) {
            append(macros, out, expand_builtin(macros, call.name));
            continue;
        }
        call.macro = macro;
        spend(macros, call.name.span, 1);
        if (macro->takes_arguments && !read_arguments(macros, &frame, &call))
            continue;
        const TokenList result = substitute(macros, &call);
        if (result.count == 0)
            continue;
        const Frame inner = {result.items, result.items + result.count, macro, frame};
        frame = arena_copy(macros->arena, &inner, sizeof inner);
        macro->is_expanding = true;
    }
    macros->depth--;
}
