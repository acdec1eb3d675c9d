#include "galaxlite/exec/node_names.h"

#include "base/ascii.h"
#include "galaxlite/xdm/lexical.h"

static bool is_plain_text(ItemType type) { return type_is_string(type) || type == TYPE_UNTYPED_ATOMIC; }

static bool fail_wrong_name(const Expr *operand, Found found, const Item *value, Error *err) {
    return found != FOUND_ERROR && fail(err, "XPTY0004", operand->span, "%s cannot serve as a name here",
                                        found == FOUND_NONE ? "an empty sequence" : type_name(value->type));
}

static bool parse_name(const Expr *constructor, Bytes text, Arena *arena, QName *name, Error *err) {
    const Span span = constructor->operands[0]->span;
    if (bytes_starts_with(text, BYTES("Q{")) && eqname_parse(text, NULL, name) &&
        bytes_find(name->uri, BYTES("{")) == BYTES_NOT_FOUND) {
        name->uri = collapse_space(name->uri, arena);
        return true;
    }
    if (!split_lexical_qname(text, &name->prefix, &name->local))
        return fail(err, "XQDY0074", span, "\"%.*s\" is not a valid name", BYTES_ARG(text));
    if (constructor->kind == EXPR_ATTRIBUTE && !name->prefix.length)
        return true;
    return namespace_resolve(constructor->statics->namespaces, name->prefix, &name->uri) ||
           fail(err, "XQDY0074", span, "the prefix of \"%.*s\" is not declared", BYTES_ARG(text));
}

static bool is_reserved_binding(Bytes prefix, Bytes uri) {
    return bytes_equal(prefix, BYTES("xmlns")) || bytes_equal(uri, BYTES(NAMESPACE_XMLNS)) ||
           bytes_equal(prefix, BYTES("xml")) != bytes_equal(uri, BYTES(NAMESPACE_XML));
}

static const QName *check_name(const Expr *constructor, const QName *name, Arena *arena, Error *err) {
    const bool is_attribute = constructor->kind == EXPR_ATTRIBUTE;
    if (is_attribute && !name->prefix.length && bytes_equal(name->uri, BYTES(NAMESPACE_XML)))
        return arena_copy(arena, &(QName){name->uri, BYTES("xml"), name->local}, sizeof(QName));
    if (!is_reserved_binding(name->prefix, name->uri) &&
        !(is_attribute && !name->uri.length && bytes_equal(name->local, BYTES("xmlns"))))
        return name;
    fail(err, is_attribute ? "XQDY0044" : "XQDY0096", constructor->operands[0]->span,
         "the name %s misuses a prefix or namespace that XML reserves", qname_text(name, arena));
    return NULL;
}

const QName *constructor_name(const Expr *constructor, const Scope *scope, Error *err) {
    Arena *arena = &scope->run->arena;
    Item value;
    const Found found = expr_atomic(constructor->operands[0], scope, &value, err);
    if (found == FOUND_ONE && value.type == TYPE_QNAME)
        return check_name(constructor, value.qname, arena, err);
    if (found != FOUND_ONE || !is_plain_text(value.type)) {
        fail_wrong_name(constructor->operands[0], found, &value, err);
        return NULL;
    }
    QName *name = ARENA_NEW(arena, QName);
    return parse_name(constructor, bytes_trim(value.text), arena, name, err)
               ? check_name(constructor, name, arena, err)
               : NULL;
}

bool constructor_target(const Expr *instruction, const Scope *scope, Bytes *target, Error *err) {
    const Expr *operand = instruction->operands[0];
    Item value;
    const Found found = expr_atomic(operand, scope, &value, err);
    if (found != FOUND_ONE || !is_plain_text(value.type))
        return fail_wrong_name(operand, found, &value, err);
    *target = bytes_trim(value.text);
    if (!is_ncname(*target))
        return fail(err, "XQDY0041", operand->span, "\"%.*s\" is not a valid target", BYTES_ARG(*target));
    return !ascii_equal_ignoring_case(*target, BYTES("xml")) ||
           fail(err, "XQDY0064", operand->span, "the target \"%.*s\" is reserved", BYTES_ARG(*target));
}

static bool eval_optional_text(const Expr *operand, bool allows_uri, const Scope *scope, Bytes *text,
                               Error *err) {
    Item value;
    const Found found = expr_atomic(operand, scope, &value, err);
    *text = BYTES("");
    if (found == FOUND_NONE)
        return true;
    if (found != FOUND_ONE || !(allows_uri ? type_is_textual(value.type) : is_plain_text(value.type)))
        return fail_wrong_name(operand, found, &value, err);
    *text = bytes_trim(value.text);
    return true;
}

bool constructor_binding(const Expr *constructor, const Scope *scope, NamespaceBinding *binding, Error *err) {
    if (!eval_optional_text(constructor->operands[0], false, scope, &binding->prefix, err) ||
        !eval_optional_text(constructor->operands[1], true, scope, &binding->uri, err))
        return false;
    if (binding->prefix.length && !is_ncname(binding->prefix))
        return fail(err, "XQDY0074", constructor->span, "\"%.*s\" is not a valid prefix",
                    BYTES_ARG(binding->prefix));
    return (binding->uri.length && !is_reserved_binding(binding->prefix, binding->uri)) ||
           fail(err, "XQDY0101", constructor->span, "the prefix \"%.*s\" cannot be bound to \"%.*s\"",
                BYTES_ARG(binding->prefix), BYTES_ARG(binding->uri));
}
