/* The Pformat of pads/format.h. */
#include "padsc/emit/careful.h"
#include "padsc/emit/framing.h"
#include "padsc/emit/layout.h"

static const char SOURCE_PARAMETERS[] =
    "P_t *pads, const void *P_source_mask, void *P_source_pd, void *P_source_rep";

static const char *source_locals(Arena *arena, const Description *description) {
    return FILL(arena,
                "const ${T}_m *const P_mask = P_source_mask;\n"
                "${T}_pd *const P_pd = P_source_pd;\n"
                "${T} *const P_rep = P_source_rep;\n"
                "pads->charclasses = P_charclasses;\n",
                {"T", description->source->c_name});
}

static const char *whole_source(Emitter *emitter) {
    return FILL(emitter->arena,
                "P_CAREFUL void P_open_source(${parameters}) {\n"
                "    pads->charclasses = P_charclasses;\n"
                "    P_read__${T}(pads, P_source_mask, P_source_pd, P_source_rep);\n"
                "    P_end_source(pads, P_source_pd);\n"
                "    P_finish(pads, P_source_pd);\n"
                "}\n\n"
                "P_CAREFUL Pread_res_t P_next_element(${parameters},\n"
                "        void *P_elt_pd, void *P_elt) {\n"
                "    return P_READ_ALREADY_DONE_ERR;\n"
                "}\n\n"
                "P_CAREFUL void P_close_source(${parameters}) {}\n",
                {"parameters", SOURCE_PARAMETERS}, {"T", emitter->description->source->c_name});
}

static const char *main_arguments(Arena *arena, const Description *description) {
    return description->array_field ? arguments_text(arena, &description->array_field->use) : "";
}

static const char *main_walk(Emitter *emitter, const char *mode) {
    Arena *arena = emitter->arena;
    const Description *description = emitter->description;
    const Member *field = description->array_field;
    Target target = field ? member_target(arena, field) : (Target){"P_mask", "P_pd", "P_rep"};
    if ((field ? field->use.type : description->source) != description->main_array)
        target.mask = arena_printf(arena, "(const %s_m *)%s", description->main_array->c_name, target.mask);
    return careful_walk_call(
        arena, description->main_array, target,
        arena_printf(arena, "%s, %s", mode, careful_main_walk(description->source, field)),
        main_arguments(arena, description));
}

static const char *opening(Emitter *emitter) {
    const Type *source = emitter->description->source;
    const Member *field = emitter->description->array_field;
    const char *walk = main_walk(emitter, ".mode = P_WALK_OPEN");
    if (!field)
        return walk;
    const Target target = member_target(emitter->arena, field);
    return FILL(emitter->arena,
                "P_begin(pads, P_pd);\n"
                "${members}\n"
                "if (P_field_is_due(pads, P_pd, ${table}, ${pd}, ${rep}))\n"
                "    ${walk}\n",
                {"members", careful_members(emitter, source, 0, (size_t)(field - source->members))},
                {"table", use_table(emitter, &field->use)}, {"pd", target.pd}, {"rep", target.rep},
                {"walk", walk});
}

static const char *closing(Emitter *emitter) {
    Arena *arena = emitter->arena;
    const Type *source = emitter->description->source;
    const Member *field = emitter->description->array_field;
    if (!field)
        return "";
    const size_t next = (size_t)(field - source->members) + 1;
    return FILL(arena,
                "if (!P_PS_isPanic(P_pd)) {\n"
                "    ${test}\n"
                "    P_end_field(pads, P_pd, ${pd});\n"
                "}\n"
                "${members}\n"
                "${ending}\n",
                {"test", careful_field_test(arena, field)}, {"pd", member_target(arena, field).pd},
                {"members", careful_members(emitter, source, next, source->member_count)},
                {"ending", careful_ending(arena, source)});
}

