/* fn:matches, fn:replace, fn:tokenize and fn:analyze-string. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/functions/regex/regex.h"
#include "galaxlite/xdm/builder.h"

static Regex *regex_argument(const Call *call, uint32_t flags_index, Error *err) {
    return regex_get(call->scope->run, text_argument(call, 1), text_argument(call, flags_index), err);
}

/* For the functions that step from one match to the next. */
static Regex *consuming_regex_argument(const Call *call, uint32_t flags_index, Error *err) {
    Regex *regex = regex_argument(call, flags_index, err);
    if (!regex || !regex_matches_empty(regex))
        return regex;
    fail(err, "FORX0003", NO_SPAN, "the regular expression \"%.*s\" matches the empty string",
         BYTES_ARG(text_argument(call, 1)));
    return NULL;
}

static bool matches(const Call *call, Seq *result, Error *err) {
    Regex *regex = regex_argument(call, 2, err);
    const Step step = regex ? regex_find(regex, text_argument(call, 0), 0, err) : STEP_ERROR;
    return step != STEP_ERROR && return_item(call, item_boolean(step == STEP_ITEM), result);
}

/* A walk over a text that finds the stretch before each match, and at last the one after them all. */
typedef struct Splitter {
    Regex *regex;
    Bytes text;
    size_t offset;
    Bytes gap;
} Splitter;

static Step next_match(Splitter *splitter, Error *err) {
    const Step step = regex_find(splitter->regex, splitter->text, splitter->offset, err);
    const size_t end = splitter->text.length;
    const Capture match = step == STEP_ITEM ? regex_capture(splitter->regex, 0) : (Capture){end, end};
    if (step == STEP_ITEM && match.end == splitter->offset) {
        fail(err, "FORX0003", NO_SPAN, "the regular expression matches an empty part of the string");
        return STEP_ERROR;
    }
    splitter->gap = bytes_slice(splitter->text, splitter->offset, match.begin);
    splitter->offset = match.end;
    return step;
}

static bool check_replacement(Bytes replacement, Error *err) {
    for (Bytes rest = replacement; rest.length > 0;) {
        const uint32_t c = take_codepoint(&rest);
        if (c == '\\' ? !take_char(&rest, '\\') && !take_char(&rest, '$')
                      : c == '$' && take_number(&rest, &(uint64_t){0}) == 0) {
            fail(err, "FORX0004", NO_SPAN, "the replacement \"%.*s\" has a stray %c", BYTES_ARG(replacement),
                 (char)c);
            return error_hint(err, "write $1 for a group, \\$ for a dollar sign and \\\\ for a backslash");
        }
    }
    return true;
}

static void append_replacement(Buffer *out, Bytes replacement, const Splitter *splitter) {
    const uint32_t group_count = regex_outline(splitter->regex)->group_count;
    while (replacement.length > 0) {
        if (!take_char(&replacement, '$')) {
            take_char(&replacement, '\\');
            buffer_append_char(out, replacement.data[0]);
            replacement = bytes_from(replacement, 1);
            continue;
        }
        const uint32_t group = take_group_number(&replacement, group_count > 9 ? group_count : 9);
        const Capture capture = group <= group_count ? regex_capture(splitter->regex, group) : (Capture){0};
        if (capture.begin < capture.end)
            buffer_append(out, bytes_slice(splitter->text, capture.begin, capture.end));
    }
}

static bool replace(const Call *call, Seq *result, Error *err) {
    Splitter splitter = {consuming_regex_argument(call, 3, err), text_argument(call, 0)};
    if (!splitter.regex)
        return false;
    const Bytes replacement = text_argument(call, 2);
    const bool is_quoted = regex_outline(splitter.regex)->is_quoted;
    if (!is_quoted && !check_replacement(replacement, err))
        return false;
    Buffer out = {0};
    Step step;
    while ((step = next_match(&splitter, err)) == STEP_ITEM) {
        buffer_append(&out, splitter.gap);
        if (is_quoted)
            buffer_append(&out, replacement);
        else
            append_replacement(&out, replacement, &splitter);
    }
    if (step == STEP_END && out.length > 0) {
        buffer_append(&out, splitter.gap);
        return return_buffer(call, &out, result);
    }
    buffer_free(&out);
    return step == STEP_END && return_item(call, item_string(splitter.gap), result);
}

static bool tokenize_at_space(const Call *call, Seq *result, Error *err) {
    (void)err;
    SeqBuilder words = {0};
    for (Bytes rest = text_argument(call, 0), word; take_word(&rest, &word);)
        seq_add(&words, call->arena, item_string(word));
    *result = seq_built(&words);
    return true;
}

