#include "pads/block_index.h"

#include "pads/input.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum { LANE = 64, SLICE = 4096 };

/* Gives a bit for each of 64 bytes that equals `byte`. */
typedef uint64_t LaneMatcher(const char *at, char byte);

/* Sets the `end` of one record for each terminator in [begin, end), and returns how many there are. Two
 * are stored whether or not they exist, since a branch for each would often be mispredicted. */
static inline __attribute__((always_inline)) size_t find_ends_with(LaneMatcher *match, const char *data,
                                                                   uint32_t begin, uint32_t end, char byte,
                                                                   RecordBounds *out) {
    const uint64_t stopper = UINT64_C(1) << (LANE - 1);
    size_t count = 0;
    for (uint32_t at = begin; at < end; at += LANE) {
        uint64_t bits = match(data + at, byte);
        if (end - at < LANE)
            bits &= (UINT64_C(1) << (end - at)) - 1;
        for (int i = 0; i < 2; i++, bits &= bits - 1) {
            out[count].end = at + (uint32_t)__builtin_ctzll(bits | stopper);
            count += bits != 0;
        }
        for (; bits; bits &= bits - 1)
            out[count++].end = at + (uint32_t)__builtin_ctzll(bits);
    }
    return count;
}

#if defined(__x86_64__)

static inline uint64_t match_lane(const char *at, char byte) {
    uint64_t bits = 0;
    for (size_t i = 0; i < LANE; i += sizeof(__m128i))
        bits |= (uint64_t)_mm_movemask_epi8(
                    _mm_cmpeq_epi8(_mm_loadu_si128((const void *)(at + i)), _mm_set1_epi8(byte)))
                << i;
    return bits;
}

__attribute__((target("avx2,bmi"))) static inline uint64_t match_lane_avx2(const char *at, char byte) {
    const __m256i wanted = _mm256_set1_epi8(byte);
    const uint32_t low =
        (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)at), wanted));
    const uint32_t high = (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(at + 32)), wanted));
    return (uint64_t)high << 32 | low;
}

__attribute__((target("avx2,bmi"))) static size_t find_ends_avx2(const char *data, uint32_t begin,
                                                                 uint32_t end, char byte, RecordBounds *out) {
    return find_ends_with(match_lane_avx2, data, begin, end, byte, out);
}

#elif defined(__aarch64__)

