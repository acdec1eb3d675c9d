/* Records, blocks and streams. */
#include "tests/unit/pads_support.h"

#include "pads/blocks.h"
#include "pads/pads.h"

#include <bzlib.h>
#include <inttypes.h>
#include <lzma.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

static const Pbase_m FULL = P_CheckAndSet;

/* Appends "LINE:OFFSET[DATA]", and "!" for a faulty frame. */
static void describe_record(P_t *pads, Buffer *out) {
    Pbase_pd pd;
    Pstring data;
    P_begin(pads, &pd);
    const Ppos_t start = pd.start;
    Pa_string_SE_read(pads, &FULL, &pd, &data, "/$/");
    if (pd.nerr)
        Prest_read(pads, &FULL, &pd, &data);
    P_end_record(pads, &pd);
    buffer_printf(out, "%" PRId64 ":%" PRId64 "[", start.num, start.offset);
    buffer_append(out, (Bytes){data.str, data.len});
    buffer_append_text(out, pd.nerr ? "]!" : "]");
}

static void describe_in_order(Stream *stream, const Psettings *settings, Buffer *out) {
    P_t *pads = handle_new(settings);
    for (input_from_stream(pads, stream, NULL); !P_at_eof(pads); input_release(pads))
        describe_record(pads, out);
    Error err;
    buffer_append_text(out, input_failed(pads, &err) ? err.message : "");
    handle_free(pads);
}

static void describe_blocks(Stream *stream, const Psettings *settings, BlockOptions options, Buffer *out) {
    P_t *pads = handle_new(settings);
    BlockReader *reader = blocks_open(stream, settings, options);
    Block block = {0};
    Error err;
    Step step;
    for (uint64_t number = 0; (step = blocks_next(reader, &block, &err)) == STEP_ITEM; number++) {
        CU_ASSERT_EQUAL(block.number, number);
        for (uint32_t i = 0; i < block.count; i++) {
            const Pmark mark = block_mark(&block, i);
            input_from_bytes(pads, bytes_slice(block.bytes, 0, (size_t)(mark.frame_end - block.offset)),
                             block.offset, &mark);
            describe_record(pads, out);
        }
    }
    buffer_append_text(out, step == STEP_ERROR ? err.message : "");
    CU_ASSERT_EQUAL(blocks_next(reader, &block, &err), STEP_END);
    block_free(&block);
    blocks_close(reader);
    handle_free(pads);
}

static void assert_records(const char *settings_text, Bytes input, const char *expected) {
    Arena arena = {0};
    const Psettings settings = settings_from(&arena, settings_text);
    Buffer out = {0};
    Trickle trickle = trickle_of(input, 1);
    describe_in_order(&trickle.stream, &settings, &out);
    for (size_t i = 0; i < out.length; i++)
        out.data[i] = (char)(out.data[i] ? out.data[i] : '0');
    ASSERT_TEXT(buffer_bytes(&out), expected);
    buffer_free(&out);
    arena_free(&arena);
}

static void text_disciplines(void) {
    assert_records("", BYTES("1\r\n\n3"), "1:0[1]2:3[]3:4[3]");
    assert_records("records=lf", BYTES("1\r\n"), "1:0[1\r]");
    assert_records("records=byte:0x3b", BYTES("a\n;b;"), "1:0[a\n]2:3[b]");
    assert_records("charset=ebcdic",
                   BYTES("a\x25"
                         "b\x15"),
                   "1:0[a]2:2[b]");
    assert_records("records=quoted", BYTES("1,\"a\n\"\"b\"\n2,5\" nail\n3\n"),
                   "1:0[1,\"a\n\"\"b\"]3:10[2,5\" nail]4:20[3]");
    assert_records("records=quoted", BYTES("1,\"open\n2,\"b\"\n"), "1:0[1,\"open]2:8[2,\"b\"]");
    assert_records("records=start:/^\\[/", BYTES("x\n[1]\n\ta\n[2]\n"), "1:0[x]2:2[[1]\n\ta]4:9[[2]]");
    assert_records("records=paragraphs", BYTES("\na\nb\n \n\nc\n\n"), "2:1[a\nb]6:8[c]");
}

