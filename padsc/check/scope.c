/* scope.c: which formals, fields and built-in names an expression sees, and why it sees no others. */
#include "padsc/check/checker.h"

static const struct {
    const char *name;
    MentionKind kind;
} BUILTINS[] = {{"pads", MENTION_PADS},      {"position", MENTION_POSITION}, {"begin", MENTION_BEGIN},
                {"end", MENTION_END},        {"tag", MENTION_TAG},           {"val", MENTION_VAL},
                {"elts", MENTION_ELTS},      {"length", MENTION_LENGTH},     {"current", MENTION_CURRENT},
                {"elt", MENTION_ELT},        {"consume", MENTION_CONSUME},   {"pds", MENTION_PDS},
                {"pd", MENTION_PD},          {"numRead", MENTION_NUM_READ},  {"eltBegin", MENTION_ELT_BEGIN},
                {"eltEnd", MENTION_ELT_END}, {"next", MENTION_NEXT}};

static bool is_visible(const Scope *scope, const Member *member) {
    const size_t index = (size_t)(member - scope->type->members);
    return index >= scope->first_visible && index < scope->end_visible && member->kind != MEMBER_LITERAL;
}

static const Member *visible_member(const Scope *scope, Bytes name) {
    const Member *member = scope->members ? table_get(scope->members, name) : NULL;
    return member && is_visible(scope, member) ? member : NULL;
}

const Member *scope_hidden_member(const Scope *scope, Bytes name) {
    if (scope->outer)
        return scope_hidden_member(scope->outer, name);
    const Member *member = scope->members ? table_get(scope->members, name) : NULL;
    return member && !is_visible(scope, member) ? member : NULL;
}

static bool find_formal_or_member(const Scope *scope, Bytes name, Mention *mention) {
    *mention = (Mention){MENTION_MEMBER, .member = visible_member(scope, name)};
    for (size_t i = 0; !mention->member && !mention->formal && i < scope->type->formal_count; i++)
        if (bytes_is(name, scope->type->formals[i].name))
            *mention = (Mention){MENTION_FORMAL, .formal = &scope->type->formals[i]};
    return mention->member || mention->formal;
}

/* Passes a name of the enclosing type to an inline one, as a new formal. */
static bool capture(Checker *checker, const Scope *scope, Bytes name, Mention *mention) {
    Mention outer;
    if (!scope->outer || !find_formal_or_member(scope->outer, name, &outer))
        return false;
    Formal formal = {arena_string(checker->arena, name), .use = scope_type_of(scope->outer, &outer),
                     .span = scope->site->span};
    formal.c_type = type_use_c_type(formal.use);
    formal.c_name = names_formal(checker, scope->type, formal.name);
    scope->type->formals[scope->type->formal_count] = formal;
    *mention = (Mention){MENTION_FORMAL, .formal = &scope->type->formals[scope->type->formal_count++]};
    TypeUse *use = &scope->site->use;
    ARENA_APPEND(checker->arena, use->arguments, use->argument_count,
                 expression_of_mention(checker, outer, formal.span));
    return true;
}

static bool find_builtin(const Scope *scope, Bytes name, Mention *mention) {
    const uint32_t visible =
        MENTION_BIT(MENTION_PADS) | scope->builtins | (scope->is_parsecheck ? scope->parsecheck_extras : 0);
    if (bytes_is(name, scope->type->name) || (scope->site && bytes_is(name, scope->site->name)))
        name = scope->type->kind == TYPE_ARRAY ? BYTES("elts") : name;
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++) {
        *mention = (Mention){BUILTINS[i].kind};
        if (visible & MENTION_BIT(BUILTINS[i].kind) && bytes_is(name, BUILTINS[i].name))
            return true;
    }
    *mention = (Mention){MENTION_MEMBER_PD};
    if (scope->is_parsecheck && bytes_ends_with(name, BYTES("_pd")))
        mention->member = visible_member(scope, bytes_slice(name, 0, name.length - strlen("_pd")));
    return mention->member != NULL;
}

bool scope_find(Checker *checker, const Scope *scope, Bytes name, Mention *mention) {
    if (scope->index && bytes_is(name, scope->index)) {
        *mention = (Mention){MENTION_INDEX};
        return true;
    }
    if (scope->sees_value && bytes_is(name, scope->type->value_name)) {
        *mention = scope->type->kind == TYPE_OPTION
                       ? (Mention){MENTION_MEMBER, .member = scope->type->members}
                       : (Mention){MENTION_VALUE};
        return true;
    }
    return find_formal_or_member(scope, name, mention) || capture(checker, scope, name, mention) ||
           find_builtin(scope, name, mention);
}

const TypeUse *scope_type_of(const Scope *scope, const Mention *mention) {
    switch (mention->kind) {
    case MENTION_FORMAL:
        return mention->formal->use;
    case MENTION_MEMBER:
        return &mention->member->use;
    case MENTION_VALUE:
    case MENTION_ELT:
        return &scope->type->use;
    default:
        return NULL;
    }
}

static void offer_visible(const Scope *scope, Suggestion *suggestion) {
    if (scope->index)
        suggestion_offer(suggestion, bytes_of(scope->index));
    if (scope->sees_value)
        suggestion_offer(suggestion, bytes_of(scope->type->value_name));
    for (size_t i = scope->first_visible; scope->members && i < scope->end_visible; i++)
        if (scope->type->members[i].name)
            suggestion_offer(suggestion, bytes_of(scope->type->members[i].name));
    for (size_t i = 0; i < scope->type->formal_count; i++)
        suggestion_offer(suggestion, bytes_of(scope->type->formals[i].name));
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
        if ((scope->builtins | scope->parsecheck_extras) & MENTION_BIT(BUILTINS[i].kind))
            suggestion_offer(suggestion, bytes_of(BUILTINS[i].name));
    if (scope->outer)
        offer_visible(scope->outer, suggestion);
}

void scope_refuse_name(Checker *checker, const Scope *scope, const Token *name) {
    Scope checking = *scope;
    checking.is_parsecheck = true;
    Mention unused;
    if (table_get(&checker->syntax->skipped_names, name->text))
        return;
    if (scope_hidden_member(scope, name->text)) {
        const bool is_branch = (scope->outer ? scope->outer : scope)->type->kind == TYPE_UNION;
        mistake(checker->mistakes, name->span,
                is_branch ? "the branch '%.*s' can be named only in its own test"
                          : "the field '%.*s' has not been read yet",
                BYTES_ARG(name->text));
    } else if (find_builtin(&checking, name->text, &unused)) {
        mistake(checker->mistakes, name->span, "'%.*s' can be used only inside Pparsecheck",
                BYTES_ARG(name->text));
    } else {
        Suggestion suggestion = {name->text};
        offer_visible(scope, &suggestion);
        names_offer(&checker->constants, &suggestion);
        names_offer(&checker->own, &suggestion);
        if (token_is(name + 1, "(") || name->text.data[0] == 'P')
            names_offer(&checker->library, &suggestion);
        mistake_suggest(mistake(checker->mistakes, name->span, "unknown name '%.*s'", BYTES_ARG(name->text)),
                        &suggestion);
    }
}
