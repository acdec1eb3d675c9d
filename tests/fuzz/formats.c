/* The input is a bundled format's name, a newline, a byte that picks a setting, and data. The fast reader
 * must agree with the careful one, and a query that reads small blocks with the reference behaviour. */
#include "base/text_reader.h"
#include "pads/input.h"
#include "pads/settings.h"
#include "padx/session.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/transcript.h"
#include "tests/readers/probe.h"

enum { DEMANDS_TRIED = 4, BLOCK_SIZE = 64, INPUTS_PER_QUERY = 16 };

extern const Pformat *const bundled_formats[];

static const Psetting SETTINGS[][2] = {{{0}},
                                       {{"blanks", "ok"}},
                                       {{"charset", "latin-1"}},
                                       {{"byte-order", "little"}},
                                       {{"timezone", "-0500"}},
                                       {{"year", "2004"}}};

static void compare_readers(const Pformat *format, const Psetting *setting, Bytes data, Arena *arena) {
    Psettings settings = settings_default();
    Error err;
    require(settings_apply_format(&settings, arena, format, &err) &&
                (!setting->name || settings_set(&settings, arena, setting->name, setting->value, &err)),
            "a setting was refused");
    Probe probe = {format, handle_new(&settings), arena, arena_copy_bytes(arena, data)};
    require(probe_agree(&probe, (uint32_t)data.length, DEMANDS_TRIED), "the readers disagree");
    handle_free(probe.pads);
}

static bool answer(Input input, Bytes data, bool no_optimize, Transcript *transcript) {
    static const SourceText QUERY = {"query", BYTES_INIT("$records ! (., padx:text(.))")};
    const InputFile file = {"data", stream_of_bytes("data", data)};
    input.files = &file;
    const SessionOptions options = {&input,
                                    1,
                                    .strategy = STRATEGY_SEQUENTIAL,
                                    .no_optimize = no_optimize,
                                    .threads = 1,
                                    .block_size = no_optimize ? 0 : BLOCK_SIZE};
    Session *session;
    Error err;
    const bool succeeded =
        session_compile(&options, &QUERY, &session, &err) && session_run(session, &transcript->sink, &err);
    session_free(session);
    stream_close(file.stream);
    return succeeded;
}

static void compare_answers(const Pformat *format, const Psetting *settings, Bytes data, Arena *arena) {
    const Input input = {.format = format, .settings = settings, .file_count = 1};
    Transcript planned = {{transcribe}, line_formatter(LINES_DEFAULT, NULL, arena)}, plain = planned;
    require(answer(input, data, false, &planned) == answer(input, data, true, &plain) &&
                transcripts_equal(&planned, &plain),
            "the plan changed the answer");
    transcript_free(&planned);
    transcript_free(&plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes rest = {(const char *)data, size};
    const Bytes name = take_until(&rest, BYTES("\n"));
    const Pformat *const *format = bundled_formats;
    while (*format && !bytes_is(name, (*format)->name))
        format++;
    if (!*format || rest.length == 0)
        return 0;
    const Psetting *settings = SETTINGS[(uint8_t)rest.data[0] % COUNT_OF(SETTINGS)];
    Arena arena = {0};
    compare_readers(*format, settings, bytes_from(rest, 1), &arena);
    if (size % INPUTS_PER_QUERY == 0) /* A query costs far more than a reader. */
        compare_answers(*format, settings, bytes_from(rest, 1), &arena);
    arena_free(&arena);
    return 0;
}