static void binary_disciplines_keep_a_short_last_record(void) {
    assert_records("records=fixed:2", BYTES("abcde"), "1:0[ab]2:2[cd]3:4[e]!");
    assert_records("records=fixed:1,2,1", BYTES("<ab><cd>"), "1:1[ab]2:5[cd]");
    assert_records("records=prefix:1", BYTES("\2AB\5C"), "1:1[AB]2:4[C]!");
    assert_records("records=prefix:1", BYTES("\5"), "1:1[]!");
    assert_records("records=prefix:2,little,-2", BYTES("\4\0AB\1\0CD"), "1:2[AB]2:4[\0010]!");
    assert_records("records=prefix:2,big,0,4", BYTES("\0\2\0\0AB"), "1:4[AB]");
    assert_records("records=prefix:4", BYTES("\xFF\xFF\xFF\xFFx"), "1:0[\xFF\xFF\xFF\xFF]!");
    assert_records("records=rdw", BYTES("\0\6\0\0AB\0\4\0\0\0\2\0\0CD"), "1:4[AB]2:10[]3:10[0\00200]!");
    assert_records("records=rdw-blocked", BYTES("\0\x0E\0\0\0\5\0\0A\0\5\0\0B\0\x09\0\0\0\5\0\0C"),
                   "1:8[A]2:13[B]3:22[C]");
}

static uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33);
}

static void append_described(Buffer *out, uint64_t *random, bool is_blocked) {
    const uint32_t count = 1 + next_random(random) % 3;
    const uint32_t length = next_random(random) % 5;
    if (is_blocked)
        buffer_append(out, (Bytes){(char[]){0, (char)(4 + count * (4 + length)), 0, 0}, 4});
    for (uint32_t i = 0; i < count; i++)
        buffer_append(out, (Bytes){(char[]){0, (char)(4 + length), 0, 0, 'a', 'b', 'c', 'd'}, 4 + length});
}

static Bytes random_input(Buffer *out, uint64_t *random, const char *discipline) {
    const Bytes alphabet = strstr(discipline, "prefix") ? BYTES("\0\1\2\3\7") : BYTES("aaab,\"\"\r\n\n\n");
    const size_t length = next_random(random) % 300;
    for (out->length = 0; out->length < length;) {
        if (strstr(discipline, "rdw") && next_random(random) % 50)
            append_described(out, random, strstr(discipline, "blocked"));
        else
            buffer_append_char(out, alphabet.data[next_random(random) % alphabet.length]);
    }
    return buffer_bytes(out);
}

/* Reads up to two records with a handle, then the rest as blocks of `shard_count` shards. */
static void describe_shards(Bytes input, const Psettings *settings, uint64_t *random, Buffer *out) {
    const uint32_t choice = next_random(random);
    const int64_t shard_count = 1 + next_random(random) % 5;
    const uint32_t header_count = next_random(random) % 3;
    for (int64_t shard = 0; shard < shard_count; shard++) {
        Trickle trickle = trickle_of(input, 1 + next_random(random) % 40);
        trickle.stream.is_live = choice & 1;
        Stream *file = stream_of_bytes("file", input);
        Stream *stream = choice & 2 ? file : &trickle.stream;
        P_t *header = handle_new(settings);
        input_from_stream(header, stream, NULL);
        const size_t before = out->length;
        for (uint32_t i = 0; i < header_count && !P_at_eof(header); i++)
            describe_record(header, out);
        out->length = shard ? before : out->length;
        if (choice & 4)
            P_position(header);
        const int64_t size = (int64_t)input.length + shard_count;
        describe_blocks(stream, settings,
                        (BlockOptions){1 + next_random(random) % 150, header, size * shard / shard_count,
                                       size * (shard + 1) / shard_count},
                        out);
        handle_free(header);
        stream_close(file);
    }
}

