#include "padsc/model.h"

const char *type_use_c_type(const TypeUse *use) {
    return use->base ? use->base->rep : use->type ? use->type->c_name : use->c_type;
}

const TypeUse *type_use_underlying(const TypeUse *use) {
    while (use->type) {
        if (use->type->kind == TYPE_TRANS)
            use = &use->type->logical;
        else if (use->type->kind == TYPE_TYPEDEF || use->type->kind == TYPE_TRY)
            use = &use->type->use;
        else
            break;
    }
    return use;
}

bool member_is_shown(const Type *owner, const Member *member) {
    if (member->kind == MEMBER_LITERAL)
        return owner->kind == TYPE_UNION;
    return !member->is_omitted && !member->is_key && (!member->use.c_type || member->use.shown_as);
}

bool type_is_keyed(const Type *type) {
    const Type *element = type->kind == TYPE_ARRAY ? type_use_underlying(&type->use)->type : NULL;
    return element && element->key;
}

static bool format_has_conversion(Bytes format, const char *letters) {
    for (size_t i = 0; i + 1 < format.length; i++) {
        if (format.data[i] != '%')
            continue;
        i++;
        while (i + 1 < format.length && strchr("-_0EO", format.data[i]))
            i++;
        if (strchr(letters, format.data[i]))
            return true;
    }
    return false;
}

Pvalue_kind type_use_value_kind(const TypeUse *use) {
    const Pvalue_kind kind = use->base->value_kind;
    if (kind != P_VALUE_INSTANT || use->argument_count == 0 || !use->arguments[0]->is_string)
        return kind;
    const Bytes format = use->arguments[0]->string;
    const bool has_date = format_has_conversion(format, "YyCmdejbBhDFxcsQK&");
    const bool has_clock = format_has_conversion(format, "HIklMSTRrXcsQK&");
    return has_date == has_clock ? kind : has_date ? P_VALUE_INSTANT_DATE : P_VALUE_INSTANT_TIME;
}
