#include "galaxlite/cluster/channel.h"

void channel_put(Channel *channel, RowKind kind, Bytes row) {
    Buffer *pending = &channel->outbox.pending;
    varint_append(pending, kind);
    varint_append(pending, *channel->portable.cluster->tally);
    counted_append(pending, row);
}

bool channel_send(Channel *channel, Bytes row, Error *err) {
    channel_put(channel, ROW_RESULT, row);
    return outbox_offer(&channel->outbox, err) &&
           (!channel->outbox.is_dismissed || fail(err, NULL, NO_SPAN, "no more results are wanted"));
}

static bool fail_to_export(Error *err) {
    fail(
        err, NULL, NO_SPAN,
        "the query cannot be split: a function, or a node from outside the input, would have to go between processes");
    return error_hint(err, "take the values that you need from it before any `order by` or `group by`");
}

bool channel_send_item(Channel *channel, const Item *item, Error *err) {
    Portable *portable = &channel->portable;
    channel->row.length = 0;
    return item_export(&channel->row, item, &portable->run->arena, &portable->translator)
               ? channel_send(channel, buffer_bytes(&channel->row), err)
               : fail_to_export(err);
}

static bool decode(Encoded kind, const char **cursor, Arena *arena, Translator *translator, Seq *value,
                   Error *err) {
    if (kind == ENCODED_SEQ)
        return seq_import(cursor, arena, translator, value, err);
    Item *item = ARENA_NEW(arena, Item);
    *value = (Seq){item, 1};
    return item_import(cursor, arena, translator, item, err);
}

bool channel_recode(Channel *channel, Encoded kind, const char **cursor, Buffer *out, Error *err) {
    Run *run = channel->portable.run;
    Translator *translator = &channel->portable.translator;
    const bool exports = exchange_is_remote(channel->portable.cluster->exchange);
    const ArenaMark mark = arena_mark(&run->arena);
    Seq value;
    if (!decode(kind, cursor, &run->arena, exports ? NULL : translator, &value, err))
        return false;
    Translator *target = exports ? translator : NULL;
    const bool is_copied = kind == ENCODED_SEQ ? seq_export(out, value, &run->arena, target)
                                               : item_export(out, value.items, &run->arena, target);
    if (!is_copied && exports)
        return fail_to_export(err);
    if (!is_copied)
        run_pin(run);
    run_release(run, mark);
    return true;
}

static bool recode_all(Channel *channel, Encoded kind, Bytes values, Error *err) {
    for (const char *cursor = values.data; cursor < values.data + values.length;)
        if (!channel_recode(channel, kind, &cursor, &channel->row, err))
            return false;
    return true;
}

bool channel_send_sorted(Channel *channel, Sorter *sorter, Encoded kind, Error *err) {
    if (!sorter_finish(sorter, err))
        return false;
    Bytes key, value;
    Step step;
    while ((step = sorter_next(sorter, &key, &value, err)) == STEP_ITEM) {
        channel->row.length = 0;
        counted_append(&channel->row, key);
        if (!recode_all(channel, kind, value, err) ||
            !channel_send(channel, buffer_bytes(&channel->row), err))
            return false;
    }
    return step == STEP_END;
}

bool channel_receive_sorted(Channel *channel, Sorter *sorter, Encoded kind, Bytes row, Error *err) {
    const char *cursor = row.data;
    const Bytes key = counted_read(&cursor);
    channel->row.length = 0;
    return !sorter_wants(sorter, key) ||
           (recode_all(channel, kind, bytes_from(row, (size_t)(cursor - row.data)), err) &&
            sorter_add(sorter, key, buffer_bytes(&channel->row), err));
}
