/* Base values and literals. Each distinct use of a base type gets a small function that tries the quick
 * way, and otherwise calls the careful reader. */
#include "padsc/emit/fast.h"

#include "padsc/emit/layout.h"
#include "padsc/emit/leaves.h"
#include "padsc/emit/regex_code.h"

/* Constant arguments are built into the function, and the others are its parameters. */
typedef struct Arguments {
    const char *values[3];
    const char *declared, *forwarded, *given, *all;
} Arguments;

static const char *parameter_type(char letter) {
    return letter == 'c'   ? "Pchar "
           : letter == 'n' ? "Pint64 "
           : letter == 'R' ? "const Pregexp_t *"
                           : "const char *";
}

static Arguments leaf_arguments(Arena *arena, const TypeUse *use) {
    Arguments arguments = {{"", "", ""}, "", "", "", ""};
    for (size_t i = 0; i < use->argument_count; i++) {
        const CExpr *argument = use->arguments[i];
        const char letter = use->base->parameters[i];
        const char *value = arena_printf(arena, "P_argument_%zu", i);
        if (argument->is_integer) {
            value = letter == 'c' ? c_character(arena, (uint8_t)argument->integer)
                                  : c_integer(arena, argument->integer);
        } else if (argument->is_string) {
            value = c_string(arena, argument->string);
        } else {
            const TypeUse alone = {.arguments = &use->arguments[i], .argument_count = 1};
            arguments.declared =
                arena_printf(arena, "%s, %s%s", arguments.declared, parameter_type(letter), value);
            arguments.forwarded = arena_printf(arena, "%s, %s", arguments.forwarded, value);
            arguments.given = arena_printf(arena, "%s%s", arguments.given, arguments_text(arena, &alone));
        }
        arguments.values[i] = value;
        arguments.all = arena_printf(arena, "%s, %s", arguments.all, value);
    }
    return arguments;
}

static bool takes_ascii(Fast *fast) {
    fast->needs_ascii |= !fast->expects_ebcdic;
    return !fast->expects_ebcdic;
}

/* Only a whole record shows where ^ matches. */
static bool may_look_behind(const Fast *fast, const CExpr *regex) {
    return fast->window != WINDOW_RECORD && !regex_tree(fast->emitter, regex) &&
           (!regex->is_string || memchr(regex->string.data, '^', regex->string.length));
}

bool fast_looks_behind(const Fast *fast, const TypeUse *use) {
    return base_is(use, "*_?(C)@(ME|SE)") && may_look_behind(fast, use->arguments[0]);
}

static const char *regex_function(Fast *fast, const CExpr *regex, bool searches) {
    const RegexNode *tree = fast->window == WINDOW_BUFFERED ? NULL : regex_tree(fast->emitter, regex);
    if (!tree || !takes_ascii(fast))
        return NULL;
    return searches ? regex_searcher(fast->emitter, tree) : regex_matcher(fast->emitter, tree);
}

/* Where the text of a delimited type ends, or NULL when it does not. */
static const char *delimiter_call(Fast *fast, const TypeUse *use, const char *first) {
    if (base_is(use, "*_FW"))
        return arena_printf(fast->arena, "(Puint64)%s <= (Puint64)(P_end - P_at) ? P_at + %s : NULL", first,
                            first);
    if (use->base->parameters[0] == 'c')
        return arena_printf(fast->arena, "P_quick_string(pads, 0, NULL, %s, P_at, P_end)", first);
    const char *function =
        base_is(use, "*_@(ME|SE)") ? regex_function(fast, use->arguments[0], base_is(use, "*_SE")) : NULL;
    return function ? arena_printf(fast->arena, "%s(P_at, P_end)", function) : NULL;
}

static bool names_utc(const CExpr *zone) {
    return strcmp(zone->text, "\"UTC\"") == 0 || strcmp(zone->text, "P_cstr2timezone(\"UTC\")") == 0;
}