static void blocks_and_shards_give_the_records_of_a_plain_read(void) {
    static const char *const DISCIPLINES[] = {
        "records=lines",      "records=lf",         "records=quoted",      "records=start:/^b/",
        "records=paragraphs", "records=fixed:7",    "records=fixed:2,3,1", "records=prefix:1,big,0",
        "records=rdw",        "records=rdw-blocked"};
    uint64_t random = 1;
    Buffer input = {0};
    Buffer expected = {0};
    Buffer actual = {0};
    for (size_t kind = 0; kind < COUNT_OF(DISCIPLINES); kind++) {
        Arena arena = {0};
        const Psettings settings = settings_from(&arena, DISCIPLINES[kind]);
        uint32_t wrong = 0;
        for (int round = 0; round < 300; round++) {
            expected.length = actual.length = 0;
            Trickle trickle = trickle_of(random_input(&input, &random, DISCIPLINES[kind]), 1);
            describe_in_order(&trickle.stream, &settings, &expected);
            describe_shards(buffer_bytes(&input), &settings, &random, &actual);
            wrong += !bytes_equal(buffer_bytes(&expected), buffer_bytes(&actual));
        }
        ASSERT_TEXT(bytes_of(wrong ? DISCIPLINES[kind] : ""), "");
        arena_free(&arena);
    }
    buffer_free(&input);
    buffer_free(&expected);
    buffer_free(&actual);
}

static void a_failure_drops_only_the_unfinished_record(void) {
    const Psettings settings = settings_default();
    Buffer out = {0};
    Trickle first = trickle_of(BYTES("1\n2\n3"), 2);
    first.fails = true;
    Trickle second = first;
    describe_in_order(&first.stream, &settings, &out);
    describe_blocks(&second.stream, &settings, (BlockOptions){0}, &out);
    ASSERT_TEXT(buffer_bytes(&out), "1:0[1]2:2[2]broken1:0[1]2:2[2]broken");
    buffer_free(&out);
}

static void a_live_stream_is_not_asked_for_more_than_a_record(void) {
    const Psettings settings = settings_default();
    Trickle trickle = trickle_of(BYTES("1\n2\n3\n"), 1);
    trickle.stream.is_live = true;
    P_t *pads = handle_new(&settings);
    input_from_stream(pads, &trickle.stream, NULL);
    CU_ASSERT(P_skip_record(pads) && trickle.rest.length == 4);
    BlockReader *reader = blocks_open(&trickle.stream, &settings, (BlockOptions){.after = pads});
    Block block = {0};
    Error err;
    CU_ASSERT(blocks_next(reader, &block, &err) == STEP_ITEM && trickle.rest.length == 2);
    ASSERT_TEXT(block.bytes, "2\n");
    block_free(&block);
    blocks_close(reader);
    handle_free(pads);
}

/* Each line holds its own number; one is 3 MB long. */
static Bytes numbered_lines(Buffer *out, int count) {
    for (int line = 1; line <= count; line++)
        buffer_printf(out, "%0*d\n", line == 7 ? 3 << 20 : 1, line);
    return buffer_bytes(out);
}

typedef struct Worker {
    pthread_t thread;
    BlockReader *reader;
    int64_t right;
} Worker;

static void *count_right_lines(void *argument) {
    Worker *worker = argument;
    Block block = {0};
    Error err;
    while (blocks_next(worker->reader, &block, &err) == STEP_ITEM)
        for (uint32_t i = 0; i < block.count; i++)
            worker->right +=
                strtol(block.bytes.data + block.records[i].begin, NULL, 10) == block.first_line + i;
    block_free(&block);
    return NULL;
}

