/* blocks.c: the block reader.
 *
 * The input is ruled into stretches of the block size, and a block holds the frames that start in one.
 * Where a frame's start can be recognised from anywhere in a file, each worker reads its own stretch.
 * Otherwise workers take turns to cut the next block from the stream. Either way a block is indexed
 * outside the lock if its discipline allows, and then waits for its predecessor's line count.
 */
#include "pads/block_index.h"
#include "pads/state.h"

#include <pthread.h>
#include <stdatomic.h>

/* A read goes this far past a stretch, in the hope of finishing the last record. */
enum { OVERSHOOT = 2048, LARGEST_BLOCK_SIZE = 1 << 28, LARGEST_GROWTH = 1 << 25, SPINS_BEFORE_SLEEP = 20000 };

typedef enum Cutting { CUTTING_TERMINATED, CUTTING_FIXED, CUTTING_BY_FRAME } Cutting;

struct BlockReader {
    Stream *stream;
    Psettings settings;
    Cutting cutting;
    bool is_parallel;
    int64_t block_size, frame_size;
    int64_t origin;     /* Where the first frame of all starts. */
    int64_t begin, end; /* Of the range. */

    pthread_mutex_t cut_lock;
    uint64_t claimed;
    int64_t next_offset;
    Buffer carry; /* What has been read from `next_offset` on. */
    uint32_t block_left;
    const Pheading *heading;
    RegexpScratch scratch;
    Step outcome; /* STEP_ITEM until the stream ends or fails. */
    Error failure;

    pthread_mutex_t turn_lock;
    pthread_cond_t turn_changed;
    _Atomic uint64_t turn; /* The block that may use what follows. */
    int64_t next_line;
    uint64_t next_record;
    bool has_failed;
};

static int64_t earlier(int64_t a, int64_t b) { return a < b ? a : b; }

static Step read_into(Stream *stream, Buffer *storage, int64_t offset, size_t wanted, Error *err) {
    char *room = buffer_reserve(storage, wanted + BLOCK_PADDING);
    size_t length = 0;
    const Step step = stream->read_at ? stream->read_at(stream, offset + (int64_t)storage->length, room,
                                                        wanted, &length, err)
                                      : stream->read(stream, room, wanted, &length, err);
    storage->length += step == STEP_ITEM ? length : 0;
    memset(storage->data + storage->length, 0, BLOCK_PADDING);
    return step;
}

/* The index after the first terminator in [from, to), or 0. */
static size_t after_terminator(const BlockReader *reader, const Buffer *storage, size_t from, size_t to) {
    const char *found =
        from < to ? memchr(storage->data + from, reader->settings.records.terminator, to - from) : NULL;
    return found ? (size_t)(found - storage->data) + 1 : 0;
}

static Step read_terminated_stretch(const BlockReader *reader, Block *block, int64_t low, int64_t high,
                                    Error *err) {
    Buffer *storage = &block->storage;
    const int64_t from = low - (low > reader->origin);
    const size_t last = (size_t)(high - 1 - from);
    Step step = read_into(reader->stream, storage, from, last + 1 + OVERSHOOT, err);
    if (step != STEP_ITEM)
        return step;
    const size_t first = from < low ? after_terminator(reader, storage, 0, last) : 0;
    size_t stop = 0;
    for (size_t searched = last;
         (from == low || first) && !(stop = after_terminator(reader, storage, searched, storage->length));) {
        searched = stop = storage->length;
        if (searched > LARGEST_RECORD + last) {
            framing_fail_too_long(reader->stream->name, high - 1, err);
            return STEP_ERROR;
        }
        step = read_into(reader->stream, storage, from, searched / 4 + OVERSHOOT, err);
        if (step != STEP_ITEM)
            break;
    }
    block->bytes = bytes_slice(buffer_bytes(storage), first, stop);
    block->offset = from + (int64_t)first;
    return step == STEP_ERROR ? STEP_ERROR : STEP_ITEM;
}

static int64_t next_fixed_frame(const BlockReader *reader, int64_t offset) {
    const int64_t size = reader->frame_size;
    return reader->origin + (offset - reader->origin + size - 1) / size * size;
}

static Step read_stretch(const BlockReader *reader, Block *block, Error *err) {
    const int64_t end = earlier(reader->end, reader->stream->size);
    const int64_t low = reader->begin + (int64_t)block->number * reader->block_size;
    const int64_t high = earlier(low + reader->block_size, end);
    if (low >= end)
        return STEP_END;
    if (reader->cutting == CUTTING_TERMINATED)
        return read_terminated_stretch(reader, block, low, high, err);
    block->offset = next_fixed_frame(reader, low);
    const size_t length = (size_t)(next_fixed_frame(reader, high) - block->offset);
    const Step step = read_into(reader->stream, &block->storage, block->offset, length, err);
    block->bytes = buffer_bytes(&block->storage);
    return step == STEP_ERROR ? STEP_ERROR : STEP_ITEM;
}

/* Each of these gives how many of the block's stored bytes are whole frames, stopping at the first frame's
 * end from `target` on. `cut` is the previous answer. */

