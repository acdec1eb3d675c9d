#include "galaxlite/command/outputs.h"

#include "base/diagnostic.h"

typedef enum OutputKind {
    OUTPUT_XML,
    OUTPUT_TEXT,
    OUTPUT_JSON,
    OUTPUT_CSV,
    OUTPUT_TSV,
    OUTPUT_TABLE,
    OUTPUT_SQLITE,
    OUTPUT_RAW
} OutputKind;

static bool find_kind(const char *name, OutputKind *kind, Error *err) {
    static const char *const names[] = {"xml", "text", "json", "csv", "tsv", "table", "sqlite", "raw"};
    Suggestion suggestion = {.typed = bytes_of(name)};
    for (*kind = OUTPUT_XML; *kind <= OUTPUT_RAW; ++*kind) {
        if (strcmp(name, names[*kind]) == 0)
            return true;
        suggestion_offer(&suggestion, bytes_of(names[*kind]));
    }
    fail(err, NULL, NO_SPAN, "there is no output format `%s`", name);
    if (suggestion.best.length)
        return error_hint(err, "did you mean %.*s?", BYTES_ARG(suggestion.best));
    return error_hint(err,
                      strpbrk(name, "./") ? "-o names a format, and -O a file" : "--help lists the formats");
}

static Formatter *sqlite_formatter(QueryOptions *options, RowOptions rows, const OutputFile *file,
                                   Error *err) {
    if (output_file_is_regular(options->output_path))
        return row_formatter(sqlite_writer(file, rows.holding == HOLD_NONE, &options->arena), rows,
                             &options->arena);
    fail(err, NULL, NO_SPAN, "-o sqlite needs a regular file to write to");
    error_hint(err, "name one with -O");
    return NULL;
}

Formatter *output_formatter(QueryOptions *options, ResultForms forms, const OutputFile *file, Error *err) {
    Arena *arena = &options->arena;
    const NodeJson *nodes = forms.rows.nodes ? &forms.rows.nodes->json : NULL;
    if (!options->format)
        return forms.query ? default_formatter(query_program(forms.query), nodes, arena, err)
                           : line_formatter(LINES_DEFAULT, nodes, arena);
    OutputKind kind;
    if (!find_kind(options->format, &kind, err))
        return NULL;
    if (options->sees_all_columns)
        forms.rows.holding = HOLD_ALL;
    switch (kind) {
    case OUTPUT_XML:
        return line_formatter(LINES_XML, nodes, arena);
    case OUTPUT_TEXT:
        return line_formatter(LINES_TEXT, nodes, arena);
    case OUTPUT_JSON:
        return line_formatter(LINES_JSON, nodes, arena);
    case OUTPUT_CSV:
        return row_formatter(csv_writer(!options->allows_formulas, arena), forms.rows, arena);
    case OUTPUT_TSV:
        return row_formatter(tsv_writer(!options->allows_formulas, arena), forms.rows, arena);
    case OUTPUT_TABLE:
        return row_formatter(table_writer(arena), forms.rows, arena);
    case OUTPUT_SQLITE:
        return sqlite_formatter(options, forms.rows, file, err);
    default:
        if (!forms.raw)
            fail(err, NULL, NO_SPAN, "-o raw is only for a query's records");
        return forms.raw;
    }
}
