#include "corral/infer/print.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "corral/infer/column.h"
#include "corral/infer/names.h"
#include "padsc/table.h"

enum { LONGEST_EXAMPLE = 48, WIDEST_LEAD = 14, WIDEST_DECLARATION = 56 };

typedef struct Printer {
    Arena *arena;
    Buffer declarations;
    Table names;  /* Of the types declared so far. */
    Table bodies; /* From a declaration without its name to that name, so that equal types are shared. */
    char cell_end;
} Printer;

static void append_escaped(Buffer *out, char byte, char quote) {
    if (byte == quote || byte == '\\')
        buffer_printf(out, "\\%c", byte);
    else if (byte == '\t' || byte == '\n')
        buffer_append_text(out, byte == '\t' ? "\\t" : "\\n");
    else
        buffer_printf(out, byte < ' ' || byte > '~' ? "\\%03o" : "%c", (uint8_t)byte);
}

static const char *in_quotes(Arena *arena, Bytes text, char quote) {
    Buffer out = {0};
    buffer_append_char(&out, quote);
    for (size_t i = 0; i < text.length; i++)
        append_escaped(&out, text.data[i], quote);
    buffer_append_char(&out, quote);
    return buffer_finish(&out, arena).data;
}

static const char *character(Arena *arena, char byte) {
    return byte ? in_quotes(arena, (Bytes){&byte, 1}, '\'') : "0";
}

static const char *regex_string(Arena *arena, const char *regex) {
    return in_quotes(arena, bytes_of(arena_printf(arena, "/%s/", regex)), '"');
}

static const char *literal(Arena *arena, const Term *term) {
    if (term->kind == TERM_PATTERN)
        return arena_printf(arena, "Pre %s", regex_string(arena, term->regex));
    return in_quotes(arena, term->text, term->text.length == 1 ? '\'' : '"');
}

/* It stays on one line, cannot open or close a comment, and has no backslash that could join the next line.
 */
static const char *comment_text(Arena *arena, Bytes text, size_t longest) {
    size_t kept = text.length < longest ? text.length : longest;
    while (kept < text.length && kept > 0 && utf8_is_continuation(text.data[kept]))
        kept--;
    Buffer printable = {0}, out = {0};
    utf8_append_printable(&printable, bytes_trim(bytes_slice(text, 0, kept)));
    const Bytes shown = buffer_bytes(&printable);
    for (size_t i = 0; i < shown.length; i++) {
        const Bytes rest = bytes_from(shown, i);
        buffer_append_char(&out, rest.data[0]);
        if (bytes_starts_with(rest, BYTES("*/")) || bytes_starts_with(rest, BYTES("/*")) ||
            bytes_starts_with(rest, BYTES("??")))
            buffer_append_char(&out, ' ');
    }
    if (kept < text.length || bytes_ends_with(shown, BYTES("\\")))
        buffer_append_text(&out, "...");
    buffer_free(&printable);
    return buffer_finish(&out, arena).data;
}

static Bytes example_of(const Term *term) {
    for (size_t i = 0; !term->values.count && term_core(term) != term && i < term->members.count; i++)
        if (term_is_stored(term->members.items[i]))
            return example_of(term->members.items[i]);
    const Column values = term->values;
    for (size_t i = 0; i < values.count; i++)
        if (bytes_trim(values.items[i]).length && !bytes_is(values.items[i], "-"))
            return values.items[i];
    return values.count ? values.items[0] : BYTES("");
}

static const char *comment_of(Arena *arena, const Term *term) {
    const char *example = comment_text(arena, example_of(term), LONGEST_EXAMPLE);
    const char *remark = term->remark ? comment_text(arena, bytes_of(term->remark), SIZE_MAX) : "";
    const char *doubt = term_core(term)->doubt;
    if (doubt)
        return arena_printf(arena, "e.g. %s; it %s", example, doubt);
    return *remark || !*example ? remark : arena_printf(arena, "e.g. %s", example);
}

