#include "corral/infer/times.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/time_spelling.h"

enum { PROBE_COUNT = 7, MOST_ALTERNATIVES = 4 };

/* How a spelling does on a column. */
typedef struct Fit {
    Spelling spelling;
    size_t count, bytes;
    int32_t first_day, last_day; /* In months of 31 days. */
} Fit;

static size_t read_time(const Spelling *spelling, Bytes value, TimePlace place, TimeParts *parts) {
    const size_t length = spelling_read(spelling, value, parts);
    return place == TIME_STARTS_TEXT || length == value.length ? length : BYTES_NOT_FOUND;
}

static Fit fit_of(Spelling spelling, Column values, TimePlace place) {
    Fit fit = {spelling, .first_day = INT32_MAX};
    for (size_t i = 0; i < values.count; i++) {
        TimeParts parts;
        const size_t length = read_time(&spelling, values.items[i], place, &parts);
        if (length == BYTES_NOT_FOUND)
            continue;
        const int32_t day = (parts.year * 12 + parts.month) * 31 + parts.day;
        fit.count++;
        fit.bytes += length;
        fit.first_day = day < fit.first_day ? day : fit.first_day;
        fit.last_day = day > fit.last_day ? day : fit.last_day;
    }
    return fit;
}

static bool is_better(const Fit *a, const Fit *b, size_t total) {
    const bool is_a_enough = is_nearly_all(a->count, total), is_b_enough = is_nearly_all(b->count, total);
    return is_a_enough != is_b_enough ? is_a_enough : a->bytes > b->bytes;
}

/* The best, and any other that does just as well with its date in another order. */
typedef struct Contest {
    Fit best, rival;
} Contest;

static Contest hold_contest(Learner *learner, Column values, TimePlace place) {
    Spellings spellings = {0};
    for (size_t probe = 0; probe < PROBE_COUNT && probe < values.count; probe++) {
        const size_t index =
            values.count <= PROBE_COUNT ? probe : probe * (values.count - 1) / (PROBE_COUNT - 1);
        spellings_suggest(learner->arena, values.items[index], &spellings);
    }
    Contest contest = {0};
    for (size_t i = 0; i < spellings.count; i++) {
        const Fit fit = fit_of(spellings.items[i], values, place);
        if (is_better(&fit, &contest.best, values.count))
            contest = (Contest){fit};
        else if (fit.bytes == contest.best.bytes && fit.spelling.order != contest.best.spelling.order)
            contest.rival = fit;
    }
    return contest;
}

/* A log covers days in a row, and read in the wrong order these lie months or years apart. */
static const Fit *by_closeness(const Contest *contest) {
    enum { TIMES_WIDER = 8 };
    const int32_t best = contest->best.last_day - contest->best.first_day;
    const int32_t rival = contest->rival.last_day - contest->rival.first_day;
    return rival > best * TIMES_WIDER ? &contest->best : best > rival * TIMES_WIDER ? &contest->rival : NULL;
}

/* Some spellings have only one order in use. A guess at any other would be wrong half of the time. */
static const Fit *by_custom(const Contest *contest, bool is_log) {
    const Fit *best = &contest->best, *rival = &contest->rival;
    if (strstr(rival->spelling.format, "%d.%m.%Y"))
        return rival;
    const bool has_year = strstr(best->spelling.format, "%y") || strstr(best->spelling.format, "%Y");
    if (is_log && (best->spelling.order == 'Y' ? best->last_day > rival->last_day : !has_year))
        return best;
    return NULL;
}

static Term *spelled(Learner *learner, const char *format) {
    return term_new(learner, format ? (Term){TERM_TIME, bytes_of(format)} : (Term){TERM_ISO_TIME});
}

