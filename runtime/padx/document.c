#include "padx/document.h"

#include "galaxlite/xdm/file_uri.h"
#include "pads/input.h"
#include "pads/show.h"
#include "padx/children.h"
#include "padx/reader.h"
#include "padx/store.h"

#include <sys/stat.h>

int64_t input_file_size(const InputFile *file) {
    struct stat status;
    const bool exists = !file->stream && strcmp(file->path, "-") != 0 && stat(file->path, &status) == 0;
    return exists && S_ISREG(status.st_mode) ? status.st_size : -1;
}

void document_start(Document *document, Dataset *dataset, const InputFile *file) {
    *document = (Document){.tree = {&view_model, tree_next_rank()}, .dataset = dataset, .file = file};
    document->name = show_string((Pstring){(char *)file->path, strlen(file->path)}, &document->arena);
    if (strcmp(file->path, "-") != 0)
        document->tree.base_uri = document->tree.document_uri = file_uri_of(file->path, &document->arena);
    document->nothing.document = document;
    document->root = (ViewNode){.role = ROLE_DOCUMENT, .record = &document->nothing};

    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&document->lock, &recursive);
    pthread_mutexattr_destroy(&recursive);
}

void document_finish(Document *document) {
    if (document->unread)
        reader_close(document->unread);
    if (document->unfinished)
        reader_close(document->unfinished);
    store_free(document->store);
    arena_free(&document->arena);
    pthread_mutex_destroy(&document->lock);
}

Psettings document_settings(const Document *document) {
    Psettings settings = document->dataset->settings;
    if (document->facts.is_unicode && !settings.is_ebcdic)
        settings.codepage = NULL;
    return settings;
}

static void make_outer_nodes(Document *document) {
    const Dataset *dataset = document->dataset;
    const Pmember *field = dataset->format->array_field;
    const Record *head = document->head;
    ViewNode *source = &document->source;
    *source = (ViewNode){.role = ROLE_SOURCE,
                         .value.type = dataset->source,
                         .record = head,
                         .parent = &document->root,
                         .name = &source_name};
    document->source_element = source;
    if (!dataset_streams(dataset)) {
        source->role = ROLE_VALUE;
        value_follow(dataset->source, head->rep, head->pd, &source->value);
        return;
    }
    ViewNode *array = &document->array;
    *array = *source;
    array->role = ROLE_MAIN_ARRAY;
    array->value.type = dataset->array;
    if (!field) {
        document->source_element = array;
        return;
    }
    array->parent = source;
    array->place = dataset->array_place;
    array->name = &dataset->source->members[array->place].name;
}

static bool open_first(Document *document, Error *err) {
    Reader *reader = reader_open(document, err);
    if (!reader)
        return false;
    const Dataset *dataset = document->dataset;
    document->facts = *reader->stream;
    /* A description with state would read the same bytes differently the second time. */
    document->can_reopen = input_file_is_regular(document->file) && !dataset->options->follow &&
                           dataset->format->framing != P_FRAMING_STATEFUL;
    document->strategy = dataset_strategy(dataset, reader->stream->size);
    document->reads_by_blocks = reader_can_take_blocks(reader);
    document->last_yearless = reader->pads->place.last_yearless;
    document->head = reader_keep_source(reader);
    document->unread = reader;
    make_outer_nodes(document);
    if (dataset_streams(dataset))
        return true;
    document->unread = NULL;
    const bool ok = reader_end(reader, err);
    reader_close(reader);
    document->head = ok ? document->head : NULL;
    return ok;
}

bool document_is_followed(const Document *document) {
    const SessionOptions *options = document->dataset->options;
    return options->follow && document->file == &options->inputs->files[options->inputs->file_count - 1];
}

/* The arena stays, since the query may still hold nodes of the old file. */
bool document_move_on(Document *document) {
    if (!document->facts.is_followed || !document->was_scanned)
        return false;
    store_free(document->store);
    document->store = NULL;
    document->head = document->tail = NULL;
    document->was_scanned = document->tail_has_counts = false;
    document->damaged_before += document->damaged_records;
    document->damaged_records = 0;
    return true;
}

