#include "padsc/emit/fast.h"

#include "pads/settings.h"
#include "padsc/emit/framing.h"
#include "padsc/emit/layout.h"

bool fast_knows(Mentions mentions) {
    return !(mentions &
             (MENTIONS(MENTION_MEMBER_PD) | MENTIONS(MENTION_POSITION) | MENTIONS(MENTION_BEGIN) |
              MENTIONS(MENTION_END) | MENTIONS(MENTION_PDS) | MENTIONS(MENTION_PD) |
              MENTIONS(MENTION_NUM_READ) | MENTIONS(MENTION_ELT_BEGIN) | MENTIONS(MENTION_ELT_END)));
}

const char *fast_condition_at(Fast *fast, Test test, const char *cursor) {
    const Mentions mentions = test_mentions(test);
    const bool cannot_peek = (mentions & MENTIONS(MENTION_NEXT)) &&
                             (fast->window == WINDOW_BUFFERED || !fast_compares_bytes(fast, BYTES("")));
    if (!fast_knows(mentions) || cannot_peek)
        return "(!" FAST_SURPRISE ")";
    return test_condition_before(fast->arena, test,
                                 arena_printf(fast->arena, "%s < P_end ? *%s : -1", cursor, cursor));
}

const char *fast_condition(Fast *fast, Test test) { return fast_condition_at(fast, test, "P_at"); }

const char *fast_too_short(const Fast *fast) {
    return fast->window == WINDOW_BUFFERED ? FAST_SURPRISE : "NULL";
}

const char *fast_window_update(const Fast *fast, const TypeUse *use) {
    return fast->window == WINDOW_LINES && use_holds_records(use) ? "P_end = P_line_end(pads, P_at);\n" : "";
}

const char *fast_call(Fast *fast, const TypeUse *use, const char *plan, const char *rep, const char *window) {
    if (use->base)
        return fast_leaf_call(fast, use, plan, rep, window);
    return FILL(fast->arena, "P_fast__${T}(pads, ${plan}, ${rep}, ${window}${arguments})",
                {"T", use->type->c_name}, {"plan", plan}, {"rep", rep}, {"window", window},
                {"arguments", arguments_text(fast->arena, use)});
}

static const char *inner_step(Fast *fast, const Type *type, const char *rep) {
    return FILL(fast->arena,
                "if (!(P_at = ${call}))\n"
                "    return NULL;\n"
                "${update}\n",
                {"call", fast_call(fast, &type->use, "P_parts", rep, FAST_WINDOW)},
                {"update", type->is_record ? fast_window_update(fast, &type->use) : ""});
}

static const char *enum_body(Fast *fast, const Type *type) {
    Arena *arena = fast->arena;
    Pieces choices = {0};
    for (const EnumItem *item = type->items; item < type->items + type->item_count; item++) {
        const char *fits = type->use.name
                               ? arena_printf(arena, "(Pint64)P_number == %s", item->c_name)
                               : arena_printf(arena, "(P_next = %s)", fast_text_call(fast, item->spelling));
        pieces_add(arena, &choices, arena_printf(arena, "if (%s)\n    *P_rep = %s;\n", fits, item->c_name));
    }
    return FILL(arena,
                type->use.name ? "${number} P_number;\n"
                                 "${read}\n"
                                 "${choices}else\n"
                                 "    return NULL;\n"
                               : "const Pbyte *P_next;\n"
                                 "${choices}else\n"
                                 "    return NULL;\n"
                                 "P_at = P_next;\n",
                {"number", type_use_c_type(&type->use)},
                {"read", type->use.name ? inner_step(fast, type, "&P_number") : ""},
                {"choices", pieces_join(arena, choices, "else ")});
}

static const char *recursive_body(Fast *fast, const Type *type) {
    return FILL(fast->arena,
                "if (!P_may_nest(pads))\n"
                "    return NULL;\n"
                "*P_rep = P_alloc(pads, sizeof **P_rep);\n"
                "pads->fast.depth++;\n"
                "P_at = ${call};\n"
                "pads->fast.depth--;\n",
                {"call", fast_call(fast, &type->use, "P_parts", "*P_rep", FAST_WINDOW)});
}

