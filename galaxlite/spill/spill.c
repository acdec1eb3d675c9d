#include "galaxlite/spill/spill.h"

#include <errno.h>
#include <pthread.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <unistd.h>

struct Spill {
    pthread_mutex_t lock; /* Guards the rest. */
    sqlite3 *database;
    sqlite3_stmt *insert;
    uint64_t count;
    bool has_failed; /* With no journal, a database that a write has failed in cannot be trusted. */
    Error failure;
};

/* The one transaction is never committed, since nothing has to survive. Pages go to the file as soon as
 * the small cache is full. */
static const char SETUP[] = "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                            "PRAGMA secure_delete = OFF; PRAGMA cache_size = -512;"
                            "BEGIN; CREATE TABLE blobs (content BLOB)";

Spill *spill_new(void) {
    Spill *spill = memory_zeroed(sizeof *spill);
    pthread_mutex_init(&spill->lock, NULL);
    return spill;
}

void spill_free(Spill *spill) {
    if (!spill)
        return;
    sqlite3_finalize(spill->insert);
    sqlite3_close(spill->database);
    pthread_mutex_destroy(&spill->lock);
    memory_free(spill);
}

static const char *named_directory(void) {
    const char *directory = getenv("SQLITE_TMPDIR"); /* SQLite looks at its own variable first. */
    if (!directory || !*directory)
        directory = getenv("TMPDIR");
    return directory && *directory ? directory : NULL;
}

static bool note_failure(Spill *spill, const char *cause) {
    const char *directory = named_directory();
    spill->has_failed = true;
    fail(&spill->failure, NULL, NO_SPAN, "cannot spill to a temporary file%s%s: %s", directory ? " in " : "",
         directory ? directory : "", cause);
    return error_hint(&spill->failure,
                      "set TMPDIR to a directory with more room, or raise the memory budget");
}

static bool check(Spill *spill, int status) {
    if (status == SQLITE_OK || status == SQLITE_DONE)
        return true;
    if (status == SQLITE_NOMEM)
        memory_exhausted();
    if (status == SQLITE_FULL)
        return note_failure(spill, "the disk is full");
    /* SQLite reports EIO on a read as a malformed database. */
    const int cause = status == SQLITE_CORRUPT ? EIO : sqlite3_system_errno(spill->database);
    return note_failure(spill, cause ? strerror(cause) : sqlite3_errstr(status));
}

static bool open_database(Spill *spill) {
    /* SQLite would pass over a TMPDIR that it cannot use, and fill some other disk. */
    const char *directory = named_directory();
    if (directory && access(directory, W_OK | X_OK) != 0)
        return note_failure(spill, strerror(errno));
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    return check(spill, sqlite3_open_v2("", &spill->database, flags, NULL)) &&
           check(spill, sqlite3_exec(spill->database, SETUP, NULL, NULL, NULL)) &&
           check(spill, sqlite3_prepare_v2(spill->database, "INSERT INTO blobs VALUES (?)", -1,
                                           &spill->insert, NULL));
}

static bool insert_blob(Spill *spill, Bytes blob) {
    const char *data = blob.length ? blob.data : "";
    return check(spill, sqlite3_bind_blob64(spill->insert, 1, data, blob.length, SQLITE_STATIC)) &&
           check(spill, sqlite3_step(spill->insert)) && check(spill, sqlite3_reset(spill->insert));
}

static bool unlock(Spill *spill, Error *err) {
    const bool succeeded = !spill->has_failed;
    if (!succeeded)
        *err = spill->failure;
    pthread_mutex_unlock(&spill->lock);
    return succeeded;
}

bool spill_append(Spill *spill, Bytes blob, uint64_t *number, Error *err) {
    pthread_mutex_lock(&spill->lock);
    if (!spill->has_failed && (spill->database || open_database(spill)) && insert_blob(spill, blob))
        *number = spill->count++;
    return unlock(spill, err);
}

static void read_blob(Spill *spill, uint64_t number, Buffer *out) {
    sqlite3_blob *blob;
    const sqlite3_int64 row = (sqlite3_int64)number + 1;
    if (!check(spill, sqlite3_blob_open(spill->database, "main", "blobs", "content", row, 0, &blob)))
        return;
    const int length = sqlite3_blob_bytes(blob);
    if (check(spill, sqlite3_blob_read(blob, buffer_reserve(out, (size_t)length), length, 0)))
        out->length += (size_t)length;
    sqlite3_blob_close(blob);
}

bool spill_read(Spill *spill, uint64_t number, Buffer *out, Error *err) {
    pthread_mutex_lock(&spill->lock);
    if (!spill->has_failed)
        read_blob(spill, number, out);
    return unlock(spill, err);
}