static size_t cut_terminated(const BlockReader *reader, const Buffer *storage, size_t target) {
    const size_t cut = after_terminator(reader, storage, target - 1, storage->length);
    if (cut || reader->outcome == STEP_END)
        return cut ? cut : storage->length;
    const char *last = memrchr(storage->data, reader->settings.records.terminator, storage->length);
    return last ? (size_t)(last - storage->data) + 1 : 0;
}

static size_t cut_fixed(const BlockReader *reader, const Block *block, size_t target) {
    const size_t cut = (size_t)(next_fixed_frame(reader, block->offset + (int64_t)target) - block->offset);
    const size_t length = block->storage.length;
    return cut <= length                 ? cut
           : reader->outcome == STEP_END ? length
                                         : length - length % (size_t)reader->frame_size;
}

static size_t cut_by_frame(BlockReader *reader, Block *block, size_t target, size_t cut) {
    block->bytes = buffer_bytes(&block->storage);
    if (reader->settings.records.discipline == P_RECORDS_QUOTED && cut < target)
        cut = block_add_quoted_lines(block, &reader->settings.records, cut, target);
    cut = block_add_sized_frames(block, &reader->settings.records, cut, target);
    RecordFrame frame;
    while (cut < target &&
           framing_find(&reader->settings.records, &reader->scratch, bytes_from(block->bytes, cut),
                        reader->outcome != STEP_END, reader->block_left, &frame) == VERDICT_YES) {
        reader->heading = frame.heading = frame.heading ? frame.heading : reader->heading;
        block_add_frame(block, &reader->settings, cut, &frame);
        reader->block_left = frame.block_left;
        cut += frame.end;
        if (frame.is_final) {
            block->bytes.length = block->storage.length = cut;
            reader->outcome = STEP_END;
        }
    }
    return cut;
}

static void fetch(BlockReader *reader, Block *block, size_t target, size_t cut) {
    Buffer *storage = &block->storage;
    const size_t least = cut + framing_next_try(storage->length - cut);
    while (reader->outcome == STEP_ITEM && storage->length < least) {
        const size_t growth = (size_t)earlier((int64_t)(storage->length - cut) / 2, LARGEST_GROWTH);
        const size_t wanted = OVERSHOOT + (storage->length < target ? target - storage->length : growth);
        if (storage->length - cut > LARGEST_RECORD) {
            framing_fail_too_long(reader->stream->name, block->offset + (int64_t)cut, &reader->failure);
            reader->outcome = STEP_ERROR;
        } else {
            reader->outcome = read_into(reader->stream, storage, block->offset, wanted, &reader->failure);
        }
    }
}

static Step cut_next(BlockReader *reader, Block *block, Error *err) {
    const int64_t offset = block->offset = reader->next_offset;
    if (offset >= reader->end)
        return STEP_END;
    const size_t target = (size_t)earlier(reader->block_size - (offset - reader->begin) % reader->block_size,
                                          reader->end - offset);
    Buffer *storage = &block->storage;
    buffer_append(storage, buffer_bytes(&reader->carry));
    memset(buffer_reserve(storage, BLOCK_PADDING), 0, BLOCK_PADDING);
    size_t cut = 0;
    for (;; fetch(reader, block, target, cut)) {
        cut = reader->cutting == CUTTING_TERMINATED ? cut_terminated(reader, storage, target)
              : reader->cutting == CUTTING_FIXED    ? cut_fixed(reader, block, target)
                                                    : cut_by_frame(reader, block, target, cut);
        if (cut >= target || reader->outcome != STEP_ITEM || (cut && reader->stream->is_live))
            break;
    }
    block->bytes = (Bytes){storage->data, cut};
    reader->carry.length = 0;
    if (cut || reader->outcome != STEP_ERROR)
        buffer_append(&reader->carry, bytes_from(buffer_bytes(storage), cut));
    reader->next_offset += (int64_t)cut;
    if (cut == 0 && reader->outcome == STEP_ERROR)
        *err = reader->failure;
    return cut ? STEP_ITEM : reader->outcome;
}

static void await_turn(BlockReader *reader, uint64_t number) {
    for (int spin = 0; spin < SPINS_BEFORE_SLEEP; spin++)
        if (atomic_load(&reader->turn) == number)
            return;
    pthread_mutex_lock(&reader->turn_lock);
    while (atomic_load(&reader->turn) != number)
        pthread_cond_wait(&reader->turn_changed, &reader->turn_lock);
    pthread_mutex_unlock(&reader->turn_lock);
}

static Step number_lines(BlockReader *reader, Block *block, Step step) {
    await_turn(reader, block->number);
    block->first_line = reader->next_line;
    block->first_record = reader->next_record;
    reader->next_line += block->line_count;
    reader->next_record += block->count;
    step = reader->has_failed ? STEP_END : step;
    reader->has_failed |= step == STEP_ERROR;
    pthread_mutex_lock(&reader->turn_lock);
    atomic_store(&reader->turn, block->number + 1);
    pthread_cond_broadcast(&reader->turn_changed);
    pthread_mutex_unlock(&reader->turn_lock);
    return step;
}

