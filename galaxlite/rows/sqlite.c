/* sqlite.c: a database with one table, `result`.
 *
 * SQLite converts a value to its column's declared type where it can, which would turn "007" into 7. So the
 * columns have no types while rows arrive, and at the end each declares the one that all its values have.
 */
#include "galaxlite/rows/row_formatter.h"

#include "base/ascii.h"
#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/map.h"

#include <float.h>
#include <sqlite3.h>

typedef struct SqlColumn {
    const char *name; /* Quoted. */
    uint32_t classes; /* A bit for each storage class among its values. */
} SqlColumn;

typedef struct Database {
    RowWriter writer;
    const OutputFile *file;
    bool is_live;
    Arena *arena;
    sqlite3 *connection;
    sqlite3_stmt *insert;
    SqlColumn *columns;
    size_t count;
    MapBuilder folded_names;
} Database;

static bool check(const Database *database, int result, Error *err) {
    return result == SQLITE_OK || result == SQLITE_DONE ||
           fail(err, NULL, NO_SPAN, "cannot write to %s: %s", database->file->name,
                sqlite3_errmsg(database->connection));
}

static bool execute(const Database *database, const char *sql, Error *err) {
    return check(database, sqlite3_exec(database->connection, sql, NULL, NULL, NULL), err);
}

