/* log_format.c: a web server's own statement of its log, as a description. */
#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/infer.h"
#include "corral/infer/log_variables.h"
#include "corral/infer/names.h"
#include "corral/infer/print.h"
#include "corral/infer/text_ends.h"

typedef struct Translation {
    Learner *learner;
    Bytes rest;
    Terms terms;
    bool is_nginx;
    Error *err;
} Translation;

static bool is_quote(char byte) { return is_one_of(byte, "\"'"); }

/* A string of a configuration file, without its quotes. Only the quote's own escape is undone here. */
static bool take_string(Bytes *text, Buffer *out) {
    const char quote = text->data[0];
    for (*text = bytes_from(*text, 1); text->length; *text = bytes_from(*text, 1)) {
        if (take_char(text, quote))
            return true;
        if (text->data[0] == '\\' && text->length > 1) {
            buffer_append_text(out, is_quote(text->data[1]) ? "" : "\\");
            *text = bytes_from(*text, 1);
        }
        buffer_append_char(out, text->data[0]);
    }
    return false;
}

/* Leaves the format alone, if it came as a whole directive. nginx joins the strings of one. */
static bool unwrap_directive(Translation *translation) {
    Bytes text = translation->rest, word;
    take_word(&text, &word);
    const bool is_nginx = bytes_is(word, "log_format");
    if (!is_nginx && !ascii_equal_ignoring_case(word, BYTES("LogFormat")))
        return true;
    for (take_space(&text); text.length && !is_quote(text.data[0]); take_space(&text))
        take_word(&text, &word);
    Buffer format = {0};
    bool is_closed = text.length > 0;
    for (bool is_first = true; is_closed && is_quote(text_at(text, 0)) && (is_first || is_nginx);
         is_first = false) {
        is_closed = take_string(&text, &format);
        take_space(&text);
    }
    translation->rest = buffer_finish(&format, translation->learner->arena);
    return is_closed || fail(translation->err, NULL, NO_SPAN, "the directive has no format within quotes");
}

static bool is_condition_byte(char byte) { return ascii_is_digit(byte) || is_one_of(byte, "!,<>"); }

static Bytes take_span(Bytes *text, bool (*belongs)(char)) {
    const Bytes span = bytes_slice(*text, 0, text_span(*text, belongs));
    *text = bytes_from(*text, span.length);
    return span;
}

static bool add_variable(Translation *translation, Terms terms, Bytes written) {
    if (!terms.count)
        return fail(translation->err, NULL, NO_SPAN, "`%.*s` is no part of a log format that is known",
                    BYTES_ARG(written));
    const Terms before = translation->terms;
    Term *last = before.count ? before.items[before.count - 1] : NULL;
    if (last && last->kind == TERM_TEXT && terms.items[0]->kind == TERM_MATCH &&
        terms.items[0]->regex[0] == '(') {
        *last = (Term){TERM_MATCH, .regex = "[^? \"]*", .name = last->name, .remark = last->remark};
    } else if (last && last->kind == TERM_TEXT && term_is_stored(terms.items[0])) {
        last->remark = arena_printf(translation->learner->arena, "%s%.*s, which nothing parts", last->remark,
                                    BYTES_ARG(written));
        return true;
    }
    for (size_t i = 0; i < terms.count; i++)
        terms.items[i]->remark = arena_string(translation->learner->arena, written);
    terms_add_all(translation->learner, &translation->terms, terms);
    return true;
}

static bool take_variable(Translation *translation) {
    Bytes *rest = &translation->rest;
    const Bytes start = *rest;
    Terms terms;
    *rest = bytes_from(*rest, 1);
    if (translation->is_nginx) {
        terms = nginx_variable(translation->learner, take_char(rest, '{') ? take_until(rest, BYTES("}"))
                                                                          : take_span(rest, byte_is_of_word));
    } else {
        const Bytes condition = take_span(rest, is_condition_byte);
        const Bytes argument = take_char(rest, '{') ? take_until(rest, BYTES("}")) : BYTES("");
        take_span(rest, is_condition_byte);
        const size_t length = text_at(*rest, 0) == '^' && rest->length >= 3 ? 3 : rest->length > 0;
        terms = apache_directive(translation->learner, bytes_slice(*rest, 0, length), argument,
                                 condition.length >= 3);
        *rest = bytes_from(*rest, length);
    }
    return add_variable(translation, terms, bytes_slice(start, 0, start.length - rest->length));
}