static const char *classic_time_statements(Fast *fast, const TypeUse *use, const Arguments *arguments) {
    const char *reader =
        names_utc(use->arguments[2]) ? fast_time_reader(fast, use->arguments[1], false) : NULL;
    const char *stop = reader && takes_ascii(fast) ? delimiter_call(fast, use, arguments->values[0]) : NULL;
    if (!stop)
        return NULL;
    return FILL(fast->arena,
                "Pinstant P_instant = {0};\n"
                "const Pbyte *P_next = ${stop};\n"
                "if (!P_next || ${reader}(pads, 1, &P_instant, NULL, P_at, P_next) != P_next ||\n"
                "    !P_put_classic(P_rep, &P_instant, ${keeps_date}, ${keeps_clock}))\n"
                "    P_next = P_UNDECIDED;\n",
                {"stop", stop}, {"reader", reader},
                {"keeps_date", c_flag(use->base->value_kind != P_VALUE_TIME)},
                {"keeps_clock", c_flag(use->base->value_kind != P_VALUE_DATE)});
}

static const char *quick_call(Fast *fast, const TypeUse *use, const Arguments *arguments) {
    Arena *arena = fast->arena;
    if (base_is(use, "Pstring_@(ME|SE)")) {
        const char *stop = delimiter_call(fast, use, NULL);
        return stop ? arena_printf(arena, "P_quick_text(pads, P_stores, P_rep, P_at, %s)", stop) : NULL;
    }
    if (base_is(use, "Pdatetime")) {
        const char *reader = fast_time_reader(fast, use->arguments[0], true);
        return reader && takes_ascii(fast)
                   ? arena_printf(arena, "%s(pads, P_stores, P_rep, pads->settings.zone, P_at, P_end)",
                                  reader)
                   : NULL;
    }
    const Leaf *leaf = leaf_of(use);
    if (!leaf->quick || !leaf_arguments_are_plain(use) ||
        (fast->window == WINDOW_BUFFERED && base_is(use, "Pcsv")) ||
        (((leaf->traits & LEAF_TEXT) || use->base->charset == CHARSET_ASCII) && !takes_ascii(fast)))
        return NULL;
    const Pvalue_kind kind = use->base->value_kind;
    return FILL(arena, leaf->quick, {"0", arguments->values[0]}, {"1", arguments->values[1]},
                {"rep", base_is(use, "*fpoint*") ? "&P_rep->num, sizeof P_rep->num" : "P_rep, sizeof *P_rep"},
                {"signed", c_flag(kind == P_VALUE_SIGNED || kind == P_VALUE_FIXED)});
}

/* Statements that declare P_next, or NULL. */
static const char *quick_statements(Fast *fast, const TypeUse *use, const Arguments *arguments) {
    if (use->base->charset == CHARSET_EBCDIC)
        return NULL;
    if (base_is(use, "*_explicit*"))
        return classic_time_statements(fast, use, arguments);
    const char *call = quick_call(fast, use, arguments);
    if (!call)
        return NULL;
    return FILL(fast->arena,
                base_is(use, "*fpoint*") ? "const Pbyte *const P_next = ${call};\n"
                                           "P_rep->denom = P_power_of_ten(${scale});\n"
                                         : "const Pbyte *const P_next = ${call};\n",
                {"call", call}, {"scale", arguments->values[1]});
}

static const char *slow_function(Fast *fast, const TypeUse *use, const Arguments *arguments, bool is_rare) {
    return emitter_function(fast->emitter, arena_printf(fast->arena, "slow_%s", use->base->name),
                            FILL(fast->arena,
                                 "${attributes} const Pbyte *${name}(P_t *pads, ${rep} *P_rep,\n"
                                 "        const Pbyte *P_at, const Pbyte *P_end${declared}) {\n"
                                 "    const Pbase_m P_mask = P_CheckAndSet;\n"
                                 "    Pbase_pd P_pd;\n"
                                 "    P_enter_slowly(pads, P_at, P_end);\n"
                                 "    ${type}_read(pads, &P_mask, &P_pd, P_rep${all});\n"
                                 "    return P_leave_slowly(pads, P_at, !P_pd.nerr);\n"
                                 "}\n",
                                 {"name", "${name}"}, {"attributes", is_rare ? "P_CAREFUL" : "P_SLOW"},
                                 {"rep", use->base->rep}, {"type", use->base->name},
                                 {"declared", arguments->declared}, {"all", arguments->all}));
}