static inline uint64_t match_lane(const char *at, char byte) {
    const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t parts[4];
    for (size_t i = 0; i < 4; i++)
        parts[i] =
            vandq_u8(vceqq_u8(vld1q_u8((const uint8_t *)at + 16 * i), vdupq_n_u8((uint8_t)byte)), weights);
    const uint8x16_t sums = vpaddq_u8(vpaddq_u8(parts[0], parts[1]), vpaddq_u8(parts[2], parts[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

#else

static inline uint64_t match_lane(const char *at, char byte) {
    uint64_t bits = 0;
    for (size_t i = 0; i < LANE; i++)
        bits |= (uint64_t)(at[i] == byte) << i;
    return bits;
}

#endif

static size_t find_ends(const char *data, uint32_t begin, uint32_t end, char byte, RecordBounds *out) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
        return find_ends_avx2(data, begin, end, byte, out);
#endif
    return find_ends_with(match_lane, data, begin, end, byte, out);
}

static RecordBounds *room_for_records(Block *block, size_t extra) {
    block->bounds.length = block->count * sizeof(RecordBounds);
    buffer_reserve(&block->bounds, extra * sizeof(RecordBounds));
    block->records = (RecordBounds *)(void *)block->bounds.data;
    return block->records + block->count;
}

void block_clear_index(Block *block) {
    block->count = block->sound_count = block->line_count = block->leader = 0;
    block->marks.length = 0;
}

static inline RecordBounds line_bounds(const char *data, uint32_t begin, uint32_t stop, bool drops_return) {
    return (RecordBounds){begin, stop - (drops_return && stop > begin && data[stop - 1] == '\r')};
}

void block_index_terminated(Block *block, const Precords *records) {
    const char *data = block->bytes.data;
    const uint32_t length = (uint32_t)block->bytes.length;
    const bool drops_returns = records->discipline == P_RECORDS_LINES && !records->keeps_carriage_return;
    uint32_t begin = 0;
    for (uint32_t at = 0; at < length; at += SLICE) {
        RecordBounds *found = room_for_records(block, SLICE + 1);
        const size_t count =
            find_ends(data, at, length - at < SLICE ? length : at + SLICE, (char)records->terminator, found);
        for (size_t i = 0; i < count; i++) {
            const uint32_t stop = found[i].end;
            found[i] = line_bounds(data, begin, stop, drops_returns);
            begin = stop + 1;
        }
        block->count += (uint32_t)count;
    }
    if (begin < length) {
        *room_for_records(block, 1) = (RecordBounds){begin, length};
        block->count++;
    }
    block->sound_count = block->line_count = block->count;
}

/* A cell that goes on in the next line leaves as this line's last quote its opening one, or one of a pair. */
static bool ends_its_record(const Precords *records, Bytes rest, size_t length) {
    const char *quote = memrchr(rest.data, '"', length);
    if (quote > rest.data && quote[-1] != '"' && !framing_is_cell_boundary(quote[-1]))
        return true;
    RecordFrame frame;
    return framing_find(records, NULL, rest, true, 0, &frame) == VERDICT_YES && frame.end == length + 1;
}

size_t block_add_quoted_lines(Block *block, const Precords *records, size_t from, size_t target) {
    if (records->terminator != '\n' || block->marks.length || block->line_count != block->count)
        return from;
    const char *data = block->bytes.data;
    const uint32_t length = (uint32_t)block->bytes.length;
    uint32_t begin = (uint32_t)from;
    const char *quote = memchr(data + begin, '"', length - begin);
    for (uint32_t at = begin; at < length; at += SLICE) {
        RecordBounds *found = room_for_records(block, SLICE + 1);
        const size_t count = find_ends(data, at, length - at < SLICE ? length : at + SLICE, '\n', found);
        for (size_t i = 0; i < count; i++) {
            const uint32_t stop = found[i].end;
            if (begin >= target)
                return begin;
            if (quote && quote < data + stop) {
                if (!ends_its_record(records, bytes_from(block->bytes, begin), stop - begin))
                    return begin;
                quote = memchr(data + stop, '"', length - stop);
            }
            found[i] = line_bounds(data, begin, stop, !records->keeps_carriage_return);
            block->sound_count = block->line_count = ++block->count;
            begin = stop + 1;
        }
    }
    return begin;
}

void block_index_fixed(Block *block, const Precords *records) {
    const uint32_t size = records->leader + records->data + records->trailer;
    if (block->bytes.length % size) {
        const Psettings settings = {.records = *records};
        RecordFrame frame;
        for (size_t at = 0;
             framing_find(records, NULL, bytes_from(block->bytes, at), false, 0, &frame) == VERDICT_YES;
             at += frame.end)
            block_add_frame(block, &settings, at, &frame);
        return;
    }
    const uint32_t count = (uint32_t)(block->bytes.length / size);
    RecordBounds *bounds = room_for_records(block, count);
    for (uint32_t i = 0, begin = records->leader; i < count; i++, begin += size)
        bounds[i] = (RecordBounds){begin, begin + records->data};
    block->count = block->sound_count = block->line_count = count;
    block->leader = records->leader;
}

size_t block_add_sized_frames(Block *block, const Precords *records, size_t from, size_t target) {
    const bool is_described = records->discipline == P_RECORDS_RDW;
    const uint32_t leader = is_described ? DESCRIPTOR_SIZE : records->leader;
    if ((!is_described && records->discipline != P_RECORDS_PREFIXED) || block->marks.length || from >= target)
        return from;
    const Bytes bytes = block->bytes;
    RecordBounds *const first = room_for_records(block, (target - from) / leader + 1), *bounds = first;
    while (from < target && from + leader <= bytes.length) {
        const uint32_t size = is_described ? framing_described_size(bytes.data + from)
                                           : framing_prefixed_size(records, bytes.data + from);
        if (!size || from + size > bytes.length)
            break;
        *bounds++ = (RecordBounds){(uint32_t)from + leader, (uint32_t)(from + size)};
        from += size;
    }
    block->sound_count = block->line_count = block->count += (uint32_t)(bounds - first);
    block->leader = leader;
    return from;
}

/* Whether it needs nothing from earlier frames, and its bounds tell all about it, as they do for a line. */
static bool is_plain(const Block *block, Pdiscipline discipline, const RecordFrame *frame) {
    return discipline != P_RECORDS_HEADED && discipline != P_RECORDS_RDW_BLOCKED && !block->marks.length &&
           block->line_count == block->count && frame->data_begin == block->leader && frame->has_end &&
           !frame->is_final;
}

/* Gives the records before the one being added the marks that they have done without. */
static void add_plain_marks(Block *block, size_t end) {
    Block plain = *block;
    plain.bytes.length = end;
    plain.first_line = 0;
    for (uint32_t i = 0; i < plain.count; i++) {
        const Pmark mark = block_mark(&plain, i);
        buffer_append(&block->marks, (Bytes){(const char *)&mark, sizeof mark});
    }
}

void block_add_frame(Block *block, const Psettings *settings, size_t begin, const RecordFrame *frame) {
    *room_for_records(block, 1) =
        (RecordBounds){(uint32_t)(begin + frame->data_begin), (uint32_t)(begin + frame->data_end)};
    if (block->count == 0 && !framing_spans_lines(settings))
        block->leader = (uint32_t)frame->data_begin;
    if (!is_plain(block, settings->records.discipline, frame)) {
        if (!block->marks.length)
            add_plain_marks(block, begin);
        Pmark mark = mark_at_record(block->offset + (int64_t)begin, block->line_count);
        framing_enter(&mark, frame);
        buffer_append(&block->marks, (Bytes){(const char *)&mark, sizeof mark});
    }
    block->count++;
    block->sound_count += frame->has_end;
    block->line_count++;
    if (framing_spans_lines(settings))
        block->line_count += framing_count_newlines(bytes_slice(block->bytes, begin, begin + frame->end - 1));
}

Pmark block_mark(const Block *block, uint32_t index) {
    if (block->marks.length) {
        Pmark mark = ((const Pmark *)(void *)block->marks.data)[index];
        mark.line += block->first_line;
        return mark;
    }
    const RecordBounds *record = &block->records[index];
    const int64_t data = block->offset + record->begin;
    const int64_t end =
        index + 1 < block->count ? record[1].begin - block->leader : (int64_t)block->bytes.length;
    return (Pmark){.offset = data,
                   .frame_begin = data - block->leader,
                   .data_begin = data,
                   .data_end = block->offset + record->end,
                   .frame_end = block->offset + end,
                   .line = block->first_line + index,
                   .line_begin = data,
                   .counted = data - block->leader,
                   .is_framed = true,
                   .has_end = true};
}

void block_free(Block *block) {
    buffer_free(&block->storage);
    buffer_free(&block->bounds);
    buffer_free(&block->marks);
    *block = (Block){0};
}
