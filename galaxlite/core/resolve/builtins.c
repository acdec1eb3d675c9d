/* Finding the functions written in C. A signature is parsed from its text when a query first needs it. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/diagnostic.h"
#include "galaxlite/functions/library.h"

enum { DEFAULTS_AN_ARGUMENT = BUILTIN_DEFAULTS_TO_CONTEXT | BUILTIN_DEFAULTS_TO_CONTEXT_STRING };

struct KnownSignature {
    const Builtin *builtin;
    const Signature *signature;
    KnownSignature *next;
};

/* Goes through the host's table, then the library's. */
typedef struct BuiltinCursor {
    const Builtin *next;
    const Builtin *const *family;
} BuiltinCursor;

static BuiltinCursor all_builtins(const Resolver *resolver) {
    return (BuiltinCursor){resolver->scope->surroundings->host->functions, builtin_families};
}

static const Builtin *builtin_next(BuiltinCursor *cursor) {
    while (!cursor->next || !cursor->next->name) {
        if (!*cursor->family)
            return NULL;
        cursor->next = *cursor->family++;
    }
    return cursor->next++;
}

static bool is_named(const Resolver *resolver, const Builtin *builtin, const QName *name) {
    QName own;
    return bytes_ends_with(bytes_of(builtin->name), name->local) &&
           host_name_expand(builtin->name, resolver->scope->surroundings->namespaces, &own) &&
           qname_equal(&own, name);
}

/* With the predeclared prefixes, whatever the query has done to them. */
static const Signature *parse_signature(Resolver *resolver, const Builtin *builtin) {
    static const Signature stand_in = {.result = &any_sequence_type};
    const SourceText text = {builtin->name, bytes_of(builtin->signature)};
    Error err;
    const Syntax *syntax =
        syntax_parse(arena_copy(resolver->arena, &text, sizeof text), GOAL_SIGNATURE, resolver->arena, &err);
    if (!syntax) {
        *mistake(resolver) = err;
        return &stand_in;
    }
    const Statics *outside = resolver->place.statics;
    resolver->place.statics = &(Statics){outside->module, resolver->scope->surroundings->namespaces};
    const Signature *signature = resolve_item_type(resolver, syntax)->signature;
    resolver->place.statics = outside;
    return signature;
}

static const Signature *full_signature(Resolver *resolver, const Builtin *builtin) {
    for (const KnownSignature *known = resolver->signatures; known; known = known->next) {
        if (known->builtin == builtin)
            return known->signature;
    }
    const KnownSignature known = {builtin, parse_signature(resolver, builtin), resolver->signatures};
    resolver->signatures = arena_copy(resolver->arena, &known, sizeof known);
    return known.signature;
}

typedef struct Arities {
    uint32_t least, most;
} Arities;

static Arities arities_of(Resolver *resolver, const Builtin *builtin) {
    return (Arities){builtin->least_arity - (builtin->traits & DEFAULTS_AN_ARGUMENT ? 1 : 0),
                     builtin->traits & BUILTIN_VARIADIC ? UINT32_MAX
                                                        : full_signature(resolver, builtin)->arity};
}

static const Signature *signature_at(Resolver *resolver, const Builtin *builtin, uint32_t arity) {
    const Signature *full = full_signature(resolver, builtin);
    if (arity == full->arity || resolver->failed)
        return full;
    /* One more than the arity, for a context item that stands in for the next argument. */
    const SequenceType **parameters = ARENA_ARRAY(resolver->arena, const SequenceType *, arity + 1);
    for (uint32_t i = 0; i <= arity && full->arity; i++)
        parameters[i] = full->parameters[i < full->arity ? i : full->arity - 1];
    return arena_copy(resolver->arena, &(Signature){arity, parameters, full->result}, sizeof *full);
}

bool find_builtin(Resolver *resolver, const QName *name, uint32_t arity, BuiltinMatch *match) {
    BuiltinCursor cursor = all_builtins(resolver);
    for (const Builtin *builtin; (builtin = builtin_next(&cursor));) {
        if (!is_named(resolver, builtin, name))
            continue;
        const Arities arities = arities_of(resolver, builtin);
        if (arity >= arities.least && arity <= arities.most) {
            *match = (BuiltinMatch){builtin, signature_at(resolver, builtin, arity)};
            return true;
        }
    }
    return false;
}

static Expr *default_argument(Resolver *resolver, Span span, const Builtin *builtin) {
    if (builtin->traits & BUILTIN_DEFAULTS_TO_CONTEXT_STRING)
        return standard_call(resolver, span, "string", (Operands){0});
    return make_leaf(resolver, EXPR_CONTEXT_ITEM, span);
}