bool document_open(Document *document, Error *err) {
    pthread_mutex_lock(&document->lock);
    const bool ok = document->head || open_first(document, err);
    pthread_mutex_unlock(&document->lock);
    return ok;
}

const Record *document_head(Document *document, Error *err) {
    pthread_mutex_lock(&document->lock);
    const bool was_open = document->head != NULL;
    const Record *head = document_open(document, err) ? document->head : NULL;
    /* A query over the headers of thousands of files must not keep them all open. */
    if (!was_open && document->unread && document->can_reopen && document->dataset->document_count > 1) {
        reader_close(document->unread);
        document->unread = NULL;
    }
    pthread_mutex_unlock(&document->lock);
    return head;
}

const ViewNode *document_source(Document *document, Error *err) {
    return document_head(document, err) ? document->source_element : NULL;
}

static Reader *reopen(Document *document, Error *err) {
    if (!document->can_reopen) {
        fail(err, NULL, NO_SPAN, "%s cannot be read a second time", document->file->path);
        error_hint(err, "try --strategy random");
        return NULL;
    }
    return reader_open(document, err);
}

Reader *document_take_reader(Document *document, Error *err) {
    pthread_mutex_lock(&document->lock);
    const bool ok = document_open(document, err);
    Reader *reader = document->unread;
    document->unread = NULL;
    pthread_mutex_unlock(&document->lock);
    return reader || !ok ? reader : reopen(document, err);
}

static bool count_elements(Document *document, Error *err) {
    if (store_serves_scans(document)) {
        if (!store_of(document, err))
            return false;
        if (document->tail_has_counts)
            return true;
    }
    Reader *reader = document_take_reader(document, err);
    if (!reader)
        return false;
    reader_start(reader, true);
    const bool ok = reader_drain(reader, err);
    reader_close(reader);
    return ok;
}

const Record *document_summary(Document *document, Error *err) {
    pthread_mutex_lock(&document->lock);
    const Record *tail = document->tail_has_counts || count_elements(document, err) ? document->tail : NULL;
    pthread_mutex_unlock(&document->lock);
    return tail;
}

bool document_check_rest(Document *document, Error *err) {
    if (!document_head(document, err))
        return false;
    if (document->was_scanned)
        return true;
    if (!document->unfinished) {
        document->unfinished = document_take_reader(document, err);
        if (!document->unfinished)
            return false;
        reader_start(document->unfinished, false);
    }
    const bool ok = reader_drain(document->unfinished, err);
    reader_close(document->unfinished);
    document->unfinished = NULL;
    return ok;
}

void document_note_scan(Document *document, uint64_t damaged_records, bool is_complete) {
    pthread_mutex_lock(&document->lock);
    if (damaged_records > document->damaged_records) {
        Dataset *dataset = document->dataset;
        if (document >= dataset->scanned && document < dataset->scanned + dataset->scanned_count)
            dataset->scanned_damage += damaged_records - document->damaged_records;
        document->damaged_records = damaged_records;
    }
    document->was_scanned |= is_complete;
    pthread_mutex_unlock(&document->lock);
}

P_t *document_borrow_handle(Document *document, Arena *arena) {
    Dataset *dataset = document->dataset;
    pthread_mutex_lock(&dataset->lock);
    P_t *pads = dataset->idle_count ? dataset->idle_handles[--dataset->idle_count] : NULL;
    pthread_mutex_unlock(&dataset->lock);
    if (!pads)
        pads = handle_new(&dataset->settings);
    input_adopt(pads, &document->facts);
    handle_use_arena(pads, arena);
    return pads;
}

void document_return_handle(Document *document, P_t *pads) {
    Dataset *dataset = document->dataset;
    pthread_mutex_lock(&dataset->lock);
    if (dataset->idle_count == dataset->idle_capacity)
        dataset->idle_handles =
            memory_resize(dataset->idle_handles, ++dataset->idle_capacity * sizeof *dataset->idle_handles);
    dataset->idle_handles[dataset->idle_count++] = pads;
    pthread_mutex_unlock(&dataset->lock);
}
