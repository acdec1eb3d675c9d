/* probe [--SETTING=VALUE...] DESCRIPTION FILE COMMAND
 *
 *   show [MEMBER...]    the value at that path, then a line for each pd in it that has an error
 *   framing             how the main array can be read
 *   agree SEED ROUNDS   holds the fast reader against the careful one
 *   rewrite             writes what it read, which takes a shared library
 *
 * DESCRIPTION is NAME.p, or NAME.so made from the C library that padsc writes.
 */
#include "tests/readers/probe.h"

#include "pads/input.h"
#include "pads/settings.h"
#include "pads/show.h"
#include "padsc/padsc.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void append_value(Buffer *out, Parsed value);

static void append_members(Buffer *out, Parsed value) {
    const char *separator = "";
    for (uint32_t i = 0; i < value.type->member_count; i++) {
        const Parsed member = parsed_member(value, i);
        if (value.type->kind == P_KIND_STRUCT ? !member.rep : i != parsed_branch(value))
            continue;
        buffer_printf(out, "%s%s%s", separator, value.type->members[i].name, member.rep ? "=" : "");
        if (member.rep)
            append_value(out, member);
        separator = " ";
    }
}

/* A damaged base value is ?, and an absent one is -. */
static void append_value(Buffer *out, Parsed value) {
    value = parsed_unwrapped(value);
    const Pkind kind = value.type->kind;
    if (!value.rep || ((kind == P_KIND_BASE || kind == P_KIND_ENUM) && ((Pbase_pd *)value.pd)->nerr)) {
        buffer_append_char(out, '?');
    } else if (kind == P_KIND_BASE || kind == P_KIND_ENUM) {
        const char *quote = kind == P_KIND_BASE && value.type->value_kind == P_VALUE_STRING ? "'" : "";
        buffer_append_text(out, quote);
        show_value(out, value.type, value.rep);
        buffer_append_text(out, quote);
    } else if (kind == P_KIND_OPTION && parsed_branch(value) == 0) {
        append_value(out, parsed_member(value, 0));
    } else if (kind == P_KIND_OPTION) {
        buffer_append_char(out, '-');
    } else if (kind == P_KIND_ARRAY) {
        buffer_append_char(out, '[');
        for (uint32_t i = 0; i < ((Parray_rep *)value.rep)->length; i++) {
            buffer_append_text(out, i ? " " : "");
            append_value(out, parsed_element(value, i));
        }
        buffer_append_char(out, ']');
    } else {
        buffer_append_char(out, kind == P_KIND_STRUCT ? '{' : '<');
        append_members(out, value);
        buffer_append_char(out, kind == P_KIND_STRUCT ? '}' : '>');
    }
}

static void print_errors(Arena *arena, Parsed value, const char *path) {
    const Pbase_pd *pd = (const Pbase_pd *)value.pd;
    if (pd->nerr)
        printf("%s %s nerr=%u at=%" PRId64 ":%" PRId64 "+%" PRId64 "%s", *path ? path + 1 : ".",
               P_error_name(pd->errCode), pd->nerr, pd->loc.b.num, pd->loc.b.byte,
               pd->loc.e.offset - pd->loc.b.offset + 1, P_PS_isPanic(pd) ? " panic" : "");
    value = parsed_unwrapped(value);
    const Pkind kind = value.rep ? value.type->kind : P_KIND_BASE;
    const Parray_pd *array = (const Parray_pd *)value.pd;
    if (kind == P_KIND_ARRAY && array->neerr)
        printf(" neerr=%" PRIu64 " first=%" PRIu64, array->neerr, array->firstError);
    fputs(pd->nerr ? "\n" : "", stdout);
    for (uint32_t i = 0; kind == P_KIND_ARRAY && i < array->length; i++)
        print_errors(arena, parsed_element(value, i), arena_printf(arena, "%s/%u", path, i));
    for (uint32_t i = 0; kind >= P_KIND_STRUCT && kind <= P_KIND_OPTION && i < value.type->member_count;
         i++) {
        if (kind == P_KIND_STRUCT || i == parsed_branch(value))
            print_errors(arena, parsed_member(value, i),
                         arena_printf(arena, "%s/%s", path, value.type->members[i].name));
    }
}