Expr *builtin_call(Resolver *resolver, Span span, BuiltinMatch match, Operands arguments) {
    if (arguments.count < match.definition->least_arity) {
        operands_add(resolver, &arguments, default_argument(resolver, span, match.definition));
        match.signature = signature_at(resolver, match.definition, arguments.count);
    }
    Expr *call = make_expr(resolver, EXPR_CALL_BUILTIN, span, arguments.count, arguments.items);
    call->builtin.definition = match.definition;
    call->builtin.signature = match.signature;
    return call;
}

Expr *standard_call(Resolver *resolver, Span span, const char *local_name, Operands arguments) {
    const QName name = {.uri = BYTES(NAMESPACE_FN), .local = bytes_of(local_name)};
    BuiltinMatch match;
    if (find_builtin(resolver, &name, arguments.count, &match))
        return builtin_call(resolver, span, match, arguments);
    fail(mistake(resolver), "XPST0017", span, "the library lacks fn:%s", local_name);
    return make_empty(resolver, span);
}

/* What is known of the functions that resemble a call that matches none. */
typedef struct NearMisses {
    const QName *name;
    Arities arities; /* Of those with the very name. */
    Suggestion similar;
    Bytes similar_prefix;
} NearMisses;

static void consider(NearMisses *misses, const QName *candidate, Arities arities) {
    if (qname_equal(candidate, misses->name)) {
        misses->arities.least = arities.least < misses->arities.least ? arities.least : misses->arities.least;
        misses->arities.most = arities.most > misses->arities.most ? arities.most : misses->arities.most;
        return;
    }
    const bool is_neighbour = bytes_equal(candidate->uri, misses->name->uri);
    if (!is_neighbour && !bytes_equal(candidate->local, misses->name->local))
        return;
    suggestion_offer(&misses->similar, candidate->local);
    if (misses->similar.best.data == candidate->local.data)
        misses->similar_prefix = is_neighbour ? misses->name->prefix : candidate->prefix;
}

static NearMisses find_near_misses(Resolver *resolver, const QName *name) {
    NearMisses misses = {name, .arities.least = UINT32_MAX, .similar.typed = name->local};
    DefinitionCursor definitions = {resolver->scope};
    for (const Definition *definition; (definition = definition_next(&definitions));) {
        const Function *function = definition->function;
        if (function)
            consider(&misses, function->name,
                     (Arities){function->signature.arity, function->signature.arity});
    }
    const NamespaceScope *namespaces = resolver->scope->surroundings->namespaces;
    QName candidate;
    BuiltinCursor builtins = all_builtins(resolver);
    for (const Builtin *builtin; (builtin = builtin_next(&builtins));) {
        if (host_name_expand(builtin->name, namespaces, &candidate))
            consider(&misses, &candidate,
                     qname_equal(&candidate, name) ? arities_of(resolver, builtin) : (Arities){0});
    }
    for (ItemType type = TYPE_UNTYPED_ATOMIC; type < TYPE_COUNT; type++) {
        if (is_cast_target(type) && host_name_expand(type_name(type), namespaces, &candidate))
            consider(&misses, &candidate, (Arities){1, 1});
    }
    if (host_name_expand("fn:concat", namespaces, &candidate))
        consider(&misses, &candidate, (Arities){2, UINT32_MAX});
    return misses;
}

void report_unknown_function(Resolver *resolver, const QName *name, uint32_t arity, const Syntax *written) {
    if (resolver->failed)
        return;
    const NearMisses misses = find_near_misses(resolver, name);
    const Arities known = misses.arities;
    Error *err = mistake(resolver);
    if (known.least > known.most) {
        fail(err, "XPST0017", written->span, "there is no function %.*s", BYTES_ARG(written->text));
        if (misses.similar.best.length)
            error_hint(err, "did you mean %.*s%s%.*s?", BYTES_ARG(misses.similar_prefix),
                       misses.similar_prefix.length ? ":" : "", BYTES_ARG(misses.similar.best));
        return;
    }
    fail(err, "XPST0017", written->span, "%.*s cannot take %u argument%s", BYTES_ARG(written->text), arity,
         arity == 1 ? "" : "s");
    if (known.least == known.most)
        error_hint(err, "it takes %u", known.least);
    else if (known.most == UINT32_MAX)
        error_hint(err, "it takes at least %u", known.least);
    else if (arity < known.least || arity > known.most)
        error_hint(err, "it takes from %u to %u", known.least, known.most);
}
