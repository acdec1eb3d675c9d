#include "corral/sample.h"

#include "base/text_reader.h"
#include "pads/settings.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    SAMPLE_SIZE = 1 << 20,
    RUN_SIZE = 16 << 10,
    READ_SIZE = 64 << 10,
    FURTHEST_UNSEEKABLE = 6 << 20, /* What cannot seek is sampled from this much of its start. */
    MOST_FILES = 8,
    PATIENCE_MS = 1000,
};

/* A stream whose start is held, and is given again by its own `read`. */
typedef struct Peek {
    Stream stream, *inner;
    Buffer held;
    size_t replayed;
    Step state; /* STEP_ITEM while the inner stream may have more. */
    Error failure;
    int pipe;         /* To wait on, or -1. */
    int64_t deadline; /* In milliseconds; 0 until a line has come. */
} Peek;

struct Sampler {
    Arena *arena;
    Psettings settings;
    Peek *first;
    InputFile *later;
    uint32_t later_count;
    bool may_grow;
};

static Step replay(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Peek *peek = (Peek *)stream;
    const Bytes rest = bytes_from(buffer_bytes(&peek->held), peek->replayed);
    if (rest.length) {
        *length = rest.length < capacity ? rest.length : capacity;
        memcpy(buffer, rest.data, *length);
        peek->replayed += *length;
        return STEP_ITEM;
    }
    if (peek->state == STEP_ERROR)
        *err = peek->failure;
    return peek->state == STEP_ITEM ? peek->inner->read(peek->inner, buffer, capacity, length, err)
                                    : peek->state;
}

static Step replay_at(Stream *stream, int64_t offset, char *buffer, size_t capacity, size_t *length,
                      Error *err) {
    Stream *inner = ((Peek *)stream)->inner;
    return inner->read_at(inner, offset, buffer, capacity, length, err);
}

static void close_peek(void *resource) {
    Peek *peek = resource;
    stream_close(peek->inner);
    buffer_free(&peek->held);
    if (peek->pipe > STDIN_FILENO)
        close(peek->pipe);
}

static Peek *open_peek(Sampler *sampler, const char *path, Error *err) {
    Stream *inner = stream_open(path, &sampler->settings, (StreamOptions){0}, err);
    if (!inner)
        return NULL;
    Peek *peek = ARENA_NEW(sampler->arena, Peek);
    *peek = (Peek){*inner, inner, .state = STEP_ITEM, .pipe = -1};
    peek->stream.read = replay;
    peek->stream.read_at = inner->read_at ? replay_at : NULL;
    arena_defer(sampler->arena, close_peek, peek);
    return peek;
}

static int64_t now_in_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool is_worth_waiting(Peek *peek) {
    if (peek->pipe < 0 || !peek->held.length || !memchr(peek->held.data, '\n', peek->held.length))
        return true;
    const int64_t now = now_in_milliseconds();
    peek->deadline = peek->deadline ? peek->deadline : now + PATIENCE_MS;
    const int wait = peek->deadline > now ? (int)(peek->deadline - now) : 0;
    return poll(&(struct pollfd){peek->pipe, POLLIN, 0}, 1, wait) > 0;
}

/* Reads past `size`, so that it is known whether the input ends there. */
static Sample peek_up_to(Peek *peek, size_t size) {
    while (peek->state == STEP_ITEM && peek->held.length <= size && is_worth_waiting(peek)) {
        size_t length = 0;
        peek->state = peek->inner->read(peek->inner, buffer_reserve(&peek->held, READ_SIZE), READ_SIZE,
                                        &length, &peek->failure);
        peek->held.length += peek->state == STEP_ITEM ? length : 0;
    }
    const Bytes held = buffer_bytes(&peek->held);
    return held.length > size ? (Sample){bytes_slice(held, 0, size)}
                              : (Sample){held, peek->state == STEP_END};
}