static bool tokenize(const Call *call, Seq *result, Error *err) {
    Splitter splitter = {consuming_regex_argument(call, 2, err), text_argument(call, 0)};
    if (!splitter.regex)
        return false;
    SeqBuilder tokens = {0};
    Step step = splitter.text.length > 0 ? STEP_ITEM : STEP_END;
    while (step == STEP_ITEM) {
        step = next_match(&splitter, err);
        seq_add(&tokens, call->arena, item_string(splitter.gap));
    }
    *result = seq_built(&tokens);
    return step == STEP_END;
}

#define RESULT_NAME(local) \
    { BYTES_INIT(NAMESPACE_FN), BYTES_INIT("fn"), BYTES_INIT(local) }

static const QName result_name = RESULT_NAME("analyze-string-result");
static const QName match_name = RESULT_NAME("match");
static const QName non_match_name = RESULT_NAME("non-match");
static const QName group_name = RESULT_NAME("group");
static const QName number_name = {.local = BYTES_INIT("nr")};

typedef struct Analysis {
    Splitter splitter;
    TreeBuilder *builder;
    Arena *arena;
} Analysis;

static bool comes_before(const Regex *regex, uint32_t a, uint32_t b) {
    const Capture first = regex_capture(regex, a);
    const Capture second = regex_capture(regex, b);
    return first.begin != second.begin ? first.begin < second.begin
           : first.end != second.end   ? first.end < second.end
                                       : a < b;
}

/* The parent's group that comes next in the text after `previous`, or 0. A repetition can leave groups out
 * of their written order, or outside the parent's last round. */
static uint32_t next_child(const Regex *regex, uint32_t parent, uint32_t previous) {
    const RegexOutline *outline = regex_outline(regex);
    const Capture bounds = regex_capture(regex, parent);
    uint32_t next = 0;
    for (uint32_t group = parent + 1; group <= outline->group_count; group++) {
        const Capture capture = regex_capture(regex, group);
        if (outline->parents[group - 1] == parent && capture.begin >= bounds.begin &&
            capture.end <= bounds.end && (!previous || comes_before(regex, previous, group)) &&
            (!next || comes_before(regex, group, next)))
            next = group;
    }
    return next;
}

static bool add_group(const Analysis *analysis, uint32_t group, Error *err) {
    const Regex *regex = analysis->splitter.regex;
    const Bytes text = analysis->splitter.text;
    const Item number = item_integer(group);
    tree_open_element(analysis->builder, group ? &group_name : &match_name);
    if (group &&
        !tree_add_attribute(analysis->builder, &number_name, atomic_text(&number, analysis->arena), err))
        return false;
    size_t offset = regex_capture(regex, group).begin;
    for (uint32_t child = 0; (child = next_child(regex, group, child)) != 0;
         offset = regex_capture(regex, child).end) {
        tree_add_text(analysis->builder, bytes_slice(text, offset, regex_capture(regex, child).begin));
        if (!add_group(analysis, child, err))
            return false;
    }
    tree_add_text(analysis->builder, bytes_slice(text, offset, regex_capture(regex, group).end));
    tree_close(analysis->builder);
    return true;
}

static bool add_matches(Analysis *analysis, Error *err) {
    tree_open_element(analysis->builder, &result_name);
    for (Step step = STEP_ITEM; step == STEP_ITEM;) {
        step = next_match(&analysis->splitter, err);
        if (analysis->splitter.gap.length > 0) {
            tree_open_element(analysis->builder, &non_match_name);
            tree_add_text(analysis->builder, analysis->splitter.gap);
            tree_close(analysis->builder);
        }
        if (step == STEP_ERROR || (step == STEP_ITEM && !add_group(analysis, 0, err)))
            return false;
    }
    tree_close(analysis->builder);
    return true;
}

static bool analyze_string(const Call *call, Seq *result, Error *err) {
    Regex *regex = consuming_regex_argument(call, 2, err);
    if (!regex)
        return false;
    Analysis analysis = {{regex, text_argument(call, 0)}, tree_builder_new(), call->arena};
    const TreeOrigin origin = {run_next_rank(call->scope->run)};
    Node root;
    tree_begin(analysis.builder, (ConstructionMode){0});
    const bool is_built =
        add_matches(&analysis, err) && tree_finish(analysis.builder, &origin, call->arena, &root, err);
    tree_builder_free(analysis.builder);
    return is_built && return_item(call, item_node(root), result);
}

const Builtin regex_functions[] = {
    {"fn:matches", "(xs:string?, xs:string, xs:string) as xs:boolean", 2, matches},
    {"fn:replace", "(xs:string?, xs:string, xs:string, xs:string) as xs:string", 3, replace},
    {"fn:tokenize", "(xs:string?) as xs:string*", 1, tokenize_at_space},
    {"fn:tokenize", "(xs:string?, xs:string, xs:string) as xs:string*", 2, tokenize},
    {"fn:analyze-string", "(xs:string?, xs:string, xs:string) as element(fn:analyze-string-result)", 2,
     analyze_string, BUILTIN_MAKES_NODES},
    {0},
};
