#include "corral/detect.h"

#include "base/ascii.h"
#include "corral/infer/infer.h"
#include "corral/trial.h"

enum {
    HEAD_SIZE = 32 << 10,
    LONGEST_HEAD = 4 << 20,
    MOST_RECORDS = 20,
    FIRST_LOOK = 4,
    MOST_PROBES = 48,
    MOST_PROBED_BYTES = 32 << 10
};

typedef struct Candidate {
    Trial trial;
    Bytes text; /* The records that it was tried on. */
    Outcome outcome;
    Buffer spoiled;
} Candidate;

typedef struct Match {
    Detection detection;
    bool knows_words; /* It expects certain letters, and not only marks and digits. */
    uint32_t most_values;
    Bytes text; /* The records that it was tried on. */
} Match;

static char *spoil(Candidate *candidate, size_t length) {
    candidate->spoiled.length = 0;
    buffer_append(&candidate->spoiled, bytes_slice(candidate->text, 0, length));
    return candidate->spoiled.data;
}

static char next_letter(char byte, char mark) {
    (void)mark;
    return (char)(!ascii_is_letter(byte)        ? byte
                  : ascii_to_lower(byte) == 'z' ? byte - ('z' - 'a')
                                                : byte + 1);
}

static char digit_to_letter(char byte, char mark) {
    (void)mark;
    return (char)(ascii_is_digit(byte) ? 'q' : byte);
}

static char mark_to_letter(char byte, char mark) { return (char)(byte == mark ? 'q' : byte); }

/* Whether a change to all bytes of one kind damages most records; for a mark, any. */
static bool depends_on(Candidate *candidate, char (*change)(char byte, char mark), char mark) {
    char *spoiled = spoil(candidate, candidate->text.length);
    for (size_t i = 0; i < candidate->text.length; i++)
        spoiled[i] = change(spoiled[i], mark);
    const Outcome before = candidate->outcome;
    const Outcome after =
        trial_run(&candidate->trial, buffer_bytes(&candidate->spoiled), true, 8 * MOST_RECORDS);
    return mark ? after.damaged_count > before.damaged_count : after.clean_count * 2 < before.clean_count;
}

/* On one that every record could have. Quotes and the separators of tables are left out: to need only those
 * is to know nothing about the data. */
static bool depends_on_marks(Candidate *candidate) {
    for (const char *mark = "{([<=:#"; *mark; mark++) {
        size_t count = 0;
        for (size_t i = 0; i < candidate->text.length; i++)
            count += candidate->text.data[i] == *mark;
        if (count >= candidate->outcome.clean_count && depends_on(candidate, mark_to_letter, *mark))
            return true;
    }
    return false;
}

static char spoiled_byte(char byte, bool is_binary) {
    return (char)(is_binary ? ~byte : ascii_is_letter(byte) ? '~' : 'q');
}

/* How many bytes of the first clean record cannot be changed unnoticed, estimated from some of them. In
 * binary data the bytes before it count too. */
static double count_checked_bytes(Candidate *candidate, bool is_binary) {
    enum { LONGEST_STRETCH = 256 };
    const Outcome *outcome = &candidate->outcome;
    const size_t begin = is_binary ? 0 : outcome->first_clean_begin, end = outcome->first_clean_end;
    const size_t stretch = is_binary ? MOST_PROBES : LONGEST_STRETCH;
    const size_t length = end - begin < stretch ? end - begin : stretch;
    const size_t affordable = MOST_PROBED_BYTES / (end + 1) + 2,
                 allowed = affordable < MOST_PROBES ? affordable : MOST_PROBES;
    const size_t probes = length < allowed ? length : allowed;
    char *spoiled = spoil(candidate, end);
    const Bytes text = buffer_bytes(&candidate->spoiled);
    const uint32_t damaged = trial_run(&candidate->trial, text, true, MOST_RECORDS).damaged_count;
    size_t noticed = 0;
    for (size_t probe = 0; probe < probes; probe++) {
        char *byte = spoiled + begin + probe * length / probes;
        const char original = *byte;
        *byte = spoiled_byte(original, is_binary);
        noticed += trial_run(&candidate->trial, text, true, MOST_RECORDS).damaged_count > damaged;
        *byte = original;
    }
    return probes ? (double)(noticed * length) / (double)probes : 0;
}

