/* log.c: records of one or more lines, whose fields all manner of marks part. */
#include "base/text_reader.h"
#include "corral/infer/cells.h"
#include "corral/infer/column.h"
#include "corral/infer/learners.h"
#include "corral/infer/saving.h"
#include "corral/infer/sequence.h"
#include "corral/infer/text_ends.h"
#include "corral/infer/time_spelling.h"
#include "corral/infer/variants.h"
#include "pads/regex.h"

/* What precedes the time may be much longer in other lines than in the one that showed it. */
enum { FURTHEST_TIME = 48, LONGEST_LEAD = 2 * FURTHEST_TIME, PROBE_COUNT = 24 };

static bool is_indented(Bytes line) { return is_one_of(text_at(line, 0), " \t"); }

/* Matches lines that have a time where this one has, or NULL. */
static const char *start_regex_of(Learner *learner, Bytes line) {
    Arena *arena = learner->arena;
    for (size_t at = 0; at < line.length && at < FURTHEST_TIME && !is_indented(line); at++) {
        Spellings spellings = {0};
        if (at < 2 || !ascii_is_alphanumeric(line.data[at - 1]))
            spellings_suggest(arena, bytes_from(line, at), &spellings);
        const Spelling *best = NULL;
        for (const Spelling *spelling = spellings.items; spelling < spellings.items + spellings.count;
             spelling++)
            best = spelling->has_clock && (!best || spelling->length > best->length) ? spelling : best;
        if (!best)
            continue;
        const char *lead = at == 0 || (at == 1 && !ascii_is_letter(line.data[0]))
                               ? regex_of_text(arena, bytes_slice(line, 0, at))
                               : arena_printf(arena, "[^ \\t].{0,%d}", LONGEST_LEAD);
        return arena_printf(arena, "/^%s%s/", lead, spelling_regex(arena, best, true));
    }
    return NULL;
}

/* Which lines start a record. */
typedef struct Starts {
    const char *regex;
    bool *is_start;
    size_t count;
} Starts;

static Starts starts_by(Learner *learner, Column lines, const char *regex) {
    Starts starts = {regex, ARENA_ARRAY(learner->arena, bool, lines.count)};
    const Pregexp_t *compiled = regexp_compile(learner->arena, regex, NULL);
    RegexpScratch scratch = {0};
    for (size_t i = 0; i < lines.count; i++) {
        starts.is_start[i] = regexp_match(compiled, &scratch, (Subject){lines.items[i], true, true},
                                          &(size_t){0}) == VERDICT_YES;
        starts.count += starts.is_start[i];
    }
    regexp_scratch_free(&scratch);
    return starts;
}

/* Lines with a time, in the place where most have it. A looser pattern must be clearly better. */
static Starts find_dated_lines(Learner *learner, Column lines) {
    Column regexes = {0};
    for (size_t probe = 0; probe < 2 * (size_t)PROBE_COUNT; probe++) {
        const size_t index = probe < PROBE_COUNT ? probe : (probe - PROBE_COUNT) * lines.count / PROBE_COUNT;
        const char *regex = index < lines.count ? start_regex_of(learner, lines.items[index]) : NULL;
        if (regex)
            column_add(learner, &regexes, bytes_of(regex));
    }
    const Histogram histogram = column_histogram(learner, regexes);
    return histogram.count ? starts_by(learner, lines, histogram.items[0].value.data) : (Starts){0};
}

/* Whether the lines that start no record are many, and mostly have a time of their own. They are then records
 * of another kind. */
static bool are_others_dated(Learner *learner, Column lines, const Starts *starts) {
    Column others = {0};
    for (size_t i = 0; i < lines.count; i++)
        if (!starts->is_start[i] && lines.items[i].length)
            column_add(learner, &others, lines.items[i]);
    size_t dated = 0;
    for (size_t probe = 0; probe < PROBE_COUNT && others.count > handful_of(lines.count); probe++)
        dated += start_regex_of(learner, others.items[probe * others.count / PROBE_COUNT]) != NULL;
    return dated * 4 > (size_t)PROBE_COUNT * 3;
}