static const char *streamed_source(Emitter *emitter) {
    return FILL(
        emitter->arena,
        "P_CAREFUL void P_open_source(${parameters}) {\n"
        "    ${locals}\n"
        "    ${opening}\n"
        "}\n\n"
        "P_CAREFUL Pread_res_t P_next_element(${parameters},\n"
        "        void *P_elt_pd, void *P_elt) {\n"
        "    ${locals}\n"
        "    return ${round}\n"
        "}\n\n"
        "P_CAREFUL void P_close_source(${parameters}) {\n"
        "    ${locals}\n"
        "    ${closing}\n"
        "    P_end_source(pads, P_pd);\n"
        "    P_finish(pads, P_pd);\n"
        "}\n",
        {"parameters", SOURCE_PARAMETERS}, {"locals", source_locals(emitter->arena, emitter->description)},
        {"opening", opening(emitter)}, {"closing", closing(emitter)},
        {"round", main_walk(emitter, ".mode = P_WALK_ONE, .element_pd = P_elt_pd, .element = P_elt")});
}

/* Statements that give the main array's formals their values, for the element's arguments. */
static const char *main_formals(Arena *arena, const Description *description) {
    const Type *array = description->main_array;
    if (!array->formal_count)
        return "";
    Pieces lines = {0};
    pieces_add(
        arena, &lines,
        FILL(arena, "${T} *const P_rep = (${T} *)P_source_rep;\n", {"T", description->source->c_name}));
    for (size_t i = 0; i < array->formal_count; i++)
        pieces_add(arena, &lines,
                   arena_printf(arena, "%s P_argument_%zu = %s;\n", array->formals[i].c_type, i,
                                expression_text(arena, description->array_field->use.arguments[i])));
    for (size_t i = 0; i < array->formal_count; i++)
        pieces_add(arena, &lines,
                   arena_printf(arena, "%s %s = P_argument_%zu;\n", array->formals[i].c_type,
                                array->formals[i].c_name, i));
    return pieces_join(arena, lines, "");
}

static const char *element_reader(Emitter *emitter) {
    Arena *arena = emitter->arena;
    const Type *array = emitter->description->main_array;
    const bool is_tentative = array->ended.count || array->is_longest;
    const char *template = is_tentative ? "pads->speculation++;\n"
                                          "${read}\n"
                                          "pads->speculation--;\n"
                                        : "${read}\n";
    const char *read = careful_call(arena, &array->use, (Target){"P_mask", "P_elt_pd", "P_elt"});
    return FILL(arena,
                "P_CAREFUL Perror_t P_read_element(P_t *pads, const void *P_source_rep, const void *P_mask,\n"
                "        void *P_elt_pd, void *P_elt) {\n"
                "    ${formals}\n"
                "    pads->charclasses = P_charclasses;\n"
                "    ${read}\n"
                "    return ((Pbase_pd *)P_elt_pd)->nerr ? P_ERR : P_OK;\n"
                "}\n",
                {"formals", main_formals(arena, emitter->description)},
                {"read", FILL(arena, template, {"read", read})});
}

static const char *text_lines(Arena *arena, Bytes text) {
    Pieces lines = {0};
    do {
        const size_t line_end = bytes_find(text, BYTES("\n"));
        const size_t length = line_end == BYTES_NOT_FOUND ? text.length : line_end + 1;
        pieces_add(arena, &lines, c_string(arena, bytes_slice(text, 0, length)));
        text = bytes_from(text, length);
    } while (text.length);
    return pieces_join(arena, lines, "\n");
}

static const char *setting_rows(Arena *arena, const Description *description) {
    Pieces rows = {0};
    for (const Pragma *pragma = description->pragmas;
         pragma < description->pragmas + description->pragma_count; pragma++)
        pieces_add(arena, &rows,
                   arena_printf(arena, "{%s, %s},\n", c_string(arena, bytes_of(pragma->name)),
                                c_string(arena, bytes_of(pragma->value))));
    return pieces_join(arena, rows, "");
}