/* Reads all of the source, and gives its main array the elements that were handed out. */
static Parsed read_source(Probe *probe) {
    const Pformat *format = probe->format;
    Buffer pds = {0}, reps = {0};
    Parsed element;
    probe_open(probe);
    for (Pread_res_t result; (result = probe_next(probe, &element)) != P_READ_ALREADY_DONE_ERR;) {
        if (result == P_READ_OK_NO_DATA)
            continue;
        buffer_append(&pds, (Bytes){element.pd, element.type->pd_size});
        buffer_append(&reps, (Bytes){element.rep, element.type->rep_size});
    }
    format->close(probe->pads, probe->mask, probe->pd, probe->rep);
    if (format->framing != P_FRAMING_WHOLE) {
        const Pmember *field = format->array_field ? format->array_field : &(Pmember){0};
        ((Parray_pd *)(probe->pd + field->pd_offset))->elts = (void *)buffer_finish(&pds, probe->arena).data;
        ((Parray_rep *)(probe->rep + field->rep_offset))->elts =
            (void *)buffer_finish(&reps, probe->arena).data;
    }
    return (Parsed){format->source, probe->pd, probe->rep};
}

static bool show(Probe *probe, char **path) {
    Parsed value = read_source(probe);
    for (; *path; path++) {
        value = parsed_unwrapped(value);
        uint32_t index = 0;
        while (index < value.type->member_count && strcmp(value.type->members[index].name, *path) != 0)
            index++;
        if (index == value.type->member_count)
            return false;
        value = parsed_member(value, index);
    }
    Buffer text = {0};
    append_value(&text, value);
    buffer_append_char(&text, '\n');
    fwrite(text.data, 1, text.length, stdout);
    buffer_free(&text);
    print_errors(probe->arena, value, "");
    return true;
}

static bool show_framing(const Pformat *format) {
    static const char *const LEVELS[] = {"whole", "stateful", "chained", "plain", "records"};
    printf("%s%s%s%s\n", LEVELS[format->framing], format->read_fast ? ", fast" : "",
           format->framing_reason ? ": " : "", format->framing_reason ? format->framing_reason : "");
    return true;
}

static bool rewrite(Probe *probe, void *library) {
    ssize_t (*write)(P_t *, FILE *, void *, void *);
    *(void **)&write = dlsym(library, arena_printf(probe->arena, "%s_write2io", probe->format->source->name));
    const Parsed source = read_source(probe);
    return write && write(probe->pads, stdout, source.pd, source.rep) >= 0;
}

static const Pformat *load(Arena *arena, const char *path, void **library) {
    const Pformat *format = NULL;
    if (bytes_ends_with(bytes_of(path), BYTES(".p"))) {
        padsc_load(&(PadscInput){.program = "probe", .path = path}, &format);
    } else if ((*library = dlopen(path, RTLD_NOW))) {
        const char *name = basename(path);
        format = dlsym(*library, arena_printf(arena, "P_format_%.*s", (int)strcspn(name, "."), name));
    }
    return format;
}

static bool apply_settings(Psettings *settings, Arena *arena, const Pformat *format, char **options,
                           Error *err) {
    if (!settings_apply_format(settings, arena, format, err))
        return false;
    for (; **options == '-'; options++) {
        char *value = *options + strlen("--");
        const char *name = strsep(&value, "=");
        if (!settings_set(settings, arena, name, value ? value : "", err))
            return false;
    }
    return true;
}

static bool run(Probe *probe, void *library, char **command) {
    if (strcmp(command[0], "show") == 0)
        return show(probe, command + 1);
    if (strcmp(command[0], "framing") == 0)
        return show_framing(probe->format);
    if (strcmp(command[0], "agree") == 0 && command[1] && command[2])
        return probe_agree(probe, (uint32_t)atoi(command[1]), (uint32_t)atoi(command[2]));
    return strcmp(command[0], "rewrite") == 0 && library && rewrite(probe, library);
}

int main(int argc, char **argv) {
    int first = 1;
    while (first < argc && argv[first][0] == '-')
        first++;
    Arena arena = {0};
    Buffer input = {0};
    Psettings settings = settings_default();
    Error err = {.message = "expected a description, a file and a command"};
    void *library = NULL;
    Probe probe = {.format = argc - first < 3 ? NULL : load(&arena, argv[first], &library), .arena = &arena};
    if (!probe.format || !buffer_append_file(&input, argv[first + 1]) ||
        !apply_settings(&settings, &arena, probe.format, argv + 1, &err)) {
        fprintf(stderr, "probe: %s\n", err.message);
        return 2;
    }
    probe.input = buffer_finish(&input, &arena);
    probe.pads = handle_new(&settings);
    const bool succeeded = run(&probe, library, argv + first + 2);
    handle_free(probe.pads);
    arena_free(&arena);
    return !succeeded;
}
