#include "padsc/emit/layout.h"

#include <fnmatch.h>

static bool reaches(const TypeUse *use, UseTest *test, Buffer *visited) {
    if (test(use))
        return true;
    const Type *type = use->type;
    if (!type)
        return false;
    while (visited->length <= type->index)
        buffer_append_char(visited, 0);
    if (visited->data[type->index])
        return false;
    visited->data[type->index] = 1;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (member->kind == MEMBER_FIELD && reaches(&member->use, test, visited))
            return true;
    }
    return type->use.name && reaches(&type->use, test, visited);
}

bool use_reaches(const TypeUse *use, UseTest *test) {
    Buffer visited = {0};
    const bool is_reached = reaches(use, test, &visited);
    buffer_free(&visited);
    return is_reached;
}

static bool is_record(const TypeUse *use) { return use->type && type_ends_record(use->type); }

bool use_holds_records(const TypeUse *use) { return use_reaches(use, is_record); }

bool base_is(const TypeUse *use, const char *pattern) {
    return use->base && fnmatch(pattern, use->base->stem, FNM_EXTMATCH) == 0;
}

static bool has_conversion(Bytes format, const char *letters) {
    for (size_t i = 0; i + 1 < format.length; i++) {
        if (format.data[i] != '%')
            continue;
        i += 1 + strspn(format.data + i + 1, "-_0EO");
        if (i < format.length && strchr(letters, format.data[i]))
            return true;
    }
    return false;
}

static bool may_lack_year(const TypeUse *use) {
    const char *format = use->base ? strchr(use->base->parameters, 'f') : NULL;
    const CExpr *argument = format ? use->arguments[format - use->base->parameters] : NULL;
    if (!argument || !argument->is_string)
        return argument;
    for (Bytes rest = argument->string;;) {
        const size_t bar = bytes_find(rest, BYTES("%|"));
        const Bytes choice = bar == BYTES_NOT_FOUND ? rest : bytes_slice(rest, 0, bar);
        if (has_conversion(choice, "bBhmj") && !has_conversion(choice, "YysFDxcK"))
            return true;
        if (bar == BYTES_NOT_FOUND)
            return false;
        rest = bytes_from(rest, bar + 2);
    }
}

bool use_carries_year(const TypeUse *use) { return use_reaches(use, may_lack_year); }

bool is_last_read(const Type *type, const Member *member) {
    while (++member < type->members + type->member_count) {
        if (member->kind != MEMBER_COMPUTED)
            return false;
    }
    return true;
}

bool is_source_type(const Description *description, const Type *type) {
    return type->is_source || type == description->source;
}

const Type *source_struct(const Description *description) {
    const TypeUse source = {.type = description->source};
    return type_use_underlying(&source)->type;
}

const Member *main_array_field(const Description *description, const Type *type) {
    if (type->kind != TYPE_STRUCT || !is_source_type(description, type))
        return NULL;
    for (size_t i = type->member_count; i-- > 0;) {
        const Member *member = &type->members[i];
        const Type *underlying = type_use_underlying(&member->use)->type;
        if (member->kind == MEMBER_FIELD && !member->is_omitted && underlying &&
            underlying->kind == TYPE_ARRAY)
            return underlying == member->use.type ? member : NULL;
    }
    return NULL;
}

const char *pragma_value(const Description *description, const char *name) {
    for (size_t i = description->pragma_count; i-- > 0;) {
        if (strcmp(description->pragmas[i].name, name) == 0)
            return description->pragmas[i].value;
    }
    return NULL;
}

static bool is_binary(const TypeUse *use) {
    return base_is(use, "P@(@(b|bl|bh|sbl|sbh|ebc|bcd|ibm)_*|packed*|comp*|bytes|bits)");
}

bool description_is_binary(const Description *description) {
    return use_reaches(&(TypeUse){.type = description->source}, is_binary);
}

bool description_has_records(const Description *description) {
    return use_holds_records(&(TypeUse){.type = description->source});
}
