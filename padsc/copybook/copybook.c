#include "padsc/copybook/copybook.h"

#include "base/ascii.h"
#include "base/diagnostic.h"
#include "pads/settings.h"
#include "padsc/copybook/model.h"

#include <inttypes.h>
#include <stdarg.h>

enum { LARGEST_COPYBOOK = 16 << 20, MOST_NOTE_BYTES = 8192 };

void copybook_note(Copybook *copybook, const Word *word, const char *format, ...) {
    if (copybook->notes->length > MOST_NOTE_BYTES)
        return;
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *at = message; *at; at++)
        *at = (char)(*at < ' ' || *at > '~' ? '?' : *at);
    const LineColumn place = span_line_column(word->span);
    buffer_printf(copybook->notes, "%s:%u:%u: note: %s\n", word->span.source->name, place.line, place.column,
                  message);
}

/* The index of the value among the choices, of which the first is the default; negative on failure. */
static int choose(const char *option, const char *value, const char *const choices[3], Error *err) {
    for (int i = 0; i < 3 && choices[i]; i++)
        if (!value || strcmp(value, choices[i]) == 0)
            return i;
    fail(err, NULL, NO_SPAN, "--%s takes %s%s%s or %s, not `%s`", option, choices[0], choices[2] ? ", " : "",
         choices[2] ? choices[1] : "", choices[choices[2] ? 2 : 1], value);
    return -1;
}

static const char *const OCCURS_LAYOUTS[] = {"full", "shrunk", "padded"};

static bool take_options(Copybook *copybook, const CopybookOptions *options, Error *err) {
    Psettings settings = settings_default();
    settings.records.discipline = P_RECORDS_FIXED;
    for (const Psetting *setting = options->settings; setting && setting->name; setting++)
        if (!settings_set(&settings, copybook->arena, setting->name, setting->value, err))
            return false;
    const bool is_fixed = settings.records.discipline == P_RECORDS_FIXED;
    const int dialect =
        choose("dialect", options->dialect, (const char *[]){"ibm", "gnucobol", "microfocus"}, err);
    const int occurs =
        choose("occurs", options->occurs || is_fixed ? options->occurs : "shrunk", OCCURS_LAYOUTS, err);
    const int floats = choose("floats", options->floats, (const char *[]){"ieee", "ibm", NULL}, err);
    const int point =
        choose("decimal-point", options->decimal_point, (const char *[]){"period", "comma", NULL}, err);
    if (dialect < 0 || occurs < 0 || floats < 0 || point < 0)
        return false;
    copybook->dialect = (Dialect)dialect;
    copybook->occurs_layout = (OccursLayout)occurs;
    copybook->has_record_marks = settings.records.discipline != P_RECORDS_NONE;
    copybook->doubts_occurs_layout = !options->occurs && copybook->has_record_marks;
    copybook->has_ibm_floats = floats;
    copybook->has_decimal_comma = point;
    copybook->allows_blanks = settings.blanks_ok;
    copybook->has_short_lines = settings.records.discipline == P_RECORDS_LINES;
    return occurs != OCCURS_PADDED || copybook->has_record_marks ||
           fail(err, NULL, NO_SPAN, "--occurs padded needs records, and --records is none");
}

/* A right margin that cuts off the last clause also cuts off its period. */
static bool is_complete(const Word *words, Columns columns, Error *err) {
    const Word *end = words;
    while (end->kind != WORD_END)
        end++;
    return columns != COLUMNS_FIXED || end == words || end[-1].kind == WORD_PERIOD ||
           fail(err, NULL, end->span, "expected a period, but the copybook ends");
}

/* The columns are those in which the text makes sense. If there are none, the mistake is the one that was met
 * furthest in. */
static Item *read_in_any_columns(Copybook *copybook, const SourceText *source, Error *err) {
    const size_t notes_before = copybook->notes->length;
    for (Columns columns = COLUMNS_FIXED; columns <= COLUMNS_FREE; columns++) {
        Error mistake = {0};
        const Word *words = words_read(source, columns, copybook->arena, &mistake);
        Item *root = words ? entries_read(copybook, words, &mistake) : NULL;
        if (root && is_complete(words, columns, &mistake))
            return root;
        if (columns == COLUMNS_FIXED || mistake.span.begin >= err->span.begin)
            *err = mistake;
        copybook->notes->length = notes_before;
        copybook->items = NULL;
        copybook->item_count = 0;
    }
    if (bytes_find(source->text, BYTES("\xD7\xC9\xC3")) != BYTES_NOT_FOUND)
        error_hint(err, "the copybook itself is in EBCDIC; convert it with iconv first");
    return NULL;
}