/* 0 unless most records are clean, and the description checks something in them. */
static double score(Candidate *candidate, Sample head, bool is_binary, Match *match) {
    if (!trial_run(&candidate->trial, head.text, head.is_whole, FIRST_LOOK).clean_count)
        return 0;
    const Outcome outcome = candidate->outcome =
        trial_run(&candidate->trial, head.text, head.is_whole, MOST_RECORDS);
    const uint32_t count = outcome.clean_count + outcome.damaged_count;
    const bool stops_early = count < MOST_RECORDS && outcome.end * 2 < head.text.length && head.is_whole;
    if (outcome.clean_count * 5 < count * 3 || stops_early || outcome.misread_count * 2 > outcome.clean_count)
        return 0;
    /* Almost any bytes read as binary records, so the header is the evidence. */
    if (is_binary && outcome.has_damaged_header)
        return 0;
    candidate->text = bytes_slice(head.text, 0, outcome.end);
    const bool knows_words = is_binary || depends_on(candidate, next_letter, 0);
    *match = (Match){{candidate->trial.format, outcome.clean_count, count},
                     knows_words,
                     outcome.most_values,
                     candidate->text};
    if (!knows_words && !depends_on(candidate, digit_to_letter, 0) && !depends_on_marks(candidate))
        return 0;
    const double share = (double)outcome.clean_count / count,
                 checked = count_checked_bytes(candidate, is_binary);
    return is_binary && checked < 2 ? 0 : (checked + 1) * share * share * share;
}

/* A description that knows no words says less about a table than the table's own columns do. One that finds
 * little more than a time and a message may have found only what most logs have. */
static bool is_outdone_by_inference(const Match *match) {
    enum { FEW_VALUES = 4 };
    Inference inference;
    Arena arena = {0};

    const bool is_outdone =
        (!match->knows_words || match->most_values <= FEW_VALUES) &&
        infer_description(match->text, false, &arena, &inference, &(Error){0}) &&
        inference.record_count > 1 &&
        ((!match->knows_words && inference.is_delimited) ||
         (match->most_values <= FEW_VALUES && inference.field_count + 6 > 3 * (size_t)match->most_values &&
          inference.field_count > match->most_values));
    arena_free(&arena);
    return is_outdone;
}

static Detection detect_in(const Invocation *invocation, Sample head) {
    const bool is_binary = sample_is_binary(head.text);
    const char *last_line_end =
        is_binary || head.is_whole ? NULL : memrchr(head.text.data, '\n', head.text.length);
    head.text.length = last_line_end ? (size_t)(last_line_end + 1 - head.text.data) : head.text.length;
    Match best = {0};
    double best_score = 0;
    for (const Pformat *const *format = invocation->formats; *format; format++) {
        if ((*format)->is_binary != is_binary)
            continue;
        Candidate candidate = {0};
        Match match = {0};
        const double points = trial_open(&candidate.trial, *format, invocation->settings)
                                  ? score(&candidate, head, is_binary, &match)
                                  : 0;
        best = points > best_score ? match : best;
        best_score = points > best_score ? points : best_score;
        trial_close(&candidate.trial);
        buffer_free(&candidate.spoiled);
    }
    return best.detection.format && !is_outdone_by_inference(&best) ? best.detection : (Detection){0};
}

/* A first record may be longer than the usual look, if it is binary or something that nests. */
Detection detect_format(const Invocation *invocation, Sampler *sampler) {
    const Sample head = sample_head(sampler, HEAD_SIZE);
    if (!head.text.length)
        return (Detection){0};
    const bool is_cut = head.text.length == HEAD_SIZE && !head.is_whole,
               is_binary = sample_is_binary(head.text);
    if (is_cut && !is_binary && !memchr(head.text.data, '\n', HEAD_SIZE))
        return strchr("{[(", head.text.data[0]) ? detect_in(invocation, sample_head(sampler, LONGEST_HEAD))
                                                : (Detection){0};
    const Detection detection = detect_in(invocation, head);
    return detection.format || !is_cut || !is_binary
               ? detection
               : detect_in(invocation, sample_head(sampler, LONGEST_HEAD));
}