static bool can_reopen(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

Sampler *sampler_open(Invocation *invocation, InputFile *files, uint32_t count, bool is_impatient) {
    Sampler *sampler = ARENA_NEW(&invocation->query.arena, Sampler);
    *sampler = (Sampler){&invocation->query.arena, settings_default(), .may_grow = invocation->follow};
    for (const Psetting *setting = invocation->settings; setting->name; setting++)
        if (!settings_set(&sampler->settings, sampler->arena, setting->name, setting->value,
                          &invocation->err))
            return NULL;
    for (uint32_t i = 0; i < count && !(sampler->first && sampler->first->held.length); i++) {
        Peek *peek = sampler->first = open_peek(sampler, files[i].path, &invocation->err);
        if (!peek)
            return NULL;
        if (is_impatient && peek->inner->is_live)
            peek->pipe = strcmp(files[i].path, "-") == 0
                             ? STDIN_FILENO
                             : open(files[i].path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
        if (!peek_up_to(peek, 0).is_whole && !peek->held.length) {
            invocation->err = peek->failure;
            return NULL;
        }
        files[i].stream = can_reopen(files[i].path) ? NULL : &peek->stream;
        sampler->later = files + i + 1;
        sampler->later_count = count - i - 1;
    }
    return sampler;
}

const char *sampler_name(const Sampler *sampler) { return sampler->first->stream.name; }

Sample sample_head(Sampler *sampler, size_t size) { return peek_up_to(sampler->first, size); }

static Bytes whole_lines(Bytes text) {
    const char *last = text.length ? memrchr(text.data, '\n', text.length) : NULL;
    return bytes_slice(text, 0, last ? (size_t)(last + 1 - text.data) : 0);
}

static void end_line(Buffer *out) {
    if (out->length && out->data[out->length - 1] != '\n')
        buffer_append_char(out, '\n');
}

/* Evenly spaced runs of lines after `begin`, of which the last ends the stream. */
static void append_runs(Buffer *out, Stream *stream, int64_t begin, size_t count, bool ends_input) {
    const int64_t stride = (stream->size - begin) / (int64_t)count;
    char run[RUN_SIZE];
    for (size_t left = count; left-- > 0;) {
        size_t length;
        const int64_t offset = stream->size - RUN_SIZE - (int64_t)left * stride;
        if (offset < begin ||
            stream->read_at(stream, offset, run, sizeof run, &length, &(Error){0}) != STEP_ITEM)
            continue;
        Bytes lines = {run, length};
        take_until(&lines, BYTES("\n"));
        buffer_append(out, left == 0 && ends_input ? lines : whole_lines(lines));
    }
}

/* Drops the lines that a later file starts with as the first did: its titles and its header. */
static Bytes without_shared_start(Bytes text, Bytes first) {
    size_t same = 0;
    while (same < text.length && same < first.length && text.data[same] == first.data[same])
        same++;
    return bytes_from(text, whole_lines(bytes_slice(text, 0, same)).length);
}

/* Returns whether that was all of the file. */
static bool append_file(Buffer *out, Peek *peek, size_t size, size_t furthest) {
    const Sample start = peek_up_to(peek, peek->inner->read_at ? size : furthest);
    const bool fits = start.text.length < size || (start.is_whole && start.text.length == size);
    Bytes head = fits && start.is_whole
                     ? start.text
                     : whole_lines(fits ? start.text : bytes_slice(start.text, 0, size / 4));
    head = head.length || out->length ? head : bytes_slice(start.text, 0, fits ? start.text.length : size);
    end_line(out);
    buffer_append(out, without_shared_start(head, buffer_bytes(out)));
    if (fits)
        return start.is_whole;
    Stream *held = stream_of_bytes(peek->stream.name, start.text);
    end_line(out);
    append_runs(out, peek->inner->read_at ? peek->inner : held, (int64_t)head.length, size / 4 * 3 / RUN_SIZE,
                peek->inner->read_at || start.is_whole);
    stream_close(held);
    return false;
}

Sample sample_across(Sampler *sampler) {
    const uint32_t count = sampler->later_count < MOST_FILES ? sampler->later_count + 1 : MOST_FILES;
    Buffer text = {0};
    bool is_whole = append_file(&text, sampler->first, SAMPLE_SIZE / count, FURTHEST_UNSEEKABLE / count);
    for (uint32_t i = 1; i < count; i++) {
        const char *path = sampler->later[(uint64_t)i * sampler->later_count / (count - 1) - 1].path;
        Peek *peek = can_reopen(path) ? open_peek(sampler, path, &(Error){0}) : NULL;
        is_whole &= peek && append_file(&text, peek, SAMPLE_SIZE / count, FURTHEST_UNSEEKABLE / count);
    }
    return (Sample){buffer_finish(&text, sampler->arena),
                    is_whole && count > sampler->later_count && !sampler->may_grow};
}