/* The function sees the physical pd, so that is read carefully. Only a base type reads alike in an attempt
 * and outside one. */
static const char *transform_body(Fast *fast, const Type *type) {
    const TypeUse *physical = &type->use;
    while (physical->type && physical->type->kind == TYPE_TYPEDEF && !physical->type->is_record)
        physical = &physical->type->use;
    if (!physical->base || base_is(physical, "Pbits") || fast_looks_behind(fast, physical)) {
        fast->is_impossible = true;
        return "";
    }
    return FILL(fast->arena,
                "${T}_m P_mask;\n"
                "${T}_pd P_pd;\n"
                "P_mask_init(pads, &P_type__${T}, &P_mask, P_CheckAndSet);\n"
                "P_enter_slowly(pads, P_at, P_end);\n"
                "P_read__${T}(pads, &P_mask, &P_pd, P_rep${formals});\n"
                "P_at = P_leave_slowly(pads, P_at, !P_pd.nerr);\n",
                {"T", type->c_name}, {"formals", formals_passed(fast->arena, type)});
}

static const char *reader_body(Fast *fast, const Type *type) {
    switch (type->kind) {
    case TYPE_STRUCT:
    case TYPE_ALTERNATES:
        return fast_struct_body(fast, type);
    case TYPE_UNION:
    case TYPE_OPTION:
        return fast_union_body(fast, type);
    case TYPE_ARRAY:
        return fast_array_body(fast, type);
    case TYPE_ENUM:
        return enum_body(fast, type);
    case TYPE_RECUR:
        return recursive_body(fast, type);
    case TYPE_TRY:
        return arena_printf(fast->arena, "if (!%s)\n    return NULL;\n",
                            fast_call(fast, &type->use, "P_parts", "P_rep", FAST_WINDOW));
    case TYPE_TRANS:
        return transform_body(fast, type);
    default:
        return inner_step(fast, type, "P_rep");
    }
}

static const char *reader_ending(Fast *fast, const Type *type) {
    const char *where = type->where.count && type->kind != TYPE_ARRAY
                            ? arena_printf(fast->arena, "if (P_plan->tests && !%s)\n    return NULL;\n",
                                           fast_condition(fast, type->where))
                            : "";
    if (!type_ends_record(type))
        return arena_printf(fast->arena, "%sreturn P_at;\n", where);
    return arena_printf(fast->arena, "%sreturn P_plan->tests && P_at != P_end ? NULL : %s;\n", where,
                        fast->window == WINDOW_LINES ? "P_next_line(pads, P_end)" : "P_end");
}

static bool has_steps(const Type *type) {
    return type->kind != TYPE_TRANS && (type->member_count || type->use.name);
}

static const char *prototype(Fast *fast, const Type *type) {
    return FILL(fast->arena,
                "${linkage} const Pbyte *P_fast__${T}(P_t *pads, const Pplan *P_plan, ${T} *P_rep,\n"
                "        const Pbyte *P_at, const Pbyte *P_end${formals})",
                {"T", type->c_name}, {"formals", formals_declared(fast->arena, type)},
                {"linkage", type->kind == TYPE_TYPEDEF && type->use.base ? "P_LEAF" : "P_FAST"});
}

/* Going back undoes what a date with no year did to later ones. Only a plain union does that here. */
static bool may_misdate(const Type *type) {
    return (type->kind == TYPE_TRY || type->kind == TYPE_ALTERNATES || type->is_longest ||
            type->ended.count) &&
           use_carries_year(&(TypeUse){.type = type});
}

static const char *reader(Fast *fast, const Type *type) {
    fast->is_impossible |= is_source_type(fast->emitter->description, type) || may_misdate(type);
    return FILL(fast->arena,
                "${prototype} {\n"
                "    const Pplan *const P_parts = P_plan->parts;\n"
                "    ${body}\n"
                "    ${ending}\n"
                "}\n\n",
                {"prototype", prototype(fast, type)}, {"body", reader_body(fast, type)},
                {"ending", reader_ending(fast, type)});
}

static void mark_read(const TypeUse *use, bool *is_read) {
    const Type *type = use->type;
    if (!type || is_read[type->index])
        return;
    is_read[type->index] = true;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (member->kind == MEMBER_FIELD)
            mark_read(&member->use, is_read);
    }
    if (type->kind != TYPE_TRANS)
        mark_read(&type->use, is_read);
}