static bool take_piece(Translation *translation) {
    Bytes *rest = &translation->rest;
    char byte = rest->data[0];
    if (translation->is_nginx
            ? byte == '$' && (byte_is_of_word(text_at(*rest, 1)) || text_at(*rest, 1) == '{')
            : byte == '%' && text_at(*rest, 1) != '%')
        return take_variable(translation);
    const bool is_escape =
        (byte == '\\' && is_one_of(text_at(*rest, 1), "\\\"'tn")) || (byte == '%' && !translation->is_nginx);
    if (is_escape)
        byte = (char)(rest->data[1] == 't' ? '\t' : rest->data[1] == 'n' ? '\n' : rest->data[1]);
    *rest = bytes_from(*rest, is_escape ? 2 : 1);
    terms_add(translation->learner, &translation->terms, term_mark(translation->learner, byte));
    return (byte != '\n' && byte) ||
           fail(translation->err, NULL, NO_SPAN, "a log format of several lines cannot be translated");
}

static bool is_mark(const Term *term, char mark) {
    return term->kind == TERM_LITERAL && text_at(term->text, 0) == mark;
}

/* Servers escape a quote within a value, so text that fills a pair of quotes is a quoted string. */
static Terms with_quoted_strings(Learner *learner, Terms terms) {
    Terms result = {0};
    bool is_in_quotes = false;
    for (size_t i = 0; i < terms.count; i++) {
        Term *term = terms.items[i];
        if (!is_in_quotes && i + 2 < terms.count && is_mark(term, '"') &&
            (terms.items[i + 1]->kind == TERM_TEXT || terms.items[i + 1]->may_hold_blanks) &&
            is_mark(terms.items[i + 2], '"')) {
            const Term *text = terms.items[i + 1];
            term = term_new(learner, (Term){TERM_QUOTED, .mark = '"', .second_mark = '\\', .name = text->name,
                                            .remark = text->remark});
            i += 2;
        }
        is_in_quotes ^= is_mark(term, '"');
        if (term->kind == TERM_TEXT && i + 1 == terms.count)
            term->kind = TERM_REST;
        terms_add(learner, &result, term);
    }
    return result;
}

static bool mentions_variable(Bytes text) {
    for (size_t i = 0; i + 1 < text.length; i++)
        if (text.data[i] == '$' && (ascii_is_letter(text.data[i + 1]) || text.data[i + 1] == '{'))
            return true;
    return false;
}

static bool translate(Translation *translation, Arena *arena, Bytes *description) {
    Learner *learner = translation->learner;
    if (!unwrap_directive(translation))
        return false;
    translation->is_nginx = mentions_variable(translation->rest);
    while (translation->rest.length)
        if (!take_piece(translation))
            return false;
    Layout layout = {term_compound(learner, TERM_STRUCT, with_quoted_strings(learner, translation->terms)),
                     .summary = "an access log"};
    if (!terms_count_stored(layout.record->members)) {
        fail(translation->err, NULL, NO_SPAN, "the log format has no field such as %%h or $remote_addr");
        return error_hint(translation->err, "put it in single quotes, so that the shell leaves it alone");
    }
    settle_text_ends(learner, layout.record);
    name_fields(learner, layout.record);
    *description = layout_print(arena, &layout,
                                translation->is_nginx ? "translated from an nginx log_format"
                                                      : "translated from an Apache LogFormat");
    return true;
}

bool log_format_translate(Bytes format, Arena *arena, Bytes *description, Error *err) {
    Arena scratch = {0};
    const bool is_translated =
        translate(&(Translation){&(Learner){&scratch}, format, .err = err}, arena, description);
    arena_free(&scratch);
    return is_translated;
}
