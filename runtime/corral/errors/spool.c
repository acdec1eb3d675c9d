#include "corral/errors/spool.h"

#include "galaxlite/command/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

struct Spool {
    Stream passing, replay;
    Stream *source;
    bool owns_source;
    OutputFile kept;
    off_t replayed;
};

static Step read_and_keep(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Spool *spool = CONTAINER_OF(stream, Spool, passing);
    const Step step = spool->source->read(spool->source, buffer, capacity, length, err);
    return step != STEP_ITEM || output_file_write(&spool->kept, (Bytes){buffer, *length}, err) ? step
                                                                                               : STEP_ERROR;
}

static Step read_again(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Spool *spool = CONTAINER_OF(stream, Spool, replay);
    const ssize_t count = pread(spool->kept.descriptor, buffer, capacity, spool->replayed);
    if (count < 0) {
        fail(err, NULL, NO_SPAN, "cannot read %s: %s", spool->kept.name, strerror(errno));
        return STEP_ERROR;
    }
    spool->replayed += count;
    *length = (size_t)count;
    return count ? STEP_ITEM : STEP_END;
}

static void leave_to_arena(Stream *stream) { (void)stream; }

static void free_spool(void *resource) {
    Spool *spool = resource;
    close(spool->kept.descriptor);
    if (spool->owns_source)
        stream_close(spool->source);
}

Spool *spool_insert(InputFile *file, const Psettings *settings, Arena *arena, Error *err) {
    const char *folder = getenv("TMPDIR") && *getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp";
    char *path = arena_printf(arena, "%s/padx-XXXXXX", folder);
    Spool *spool = ARENA_NEW(arena, Spool);
    spool->kept = (OutputFile){mkstemp(path), arena_printf(arena, "a temporary file in %s", folder)};
    if (spool->kept.descriptor < 0) {
        fail(err, NULL, NO_SPAN, "cannot make %s: %s", spool->kept.name, strerror(errno));
        return NULL;
    }
    unlink(path);
    arena_defer(arena, free_spool, spool);
    spool->source = file->stream ? file->stream : stream_open(file->path, settings, (StreamOptions){0}, err);
    if (!spool->source)
        return NULL;
    spool->owns_source = !file->stream;
    spool->passing = *spool->source;
    spool->passing.read = read_and_keep;
    spool->passing.read_at = NULL;
    spool->passing.close = leave_to_arena;
    spool->passing.size = -1;
    spool->replay = (Stream){read_again, .close = leave_to_arena};
    file->stream = &spool->passing;
    return spool;
}

Stream *spool_replay(Spool *spool) { return &spool->replay; }