static const char *entry(Fast *fast, const TypeUse *element) {
    static const char *const BEGINNINGS[] = {
        [WINDOW_RECORD] = "!P_begin_record(pads, P_at, P_end)",
        [WINDOW_LINES] = "!P_begin_lines(pads, P_end) || (P_end = P_line_end(pads, P_at)) == P_at",
        [WINDOW_BUFFERED] = "!P_begin_unframed(pads)",
    };
    const char *call = fast_call(fast, element, "((const Pplan *)P_plan)", "P_elt", FAST_WINDOW);
    const bool carries_year = use_carries_year(element);
    return FILL(fast->arena,
                "pads->charclasses = P_charclasses;\n"
                "if (${cannot_begin}${charset})\n"
                "    return NULL;\n"
                "${keep_year}\n"
                "const Pbyte *const P_next = ${call};\n"
                "if (P_next && P_next != P_at && !pads->fast.is_surprised)\n"
                "    return P_next;\n"
                "${restore_year}\n"
                "return NULL;\n",
                {"cannot_begin", BEGINNINGS[fast->window]}, {"call", call},
                {"charset", fast->needs_no_codepage ? " || pads->settings.codepage"
                            : fast->needs_ascii     ? " || pads->settings.is_ebcdic"
                                                    : ""},
                {"keep_year", carries_year ? FAST_KEEP_YEAR : ""},
                {"restore_year", carries_year ? FAST_RESTORE_YEAR : ""});
}

static bool declares_ebcdic(const Emitter *emitter) {
    const char *charset = pragma_value(emitter->description, "charset");
    Psettings settings = settings_default();
    Error err;
    return charset && settings_set(&settings, emitter->arena, "charset", charset, &err) && settings.is_ebcdic;
}

static bool is_wide(const Description *description) {
    enum { MOST_INLINED_FIELDS = 200 };
    size_t count = 0;
    for (size_t i = 0; i < description->type_count; i++)
        for (size_t m = 0; m < description->types[i]->member_count; m++)
            count += description->types[i]->members[m].kind == MEMBER_FIELD;
    return count > MOST_INLINED_FIELDS;
}

FastReaders emit_fast_readers(Emitter *emitter) {
    Arena *arena = emitter->arena;
    const Description *description = emitter->description;
    const FastReaders none = {"", "", NULL, ARENA_ARRAY(arena, size_t, description->type_count)};
    const Pframing framing = description_framing(description).level;
    if (framing < P_FRAMING_PLAIN)
        return none;
    const TypeUse *element = &description->main_array->use;
    Fast fast = {emitter, arena,
                 framing == P_FRAMING_RECORDS ? WINDOW_RECORD
                 : use_holds_records(element) ? WINDOW_LINES
                                              : WINDOW_BUFFERED,
                 declares_ebcdic(emitter), is_wide(description)};
    bool *is_read = ARENA_ARRAY(arena, bool, description->type_count);
    size_t *step_counts = ARENA_ARRAY(arena, size_t, description->type_count);
    Pieces steps = {0}, prototypes = {0}, readers = {0};
    mark_read(element, is_read);
    for (size_t i = 0; i < description->type_count; i++) {
        const Type *type = description->types[i];
        if (!is_read[i])
            continue;
        step_counts[i] = !has_steps(type) ? 0 : type->member_count ? type->member_count : 1;
        pieces_add(arena, &steps, step_counts[i] ? fast_steps(&fast, type) : "");
        pieces_add(arena, &prototypes, arena_printf(arena, "%s;\n", prototype(&fast, type)));
        pieces_add(arena, &readers, reader(&fast, type));
    }
    const FastReaders result = {FILL(arena, "${steps}\n\n", {"steps", pieces_join(arena, steps, "\n")}),
                                FILL(arena, "/* Fast readers. */\n\n${prototypes}\n\n${readers}",
                                     {"prototypes", pieces_join(arena, prototypes, "")},
                                     {"readers", pieces_join(arena, readers, "")}),
                                entry(&fast, element), step_counts};
    return fast.is_impossible ? none : result;
}
