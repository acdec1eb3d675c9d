#include "corral/errors/split.h"

#include "corral/errors/spool.h"
#include "padx/document.h"
#include "padx/problem.h"

enum { CHUNK_SIZE = 128 << 10 };

typedef struct Part {
    OutputFile file;
    bool is_wanted;
    Buffer pending;
    const Document *latest; /* Whose bytes it took last. */
    char last_byte;
} Part;

struct Split {
    Part good, bad;
    const Document *documents, *document, *end; /* The one being copied lies between the others. */
    Spool **spools;                             /* For each; NULL where the file can be opened again. */
    Stream *copy;
    int64_t offset;
    Bytes unread; /* Of the chunk. */
    char *chunk;
};

static bool flush_part(Part *part, Error *err) {
    const Bytes bytes = buffer_bytes(&part->pending);
    part->pending.length = 0;
    return !part->is_wanted || output_file_write(&part->file, bytes, err);
}

static bool put(Part *part, const Document *document, Bytes bytes, Error *err) {
    if (!part->is_wanted)
        return true;
    const Precords *records = &document->dataset->settings.records;
    /* A file's last line may lack its end, and must not run into the next file's first. */
    if (part->latest && part->latest != document && records->discipline < P_RECORDS_FIXED &&
        part->last_byte != (char)records->terminator)
        buffer_append_char(&part->pending, (char)records->terminator);
    part->latest = document;
    part->last_byte = bytes.data[bytes.length - 1];
    buffer_append(&part->pending, bytes);
    return part->pending.length < CHUNK_SIZE || flush_part(part, err);
}

static bool open_copy(Split *split, Error *err) {
    const Document *document = split->document;
    Spool *spool = split->spools[document - split->documents];
    split->copy =
        spool ? spool_replay(spool)
              : stream_open(document->file->path, &document->dataset->settings, (StreamOptions){0}, err);
    split->offset = document->facts.first_offset;
    split->unread.length = 0;
    if (document == split->documents && document->facts.first_offset)
        buffer_append(&split->good.pending, BYTES("\xEF\xBB\xBF"));
    return split->copy != NULL;
}

static bool copy_up_to(Split *split, int64_t end, Part *part, Error *err) {
    /* What a file has gained since the scan opened it was not checked. */
    const int64_t size = split->document->facts.size;
    end = size >= 0 && size < end ? size : end;
    if (!split->copy && !open_copy(split, err))
        return false;
    while (split->offset < end) {
        if (split->unread.length == 0) {
            split->unread.data = split->chunk;
            const Step step =
                split->copy->read(split->copy, split->chunk, CHUNK_SIZE, &split->unread.length, err);
            if (step != STEP_ITEM) {
                split->offset = INT64_MAX;
                return step == STEP_END;
            }
        }
        const size_t length = (uint64_t)(end - split->offset) < split->unread.length
                                  ? (size_t)(end - split->offset)
                                  : split->unread.length;
        if (!put(part, split->document, bytes_slice(split->unread, 0, length), err))
            return false;
        split->unread = bytes_from(split->unread, length);
        split->offset += (int64_t)length;
    }
    return true;
}

static void close_copy(Split *split) {
    if (split->copy)
        stream_close(split->copy);
    split->copy = NULL;
}

static bool finish_documents_before(Split *split, const Document *next, Error *err) {
    for (; split->document < next; split->document++) {
        if (split->good.is_wanted && !copy_up_to(split, INT64_MAX, &split->good, err))
            return false;
        close_copy(split);
    }
    return true;
}

bool split_take(Split *split, const ViewNode *damaged, Error *err) {
    const Extent extent = damaged_extent(damaged);
    return finish_documents_before(split, damaged->record->document, err) &&
           copy_up_to(split, extent.begin, &split->good, err) &&
           copy_up_to(split, extent.end, &split->bad, err);
}

static bool close_part(Part *part, bool succeeded, Error *err) {
    buffer_free(&part->pending);
    return part->is_wanted ? output_file_close(&part->file, succeeded, err) : succeeded;
}

bool split_close(Split *split, bool succeeded, Error *err) {
    succeeded = succeeded && finish_documents_before(split, split->end, err) &&
                flush_part(&split->good, err) && flush_part(&split->bad, err);
    close_copy(split);
    return close_part(&split->good, close_part(&split->bad, succeeded, err), err);
}

static ExitStatus open_part(Part *part, Invocation *invocation, const char *path) {
    const ExitStatus status = path ? invocation_open_output(invocation, path, &part->file) : EXIT_DONE;
    part->is_wanted = path && status == EXIT_DONE;
    return status;
}

static bool spool_pipes(Split *split, Arena *arena, Error *err) {
    for (const Document *document = split->documents; document < split->end; document++) {
        Spool **spool = &split->spools[document - split->documents];
        if (!input_file_is_regular(document->file) &&
            !(*spool = spool_insert((InputFile *)document->file, &document->dataset->settings, arena, err)))
            return false;
    }
    return true;
}

static bool are_one_place(const char *a, const char *b) {
    Error unused;
    return a && b && strcmp(a, "/dev/null") != 0 &&
           (strcmp(a, b) == 0 || !output_file_check_apart(a, b, &unused));
}

bool split_check_options(Invocation *invocation) {
    const char *good = invocation_option(invocation, "--good"), *bad = invocation_option(invocation, "--bad");
    const char *report = invocation->query.output_path ? invocation->query.output_path : "-";
    if ((good || bad) && (invocation->follow || invocation_option(invocation, "--shard")))
        return fail(&invocation->err, NULL, NO_SPAN,
                    "--good and --bad need whole files, which %s does not read",
                    invocation->follow ? "--follow" : "--shard");
    if (!are_one_place(good, bad) && !are_one_place(good, report) && !are_one_place(bad, report))
        return true;
    fail(&invocation->err, NULL, NO_SPAN,
         "the good records, the bad records and the report each need a file of their own");
    return error_hint(&invocation->err, "the report goes to standard output unless -O names a file");
}

ExitStatus split_open(Split **split, Invocation *invocation, Session *session) {
    const char *good_path = invocation_option(invocation, "--good"),
               *bad_path = invocation_option(invocation, "--bad");
    if (!good_path && !bad_path)
        return EXIT_DONE;
    Arena *arena = &invocation->query.arena;
    const Dataset *dataset = session_dataset(session);
    if (good_path && dataset->format->array_has_separator) {
        fail(&invocation->err, NULL, NO_SPAN, "--good cannot cut records out from between separators");
        error_hint(&invocation->err, "`%s query -o raw '$records[not(pd)]'` writes the good ones",
                   invocation->program);
        return EXIT_MISTAKE;
    }
    Split *opened = ARENA_NEW(arena, Split);
    opened->documents = opened->document = dataset->documents;
    opened->end = dataset->documents + dataset->document_count;
    opened->spools = ARENA_ARRAY(arena, Spool *, dataset->document_count);
    opened->chunk = arena_alloc(arena, CHUNK_SIZE);
    ExitStatus status = open_part(&opened->good, invocation, good_path);
    if (status == EXIT_DONE)
        status = open_part(&opened->bad, invocation, bad_path);
    if (status == EXIT_DONE && !spool_pipes(opened, arena, &invocation->err))
        status = EXIT_RUN_FAILED;
    if (status == EXIT_DONE)
        *split = opened;
    else
        split_close(opened, false, &invocation->err);
    return status;
}
