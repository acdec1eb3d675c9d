#include "padsc/syntax/preprocess.h"

#include "base/read_files.h"
#include "padsc/syntax/constant.h"
#include "padsc/syntax/macros.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { DEEPEST_INCLUDE = 64, MOST_FILES = 4096, LARGEST_DESCRIPTION = 16 << 20 };

typedef struct Preprocessor {
    Arena *arena;
    Mistakes *mistakes;
    Strings include_folders;
    Macros macros;
    TokenList out;
    Table read_once; /* The real paths of the files with `#pragma once`. */
    size_t depth, size_read;
    bool has_given_up_including;
    Preprocessed result;
} Preprocessor;

typedef struct Condition {
    const Token *start;
    bool is_active, is_settled, has_else; /* Once it is settled, no later arm is taken. */
} Condition;

typedef struct File {
    const SourceText *source;
    Condition *conditions;
    size_t condition_count;
} File;

static void read_file(Preprocessor *preprocessor, const SourceText *source);

const SourceText *source_text_read(const char *path, Arena *arena) {
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return NULL;
    read_files_add(fileno(stream));
    Buffer text = {0};
    while (!feof(stream) && !ferror(stream) && text.length <= LARGEST_DESCRIPTION) {
        char *room = buffer_reserve(&text, BUFSIZ);
        text.length += fread(room, 1, BUFSIZ, stream);
    }
    const int failure = ferror(stream) ? errno : text.length > LARGEST_DESCRIPTION ? EFBIG : 0;
    fclose(stream);
    const SourceText source = {path, buffer_finish(&text, arena)};
    errno = failure;
    return failure ? NULL : arena_copy(arena, &source, sizeof source);
}

static Bytes written_text(Tokens tokens) {
    const Span span = tokens_span(tokens);
    return bytes_slice(span.source->text, span.begin, span.end);
}

