#include "padx/shard.h"

#include "padx/reader.h"

int64_t *shard_file_sizes(const Dataset *dataset, Arena *arena) {
    int64_t *sizes = ARENA_ARRAY(arena, int64_t, dataset->document_count);
    for (uint32_t i = 0; i < dataset->document_count; i++)
        sizes[i] = input_file_size(dataset->documents[i].file);
    return sizes;
}

/* Empty files and pipes need a place too. */
static int64_t extent_of(int64_t size) { return size > 0 ? size : 1; }

/* It rounds up, so that the first shard is never empty. */
static int64_t start_of_shard(int64_t total, uint32_t index, uint32_t count) {
    return (int64_t)(((Int128)total * index + count - 1) / count);
}

/* A look ahead of the query meets no damage. */
static void end_look(Reader *reader) {
    Document *document = reader->document;
    reader_close(reader);
    document->damaged_records = 0;
    document->dataset->scanned_damage = 0;
}

/* A file that cannot be opened stays in every shard that it touches, and fails there in its turn. */
static bool must_stay_whole(Document *document) {
    if (!dataset_can_be_cut(document->dataset))
        return true;
    Error ignored;
    Reader *reader = reader_open(document, &ignored);
    if (!reader)
        return false;
    const bool can_be_cut = reader->stream->read_at && reader_is_between_records(reader);
    end_look(reader);
    return !can_be_cut;
}

/* `begin` and `end` count from the file's start. False when none of it is the shard's. */
static bool take_stretch(Document *document, int64_t extent, int64_t begin, int64_t end) {
    if (begin >= extent || end <= 0 || begin == end)
        return false;
    if (begin <= 0 && end >= extent)
        return true;
    if (must_stay_whole(document))
        return begin <= extent / 2 && extent / 2 < end;
    document->shard_begin = begin > 0 ? begin : 0;
    document->shard_end = end < extent ? end : 0;
    return true;
}

void shard_select(Dataset *dataset, Shard shard, const int64_t *sizes) {
    int64_t total = 0;
    for (uint32_t i = 0; i < dataset->document_count; i++)
        total += extent_of(sizes[i]);
    const int64_t begin = start_of_shard(total, shard.index, shard.count);
    const int64_t end = start_of_shard(total, shard.index + 1, shard.count);
    dataset->scanned_count = 0;
    int64_t start = 0;
    for (uint32_t i = 0; i < dataset->document_count; start += extent_of(sizes[i++])) {
        Document *document = &dataset->documents[i];
        if (take_stretch(document, extent_of(sizes[i]), begin - start, end - start) &&
            !dataset->scanned_count++)
            dataset->scanned = document;
    }
}

bool shard_wants_line_counts(const Dataset *dataset) {
    return !dataset->reading.ignores_lines && dataset_can_be_cut(dataset) && dataset_splits(dataset) &&
           blocks_pass_over_only_for_lines(&dataset->settings);
}

int64_t shard_count_lines(Document *document) {
    Error ignored;
    Reader *reader = reader_open(document, &ignored);
    if (!reader)
        return -1;
    const BlockOptions options = {.after = reader->pads,
                                  .range_begin = document->shard_begin,
                                  .range_end = document->shard_end,
                                  .numbers_from_range = true};
    reader->blocks = blocks_open(reader->stream, &document->dataset->settings, options);
    int64_t count = 0;
    Step step;
    while ((step = blocks_next(reader->blocks, &reader->block, &ignored)) == STEP_ITEM)
        count += reader->block.line_count;
    end_look(reader);
    return step == STEP_END ? count : -1;
}