/* What ends near the end of the buffer, or fails, might not once more input has come. */
static const char *undecided_condition(const Fast *fast, const TypeUse *use) {
    if (fast->window != WINDOW_BUFFERED || leaf_of(use)->divisor || leaf_of(use)->extra)
        return "P_next == P_UNDECIDED";
    return "P_next == P_UNDECIDED || !P_next || P_end - P_next < 64";
}

const char *fast_leaf_call(Fast *fast, const TypeUse *use, const char *plan, const char *rep,
                           const char *window) {
    Arena *arena = fast->arena;
    fast->is_impossible |= base_is(use, "Pbits");
    if (fast_looks_behind(fast, use))
        return FAST_SURPRISE;
    const Arguments arguments = leaf_arguments(arena, use);
    const char *quick = quick_statements(fast, use, &arguments);
    const char *slow = slow_function(fast, use, &arguments, quick);
    if (!quick)
        return arena_printf(arena, "%s(pads, %s, %s%s)", slow, rep, window, arguments.given);
    const char *function = emitter_function(
        fast->emitter, use->base->name,
        FILL(
            arena,
            "${linkage} const Pbyte *${name}(P_t *pads, _Bool P_stores, ${rep} *P_rep,\n"
            "        const Pbyte *P_at, const Pbyte *P_end${declared}) {\n"
            "    ${quick}\n"
            "    return P_UNLIKELY(${is_undecided}) ? ${slow}(pads, P_rep, P_at, P_end${forwarded}) : P_next;\n"
            "}\n",
            {"name", "${name}"}, {"rep", use->base->rep}, {"declared", arguments.declared}, {"quick", quick},
            {"linkage", fast->is_wide ? "P_SLOW" : "P_LEAF"},
            {"is_undecided", undecided_condition(fast, use)}, {"slow", slow},
            {"forwarded", arguments.forwarded}));
    const char *stores =
        *plan == '&' ? arena_printf(arena, "%s.stores", plan + 1) : arena_printf(arena, "%s->stores", plan);
    return arena_printf(arena, "%s(pads, %s, %s, %s%s)", function, stores, rep, window, arguments.given);
}

bool fast_compares_bytes(Fast *fast, Bytes text) {
    for (size_t i = 0; i < text.length && text.length > 1; i++)
        fast->needs_no_codepage |= (uint8_t)text.data[i] > INT8_MAX && !fast->expects_ebcdic;
    return takes_ascii(fast);
}

const char *fast_text_call(Fast *fast, Bytes text) {
    const char *template =
        !fast_compares_bytes(fast, text)  ? "P_take_slowly(pads, P_at, P_end, P_TEXT(${text}))"
        : fast->window == WINDOW_BUFFERED ? "P_take_buffered_text(pads, P_at, P_end, ${text}, ${length})"
                                          : "P_take_text(P_at, P_end, ${text}, ${length})";
    return FILL(fast->arena, template, {"text", c_string(fast->arena, text)},
                {"length", c_integer(fast->arena, (int64_t)text.length)});
}

const char *fast_literal_call(Fast *fast, const Literal *literal) {
    if (literal->kind != LITERAL_REGEX && literal->is_constant)
        return fast_text_call(fast, literal->bytes);
    if (literal->kind == LITERAL_CHAR && fast->window != WINDOW_BUFFERED && takes_ascii(fast))
        return arena_printf(fast->arena, "P_take_text(P_at, P_end, %s.text, 1)",
                            literal_value(fast->arena, literal));
    if (literal->kind == LITERAL_REGEX && may_look_behind(fast, literal->expr))
        return FAST_SURPRISE;
    const char *matcher = literal->kind == LITERAL_REGEX ? regex_function(fast, literal->expr, false) : NULL;
    if (matcher)
        return arena_printf(fast->arena, "%s(P_at, P_end)", matcher);
    return arena_printf(fast->arena, "P_take_slowly(pads, P_at, P_end, %s)",
                        literal_value(fast->arena, literal));
}
