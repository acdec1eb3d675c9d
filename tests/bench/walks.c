/* walks FORMAT FILE: the cost per byte of each layer of the data model, on one thread. */
#include "base/diagnostic.h"
#include "galaxlite/xdm/walk.h"
#include "pads/input.h"
#include "pads/settings.h"
#include "padx/node.h"
#include "padx/session.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <time.h>

extern const Pformat *const bundled_formats[];

typedef struct Walker {
    Sink sink;
    Arena arena;
    uint64_t count;
} Walker;

typedef struct NodeCounter {
    NodeVisitor visitor;
    uint64_t count;
} NodeCounter;

static uint64_t count_values(const Value *value) {
    const ViewType *type = value->type;
    uint64_t count = 1;
    if (!type || view_type_is_simple(type))
        return count;
    const bool is_array = type->kind == P_KIND_ARRAY;
    const ViewMember *branch = type->kind == P_KIND_UNION ? view_type_branch(type, value->rep) : NULL;
    const uint32_t parts = is_array                     ? value_length(value)
                           : type->kind == P_KIND_UNION ? branch != NULL
                                                        : type->member_count;
    for (uint32_t i = 0; i < parts; i++) {
        Value part;
        if (value_member(value, branch ? branch : &type->members[is_array ? 0 : i], is_array ? i : 0, &part))
            count += count_values(&part);
    }
    return count;
}

static Flow count_record(Sink *sink, const Item *item, Error *err) {
    (void)item, (void)err;
    ((Walker *)sink)->count++;
    return FLOW_MORE;
}

static Flow walk_node_reps(Sink *sink, const Item *item, Error *err) {
    (void)err;
    ((Walker *)sink)->count += count_values(&view_of_item(item)->value);
    return FLOW_MORE;
}

static bool count_node(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    (void)node, (void)kind, (void)arena, (void)err;
    ((NodeCounter *)visitor)->count++;
    return true;
}

static bool leave_node(NodeVisitor *visitor, Node element, Error *err) {
    (void)visitor, (void)element, (void)err;
    return true;
}

static Flow walk_data_model(Sink *sink, const Item *item, Error *err) {
    Walker *walker = (Walker *)sink;
    NodeCounter counter = {{count_node, leave_node}};
    const bool ok = node_walk(item->node, &counter.visitor, &walker->arena, err);
    walker->count += counter.count;
    return ok ? FLOW_MORE : FLOW_ERROR;
}

static bool walk(const Pformat *format, const char *path, Walker *walker, Error *err) {
    const Input input = {.format = format, .files = &(InputFile){path}, .file_count = 1};
    const SessionOptions options = {.inputs = &input, .input_count = 1, .threads = 1};
    const SourceText query = {"query", BYTES_INIT("$records")};
    Session *session;
    const bool ok =
        session_compile(&options, &query, &session, err) && session_run(session, &walker->sink, err);
    session_free(session);
    return ok;
}

/* The generated parser alone, filling every rep and parse descriptor. */
static bool read_carefully(const Pformat *format, const char *path, Walker *walker, Error *err) {
    Arena *arena = &walker->arena;
    Psettings settings = settings_default();
    Stream *stream = settings_apply_format(&settings, arena, format, err)
                         ? stream_open(path, &settings, (StreamOptions){0}, err)
                         : NULL;
    if (!stream)
        return false;
    P_t *pads = handle_new(&settings);
    handle_use_arena(pads, arena);
    input_from_stream(pads, stream, NULL);
    const Ptype *element = format->array->members->type;
    const void *mask = P_full_mask(pads, format->source);
    void *source_pd = arena_zeroed(arena, format->source->pd_size);
    void *source = arena_zeroed(arena, format->source->rep_size);
    void *pd = arena_zeroed(arena, element->pd_size);
    void *rep = arena_zeroed(arena, element->rep_size);
    format->open(pads, mask, source_pd, source);
    const ArenaMark mark = arena_mark(arena);
    for (; format->next(pads, mask, source_pd, source, pd, rep) != P_READ_ALREADY_DONE_ERR; walker->count++) {
        arena_rewind(arena, mark);
        input_release(pads);
    }
    handle_free(pads);
    stream_close(stream);
    return true;
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

int main(int count, char **arguments) {
    static const struct {
        const char *name, *unit;
        Flow (*accept)(Sink *sink, const Item *item, Error *err);
    } layers[] = {
        {"careful read", "records", NULL},
        {"fast read", "records", count_record},
        {"walk of node reps", "values", walk_node_reps},
        {"walk of data model", "nodes", walk_data_model},
    };
    const Pformat *const *format = bundled_formats;
    while (count == 3 && *format && strcmp((*format)->name, arguments[1]) != 0)
        format++;
    struct stat file;
    if (count != 3 || !*format || !(*format)->array || stat(arguments[2], &file) != 0) {
        fputs("usage: walks FORMAT FILE\n", stderr);
        return 2;
    }
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        Walker walker = {{layers[i].accept}};
        Error err;
        const double start = nanoseconds();
        if (!(layers[i].accept ? walk : read_carefully)(*format, arguments[2], &walker, &err)) {
            diagnostic_print(stderr, "walks", &err);
            return 3;
        }
        printf("%-8s %-19s %6.2f ns/byte  %" PRIu64 " %s\n", arguments[1], layers[i].name,
               (nanoseconds() - start) / (double)file.st_size, walker.count, layers[i].unit);
        arena_free(&walker.arena);
    }
    return 0;
}
