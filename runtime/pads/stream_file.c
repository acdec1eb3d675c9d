/* stream_file.c: regular files, pipes, and files that are followed as they grow. */
#include "pads/stream_layers.h"

#include "base/read_files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { FOLLOW_INTERVAL_MS = 50, PIPE_SIZE = 1 << 20, REMEMBERED_SIZE = 256 };

typedef struct FileStream {
    Stream stream;
    int descriptor;
    const char *path; /* NULL for standard input. */
    int64_t next;
    uint64_t *bytes_read;

    /* Of a followed file: what came just before `next`. */
    char latest[REMEMBERED_SIZE];
    size_t latest_length;
} FileStream;

static void count_read(const Stream *stream, size_t length) {
    uint64_t *bytes_read = ((const FileStream *)stream)->bytes_read;
    if (bytes_read)
        __atomic_fetch_add(bytes_read, length, __ATOMIC_RELAXED);
}

static Step fail_to_read(const Stream *stream, Error *err) {
    fail(err, NULL, NO_SPAN, "cannot read %s: %s", stream->name, strerror(errno));
    return STEP_ERROR;
}

static Step read_file_at(Stream *stream, int64_t offset, char *buffer, size_t capacity, size_t *length,
                         Error *err) {
    if (offset >= stream->size)
        return STEP_END;
    const size_t left = (size_t)(stream->size - offset);
    *length = left < capacity ? left : capacity;
    for (size_t done = 0; done < *length;) {
        const ssize_t count =
            pread(((FileStream *)stream)->descriptor, buffer + done, *length - done, offset + (int64_t)done);
        if (count < 0 && errno != EINTR)
            return fail_to_read(stream, err);
        if (count == 0) {
            fail(err, NULL, NO_SPAN, "%s shrank while it was being read", stream->name);
            return STEP_ERROR;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    count_read(stream, *length);
    return STEP_ITEM;
}

static Step read_file(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    FileStream *file = (FileStream *)stream;
    const Step step = read_file_at(stream, file->next, buffer, capacity, length, err);
    file->next += step == STEP_ITEM ? (int64_t)*length : 0;
    return step;
}

static Step read_pipe(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    const int descriptor = ((FileStream *)stream)->descriptor;
    for (;;) {
        const ssize_t count = read(descriptor, buffer, capacity);
        if (count >= 0) {
            *length = (size_t)count;
            count_read(stream, *length);
            return count ? STEP_ITEM : STEP_END;
        }
        if (errno == EAGAIN)
            poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1);
        else if (errno != EINTR)
            return fail_to_read(stream, err);
    }
}

/* A rotated log's writer may go on with the old file until it starts on the new one. */
static bool has_successor(const FileStream *file, const struct stat *current) {
    struct stat named;
    return file->path && stat(file->path, &named) == 0 && named.st_size > 0 &&
           (named.st_ino != current->st_ino || named.st_dev != current->st_dev);
}

/* Its size alone would not tell, since it may have grown past the old end again. */
static bool was_truncated(const FileStream *file) {
    char present[REMEMBERED_SIZE];
    const size_t length = file->latest_length;
    return pread(file->descriptor, present, length, file->next - (int64_t)length) != (ssize_t)length ||
           memcmp(present, file->latest, length) != 0;
}

static void remember_latest(FileStream *file, Bytes bytes) {
    file->latest_length = bytes.length < REMEMBERED_SIZE ? bytes.length : REMEMBERED_SIZE;
    memcpy(file->latest, bytes.data + bytes.length - file->latest_length, file->latest_length);
    file->next = lseek(file->descriptor, 0, SEEK_CUR);
}

static Step read_followed(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    FileStream *file = (FileStream *)stream;
    for (; !was_truncated(file); poll(NULL, 0, FOLLOW_INTERVAL_MS)) {
        struct stat status;
        if (fstat(file->descriptor, &status) != 0)
            return fail_to_read(stream, err);
        const bool is_replaced = has_successor(file, &status);
        const Step step = read_pipe(stream, buffer, capacity, length, err);
        if (step == STEP_ITEM)
            remember_latest(file, (Bytes){buffer, *length});
        if (step != STEP_END || is_replaced)
            return step;
    }
    lseek(file->descriptor, 0, SEEK_SET); /* Standard input is not opened again. */
    return STEP_END;
}

static void close_file(Stream *stream) {
    const FileStream *file = (FileStream *)stream;
    if (file->path)
        close(file->descriptor);
    memory_free(stream);
}

static void choose_reader(FileStream *file, const struct stat *status, bool follow) {
    Stream *stream = &file->stream;
    const bool is_regular = S_ISREG(status->st_mode);
    stream->modified = is_regular && !follow ? status->st_mtime : time(NULL);
    /* The kernel's own files state a size of 0, and standard input may have been read in part. */
    if (is_regular && !follow && status->st_size > 0 && lseek(file->descriptor, 0, SEEK_CUR) == 0) {
        stream->read = read_file;
        stream->read_at = read_file_at;
        stream->size = status->st_size;
        posix_fadvise(file->descriptor, 0, 0, POSIX_FADV_SEQUENTIAL);
        return;
    }
    stream->is_followed = is_regular && follow;
    stream->read = stream->is_followed ? read_followed : read_pipe;
    stream->is_live = !is_regular || follow;
    if (S_ISFIFO(status->st_mode))
        fcntl(file->descriptor, F_SETPIPE_SZ, PIPE_SIZE);
}

Stream *stream_of_file(const char *path, StreamOptions options, Error *err) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    const int descriptor = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        fail(err, NULL, NO_SPAN, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    read_files_add(descriptor);
    FileStream *file = memory_alloc(sizeof *file);
    *file =
        (FileStream){{.close = close_file, .name = is_standard_input ? "standard input" : path, .size = -1},
                     descriptor,
                     is_standard_input ? NULL : path,
                     .bytes_read = options.bytes_read};
    choose_reader(file, &status, options.follow);
    return &file->stream;
}