static void threads_number_lines_alike(void) {
    const Psettings settings = settings_default();
    Buffer text = {0};
    Stream *file = stream_of_bytes("file", numbered_lines(&text, 50000));
    Trickle trickle = trickle_of(buffer_bytes(&text), 5000);
    Stream *const streams[] = {file, &trickle.stream};
    for (size_t kind = 0; kind < COUNT_OF(streams); kind++) {
        BlockReader *reader = blocks_open(streams[kind], &settings, (BlockOptions){.block_size = 1000});
        Worker workers[4];
        for (size_t i = 0; i < COUNT_OF(workers); i++) {
            workers[i] = (Worker){.reader = reader};
            pthread_create(&workers[i].thread, NULL, count_right_lines, &workers[i]);
        }
        int64_t right = 0;
        for (size_t i = 0; i < COUNT_OF(workers); i++) {
            pthread_join(workers[i].thread, NULL);
            right += workers[i].right;
        }
        CU_ASSERT_EQUAL(right, 50000);
        blocks_close(reader);
    }
    stream_close(file);
    buffer_free(&text);
}

static void strings_and_marks_last_until_a_release(void) {
    Arena arena = {0};
    const Psettings settings = settings_from(&arena, "records=none");
    Buffer text = {0};
    Stream *stream = stream_of_bytes("file", numbered_lines(&text, 200000));
    P_t *pads = handle_new(&settings);
    input_from_stream(pads, stream, NULL);
    Pbase_pd pd;
    Pstring first;
    Pstring later;
    Pword_read(pads, &FULL, &pd, &first);
    const Pmark after_first = P_mark(pads);
    while (P_accept(pads, P_CHAR('\n')) == P_FOUND && pd.start.num < 10)
        Pword_read(pads, &FULL, &pd, &later);
    const Pmark saved = P_mark(pads);
    P_restore(pads, &after_first);
    CU_ASSERT(Pstring_eq_cstr(&first, "1") && P_accept(pads, P_TEXT("\n2\n")) == P_FOUND);
    for (P_restore(pads, &saved); !P_at_eof(pads); input_release(pads)) {
        Pword_read(pads, &FULL, &pd, &later);
        P_accept(pads, P_CHAR('\n'));
    }
    CU_ASSERT(pd.start.num == 200000 &&
              input_bytes(pads, P_offset(pads) - (256 << 10), INT64_MAX).length == 0);
    input_from_stream(pads, stream, &saved);
    Pword_read(pads, &FULL, &pd, &later);
    CU_ASSERT(Pstring_eq_cstr(&later, "11") && pd.start.num == 11 && pd.start.byte == 1);
    handle_free(pads);
    stream_close(stream);
    buffer_free(&text);
    arena_free(&arena);
}