/* Lines that are indented, or too many to be strays, continue the record before them. */
static bool has_continuations(Column lines, const Starts *starts) {
    size_t others = 0, indented = 0, in_runs = 0;
    bool has_begun = false;
    for (size_t i = 0; i < lines.count; i++) {
        const bool is_other = has_begun && !starts->is_start[i] && lines.items[i].length;
        has_begun |= starts->is_start[i];
        others += is_other;
        indented += is_other && is_indented(lines.items[i]);
        in_runs += is_other && !starts->is_start[i - 1];
    }
    return starts->count >= 2 && ((indented >= 2 && indented * 4 >= others) || in_runs > 5 ||
                                  (others > 10 && others * 10 > lines.count));
}

static Column records_from(Learner *learner, Column lines, const bool *is_start) {
    Column records = {0};
    for (size_t i = 0; i < lines.count; i++) {
        const Bytes line = lines.items[i];
        if (line.length && (is_start[i] || !records.count))
            column_add(learner, &records, line);
        else if (line.length)
            records.items[records.count - 1].length =
                (size_t)(line.data + line.length - records.items[records.count - 1].data);
    }
    return records;
}

static Column lines_where(Learner *learner, Column lines, const bool *is_kept) {
    Column kept = {0};
    for (size_t i = 0; i < lines.count; i++)
        if (lines.items[i].length && (!is_kept || is_kept[i]))
            column_add(learner, &kept, lines.items[i]);
    return kept;
}

/* Blocks of several lines each, with empty lines between them. */
static bool find_paragraphs(Learner *learner, Column lines, Layout *layout) {
    bool *is_start = ARENA_ARRAY(learner->arena, bool, lines.count);
    for (size_t i = 0; i < lines.count; i++)
        is_start[i] = i == 0 || !lines.items[i - 1].length;
    const Column paragraphs = records_from(learner, lines, is_start);
    if (paragraphs.count < 2 || !is_nearly_all(column_count_holding(paragraphs, '\n'), paragraphs.count))
        return false;
    layout->records = paragraphs;
    layout->discipline = "paragraphs";
    return true;
}

/* Fills in the layout's records, and returns those to learn from. */
static Column find_records(Learner *learner, Column lines, Layout *layout) {
    const Starts dated = find_dated_lines(learner, lines);
    layout->records = lines_where(learner, lines, NULL);
    if (!is_nearly_all(dated.count, layout->records.count) && !(dated.count && dated.is_start[0]) &&
        find_paragraphs(learner, lines, layout))
        return layout->records;
    if (dated.count && are_others_dated(learner, lines, &dated))
        return layout->records;
    const Starts starts = dated.count * 50 > lines.count ? dated : starts_by(learner, lines, "/^[^ \\t]/");
    const bool is_right_aligned = starts.regex != dated.regex && lines.count && is_indented(lines.items[0]);
    if (has_continuations(lines, &starts) && !is_right_aligned) {
        layout->discipline = arena_printf(learner->arena, "start:%s", starts.regex);
        layout->records = records_from(learner, lines, starts.is_start);
        return starts.is_start[0] ? layout->records
                                  : (Column){layout->records.items + 1, layout->records.count - 1};
    }
    return dated.count * 3 >= layout->records.count * 2 ? lines_where(learner, lines, dated.is_start)
                                                        : layout->records;
}

bool learn_log(Learner *learner, Bytes sample, Layout *layout) {
    enum { FEWEST_UNTYPED = 5 };
    const Column examples = find_records(learner, lines_of(learner, sample), layout);
    const Sequence sequence = learn_sequence(learner, examples, 0);
    const size_t field_count = terms_count_stored(sequence.terms);
    const char *records = layout->discipline ? "multi-line records" : "lines";
    const double saving = terms_saving(sequence.terms);
    layout->record = learn_variants(learner, examples, saving);
    if (layout->record) {
        layout->summary =
            arena_printf(learner->arena, "%s of %zu kinds", records, layout->record->members.count);
    } else {
        layout->record = term_compound(learner, TERM_STRUCT, sequence.terms);
        layout->summary = arena_printf(learner->arena, "%s of %zu field%s", records, field_count,
                                       field_count == 1 ? "" : "s");
        layout->saving = sequence.is_complete ? (double)field_count * FIELD_COST + 1 : 0;
    }
    settle_text_ends(learner, layout->record);
    return terms_have_type(layout->record->members) ||
           (examples.count >= FEWEST_UNTYPED && terms_count_stored(layout->record->members) > 1) ||
           (field_count && sequence.terms.items[sequence.terms.count - 1]->kind == TERM_LIST);
}