/* Leaves in the root the level-01 items that the record may be. */
static bool select_items(Copybook *copybook, Item *root, const char *wanted, Error *err) {
    bool has_records = false;
    for (size_t i = 0; i < root->child_count; i++)
        has_records |= root->children[i]->level == 1;
    size_t kept = 0;
    for (size_t i = 0; i < root->child_count; i++) {
        Item *item = root->children[i];
        const bool is_kept = wanted ? ascii_equal_ignoring_case(item->word->text, bytes_of(wanted))
                                    : item->level == 1 || !has_records;
        if (!is_kept && !wanted)
            copybook_note(copybook, item->word,
                          "%.*s is of level 77, so no part of a record, and is left out",
                          BYTES_ARG(item->word->text));
        if (is_kept)
            root->children[kept++] = item;
        else
            item->parent = NULL;
    }
    root->child_count = kept;
    return kept || fail(err, NULL, NO_SPAN, "%s has no level-01 item called `%s`",
                        root->word->span.source->name, wanted);
}

static Item *record_of(Item *root) {
    Item *only = root->child_count == 1 ? root->children[0] : NULL;
    Item *record = only && only->child_count && !only->occurs ? only : root;
    if (record->is_filler)
        record->name = "record";
    return record;
}

static void append_pragmas(Copybook *copybook, const CopybookOptions *options, Buffer *out) {
    const bool is_ibm = copybook->dialect == DIALECT_IBM;
    const bool shrinks = copybook->first_table && copybook->occurs_layout == OCCURS_SHRUNK;
    const Psetting defaults[] = {
        {"records",
         shrinks ? "rdw" : arena_printf(copybook->arena, "fixed:%" PRId64, copybook->record->size)},
        {"charset", is_ibm ? "ebcdic" : "latin-1"},
        {"byte-order", is_ibm ? "big" : "little"},
        {"blanks", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(defaults); i++) {
        const char *value = defaults[i].value;
        for (const Psetting *setting = options->settings; setting && setting->name; setting++)
            value = strcmp(setting->name, defaults[i].name) == 0 ? setting->value : value;
        if (value)
            buffer_printf(out, "#pragma pads %s %s\n", defaults[i].name, value);
    }
}

/* The first view that no choice vouches for, and that has a number whose damage would go unreported. */
static const Item *first_doubtful_view(const Copybook *copybook) {
    for (size_t i = 0; i < copybook->item_count; i++) {
        const Item *item = copybook->items[i];
        for (const Item *outer = item; outer && item->storage.is_fallible && !item->is_filler;
             outer = outer->parent)
            if (outer->is_view && !outer->choice)
                return outer;
    }
    return NULL;
}

static void note_guesses(Copybook *copybook, const CopybookOptions *options) {
    const Item *view = first_doubtful_view(copybook);
    if (view)
        copybook_note(
            copybook, view->word,
            "bad numbers in shared bytes are absent, not damage, unless --when %s:FIELD=VALUE says which records have this view",
            view->name);
    if (copybook->first_float && !options->floats && copybook->dialect == DIALECT_IBM)
        copybook_note(
            copybook, copybook->first_float->word,
            "floating point is taken to be IEEE 754; for the hexadecimal kind of z/OS, give --floats ibm");
    if (copybook->first_moved && !options->occurs)
        copybook_note(
            copybook, copybook->first_moved->word,
            "what follows this table is placed as by --occurs %s; the choices are full, shrunk and padded",
            OCCURS_LAYOUTS[copybook->occurs_layout]);
}

static bool translate(Copybook *copybook, const SourceText *source, const CopybookOptions *options,
                      Buffer *out, Error *err) {
    if (source->text.length > LARGEST_COPYBOOK)
        return fail(err, NULL, NO_SPAN, "%s is longer than 16 MB, which is too long for a copybook",
                    source->name);
    Item *root = take_options(copybook, options, err) ? read_in_any_columns(copybook, source, err) : NULL;
    if (!root || !select_items(copybook, root, options->item, err))
        return false;
    names_give(copybook, root);
    copybook->record = record_of(root);
    if (!layout_place(copybook, err) || !counters_resolve(copybook, err))
        return false;
    for (size_t i = 0; i < options->choices.count; i++)
        if (!choice_add(copybook, options->choices.items[i], err))
            return false;
    note_guesses(copybook, options);
    buffer_printf(out, "/* A COBOL record of %s%" PRId64 " bytes, from its copybook. */\n\n",
                  copybook->first_table && copybook->occurs_layout == OCCURS_SHRUNK ? "up to " : "",
                  copybook->record->size);
    append_pragmas(copybook, options, out);
    describe_record(copybook, out);
    return true;
}

bool copybook_describe(const SourceText *copybook, const CopybookOptions *options, Buffer *out, Buffer *notes,
                       Error *err) {
    Arena arena = {0};
    Error mistake = {0};
    const bool ok = translate(&(Copybook){&arena, notes}, copybook, options, out, &mistake);
    if (!ok)
        *err = mistake;
    arena_free(&arena);
    return ok;
}