static char *temporary_path(Arena *arena) {
    char *path = arena_printf(arena, "%s/pads-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    close(mkstemp(path));
    return path;
}

static void put_file(const char *path, const char *mode, Bytes content) {
    FILE *file = fopen(path, mode);
    fwrite(content.data, 1, content.length, file);
    fclose(file);
}

/* A failure shows without the file's name. */
static void assert_file_reads(const char *settings_text, Bytes content, const char *expected) {
    Arena arena = {0};
    const Psettings settings = settings_from(&arena, settings_text);
    const char *path = temporary_path(&arena);
    put_file(path, "w", content);
    for (int reads_ahead = 0; reads_ahead < 2; reads_ahead++) {
        Error err;
        Stream *stream = stream_open(path, &settings, (StreamOptions){.read_ahead = reads_ahead}, &err);
        Buffer out = {0};
        describe_blocks(stream, &settings, (BlockOptions){0}, &out);
        const size_t name = bytes_find(buffer_bytes(&out), bytes_of(path));
        if (name != BYTES_NOT_FOUND) {
            out.length -= strlen(path);
            memmove(out.data + name, out.data + name + strlen(path), out.length - name);
        }
        ASSERT_TEXT(buffer_bytes(&out), expected);
        buffer_free(&out);
        stream_close(stream);
    }
    unlink(path);
    arena_free(&arena);
}

static void byte_order_marks_select_the_encoding(void) {
    assert_file_reads("", BYTES("\xEF\xBB\xBFk\n"), "1:3[k]");
    assert_file_reads("", BYTES("\xFF\xFE\xE9\0\r\0\n\0b\0"), "1:0[é]2:4[b]");
    assert_file_reads("", BYTES("\xFE\xFF\xD8\0\0a\0"), "1:0[\uFFFDa\uFFFD]");
    assert_file_reads("charset=utf-16", BYTES("\0a\0\n"), "1:0[a]");
    assert_file_reads("charset=shift_jis", BYTES("\x83\x5C\n"), "1:0[ソ]");
    assert_file_reads("", BYTES("\xEF"), "1:0[\xEF]");
    assert_file_reads("", BYTES(""), "");
}

enum { PACKED_ROOM = 256 };

static size_t pack_gzip(Bytes text, char *out) {
    z_stream gzip = {.next_in = (const Bytef *)text.data,
                     .avail_in = (uInt)text.length,
                     .next_out = (Bytef *)out,
                     .avail_out = PACKED_ROOM};
    deflateInit2(&gzip, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY);
    deflate(&gzip, Z_FINISH);
    deflateEnd(&gzip);
    return gzip.total_out;
}

static size_t pack_zstd(Bytes text, char *out) {
    return ZSTD_compress(out, PACKED_ROOM, text.data, text.length, 1);
}

static size_t pack_xz(Bytes text, char *out) {
    size_t length = 0;
    CU_ASSERT(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (const uint8_t *)text.data, text.length,
                                      (uint8_t *)out, &length, PACKED_ROOM) == LZMA_OK);
    return length;
}

static size_t pack_bzip2(Bytes text, char *out) {
    unsigned length = PACKED_ROOM;
    BZ2_bzBuffToBuffCompress(out, &length, (char *)text.data, (unsigned)text.length, 1, 0, 0);
    return length;
}

static void archives_are_read_to_their_last_member(void) {
    static const struct {
        size_t (*pack)(Bytes text, char *out);
        const char *truncated, *corrupt;
    } CODECS[] = {{pack_gzip, "1:0[a]: the gzip data is truncated", "1:0[a]: the gzip data is corrupt"},
                  {pack_zstd, "1:0[a]: the zstd data is truncated", "1:0[a]: the zstd data is corrupt"},
                  {pack_xz, "1:0[a]: the xz data is truncated", "1:0[a]: the xz data is corrupt"},
                  {pack_bzip2, "1:0[a]: the bzip2 data is truncated", "1:0[a]: the bzip2 data is corrupt"}};
    for (size_t i = 0; i < COUNT_OF(CODECS); i++) {
        char packed[2 * PACKED_ROOM] = {0};
        const size_t first = CODECS[i].pack(BYTES("a\nb"), packed);
        const size_t both = first + CODECS[i].pack(BYTES("c\n"), packed + first);
        assert_file_reads("", (Bytes){packed, both + 4}, "1:0[a]2:2[bc]");
        assert_file_reads("", (Bytes){packed, first + 7}, CODECS[i].truncated);
        packed[first] = 'x';
        assert_file_reads("", (Bytes){packed, both}, CODECS[i].corrupt);
    }
}

static void a_file_that_shrinks_is_an_error(void) {
    Arena arena = {0};
    const Psettings settings = settings_default();
    const char *path = temporary_path(&arena);
    put_file(path, "w", BYTES("1\n2\n"));
    Error err;
    Stream *stream = stream_open(path, &settings, (StreamOptions){0}, &err);
    put_file(path, "w", BYTES("1\n"));
    Buffer out = {0};
    describe_blocks(stream, &settings, (BlockOptions){0}, &out);
    CU_ASSERT(bytes_ends_with(buffer_bytes(&out), BYTES(" shrank while it was being read")));
    stream_close(stream);
    unlink(path);
    CU_ASSERT(!stream_open(path, &settings, (StreamOptions){0}, &err) && strstr(err.message, "No such file"));
    buffer_free(&out);
    arena_free(&arena);
}