static Bytes real_path(Preprocessor *preprocessor, const char *path) {
    char *resolved = realpath(path, NULL);
    const Bytes copy = arena_copy_bytes(preprocessor->arena, bytes_of(resolved ? resolved : path));
    free(resolved);
    return copy;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static const char *find_include(Preprocessor *preprocessor, const char *includer, Bytes name) {
    const char *slash = bytes_starts_with(name, BYTES("/")) ? NULL : strrchr(includer, '/');
    const char *path = arena_printf(preprocessor->arena, "%.*s%.*s", slash ? (int)(slash + 1 - includer) : 0,
                                    includer, BYTES_ARG(name));
    for (size_t i = 0; !is_file(path); i++) {
        if (i == preprocessor->include_folders.count)
            return NULL;
        path = arena_printf(preprocessor->arena, "%s/%.*s", preprocessor->include_folders.items[i],
                            BYTES_ARG(name));
    }
    return path;
}

static void read_included(Preprocessor *preprocessor, const char *path, Span span) {
    if (preprocessor->has_given_up_including ||
        table_get(&preprocessor->read_once, real_path(preprocessor, path)))
        return;
    const SourceText *source = source_text_read(path, preprocessor->arena);
    if (!source) {
        mistake(preprocessor->mistakes, span, "cannot read %s: %s", path, strerror(errno));
    } else if (preprocessor->depth > DEEPEST_INCLUDE || preprocessor->result.file_count > MOST_FILES ||
               preprocessor->size_read > LARGEST_DESCRIPTION) {
        preprocessor->has_given_up_including = true;
        error_hint(mistake(preprocessor->mistakes, span, "too much is included"),
                   "a file that includes itself needs '#pragma once' or a guard");
    } else {
        read_file(preprocessor, source);
    }
}

static void include(Preprocessor *preprocessor, const File *file, const Token *directive, Tokens line) {
    Bytes quoted = line.count ? written_text(line) : BYTES("");
    if (line.count && line.first->kind == TOKEN_NAME) {
        TokenList expanded = {0};
        macros_expand(&preprocessor->macros, line, &expanded);
        Buffer joined = {0};
        for (size_t i = 0; i < expanded.count; i++)
            buffer_append(&joined, expanded.items[i].text);
        quoted = buffer_finish(&joined, preprocessor->arena);
    }
    const Span span = line.count ? tokens_span(line) : directive->span;
    const bool is_angled = bytes_starts_with(quoted, BYTES("<"));
    if (quoted.length < 3 || (!is_angled && quoted.data[0] != '"') ||
        quoted.data[quoted.length - 1] != (is_angled ? '>' : '"')) {
        mistake(preprocessor->mistakes, span, "#include needs a file name in quotes or angle brackets");
        return;
    }
    const Bytes name = bytes_slice(quoted, 1, quoted.length - 1);
    const char *path = find_include(preprocessor, file->source->name, name);
    if (path) {
        read_included(preprocessor, path, span);
    } else if (bytes_ends_with(name, BYTES(".h"))) {
        Token header = {.kind = TOKEN_HEADER_LINE, .span = span, .line = directive->line};
        header.text = bytes_of(arena_printf(preprocessor->arena, "#include <%.*s>", BYTES_ARG(name)));
        ARENA_APPEND(preprocessor->arena, preprocessor->out.items, preprocessor->out.count, header);
    } else {
        error_hint(mistake(preprocessor->mistakes, span, "cannot find %.*s", BYTES_ARG(quoted)),
                   "it is looked for beside this file and then in the folders given with -I");
    }
}

static bool starts_with_macro_name(Preprocessor *preprocessor, const Token *directive, Tokens line) {
    if (line.count && line.first->kind == TOKEN_NAME)
        return true;
    mistake(preprocessor->mistakes, directive->span, "#%.*s needs a macro's name",
            BYTES_ARG(directive->text));
    return false;
}

static bool condition_holds(Preprocessor *preprocessor, const Token *directive, Tokens line) {
    if (token_is_any(directive, "ifdef ifndef"))
        return starts_with_macro_name(preprocessor, directive, line) &&
               macros_has(&preprocessor->macros, line.first->text) == token_is(directive, "ifdef");
    TokenList decided = {0}, expanded = {0};
    for (const Token *at = line.first; at < tokens_end(line); at++) {
        Token token = *at;
        const size_t parentheses = token_is(at + 1, "(");
        if (token_is(at, "defined") && at + 1 + 2 * parentheses < tokens_end(line)) {
            token.kind = TOKEN_NUMBER;
            token.text =
                macros_has(&preprocessor->macros, at[1 + parentheses].text) ? BYTES("1") : BYTES("0");
            at += 1 + 2 * parentheses;
        }
        ARENA_APPEND(preprocessor->arena, decided.items, decided.count, token);
    }
    if (decided.count)
        macros_expand(&preprocessor->macros, (Tokens){decided.items, decided.count}, &expanded);
    bool holds = false;
    if (!expanded.count || !constant_condition((Tokens){expanded.items, expanded.count}, &holds))
        mistake(preprocessor->mistakes, line.count ? tokens_span(line) : directive->span,
                "#%.*s needs an integer constant expression", BYTES_ARG(directive->text));
    return holds;
}

static bool is_active(const File *file) {
    return file->condition_count == 0 || file->conditions[file->condition_count - 1].is_active;
}

static void conditional(Preprocessor *preprocessor, File *file, const Token *directive, Tokens line) {
    if (token_is_any(directive, "if ifdef ifndef")) {
        const Condition opened = {.start = directive, .is_settled = !is_active(file)};
        ARENA_APPEND(preprocessor->arena, file->conditions, file->condition_count, opened);
    } else if (file->condition_count == 0) {
        mistake(preprocessor->mistakes, directive->span, "#%.*s without #if", BYTES_ARG(directive->text));
        return;
    } else if (token_is(directive, "endif")) {
        file->condition_count--;
        return;
    }
    Condition *condition = &file->conditions[file->condition_count - 1];
    if (condition->has_else)
        mistake(preprocessor->mistakes, directive->span, "#%.*s after #else", BYTES_ARG(directive->text));
    condition->has_else |= token_is(directive, "else");
    condition->is_active =
        !condition->is_settled && (condition->has_else || condition_holds(preprocessor, directive, line));
    condition->is_settled |= condition->is_active;
}

static void refuse_directive(Preprocessor *preprocessor, const Token *directive) {
    static const char *const KNOWN[] = {"define", "undef", "include", "if",    "ifdef", "ifndef",
                                        "elif",   "else",  "endif",   "error", "pragma"};
    Suggestion suggestion = {directive->text};
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        suggestion_offer(&suggestion, bytes_of(KNOWN[i]));
    mistake_suggest(mistake(preprocessor->mistakes, directive->span, "unknown directive #%.*s",
                            BYTES_ARG(directive->text)),
                    &suggestion);
}

/* `line` is what follows the directive's name. */
static void obey(Preprocessor *preprocessor, File *file, const Token *directive, Tokens line) {
    if (token_is_any(directive, "if ifdef ifndef elif else endif")) {
        conditional(preprocessor, file, directive, line);
    } else if (!is_active(file)) {
        return;
    } else if (token_is(directive, "define")) {
        if (starts_with_macro_name(preprocessor, directive, line))
            macros_define(&preprocessor->macros, line);
    } else if (token_is(directive, "undef")) {
        if (starts_with_macro_name(preprocessor, directive, line))
            macros_undefine(&preprocessor->macros, line.first->text);
    } else if (token_is(directive, "include")) {
        include(preprocessor, file, directive, line);
    } else if (token_is(directive, "error")) {
        const Bytes message = written_text((Tokens){directive, line.count + 1});
        mistake(preprocessor->mistakes, directive->span, "#%.*s", BYTES_ARG(message));
    } else if (token_is(directive, "pragma") && line.count && token_is(line.first, "once")) {
        table_set(&preprocessor->read_once, preprocessor->arena, real_path(preprocessor, file->source->name),
                  preprocessor);
    } else if (!token_is_any(directive, "pragma line warning ident") && directive->kind != TOKEN_NUMBER) {
        refuse_directive(preprocessor, directive);
    }
}

/* A value may hold slashes, as `start:/regex/` does, so a comment needs a blank before it. */
static Bytes without_comment(Bytes value) {
    size_t slash_count = 0;
    for (size_t i = 0; i + 1 < value.length; i++) {
        if (value.data[i] == '\\') {
            i++;
        } else if (value.data[i] == '/') {
            const bool is_in_regex = slash_count == 1 && bytes_starts_with(value, BYTES("start:/"));
            if (!is_in_regex && (i == 0 || strchr(" \t", value.data[i - 1])) &&
                strchr("/*-", value.data[i + 1]))
                return bytes_trim(bytes_slice(value, 0, i));
            slash_count++;
        }
    }
    return value;
}

static void add_pragma(Preprocessor *preprocessor, const Token *token) {
    const char *text = arena_string(preprocessor->arena, token->text);
    const size_t name_length = strcspn(text, " \t");
    const Bytes value = without_comment(bytes_trim(bytes_of(text + name_length)));
    Pragma pragma = {arena_string(preprocessor->arena, (Bytes){text, name_length}),
                     arena_string(preprocessor->arena, value), token->span};
    pragma.span.begin = (uint32_t)(token->text.data - token->span.source->text.data);
    ARENA_APPEND(preprocessor->arena, preprocessor->result.pragmas, preprocessor->result.pragma_count,
                 pragma);
}

static bool starts_directive(const Token *token) {
    return token->kind == TOKEN_PRAGMA || (token->starts_line && token_is(token, "#"));
}

/* Returns the token after the directive. */
static const Token *read_directive(Preprocessor *preprocessor, File *file, const Token *at) {
    if (at->kind == TOKEN_PRAGMA) {
        if (is_active(file))
            add_pragma(preprocessor, at);
        return at + 1;
    }
    TokenList line = {0};
    for (at++; !at->starts_line; at++)
        if (at->kind != TOKEN_DOC)
            ARENA_APPEND(preprocessor->arena, line.items, line.count, *at);
    ARENA_APPEND(preprocessor->arena, line.items, line.count, (Token){0});
    if (line.count > 1)
        obey(preprocessor, file, line.items, (Tokens){line.items + 1, line.count - 2});
    return at;
}

static void read_file(Preprocessor *preprocessor, const SourceText *source) {
    ARENA_APPEND(preprocessor->arena, preprocessor->result.files, preprocessor->result.file_count, source);
    preprocessor->size_read += source->text.length;
    preprocessor->depth++;
    File file = {source};
    for (const Token *at = lex(source, preprocessor->arena).first; at->kind != TOKEN_END;) {
        const Token *text = at;
        while (at->kind != TOKEN_END && !starts_directive(at))
            at++;
        if (is_active(&file))
            macros_expand(&preprocessor->macros, tokens_between(text, at), &preprocessor->out);
        if (at->kind != TOKEN_END)
            at = read_directive(preprocessor, &file, at);
    }
    for (size_t i = 0; i < file.condition_count; i++)
        mistake(preprocessor->mistakes, file.conditions[i].start->span, "#%.*s without #endif",
                BYTES_ARG(file.conditions[i].start->text));
    preprocessor->depth--;
}

static const SourceText *predefinitions(Strings definitions, Arena *arena) {
    Buffer text = {0};
    buffer_append_text(&text, "#define Peor Pre \"/$/\"\n#define __STDC__ 1\n");
    for (size_t i = 0; i < definitions.count; i++) {
        const char *definition = definitions.items[i];
        const size_t name_length = strcspn(definition, "=");
        buffer_printf(&text, "#define %.*s %s\n", (int)name_length, definition,
                      definition[name_length] ? definition + name_length + 1 : "1");
    }
    const SourceText source = {"<command line>", buffer_finish(&text, arena)};
    return arena_copy(arena, &source, sizeof source);
}

static void refuse_stray(Mistakes *mistakes, const Token *token) {
    if (bytes_starts_with(token->text, BYTES("/*")))
        mistake(mistakes, token->span, "this comment is never closed");
    else if (bytes_is(token->text, "\"") || bytes_is(token->text, "'"))
        mistake(mistakes, token->span, "this quote is not closed on its line");
    else if (token->text.data[0] == '\0')
        mistake(mistakes, token->span, "stray NUL byte in the description");
    else
        mistake(mistakes, token->span, "stray '%.*s' in the description", BYTES_ARG(token->text));
}

/* Hands each documentation comment to the token before it. The first token is the list's guard. */
static Tokens finish_tokens(Preprocessor *preprocessor, const SourceText *source) {
    TokenList *out = &preprocessor->out;
    size_t kept = 1;
    for (size_t i = 1; i < out->count; i++) {
        const Token *token = &out->items[i];
        if (token->kind == TOKEN_STRAY)
            refuse_stray(preprocessor->mistakes, token);
        if (token->kind != TOKEN_DOC) {
            out->items[kept++] = *token;
            continue;
        }
        Buffer doc = {0};
        for (; i < out->count && out->items[i].kind == TOKEN_DOC; i++)
            buffer_printf(&doc, "%s%.*s", doc.length ? " " : "", BYTES_ARG(out->items[i].text));
        out->items[kept - 1].doc = buffer_finish(&doc, preprocessor->arena).data;
        i--;
    }
    out->count = kept;
    Token end = {.span = kept > 1 ? out->items[kept - 1].span : (Span){source}, .starts_line = true};
    end.span.begin = end.span.end;
    ARENA_APPEND(preprocessor->arena, out->items, out->count, end);
    return (Tokens){out->items + 1, kept - 1};
}

Preprocessed preprocess(const SourceText *source, Strings include_folders, Strings definitions, Arena *arena,
                        Mistakes *mistakes) {
    Preprocessor preprocessor = {arena, mistakes, include_folders, {arena, mistakes}};
    ARENA_APPEND(arena, preprocessor.out.items, preprocessor.out.count, (Token){0});
    read_file(&preprocessor, predefinitions(definitions, arena));
    read_file(&preprocessor, source);
    preprocessor.result.tokens = finish_tokens(&preprocessor, source);
    return preprocessor.result;
}
