#include "corral/infer/infer.h"

#include "base/buffer.h"
#include "corral/infer/column.h"
#include "corral/infer/learners.h"
#include "corral/infer/match.h"
#include "corral/infer/names.h"
#include "corral/infer/print.h"
#include "corral/infer/saving.h"
#include "pads/input.h"
#include "pads/settings.h"

/* Text may have a few control characters: a block of NULs after a crash, colours, or separators. */
bool sample_is_binary(Bytes sample) {
    size_t runs = 0;
    for (size_t i = 0; i < sample.length; i++) {
        const uint8_t byte = (uint8_t)sample.data[i];
        runs += byte < ' ' && !is_one_of((char)byte, "\t\n\r\f\33\1\37") &&
                (i == 0 || byte || sample.data[i - 1]);
    }
    return runs * 50 > sample.length || (!text_holds(sample, '\n') && text_holds(sample, '\0'));
}

static bool is_of_known_kind(Bytes sample, Error *err) {
    if (!bytes_trim(sample).length)
        return fail(err, NULL, NO_SPAN, "is empty");
    if (sample_is_binary(sample)) {
        fail(err, NULL, NO_SPAN, "is binary, and only the layout of text can be inferred");
        return error_hint(err, "if it is text in UTF-16 with no byte-order mark, add --charset utf-16");
    }
    return !text_holds(sample, '\r') || text_holds(sample, '\n') || !text_holds(bytes_trim(sample), '\r') ||
           fail(err, NULL, NO_SPAN,
                "ends its lines with carriage returns alone; `tr '\\r' '\\n'` mends that");
}

typedef bool Learn(Learner *learner, Bytes sample, Layout *layout);

static double saving_by(Learn *learn, Learner *learner, Bytes sample, Layout *layout) {
    return learn(learner, sample, layout) ? layout_saving(learner, layout) : 0;
}

/* A table under a header is rarely beaten, so a rival must first come near it on the opening lines. */
static bool may_beat_table(Learn *learn, Learner *learner, Bytes sample, double table_saving) {
    enum { OPENING = 32 << 10 };
    const char *end = sample.length > (size_t)2 * OPENING ? memrchr(sample.data, '\n', OPENING) : NULL;
    return !end || saving_by(learn, learner, bytes_slice(sample, 0, (size_t)(end + 1 - sample.data)),
                             &(Layout){0}) > 0.95 * table_saving;
}

static bool choose_layout(Learner *learner, Bytes sample, Layout *best) {
    static Learn *const LEARNERS[] = {learn_delimited, learn_log, learn_fixed};
    double best_saving = 0;
    for (size_t i = 0; i < COUNT_OF(LEARNERS); i++) {
        const ArenaMark mark = arena_mark(learner->arena);
        Layout layout = {0};
        const bool competes =
            best_saving <= 0 || !best->has_names || may_beat_table(LEARNERS[i], learner, sample, best_saving);
        const double saving = competes ? saving_by(LEARNERS[i], learner, sample, &layout) : 0;
        if (saving > best_saving) {
            best_saving = saving;
            *best = layout;
        } else {
            arena_rewind(learner->arena, mark);
        }
    }
    return best_saving > 0;
}

static void gather_doubts(Arena *arena, const Term *compound, Inference *inference) {
    for (size_t i = 0; i < compound->members.count; i++) {
        const Term *member = compound->members.items[i], *core = term_core(member);
        if (core->doubt)
            ARENA_APPEND(arena, inference->doubts, inference->doubt_count,
                         arena_printf(arena, "`%.*s` %s", BYTES_ARG(member->name), core->doubt));
        else
            gather_doubts(arena, member, inference);
    }
}

/* The work grows with the records and with their fields, so where these are many, runs of lines are taken
 * at even steps after the first ones. The last run ends the sample. */
static Bytes thinned(Learner *learner, Bytes sample) {
    enum { MOST_FIELDS = 150000, FEWEST_LINES = 40, RUN_COUNT = 48 };
    size_t count = 0, field_count = 1;
    for (size_t i = 0; i < sample.length; i++) {
        count += sample.data[i] == '\n';
        field_count += is_one_of(sample.data[i], "\n\t,;| ") && text_at(sample, i + 1) != ' ';
    }
    const size_t affordable = count * MOST_FIELDS / field_count + FEWEST_LINES;
    const size_t wanted = affordable < MOST_RECORDS / 2 ? affordable : MOST_RECORDS / 2;
    if (count <= wanted)
        return sample;
    const size_t run = wanted / RUN_COUNT + 1, stride = count * 4 / (wanted * 3) + 1;
    Buffer kept = {0};
    for (size_t i = 0, line = 0; i < sample.length; line += sample.data[i++] == '\n')
        if (line < wanted / 4 || (count - line) / run % stride == 0)
            buffer_append_char(&kept, sample.data[i]);
    learner->is_whole = false;
    return buffer_finish(&kept, learner->arena);
}

static bool learn(Learner *learner, Bytes sample, Arena *arena, Inference *inference) {
    Layout layout;
    if (!choose_layout(learner, thinned(learner, sample), &layout))
        return false;
    name_fields(learner, layout.record);
    *inference = (Inference){layout_print(arena, &layout, "inferred from a sample"),
                             arena_string(arena, bytes_of(layout.summary)),
                             layout.is_delimited,
                             terms_count_stored(layout.record->members),
                             layout.records.count,
                             term_count_fitting(learner, layout.record, layout.records)};
    if (layout.doubt)
        ARENA_APPEND(arena, inference->doubts, inference->doubt_count, layout.doubt);
    gather_doubts(arena, layout.record, inference);
    return true;
}

bool infer_description(Bytes sample, bool is_whole, Arena *arena, Inference *inference, Error *err) {
    enum { LEAP_YEAR = 2000 };
    if (!is_of_known_kind(sample, err))
        return false;
    Psettings settings = settings_default();
    settings.year = LEAP_YEAR;
    Arena scratch = {0};
    Learner learner = {&scratch, handle_new(&settings), is_whole};
    const bool has_shape = learn(&learner, arena_copy_bytes(&scratch, sample), arena, inference);
    handle_free(learner.pads);
    arena_free(&scratch);
    return has_shape || fail(err, NULL, NO_SPAN, "has no shape that its lines share");
}
