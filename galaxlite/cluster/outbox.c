#include "galaxlite/cluster/outbox.h"

enum { MESSAGE_SIZE = 256 << 10, MOST_HELD = 4 << 20 };

typedef enum Request { REQUEST_MORE, REQUEST_NO_MORE } Request;

static void send_request(Exchange *exchange, uint32_t to, Request request) {
    exchange->send(exchange, to, (Bytes){&(char){(char)request}, 1});
}

void outbox_fetch(Exchange *exchange, uint32_t from, Buffer *message) {
    send_request(exchange, from, REQUEST_MORE);
    exchange->receive(exchange, from, message);
}

void outbox_dismiss(Exchange *exchange, uint32_t process) {
    send_request(exchange, process, REQUEST_NO_MORE);
}

/* False when it has been dismissed instead. */
static bool await_request(Outbox *outbox) {
    if (!outbox->is_asked && !outbox->is_dismissed) {
        outbox->exchange->receive(outbox->exchange, 0, &outbox->message);
        outbox->is_asked = outbox->message.data[0] == REQUEST_MORE;
        outbox->is_dismissed = !outbox->is_asked;
        outbox->waits = true;
    }
    return outbox->is_asked;
}

static void answer(Outbox *outbox, Buffer *message) {
    outbox->exchange->send(outbox->exchange, 0, buffer_bytes(message));
    outbox->is_asked = false;
}

static bool give_up(Outbox *outbox) {
    outbox->pending.length = 0;
    outbox->sent_count = outbox->spilled_count;
    return false;
}

bool outbox_flush(Outbox *outbox, Error *err) {
    while (outbox->sent_count < outbox->spilled_count && await_request(outbox)) {
        outbox->message.length = 0;
        if (!spill_read(outbox->spill, outbox->sent_count++, &outbox->message, err))
            return give_up(outbox);
        answer(outbox, &outbox->message);
    }
    if (outbox->pending.length && await_request(outbox))
        answer(outbox, &outbox->pending);
    outbox->pending.length = 0;
    return true;
}

bool outbox_poll(Outbox *outbox, Error *err) {
    if (!outbox->is_asked && !outbox->is_dismissed && outbox->exchange->has_message(outbox->exchange, 0))
        await_request(outbox);
    return !outbox->is_asked || outbox_flush(outbox, err);
}

bool outbox_offer(Outbox *outbox, Error *err) {
    if (outbox->pending.length < (outbox->waits ? MESSAGE_SIZE : MOST_HELD))
        return true;
    if (outbox->pending.length >= LARGEST_MESSAGE) {
        fail(err, NULL, NO_SPAN, "a value of 1 GB or more cannot be sent between processes");
        return give_up(outbox);
    }
    if (outbox->waits)
        return outbox_flush(outbox, err);
    if (!outbox->spill)
        outbox->spill = spill_new();
    uint64_t number;
    if (!spill_append(outbox->spill, buffer_bytes(&outbox->pending), &number, err))
        return give_up(outbox);
    outbox->spilled_count++;
    outbox->pending.length = 0;
    return outbox_poll(outbox, err);
}

void outbox_close(Outbox *outbox) {
    await_request(outbox);
    spill_free(outbox->spill);
    buffer_free(&outbox->pending);
    buffer_free(&outbox->message);
}