static const char *array_field_row(Arena *arena, const Description *description) {
    if (!description->array_field)
        return "NULL";
    return arena_printf(arena, "&P_members__%s[%zu]", source_struct(description)->c_name,
                        member_row_index(source_struct(description), description->array_field));
}

const char *emit_format(Emitter *emitter, const char *fast_reader) {
    static const char *const LEVELS[] = {"WHOLE", "STATEFUL", "CHAINED", "PLAIN", "RECORDS"};
    Arena *arena = emitter->arena;
    const Description *description = emitter->description;
    const Framing framing = description_framing(description);
    const bool rereads = framing.level >= P_FRAMING_CHAINED;
    const char *fast_entry = FILL(
        arena,
        "static const Pbyte *P_read_element_fast(P_t *pads, const void *P_source_rep, const void *P_plan,\n"
        "        void *P_elt, const Pbyte *P_at, const Pbyte *P_end) {\n"
        "    ${formals}\n"
        "    ${body}\n"
        "}\n",
        {"formals", fast_reader ? main_formals(arena, description) : ""},
        {"body", fast_reader ? fast_reader : ""});
    return FILL(
        arena,
        "${source}\n\n"
        "${element_reader}\n\n"
        "${fast_entry}\n\n"
        "static const Psetting P_settings[] = {\n"
        "    ${settings}\n"
        "    {NULL, NULL},\n"
        "};\n\n"
        "const Pformat ${symbol} = {\n"
        "    .name = ${name},\n"
        "    .text =\n"
        "        ${text},\n"
        "    .settings = P_settings,\n"
        "    .mentions_carriage_return = ${mentions_carriage_return},\n"
        "    .mentions_places = ${mentions_places},\n"
        "    .is_binary = ${is_binary},\n"
        "    .has_records = ${has_records},\n"
        "    .source = &P_type__${T},\n"
        "    .array = ${array},\n"
        "    .array_field = ${array_field},\n"
        "    .array_has_separator = ${has_separator},\n"
        "    .array_needs_header = ${needs_header},\n"
        "    .source_has_trailer = ${has_trailer},\n"
        "    .carries_year = ${carries_year},\n"
        "    .framing = P_FRAMING_${level},\n"
        "    .framing_reason = ${reason},\n"
        "    .open = P_open_source,\n"
        "    .next = P_next_element,\n"
        "    .close = P_close_source,\n"
        "    .read = ${read},\n"
        "    .read_fast = ${read_fast},\n"
        "};\n",
        {"source", framing.level == P_FRAMING_WHOLE ? whole_source(emitter) : streamed_source(emitter)},
        {"element_reader", rereads ? element_reader(emitter) : ""},
        {"fast_entry", fast_reader ? fast_entry : ""}, {"settings", setting_rows(arena, description)},
        {"symbol", description->symbol}, {"name", c_string(arena, bytes_of(description->name))},
        {"text", text_lines(arena, description->text)},
        {"mentions_carriage_return", c_flag(description->mentions_carriage_return)},
        {"mentions_places", c_flag(description->mentions_places)},
        {"is_binary", c_flag(description_is_binary(description))},
        {"has_records", c_flag(description_has_records(description))}, {"T", description->source->c_name},
        {"array", use_table(emitter, &(TypeUse){.type = description->main_array})},
        {"array_field", array_field_row(arena, description)},
        {"has_separator", c_flag(description->main_array && description->main_array->separator)},
        {"needs_header", c_flag(array_needs_header(description))},
        {"has_trailer", c_flag(source_has_trailer(description))},
        {"carries_year", c_flag(description->main_array && use_carries_year(&description->main_array->use))},
        {"level", LEVELS[framing.level]}, {"reason", c_string_or_null(arena, framing.reason)},
        {"read", rereads ? "P_read_element" : "NULL"},
        {"read_fast", fast_reader ? "P_read_element_fast" : "NULL"});
}