static void assert_next_read(Stream *stream, const char *expected) {
    char text[64];
    size_t length = 0;
    Error err;
    CU_ASSERT_EQUAL(stream->read(stream, text, sizeof text, &length, &err), STEP_ITEM);
    ASSERT_TEXT(((Bytes){text, length}), expected);
}

static Stream *assert_replaced(Stream *stream, const char *path, const Psettings *settings) {
    char text[64];
    size_t length;
    Error err;
    CU_ASSERT_EQUAL(stream->read(stream, text, sizeof text, &length, &err), STEP_END);
    stream_close(stream);
    return stream_open(path, settings, (StreamOptions){.follow = true}, &err);
}

static void following_ends_at_truncation_and_rotation(void) {
    Arena arena = {0};
    const Psettings settings = settings_default();
    const char *path = temporary_path(&arena);
    const char *rotated = temporary_path(&arena);
    put_file(path, "w", BYTES("one\n"));
    Error err;
    Stream *stream = stream_open(path, &settings, (StreamOptions){.follow = true}, &err);
    assert_next_read(stream, "one\n");
    put_file(path, "a", BYTES("two\n"));
    assert_next_read(stream, "two\n");
    put_file(path, "w", BYTES("longer than before\n"));
    stream = assert_replaced(stream, path, &settings);
    assert_next_read(stream, "longer than before\n");
    rename(path, rotated);
    put_file(rotated, "a", BYTES("late\n"));
    put_file(path, "w", BYTES("new\n"));
    assert_next_read(stream, "late\n");
    stream = assert_replaced(stream, path, &settings);
    assert_next_read(stream, "new\n");
    stream_close(stream);
    unlink(path);
    unlink(rotated);
    arena_free(&arena);
}

static void bad_settings_are_explained(void) {
    static const char *const BAD[][2] = {{"records", "fixed:0"},
                                         {"records", "fixed:8x"},
                                         {"records", "byte:256"},
                                         {"records", "prefix:2,middle"},
                                         {"records", "start:/(/"},
                                         {"charset", "klingon"},
                                         {"byte-order", "pdp"},
                                         {"timezone", "../../etc/passwd"},
                                         {"timezone", "Europe"},
                                         {"timezone", "+25"},
                                         {"year", "0"},
                                         {"blanks", ""}};
    Arena arena = {0};
    Psettings settings = settings_default();
    Error err;
    for (size_t i = 0; i < COUNT_OF(BAD); i++)
        CU_ASSERT(!settings_set(&settings, &arena, BAD[i][0], BAD[i][1], &err) &&
                  strstr(err.message, BAD[i][0]) && *err.hint);
    CU_ASSERT(!settings_set(&settings, &arena, "charst", "utf-8", &err));
    ASSERT_TEXT(bytes_of(err.hint), "did you mean `charset`?");
    arena_free(&arena);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(text_disciplines),
    UNIT_TEST(binary_disciplines_keep_a_short_last_record),
    UNIT_TEST(blocks_and_shards_give_the_records_of_a_plain_read),
    UNIT_TEST(a_failure_drops_only_the_unfinished_record),
    UNIT_TEST(a_live_stream_is_not_asked_for_more_than_a_record),
    UNIT_TEST(threads_number_lines_alike),
    UNIT_TEST(strings_and_marks_last_until_a_release),
    UNIT_TEST(byte_order_marks_select_the_encoding),
    UNIT_TEST(archives_are_read_to_their_last_member),
    UNIT_TEST(a_file_that_shrinks_is_an_error),
    UNIT_TEST(following_ends_at_truncation_and_rotation),
    UNIT_TEST(bad_settings_are_explained),
    CU_TEST_INFO_NULL,
};