/* `head` and `tail` stand around the name, which is returned. */
static const char *declare(Printer *printer, Bytes stem, const char *head, const char *tail,
                           bool repeats_name) {
    Arena *arena = printer->arena;
    const Bytes body = bytes_of(arena_printf(arena, "%s%s", head, tail));
    char *name = table_get(&printer->bodies, body);
    if (name)
        return name;
    name = arena_printf(arena, "%.*s_t", BYTES_ARG(stem));
    for (size_t number = 2; table_get(&printer->names, bytes_of(name)); number++)
        name = arena_printf(arena, "%.*s%zu_t", BYTES_ARG(stem), number);
    table_set(&printer->names, arena, bytes_of(name), name);
    table_set(&printer->bodies, arena, body, name);
    Buffer *out = &printer->declarations;
    const bool is_one_line = !strchr(tail, '\n');
    if (!is_one_line && out->length && !bytes_ends_with(buffer_bytes(out), BYTES("\n\n")))
        buffer_append_char(out, '\n');
    buffer_printf(out, "%s %s%s%s%s;\n%s", head, name, repeats_name ? " : " : "", repeats_name ? name : "",
                  tail, is_one_line ? "" : "\n");
    return name;
}

static const char *base_type(Arena *arena, const Term *term) {
    const char *mark = character(arena, term->mark), *second_mark = character(arena, term->second_mark);
    const char *number = term->kind == TERM_INTEGER ? "Pint64" : "Pfloat64";
    switch (term->kind) {
    case TERM_FIELD:
    case TERM_CELL:
        return arena_printf(arena, "%s(:%s:)", term->kind == TERM_FIELD ? "Pfield" : "Pcsv", mark);
    case TERM_BEFORE:
    case TERM_MATCH:
        return arena_printf(arena, "Pstring_%s(:%s:)", term->kind == TERM_MATCH ? "ME" : "SE",
                            regex_string(arena, term->regex));
    case TERM_QUOTED:
        return arena_printf(arena, "Pquoted(:%s, %s:)", mark, second_mark);
    case TERM_PADDED:
    case TERM_CLIPPED:
        return arena_printf(arena, "%s(:%u:)", term->kind == TERM_PADDED ? "Ppadded" : "Pclipped",
                            term->width);
    case TERM_JSON:
        return "Pjson";
    case TERM_INTEGER:
    case TERM_FLOAT:
        return term->width ? arena_printf(arena, "%s_FW(:%u:)", number, term->width) : number;
    case TERM_DECIMAL:
        return term->mark == '.' && !term->second_mark
                   ? "Pdecimal"
                   : arena_printf(arena, "Pdecimal_with(:%s, %s:)", mark, second_mark);
    case TERM_ADDRESS:
        return "Pipaddr";
    case TERM_TIME:
        return arena_printf(arena, "Pdatetime(:%s:)", in_quotes(arena, term->text, '"'));
    case TERM_ISO_TIME:
        return "Pisotime";
    case TERM_UNIX_TIME:
        return "Punixtime";
    default:
        return "Prest";
    }
}

/* What the type of a value is called, whichever field has it. */
static const char *value_noun(const Term *term) {
    const Term *core = term_core(term);
    return core->kind == TERM_INTEGER   ? "integer"
           : term_is_number(core)       ? "number"
           : core->kind == TERM_ADDRESS ? "address"
           : term_is_time(core)         ? time_noun(core)
           : core->kind == TERM_QUOTED  ? "text"
                                        : NULL;
}

static const char *type_of(Printer *printer, const Term *term, Bytes stem);

/* A line of a struct or a union. */
typedef struct Line {
    const char *lead, *declaration, *comment;
} Line;

static int widened(int width, const char *text, size_t widest) {
    return strlen(text) <= widest && (int)strlen(text) > width ? (int)strlen(text) : width;
}