Step blocks_next(BlockReader *reader, Block *block, Error *err) {
    block->storage.length = 0;
    block_clear_index(block);
    pthread_mutex_lock(&reader->cut_lock);
    block->number = reader->claimed++;
    Step step = reader->is_parallel ? STEP_ITEM : cut_next(reader, block, err);
    pthread_mutex_unlock(&reader->cut_lock);
    if (reader->is_parallel)
        step = read_stretch(reader, block, err);
    if (step == STEP_ITEM && reader->cutting == CUTTING_TERMINATED)
        block_index_terminated(block, &reader->settings.records);
    else if (step == STEP_ITEM && reader->cutting == CUTTING_FIXED)
        block_index_fixed(block, &reader->settings.records);
    return number_lines(reader, block, step);
}

static Cutting cutting_for(const Precords *records) {
    const bool has_one_terminator = records->discipline == P_RECORDS_TERMINATED ||
                                    (records->discipline == P_RECORDS_LINES && records->terminator == '\n');
    if (has_one_terminator && !records->comment)
        return CUTTING_TERMINATED;
    return records->discipline == P_RECORDS_FIXED ? CUTTING_FIXED : CUTTING_BY_FRAME;
}

bool blocks_pass_over_only_for_lines(const Psettings *settings) {
    return cutting_for(&settings->records) == CUTTING_TERMINATED;
}

/* The handle may have framed the next record already, which is undone here. */
static void take_over(BlockReader *reader, P_t *pads) {
    const Handle *handle = handle_of(pads);
    const Pmark *place = &pads->place;
    reader->origin = place->is_framed ? place->frame_begin : place->offset;
    reader->next_line = place->line;
    reader->block_left = place->block_left;
    reader->heading = place->heading;
    if (place->is_framed) {
        reader->next_line -= framing_count_newlines(input_bytes(pads, place->frame_begin, place->counted));
        reader->block_left = place->block_left_before;
    }
    if (place->is_framed && place->frame_begin == place->frame_end && !handle->has_failed) {
        reader->outcome = STEP_END;
        reader->is_parallel = false;
    } else if (!reader->stream->read_at) {
        buffer_append(&reader->carry, input_bytes(pads, reader->origin, INT64_MAX));
        reader->outcome = input_failed(pads, &reader->failure) ? STEP_ERROR
                          : handle->held.is_all                ? STEP_END
                                                               : STEP_ITEM;
    }
}

/* Reads what precedes the range, for its line count or because there is no other way past it. */
static void pass_over(BlockReader *reader, int64_t end) {
    reader->end = end;
    Block block = {0};
    Error failure;
    Step step;
    while ((step = blocks_next(reader, &block, &failure)) == STEP_ITEM)
        continue;
    block_free(&block);
    if (step == STEP_ERROR) {
        reader->failure = failure;
        reader->outcome = STEP_ERROR;
        reader->is_parallel = reader->has_failed = false;
    }
    reader->claimed = 0;
    atomic_store(&reader->turn, 0);
}

BlockReader *blocks_open(Stream *stream, const Psettings *settings, BlockOptions options) {
    const Precords *records = &settings->records;
    BlockReader *reader = memory_zeroed(sizeof *reader);
    reader->stream = stream;
    reader->settings = *settings;
    reader->cutting = cutting_for(records);
    reader->is_parallel = stream->read_at && reader->cutting != CUTTING_BY_FRAME;
    reader->block_size =
        options.block_size ? earlier((int64_t)options.block_size, LARGEST_BLOCK_SIZE) : BLOCK_DEFAULT_SIZE;
    reader->frame_size = records->leader + records->data + records->trailer;
    reader->origin = stream->first_offset;
    reader->next_line = 1;
    reader->outcome = STEP_ITEM;
    pthread_mutex_init(&reader->cut_lock, NULL);
    pthread_mutex_init(&reader->turn_lock, NULL);
    pthread_cond_init(&reader->turn_changed, NULL);
    if (options.after)
        take_over(reader, options.after);
    reader->begin = reader->next_offset = reader->origin;
    if (options.range_begin > reader->origin) {
        const int64_t first_line = reader->next_line;
        if (reader->is_parallel && reader->cutting == CUTTING_FIXED) {
            const int64_t skipped =
                (next_fixed_frame(reader, options.range_begin) - reader->origin) / reader->frame_size;
            reader->next_line += skipped;
            reader->next_record = (uint64_t)skipped;
        } else if (!reader->is_parallel || !options.numbers_from_range) {
            pass_over(reader, options.range_begin);
        }
        if (options.numbers_from_range) {
            reader->next_line = first_line + options.lines_before;
            reader->next_record = 0;
        }
        reader->begin = earlier(options.range_begin, reader->is_parallel ? INT64_MAX : reader->next_offset);
    }
    reader->end = options.range_end ? options.range_end : INT64_MAX;
    return reader;
}

void blocks_close(BlockReader *reader) {
    pthread_cond_destroy(&reader->turn_changed);
    pthread_mutex_destroy(&reader->turn_lock);
    pthread_mutex_destroy(&reader->cut_lock);
    regexp_scratch_free(&reader->scratch);
    buffer_free(&reader->carry);
    memory_free(reader);
}
