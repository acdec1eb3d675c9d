/* Declared and inline functions: their signatures, frames and bodies. */
#include "galaxlite/core/resolve/resolver.h"

void add_function(Resolver *resolver, Function *function) {
    ARENA_APPEND(resolver->arena, resolver->program->functions, resolver->program->function_count, function);
}

Expr *function_item(Resolver *resolver, Function *function, Span span, Operands captures) {
    Expr *item = make_expr(resolver, EXPR_FUNCTION_ITEM, span, captures.count, captures.items);
    item->function = function;
    return item;
}

/* A parameter's type is in the signature alone, since arguments are converted to it, not just checked. */
static Variable *declare_parameter(Resolver *resolver, Function *function, const Syntax *parameter) {
    const Syntax *written = parameter->children[0];
    const QName name = resolve_name(resolver, written, BYTES(""));
    for (uint32_t i = 0; i < function->frame_size; i++) {
        if (qname_equal(&function->parameters[i]->name, &name))
            fail(mistake(resolver), "XQST0039", parameter->span, "the function already has a parameter $%.*s",
                 BYTES_ARG(written->text));
    }
    return new_variable_in(resolver, function, name, parameter->span);
}

Function *declare_function(Resolver *resolver, const QName *name, const Syntax *syntax) {
    const Syntax *parameters = syntax->children[2];
    const SequenceType **types = ARENA_ARRAY(resolver->arena, const SequenceType *, parameters->count);
    Function *function = ARENA_NEW(resolver->arena, Function);
    function->name = name;
    function->span = name ? syntax->children[1]->span : syntax->span;
    function->parameters = ARENA_ARRAY(resolver->arena, Variable *, parameters->count);
    for (uint32_t i = 0; i < parameters->count; i++) {
        function->parameters[i] = declare_parameter(resolver, function, parameters->children[i]);
        types[i] = resolve_type(resolver, parameters->children[i]->children[1]);
    }
    function->signature = (Signature){parameters->count, types, resolve_type(resolver, syntax->children[3])};
    add_function(resolver, function);
    return function;
}

Operands resolve_function_body(Resolver *resolver, Function *function, const Syntax *body) {
    const Place outside = resolver->place;
    OpenFunction open = {function, outside.function};
    resolver->place.function = &open;
    for (uint32_t i = 0; i < function->signature.arity; i++)
        bring_into_scope(resolver, function->parameters[i]);
    function->body = resolve_expr(resolver, body);
    resolver->place = outside;

    Operands captures = {0};
    for (uint32_t i = 0; i < function->capture_count; i++)
        operands_add(resolver, &captures, local_expr(resolver, function->span, open.captured[i]));
    return captures;
}

void resolve_thunk(Resolver *resolver, Function *function, const Syntax *body) {
    *function = (Function){.span = body->span, .signature.result = &any_sequence_type};
    resolve_function_body(resolver, function, body);
}

Expr *resolve_inline_function(Resolver *resolver, const Syntax *syntax) {
    const Syntax *annotations = syntax->children[0];
    check_annotations(resolver, annotations);
    for (uint32_t i = 0; i < annotations->count; i++) {
        if (is_visibility_annotation(resolver, annotations->children[i]))
            fail(mistake(resolver), "XQST0125", annotations->children[i]->span,
                 "an inline function is neither public nor private");
    }
    Function *function = declare_function(resolver, NULL, syntax);
    const bool had_focus = resolver->place.has_focus;
    resolver->place.has_focus = false;
    const Operands captures = resolve_function_body(resolver, function, syntax->children[4]);
    resolver->place.has_focus = had_focus;
    return function_item(resolver, function, syntax->span, captures);
}
