#include "padx/problem_place.h"

#include "base/utf8.h"
#include "pads/framing.h"
#include "pads/input.h"
#include "pads/show.h"
#include "padx/document.h"

static size_t count_characters(Bytes text) {
    size_t count = utf8_ascii_prefix(text);
    for (size_t at = count; at < text.length; count++)
        utf8_next(text, &at);
    return count;
}

/* How many of the bytes belong to the line or the record that they start in. */
static size_t measure_rest(Bytes rest, size_t rest_of_frame, const Psettings *settings) {
    const Precords *records = &settings->records;
    if (records->discipline >= P_RECORDS_FIXED && records->discipline != P_RECORDS_NONE)
        return rest_of_frame < rest.length ? rest_of_frame : rest.length;
    if (settings->is_binary && records->discipline == P_RECORDS_NONE)
        return rest.length;
    const char *end = rest.length ? memchr(rest.data, records->terminator, rest.length) : NULL;
    const size_t length = end ? (size_t)(end - rest.data) : rest.length;
    const bool drops_return = records->terminator == '\n' && records->discipline != P_RECORDS_TERMINATED &&
                              !records->keeps_carriage_return;
    return length - (end && length && drops_return && end[-1] == '\r');
}

static void find_context(const Scene *scene, Problem *problem) {
    const Record *holder = record_holding(scene->record, problem->offset);
    problem->context_offset = problem->offset;
    if (!holder)
        return;
    const Bytes held = record_held_bytes(holder);
    const size_t at = (size_t)(problem->offset - holder->offset);
    const size_t before = (size_t)problem->column - 1 +
                          (settings_are_opaque(&scene->settings) ? scene->settings.records.leader : 0);
    const size_t begin = before < at ? at - before : 0;
    const Bytes rest =
        bytes_slice(held, at, held.length - at > INPUT_QUOTED_AHEAD ? at + INPUT_QUOTED_AHEAD : held.length);
    const size_t rest_of_frame = holder->frame.length > at ? holder->frame.length - at
                                 : problem->length         ? (size_t)problem->length
                                                           : 0;
    problem->context = bytes_slice(held, begin, at + measure_rest(rest, rest_of_frame, &scene->settings));
    problem->context_offset = holder->offset + (int64_t)begin;
    problem->starts_line = before <= at;
}

/* It goes on from the latest problem, since one long line may have very many. */
static void count_column_in_characters(const Problem *latest, Problem *problem) {
    const bool follows = latest->line == problem->line && latest->context_offset == problem->context_offset &&
                         latest->offset <= problem->offset;
    const Bytes passed =
        bytes_slice(problem->context, follows ? (size_t)(latest->offset - problem->context_offset) : 0,
                    (size_t)(problem->offset - problem->context_offset));
    problem->column = (follows ? latest->column : problem->column - (int64_t)passed.length) +
                      (int64_t)count_characters(passed);
}

/* Where what was expected was due; but a quote that is never closed is best shown where it opens. */
static Ppos_t place_of(const Scene *scene, const Pbase_pd *pd) {
    Ppos_t place = pd->loc.b;
    place.byte += place.byte == 0;
    if (pd->errCode == P_CHAR_LIT_NOT_FOUND)
        return place;
    const Precords *records = &scene->settings.records;
    const bool has_lines = records->discipline < P_RECORDS_FIXED || framing_spans_lines(&scene->settings);
    const Bytes passed = record_bytes_from(scene->record, place.offset);
    if (pd->ahead > (int64_t)passed.length && pd->errCode == P_ARRAY_SIZE_ERR)
        return (Ppos_t){pd->loc.e.num, pd->loc.e.byte ? pd->loc.e.byte : 1, pd->loc.e.offset};
    place.byte += pd->ahead;
    for (int64_t i = 0; has_lines && i < pd->ahead && i < (int64_t)passed.length; i++)
        if (passed.data[i] == (char)records->terminator)
            place = (Ppos_t){place.num + 1, pd->ahead - i, place.offset};
    place.offset += pd->ahead;
    return place;
}

/* A record's pd tells of this only when all of its fields could be read. */
void problem_measure_record(const Scene *scene, Problem *problem) {
    const Precords *records = &scene->settings.records;
    const Record *record = scene->record;
    RecordFrame frame;
    if (record->document->dataset->format->framing != P_FRAMING_RECORDS || record == record->document->head ||
        records->discipline < P_RECORDS_FIXED || records->discipline > P_RECORDS_RDW ||
        framing_find(records, NULL, record->frame, false, 0, &frame) != VERDICT_YES || !frame.missing)
        return;
    problem->record_missing = frame.missing;
    problem->record_size = (uint32_t)(frame.end - frame.data_begin) + frame.missing;
}

void problem_locate(const Scene *scene, const Pbase_pd *pd, const Problem *latest, Problem *problem) {
    const Ppos_t place = place_of(scene, pd);
    const int64_t due = pd->loc.b.offset + pd->ahead;
    problem->line = place.num;
    problem->column = place.byte;
    problem->offset = place.offset;
    problem->length = due - place.offset +
                      (int64_t)show_found_length(pd, record_bytes_from(scene->record, due), &scene->settings);
    find_context(scene, problem);
    if (!settings_are_opaque(&scene->settings) && !scene->settings.codepage)
        count_column_in_characters(latest, problem);
}
