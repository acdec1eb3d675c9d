#include "pads/fast.h"

#include <string.h>

static const Pbyte *visit_begin(const P_t *pads, const Pbyte *at) {
    return pads->fast.record_begin ? pads->fast.record_begin : at;
}

void P_enter_slowly(P_t *pads, const Pbyte *at, const Pbyte *end) {
    const Pbyte *begin = visit_begin(pads, at);
    P_visit_bytes(pads, begin, end, !pads->fast.is_buffered);
    P_move_to(pads, at - begin);
}

const Pbyte *P_leave_slowly(P_t *pads, const Pbyte *at, _Bool is_clean) {
    const Pbyte *next = visit_begin(pads, at) + P_offset(pads);
    if (!P_return_from_bytes(pads) && pads->fast.is_buffered)
        return P_surprise(pads);
    return is_clean ? next : NULL;
}

const Pbyte *P_take_slowly(P_t *pads, const Pbyte *at, const Pbyte *end, Pliteral literal) {
    P_enter_slowly(pads, at, end);
    const Psearch search = P_accept(pads, literal);
    if (search == P_BAD_REGEX)
        P_surprise(pads);
    return P_leave_slowly(pads, at, search == P_FOUND);
}

_Bool P_begin_lines(P_t *pads, const Pbyte *limit) {
    const Precords *records = &pads->settings.records;
    pads->fast = (Pfast_state){.limit = limit};
    return (records->discipline == P_RECORDS_LINES && !pads->settings.is_ebcdic && !records->comment) ||
           (records->discipline == P_RECORDS_TERMINATED && !records->comment);
}

const Pbyte *P_find_line_end(P_t *pads, const Pbyte *at) {
    const Precords *records = &pads->settings.records;
    const Pbyte *end = P_find_far(at, pads->fast.limit, records->terminator, records->terminator);
    if (end == pads->fast.limit)
        P_surprise(pads);
    else if (end > at && end[-1] == '\r' && records->discipline == P_RECORDS_LINES &&
             !records->keeps_carriage_return)
        end--;
    pads->fast.line_seen = at;
    return pads->fast.line_end = end;
}

void *P_doubled(P_t *pads, const void *elements, size_t size) {
    return memcpy(P_alloc(pads, 2 * size), elements, size);
}
