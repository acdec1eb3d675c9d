/* Groups that travel to another process. */
#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/aggregate/group_parts.h"

static void recode_failure(Bytes saved, Channel *channel, Buffer *out) {
    Failure failure;
    Buffer portable = {0};
    if (exchange_is_remote(channel->portable.cluster->exchange)) {
        memcpy(&failure, saved.data, sizeof failure);
        varint_append(&portable, failure.ordinal);
        error_export(&portable, &failure.error, &channel->portable);
        counted_append(out, buffer_bytes(&portable));
    } else {
        failure.ordinal = varint_read(&saved.data);
        error_import(&saved.data, &channel->portable, &failure.error);
        counted_append(out, (Bytes){(const char *)&failure, sizeof failure});
    }
    buffer_free(&portable);
}

/* Into the channel's row. What needs no change is read into a throwaway group, to find its end. */
static bool recode_row(const GroupLayout *layout, Bytes row, Channel *channel, Workspace *throwaway,
                       Error *err) {
    Buffer *out = &channel->row;
    Group *group = arena_zeroed(&throwaway->storage, layout->size);
    const char *cursor = row.data;
    if (!group_read_keys(layout, &cursor, &throwaway->storage, group, err))
        return false;
    buffer_append(out, bytes_slice(row, 0, (size_t)(cursor - row.data)));
    for (const Column *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        const Bytes failure = counted_read(&cursor);
        if (failure.length)
            recode_failure(failure, channel, out);
        else
            counted_append(out, failure);
        const char *state = cursor;
        if (!column->accumulator->recode) {
            column->accumulator->absorb(group_cell(group, column)->state, &cursor, column->collation,
                                        throwaway);
            buffer_append(out, (Bytes){state, (size_t)(cursor - state)});
        } else if (!column->accumulator->recode(&cursor, out, channel, err)) {
            return false;
        }
    }
    return true;
}

static bool holds_addresses(const GroupLayout *layout, const Group *group) {
    for (const Column *column = layout->columns; column < layout->columns + layout->column_count; column++)
        if (column->accumulator->recode || group_has_failed(group, column))
            return true;
    return false;
}

static bool append_row(GroupTable *table, Bytes row, bool needs_recoding, Channel *channel, Error *err) {
    if (!needs_recoding) {
        buffer_append(&channel->row, row);
        return true;
    }
    Workspace throwaway = {table->workspace.run};
    const bool ok = recode_row(table->layout, row, channel, &throwaway, err);
    workspace_free(&throwaway);
    return ok;
}

typedef struct GroupSender {
    GroupSink sink;
    GroupTable *table;
    Channel *channel;
} GroupSender;

/* A row that is sent starts with whether it has been recoded. */
static Flow send_group(GroupSink *sink, const Group *group, Error *err) {
    const GroupSender *sender = (GroupSender *)sink;
    Channel *channel = sender->channel;
    const bool needs_recoding = holds_addresses(sender->table->layout, group);
    channel->row.length = 0;
    buffer_append_char(&channel->row, (char)needs_recoding);
    return append_row(sender->table, group_save(sender->table, group), needs_recoding, channel, err) &&
                   channel_send(channel, buffer_bytes(&channel->row), err)
               ? FLOW_MORE
               : FLOW_ERROR;
}

bool group_table_send(GroupTable *fork, Channel *channel, Error *err) {
    GroupSender sender = {{send_group}, fork, channel};
    return group_table_push(fork, &sender.sink, err) != FLOW_ERROR;
}

bool group_table_receive(GroupTable *table, Channel *channel, Bytes row, Error *err) {
    channel->row.length = 0;
    return append_row(table, bytes_from(row, 1), row.data[0], channel, err) &&
           group_table_absorb(table, buffer_bytes(&channel->row), err) && group_table_make_room(table, err);
}
