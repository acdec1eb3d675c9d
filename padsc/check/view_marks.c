/* view_marks.c: checks the marks that change how the XML view shows a type, and nothing of how it is read. */
#include "padsc/check/checker.h"

static bool is_string(const TypeUse *use) {
    const BaseType *base = type_use_underlying(use)->base;
    return base && base->value_kind == P_VALUE_STRING;
}

static bool is_unknown(const TypeUse *use) { return !use->base && !use->type && !use->c_type; }

static void check_key(Checker *checker, Type *type, const Member *member) {
    if (type->kind != TYPE_STRUCT)
        mistake(checker->mistakes, member->span, "only a field of a Pstruct can be marked Pkey");
    else if (type->key)
        mistake(checker->mistakes, member->span, "'%s' already has the key '%s'", type->name,
                type->key->name);
    else if (member->is_omitted || (!is_string(&member->use) && !is_unknown(&member->use)))
        mistake(checker->mistakes, member->span,
                "a key must be a string that is neither omitted nor optional");
    else
        type->key = member;
}

/* Whether showing the use as its content can come to `type` without passing a level. */
static bool leads_to(const TypeUse *use, const Type *type) {
    const Type *inner = type_use_underlying(use)->type;
    if (inner && inner->kind == TYPE_RECUR)
        return (type->is_body && strcmp(inner->name, type->name + 1) == 0) || leads_to(&inner->use, type);
    if (!inner || (!inner->is_transparent && inner->kind != TYPE_OPTION))
        return false;
    for (size_t i = 0; i < inner->member_count; i++)
        if (member_is_shown(inner, &inner->members[i]) && leads_to(&inner->members[i].use, type))
            return true;
    return false;
}

static void check_transparent(Checker *checker, Type *type) {
    size_t shown_count = 0;
    bool is_circular = false;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        const bool is_shown = member_is_shown(type, member);
        shown_count += is_shown;
        is_circular |= is_shown && leads_to(&member->use, type);
    }
    const char *name = type->name + type->is_body;
    if (type->kind != TYPE_STRUCT && type->kind != TYPE_UNION)
        mistake(checker->mistakes, type->span, "only a Pstruct or a Punion can be marked Ptransparent");
    else if (type->kind == TYPE_STRUCT && shown_count != 1)
        error_hint(mistake(checker->mistakes, type->span, "'%s' must store exactly one field%s", name,
                           type->key ? " beside its key" : ", which it then shows as"),
                   "mark the others Pomit, or put them in a Pstruct of their own");
    else if (is_circular)
        mistake(checker->mistakes, type->span, "'%s' is transparent, so it cannot show as itself", name);
    type->is_transparent = !is_circular;
}

void check_view_marks(Checker *checker, Type *type) {
    for (size_t i = 0; i < type->member_count; i++)
        if (type->members[i].is_key)
            check_key(checker, type, &type->members[i]);
    if (type->is_transparent || type->key)
        check_transparent(checker, type);
    if (type->is_untyped &&
        (type->kind != TYPE_TYPEDEF || (!is_string(&type->use) && !is_unknown(&type->use))))
        mistake(checker->mistakes, type->span, "only a Ptypedef of a string can be marked Puntyped");
}