static Term *settle_order(Learner *learner, const Contest *contest, TimePlace place) {
    const Spelling *best = &contest->best.spelling, *rival = &contest->rival.spelling;
    const bool is_log = place != TIME_FILLS_CELL && best->has_clock;
    const Fit *chosen = is_log ? by_closeness(contest) : NULL;
    if (chosen)
        return spelled(learner, chosen->spelling.format);
    chosen = by_custom(contest, is_log);
    if (chosen) {
        Term *time = spelled(learner, chosen->spelling.format);
        time->doubt =
            arena_printf(learner->arena, "is read as \"%s\", as is usual, but \"%s\" fits too",
                         chosen->spelling.format, (chosen == &contest->best ? rival : best)->format);
        return time;
    }
    Term *text = term_new(learner, (Term){TERM_MATCH, .regex = spelling_regex(learner->arena, best, false)});
    text->doubt = arena_printf(learner->arena,
                               "is left as text, since its day and month cannot be told apart: it is either "
                               "Pdatetime(:\"%s\":) or Pdatetime(:\"%s\":)",
                               best->format, rival->format);
    return term_named(text, best->has_clock ? "time" : "date");
}

static Column not_read_by(Learner *learner, const Spelling *spelling, Column values, TimePlace place) {
    Column others = {0};
    for (size_t i = 0; i < values.count; i++)
        if (read_time(spelling, values.items[i], place, &(TimeParts){0}) == BYTES_NOT_FOUND)
            column_add(learner, &others, values.items[i]);
    return others;
}

static bool differs_only_at_end(const char *a, const char *b) {
    return bytes_starts_with(bytes_of(a), bytes_of(b)) || bytes_starts_with(bytes_of(b), bytes_of(a));
}

/* Adds spellings for the values that the first does not read. The first format that fits wins, so one that
 * is the start of another goes after it. Dates whose order is open may only differ in their endings. */
static Term *with_alternatives(Learner *learner, const Spelling *first, Column values, TimePlace place) {
    const char *formats = first->format ? first->format : "%Y-%m-%dT%H:%M:%S";
    Column others = not_read_by(learner, first, values, place);
    for (size_t count = 1; count < MOST_ALTERNATIVES && others.count; count++) {
        const Fit next = hold_contest(learner, others, place).best;
        const char *format = next.spelling.format;
        if (!next.count || !format || !first->format ||
            ((first->order || next.spelling.order) && !differs_only_at_end(first->format, format)))
            break;
        const bool goes_first = strlen(format) > strlen(first->format);
        formats = arena_printf(learner->arena, "%s%%|%s", goes_first ? format : formats,
                               goes_first ? formats : format);
        others = not_read_by(learner, &next.spelling, others, place);
    }
    if (!is_nearly_all(values.count - others.count, values.count))
        return NULL;
    return spelled(learner, first->format ? formats : NULL);
}

Term *learn_time(Learner *learner, Column values, TimePlace place) {
    const Contest contest = hold_contest(learner, values, place);
    const size_t count = contest.best.count;
    if (count == 0 || count < values.count / MOST_ALTERNATIVES)
        return NULL;
    if (contest.rival.count)
        return is_nearly_all(count, values.count) ? settle_order(learner, &contest, place) : NULL;
    return with_alternatives(learner, &contest.best.spelling, values, place);
}

/* From 2001 to 2039. */
static bool is_epoch_seconds(Bytes value) {
    uint64_t seconds;
    int32_t nanos;
    return take_number(&value, &seconds) == 10 && seconds >= 1000000000 && seconds < 2200000000 &&
           (!take_char(&value, '.') || take_nanos(&value, &nanos)) && !value.length;
}

static bool is_epoch_milliseconds(Bytes value) {
    return value.length == 13 && text_is_digits(value) && is_epoch_seconds(bytes_slice(value, 0, 10));
}

Term *learn_epoch_time(Learner *learner, Column values) {
    if (column_is_nearly_all(values, is_epoch_milliseconds))
        return spelled(learner, "%Q");
    if (!column_is_nearly_all(values, is_epoch_seconds))
        return NULL;
    const size_t fractions = column_count_holding(values, '.');
    return fractions ? spelled(learner, fractions == values.count ? "%s.%f" : "%s.%f%|%s")
                     : term_new(learner, (Term){TERM_UNIX_TIME});
}
