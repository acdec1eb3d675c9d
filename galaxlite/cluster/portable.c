#include "galaxlite/cluster/portable.h"

#include "galaxlite/exec/deferred.h"
#include "galaxlite/xdm/compact.h"

typedef enum NodeOrigin { ORIGIN_CONSTRUCTED, ORIGIN_HOST } NodeOrigin;
typedef enum SpanSource { SOURCE_NONE, SOURCE_QUERY, SOURCE_OTHER } SpanSource;

static const SourceText *query_text(const Execution *execution) {
    return execution->program->main.body->span.source;
}

static void export_span(Buffer *out, Span span, const Execution *execution) {
    const SpanSource source = !span.source                           ? SOURCE_NONE
                              : span.source == query_text(execution) ? SOURCE_QUERY
                                                                     : SOURCE_OTHER;
    varint_append(out, source);
    varint_append(out, span.begin);
    varint_append(out, span.end);
    if (source == SOURCE_OTHER) {
        counted_append(out, bytes_of(span.source->name));
        counted_append(out, span.source->text);
    }
}

static Span import_span(const char **cursor, Execution *execution) {
    const SpanSource source = (SpanSource)varint_read(cursor);
    Span span = {source == SOURCE_QUERY ? query_text(execution) : NULL};
    span.begin = (uint32_t)varint_read(cursor);
    span.end = (uint32_t)varint_read(cursor);
    if (source == SOURCE_OTHER) {
        SourceText *text = ARENA_NEW(&execution->arena, SourceText);
        text->name = arena_string(&execution->arena, counted_read(cursor));
        text->text = arena_copy_bytes(&execution->arena, counted_read(cursor));
        span.source = text;
    }
    return span;
}

static void export_raised(Buffer *out, const RaisedError *raised, Portable *portable) {
    Arena *scratch = &portable->run->arena;
    const Item code = item_qname(&raised->code);
    item_encode(out, &code, scratch);
    counted_append(out, raised->description);
    if (!seq_export(out, raised->value, scratch, &portable->translator))
        seq_encode(out, EMPTY_SEQ, scratch);
}

static bool import_raised(const char **cursor, Portable *portable, Error *error) {
    Arena *arena = &portable->run->execution->arena;
    RaisedError *raised = ARENA_NEW(arena, RaisedError);
    Item code;
    if (!item_decode(cursor, arena, &code, error))
        return false;
    *raised = (RaisedError){*code.qname, arena_copy_bytes(arena, counted_read(cursor))};
    error->raised = raised;
    return seq_import(cursor, arena, &portable->translator, &raised->value, error);
}

void error_export(Buffer *out, const Error *error, Portable *portable) {
    counted_append(out, bytes_of(error->code));
    counted_append(out, bytes_of(error->message));
    counted_append(out, bytes_of(error->hint));
    export_span(out, error->span, portable->run->execution);
    varint_append(out, error->raised != NULL);
    if (error->raised)
        export_raised(out, error->raised, portable);
}

static void import_text(const char **cursor, char *zeroed) {
    const Bytes text = counted_read(cursor);
    memcpy(zeroed, text.data, text.length);
}

void error_import(const char **cursor, Portable *portable, Error *error) {
    Execution *execution = portable->run->execution;
    *error = (Error){0};
    import_text(cursor, error->code);
    import_text(cursor, error->message);
    import_text(cursor, error->hint);
    pthread_mutex_lock(&execution->lock);
    error->span = import_span(cursor, execution);
    if (varint_read(cursor))
        import_raised(cursor, portable, error);
    pthread_mutex_unlock(&execution->lock);
}

static bool export_item(Translator *translator, const Item *item, Buffer *out) {
    Portable *portable = (Portable *)translator;
    Error deferred;
    if (!deferred_check(item, &deferred)) {
        error_export(out, &deferred, portable);
        return true;
    }
    const bool is_constructed = item->node.tree->model == &compact_model;
    buffer_append_char(out, is_constructed ? ORIGIN_CONSTRUCTED : ORIGIN_HOST);
    return is_constructed ? compact_export(item->node, out)
                          : portable->cluster->export_node(portable->cluster, item->node, out);
}

static bool import_item(Translator *translator, Bytes encoded, Arena *arena, Item *item, Error *err) {
    Portable *portable = (Portable *)translator;
    if (item->type == TYPE_ERROR) {
        Error deferred;
        error_import(&encoded.data, portable, &deferred);
        *item = deferred_error(&deferred, arena);
        return true;
    }
    const Bytes node = arena_copy_bytes(arena, bytes_from(encoded, 1));
    if (encoded.data[0] == ORIGIN_HOST)
        return portable->cluster->import_node(portable->cluster, node, arena, &item->node, err);
    item->node = compact_import(node, arena);
    return true;
}

Portable portable_for(Cluster *cluster, Run *run) {
    return (Portable){{export_item, import_item}, cluster, run};
}