static const char *aligned(Arena *arena, const Line *lines, size_t count) {
    int lead_width = 0, declaration_width = 0;
    for (const Line *line = lines; line < lines + count; line++) {
        lead_width = widened(lead_width, line->lead, WIDEST_LEAD);
        declaration_width = widened(declaration_width, line->declaration, WIDEST_DECLARATION);
    }
    Buffer out = {0};
    buffer_append_text(&out, " {\n");
    for (const Line *line = lines; line < lines + count; line++) {
        const bool is_lead_apart = (int)strlen(line->lead) > lead_width || !*line->declaration;
        if (is_lead_apart)
            buffer_printf(&out, "  %.*s\n", BYTES_ARG(bytes_trim(bytes_of(line->lead))));
        if (*line->declaration)
            buffer_printf(&out, "  %-*s%-*s%s%s\n", lead_width, is_lead_apart ? "" : line->lead,
                          *line->comment ? declaration_width : 0, line->declaration,
                          *line->comment ? "  /- " : "", line->comment);
    }
    buffer_append_char(&out, '}');
    return buffer_finish(&out, arena).data;
}

static const char *field_declaration(Printer *printer, const Term *field, Bytes stem) {
    Arena *arena = printer->arena;
    if (field->kind == TERM_LIST && !field->is_optional && !field->cell_end) {
        const Term *element = field->members.items[0];
        return arena_printf(arena, "%s[] %.*s : Psep(%s) && Pterm(Pnosep);",
                            type_of(printer, element, element->name), BYTES_ARG(field->name),
                            literal(arena, field->members.items[1]));
    }
    const char *filler =
        field->is_optional && field->width ? arena_printf(arena, " : Pelse Pblank(:%u:)", field->width) : "";
    return arena_printf(arena, "%s%s %.*s%s;",
                        field->is_key                            ? "Pkey "
                        : field->is_optional && !field->cell_end ? "Popt "
                                                                 : "",
                        type_of(printer, field, stem), BYTES_ARG(field->name), filler);
}

/* A type that only wraps one value is shared between fields, so the comment goes to the field that uses it.
 */
static const char *members_body(Printer *printer, const Term *compound, Bytes stem, bool is_wrapper) {
    Arena *arena = printer->arena;
    Line *lines = NULL;
    size_t count = 0;
    const char *lead = "";
    for (size_t i = 0; i < compound->members.count; i++) {
        const Term *member = compound->members.items[i];
        if (!term_is_stored(member) && compound->kind == TERM_STRUCT) {
            lead = arena_printf(arena, "%s%s; ", lead, literal(arena, member));
            continue;
        }
        const Line line = {
            lead,
            term_is_stored(member)
                ? field_declaration(printer, member, is_wrapper ? stem : member->name)
                : arena_printf(arena, "%.*s Pfrom(%s);", BYTES_ARG(member->name), literal(arena, member)),
            is_wrapper ? "" : comment_of(arena, member)};
        ARENA_APPEND(arena, lines, count, line);
        lead = "";
    }
    if (*lead)
        ARENA_APPEND(arena, lines, count, ((Line){lead, "", ""}));
    if (!is_wrapper)
        return aligned(arena, lines, count);
    const char *body = " { ";
    for (const Line *line = lines; line < lines + count; line++)
        body = arena_printf(arena, "%s%s%s%s", body, line->lead, line->declaration,
                            *line->declaration ? " " : "");
    return arena_printf(arena, "%s}", body);
}

static const char *set_body(Arena *arena, const Term *set) {
    const char *body = " {";
    for (size_t i = 0; i < set->members.count; i++) {
        const Term *word = set->members.items[i];
        body = arena_printf(arena, "%s%s %.*s", body, i ? "," : "", BYTES_ARG(word->name));
        if (!bytes_equal(word->name, word->text))
            body = arena_printf(arena, "%s Pfrom(%s)", body, in_quotes(arena, word->text, '"'));
    }
    return arena_printf(arena, "%s }", body);
}