static bool open_database(Database *database, Error *err) {
    const char *path = database->file->temporary ? database->file->temporary : database->file->name;
    /* Some bare names, such as ":memory:", mean more to SQLite than a file. */
    path = arena_printf(database->arena, "%s%s", *path == '/' ? "" : "./", path);
    const int opened =
        sqlite3_open_v2(path, &database->connection, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    return check(database, opened, err) &&
           execute(database,
                   database->is_live ? "PRAGMA synchronous = OFF; PRAGMA busy_timeout = 60000"
                                     : "PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF; BEGIN",
                   err);
}

/* Names that differ only in case are the same to SQLite, so the later gains a number. */
static const char *quoted_name(Database *database, Bytes name) {
    Arena *arena = database->arena;
    for (uint32_t number = 1;; number++) {
        const char *tried =
            number == 1 ? arena_string(arena, name) : arena_printf(arena, "%.*s_%u", BYTES_ARG(name), number);
        char *folded = arena_string(arena, bytes_of(tried));
        for (char *letter = folded; *letter; letter++)
            *letter = ascii_to_lower(*letter);
        const Item key = item_string(bytes_of(folded));
        bool is_new;
        map_builder_entry(&database->folded_names, arena, &key, &is_new);
        if (is_new) {
            const size_t size = 2 * strlen(tried) + sizeof "\"\"";
            return sqlite3_snprintf((int)size, arena_alloc(arena, size), "\"%w\"", tried);
        }
    }
}

static const char *declared_type(uint32_t classes) {
    switch (classes) {
    case 1 << SQLITE_INTEGER:
        return " INTEGER";
    case 1 << SQLITE_FLOAT:
        return " REAL";
    case 1 << SQLITE_INTEGER | 1 << SQLITE_FLOAT:
        return " NUMERIC";
    case 1 << SQLITE_TEXT:
        return " TEXT";
    case 1 << SQLITE_BLOB:
        return " BLOB";
    default:
        return "";
    }
}

static const char *definition(const Database *database) {
    Buffer sql = {0};
    buffer_append_text(&sql, "CREATE TABLE result (");
    for (size_t i = 0; i < database->count; i++)
        buffer_printf(&sql, "%s%s%s", i ? ", " : "", database->columns[i].name,
                      declared_type(database->columns[i].classes));
    buffer_append_text(&sql, database->count ? ")" : "value)");
    return buffer_finish(&sql, database->arena).data;
}

static bool prepare(Database *database, const char *sql, Error *err) {
    sqlite3_finalize(database->insert);
    return check(database, sqlite3_prepare_v2(database->connection, sql, -1, &database->insert, NULL), err);
}

static bool add_columns(RowWriter *writer, const Columns *columns, Output *out, Error *err) {
    (void)out;
    Database *database = (Database *)writer;
    const bool is_new = !database->connection;
    while (database->count < columns->count) {
        const SqlColumn column = {quoted_name(database, columns->list[database->count].name)};
        const char *change = database->count ? "ADD COLUMN" : "RENAME COLUMN value TO";
        ARENA_APPEND(database->arena, database->columns, database->count, column);
        if (!is_new &&
            !execute(database, arena_printf(database->arena, "ALTER TABLE result %s %s", change, column.name),
                     err))
            return false;
    }
    if (is_new && !(open_database(database, err) && execute(database, definition(database), err)))
        return false;
    Buffer sql = {0};
    buffer_append_text(&sql, "INSERT INTO result VALUES (?");
    for (size_t i = 1; i < database->count; i++)
        buffer_append_text(&sql, ", ?");
    buffer_append_char(&sql, ')');
    return prepare(database, buffer_finish(&sql, database->arena).data, err);
}

/* A longer decimal is kept exact, as text, unless so many places show it to be a rounded quotient. */
static bool suits_double(const Item *value) {
    return !type_is_decimal(value->type) || value->scale > DBL_DIG ||
           integer_digit_count(integer_magnitude(value->integer)) <= DBL_DIG;
}

static int storage_class(const Item *value) {
    if (value->type == TYPE_BOOLEAN ||
        (type_is_decimal(value->type) && !value->scale && value->integer == (int64_t)value->integer))
        return SQLITE_INTEGER;
    if (type_is_numeric(value->type) && !item_is_nan(value) && suits_double(value))
        return SQLITE_FLOAT;
    return value->type == TYPE_HEX_BINARY || value->type == TYPE_BASE64_BINARY ? SQLITE_BLOB : SQLITE_TEXT;
}

static int bind_value(sqlite3_stmt *insert, int place, int class, const Item *value, Arena *scratch) {
    if (class == SQLITE_INTEGER)
        return sqlite3_bind_int64(insert, place,
                                  value->type == TYPE_BOOLEAN ? value->boolean : (int64_t)value->integer);
    if (class == SQLITE_FLOAT)
        return sqlite3_bind_double(insert, place, atomic_to_double(value));
    const Bytes bytes = class == SQLITE_BLOB ? value->text : atomic_text(value, scratch);
    const char *data = bytes.length ? bytes.data : ""; /* NULL would bind a null. */
    return class == SQLITE_BLOB
               ? sqlite3_bind_blob64(insert, place, data, bytes.length, SQLITE_STATIC)
               : sqlite3_bind_text64(insert, place, data, bytes.length, SQLITE_STATIC, SQLITE_UTF8);
}

static bool insert_row(RowWriter *writer, const Cell *cells, size_t count, Output *out, Arena *scratch,
                       Error *err) {
    (void)out;
    Database *database = (Database *)writer;
    sqlite3_reset(database->insert);
    sqlite3_clear_bindings(database->insert);
    for (size_t i = 0; i < count; i++) {
        if (!cells[i].has_value)
            continue;
        const int class = storage_class(&cells[i].value);
        database->columns[i].classes |= 1U << class;
        if (!check(database, bind_value(database->insert, (int)i + 1, class, &cells[i].value, scratch), err))
            return false;
    }
    return check(database, sqlite3_step(database->insert), err);
}

static void close_database(void *resource) {
    Database *database = resource;
    sqlite3_finalize(database->insert);
    sqlite3_close(database->connection);
    database->insert = NULL;
    database->connection = NULL;
}

static bool declare_types(RowWriter *writer, Error *err) {
    Database *database = (Database *)writer;
    const bool ok =
        execute(database, "PRAGMA writable_schema = ON", err) &&
        prepare(database, "UPDATE sqlite_master SET sql = ? WHERE name = 'result'", err) &&
        check(database, sqlite3_bind_text(database->insert, 1, definition(database), -1, SQLITE_STATIC),
              err) &&
        check(database, sqlite3_step(database->insert), err) &&
        (database->is_live || execute(database, "COMMIT", err));
    close_database(database);
    return ok;
}

RowWriter *sqlite_writer(const OutputFile *file, bool is_live, Arena *arena) {
    Database *database = ARENA_NEW(arena, Database);
    *database =
        (Database){{.head = add_columns, .write = insert_row, .end = declare_types}, file, is_live, arena};
    arena_defer(arena, close_database, database);
    return &database->writer;
}
