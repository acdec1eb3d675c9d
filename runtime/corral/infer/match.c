#include "corral/infer/match.h"

#include "corral/infer/column.h"
#include "pads/base_types.h"
#include "pads/state.h"

typedef union Value {
    Pstring string;
    Pint64 integer;
    Pfloat64 real;
    Pdecimal decimal;
    Pinstant instant;
} Value;

static const char *delimited(P_t *pads, const char *regex) {
    const size_t length = strlen(regex);
    char *text = P_alloc(pads, length + sizeof "//");
    text[0] = '/';
    memcpy(stpcpy(text + 1, regex), "/", sizeof "/");
    return text;
}

static Perror_t read_base(P_t *pads, const Term *term) {
    const Pbase_m mask = P_CheckAndSet;
    const Pchar mark = (Pchar)term->mark, second_mark = (Pchar)term->second_mark;
    Pbase_pd pd;
    Value value;
    switch (term->kind) {
    case TERM_FIELD:
        return Pfield_read(pads, &mask, &pd, &value.string, mark);
    case TERM_BEFORE:
        return Pstring_SE_read(pads, &mask, &pd, &value.string, delimited(pads, term->regex));
    case TERM_PATTERN:
    case TERM_MATCH:
        return Pstring_ME_read(pads, &mask, &pd, &value.string, delimited(pads, term->regex));
    case TERM_QUOTED:
        return Pquoted_read(pads, &mask, &pd, &value.string, mark, second_mark);
    case TERM_CELL:
        return Pcsv_read(pads, &mask, &pd, &value.string, mark);
    case TERM_PADDED:
        return Ppadded_read(pads, &mask, &pd, &value.string, term->width);
    case TERM_CLIPPED:
        return Pclipped_read(pads, &mask, &pd, &value.string, term->width);
    case TERM_JSON:
        return Pjson_read(pads, &mask, &pd, &value.string);
    case TERM_INTEGER:
        return term->width ? Pint64_FW_read(pads, &mask, &pd, &value.integer, term->width)
                           : Pint64_read(pads, &mask, &pd, &value.integer);
    case TERM_FLOAT:
        return term->width ? Pfloat64_FW_read(pads, &mask, &pd, &value.real, term->width)
                           : Pfloat64_read(pads, &mask, &pd, &value.real);
    case TERM_DECIMAL:
        return Pdecimal_with_read(pads, &mask, &pd, &value.decimal, mark, second_mark);
    case TERM_ADDRESS:
        return Pipaddr_read(pads, &mask, &pd, &value.string);
    case TERM_TIME:
        return Pdatetime_read(pads, &mask, &pd, &value.instant, term->text.data);
    case TERM_ISO_TIME:
        return Pisotime_read(pads, &mask, &pd, &value.instant);
    case TERM_UNIX_TIME:
        return Punixtime_read(pads, &mask, &pd, &value.integer);
    default:
        return Prest_read(pads, &mask, &pd, &value.string);
    }
}

static size_t read_value(P_t *pads, const Term *term, Bytes text) {
    const Pbyte *at = (const Pbyte *)(text.length ? text.data : "");
    const ArenaMark mark = arena_mark(arena_of(pads));
    pads->settings.blanks_ok = term->width > 0;
    pads->place.last_yearless = 0;
    P_visit_bytes(pads, at, at + text.length, true);
    const size_t length = read_base(pads, term) == P_OK ? (size_t)P_offset(pads) : BYTES_NOT_FOUND;
    P_return_from_bytes(pads);
    arena_rewind(arena_of(pads), mark);
    return length;
}

static size_t read_members(Learner *learner, Terms members, Bytes text) {
    size_t used = 0;
    for (size_t i = 0; i < members.count; i++) {
        const size_t length = term_read(learner, members.items[i], bytes_from(text, used));
        if (length == BYTES_NOT_FOUND)
            return length;
        used += length;
    }
    return used;
}

static size_t read_first_fitting(Learner *learner, Terms branches, Bytes text) {
    size_t length = BYTES_NOT_FOUND;
    for (size_t i = 0; i < branches.count && length == BYTES_NOT_FOUND; i++)
        length = term_read(learner, branches.items[i], text);
    return length;
}

static size_t read_list(Learner *learner, const Term *element, const Term *separator, Bytes text) {
    for (size_t used = 0; used < text.length;) {
        const size_t length = term_read(learner, element, bytes_from(text, used));
        if (length == BYTES_NOT_FOUND)
            return length;
        used += length;
        const size_t gap = term_read(learner, separator, bytes_from(text, used));
        if (gap == BYTES_NOT_FOUND || gap == 0 || used == text.length)
            return used;
        used += gap;
    }
    return text.length ? BYTES_NOT_FOUND : 0;
}

static size_t read_present(Learner *learner, const Term *term, Bytes text) {
    switch (term->kind) {
    case TERM_LITERAL:
        return bytes_starts_with(text, term->text) ? term->text.length : BYTES_NOT_FOUND;
    case TERM_STRUCT:
        return read_members(learner, term->members, text);
    case TERM_UNION:
    case TERM_SET:
        return read_first_fitting(learner, term->members, text);
    case TERM_LIST:
        return read_list(learner, term->members.items[0], term->members.items[1], text);
    default:
        return read_value(learner->pads, term, text);
    }
}

size_t term_read(Learner *learner, const Term *term, Bytes text) {
    size_t length = read_present(learner, term, text);
    if (length == BYTES_NOT_FOUND && term->is_optional && text_span(text, byte_is_blank) >= term->width)
        length = term->width;
    return term->cell_end && length < text.length && text.data[length] != term->cell_end ? BYTES_NOT_FOUND
                                                                                         : length;
}

size_t term_count_fitting(Learner *learner, const Term *term, Column values) {
    size_t count = 0;
    for (size_t i = 0; i < values.count; i++)
        count += term_fits(learner, term, values.items[i]);
    return count;
}

size_t term_fits_nearly_all(Learner *learner, const Term *term, Column values) {
    size_t misfits = 0;
    for (size_t i = 0; i < values.count; i++)
        if (!term_fits(learner, term, values.items[i]) && ++misfits > handful_of(values.count))
            return 0;
    return values.count - misfits;
}