static const char *present_type(Printer *printer, const Term *term, Bytes stem) {
    Arena *arena = printer->arena;
    if (term->kind == TERM_SET)
        return declare(printer, stem, "Penum", set_body(arena, term), false);
    if (term->kind != TERM_STRUCT && term->kind != TERM_UNION)
        return term->is_untyped
                   ? declare(printer, term->name,
                             arena_printf(arena, "Puntyped Ptypedef %s", base_type(arena, term)), "", false)
                   : base_type(arena, term);
    const bool is_wrapper =
        term->kind == TERM_UNION ? !term->is_choice : terms_count_stored(term->members) == 1;
    const bool may_be_none = term->kind == TERM_UNION && !term_is_stored(term->members.items[1]);
    const char *body = members_body(printer, term, stem, is_wrapper);
    const char *noun = value_noun(term) ? value_noun(term) : arena_string(arena, stem);
    if (term->kind == TERM_UNION)
        stem = bytes_of(arena_printf(arena, may_be_none ? "%s_or_none" : "%s", noun));
    else if (is_wrapper && term->members.items[0]->kind == TERM_LITERAL &&
             bytes_is(term->members.items[0]->text, "\""))
        stem = bytes_of(arena_printf(arena, "quoted_%s", noun));
    return declare(printer, stem,
                   arena_printf(arena, "%s%s", is_wrapper ? "Ptransparent " : "",
                                term->kind == TERM_STRUCT ? "Pstruct" : "Punion"),
                   body, false);
}

static const char *type_of(Printer *printer, const Term *term, Bytes stem) {
    Arena *arena = printer->arena;
    const char *type = present_type(printer, term, stem);
    if (!term->cell_end)
        return type;
    printer->cell_end = term->cell_end;
    const char *noun = value_noun(term) ? value_noun(term) : arena_string(arena, stem);
    type = declare(printer, bytes_of(arena_printf(arena, "%s_cell", noun)),
                   arena_printf(arena, "Ptypedef %s", type), " x => { CELL_ENDS }", true);
    if (!term->is_optional)
        return type;
    return declare(printer, bytes_of(arena_printf(arena, "optional_%s", noun)),
                   arena_printf(arena, "Popt %s", type), " : Pnone => { CELL_ENDS }", false);
}

static const char *line_type(Printer *printer) {
    return declare(printer, BYTES("line"), "Precord Pstruct", " { Prest text; }", false);
}

/* The header is checked, so that a file whose columns are in another order is not misread. */
static void append_source(Printer *printer, const Layout *layout, const char *record) {
    Arena *arena = printer->arena;
    if (!layout->header.length)
        return;
    const char *titles = layout->title_count ? arena_printf(arena, "  Pomit %s[%zu] titles;\n",
                                                            line_type(printer), layout->title_count)
                                             : "";
    const char *header =
        declare(printer, BYTES("header"), "Precord Pstruct",
                arena_printf(arena, " { %s; }", in_quotes(arena, layout->header, '"')), false);
    const char *rule = layout->has_rule ? arena_printf(arena, "  Pomit %s rule;\n", line_type(printer)) : "";
    declare(printer, BYTES("file"), "Psource Pstruct",
            arena_printf(arena, " {\n%s  %s header;\n%s  %s[] records;\n}", titles, header, rule, record),
            false);
}

Bytes layout_print(Arena *arena, const Layout *layout, const char *origin) {
    Printer printer = {arena};
    const char *body = members_body(&printer, layout->record, BYTES("record"), false);
    append_source(&printer, layout,
                  declare(&printer, BYTES("record"),
                          layout->record->kind == TERM_UNION ? "Precord Punion" : "Precord Pstruct", body,
                          false));

    Buffer out = {0};
    buffer_printf(&out, "/* %c%s, %s. */\n\n", ascii_to_upper(layout->summary[0]), layout->summary + 1,
                  comment_text(arena, bytes_of(origin), SIZE_MAX));
    const size_t opening = out.length;
    if (layout->discipline)
        buffer_printf(&out, "#pragma pads records %s\n", layout->discipline);
    if (layout->pads_numbers)
        buffer_append_text(&out, "#pragma pads blanks ok\n");
    if (printer.cell_end)
        buffer_printf(&out, "#define CELL_ENDS (next == %s || next < 0)\n",
                      character(arena, printer.cell_end));
    buffer_append_text(&out, out.length > opening ? "\n" : "");
    buffer_append(&out, bytes_trim(buffer_bytes(&printer.declarations)));
    buffer_append_char(&out, '\n');
    buffer_free(&printer.declarations);
    return buffer_finish(&out, arena);
}
