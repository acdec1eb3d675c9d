#include "pads/writing.h"

#include "pads/types/field.h"

void P_write_fail(P_t *pads) { handle_of(pads)->output_failed = true; }

size_t P_write_offset(P_t *pads) { return handle_of(pads)->output.length; }

void P_write_literal(P_t *pads, Pliteral literal) {
    if (!literal.is_regex)
        writing_put_text(&(Writing){pads, ENCODING_AMBIENT}, (Bytes){literal.text, literal.length});
    else if (strcmp(literal.text, "/$/") != 0)
        P_write_fail(pads);
}

void P_write_overlay(P_t *pads, size_t begin, size_t member) {
    Buffer *output = &handle_of(pads)->output;
    const size_t length = output->length - member;
    if (length)
        memmove(output->data + begin, output->data + member, length);
    output->length = begin + length > member ? begin + length : member;
}

/* Each record of a blocked file gets a block of its own. */
static size_t leader_size(const Precords *records) {
    return records->discipline == P_RECORDS_RDW_BLOCKED ? 2 * (size_t)DESCRIPTOR_SIZE
           : records->discipline == P_RECORDS_RDW       ? DESCRIPTOR_SIZE
                                                        : records->leader;
}

static void put_zeros(Buffer *output, size_t count) {
    memset(buffer_reserve(output, count), 0, count);
    output->length += count;
}

size_t P_write_record_begin(P_t *pads) {
    const size_t begin = P_write_offset(pads);
    put_zeros(&handle_of(pads)->output, leader_size(&pads->settings.records));
    return begin;
}

static void patch_length(P_t *pads, size_t at, int64_t length, size_t width, bool is_big_endian) {
    if (length < 0 || (width < sizeof length && length >> 8 * width))
        P_write_fail(pads);
    for (size_t i = 0; i < width; i++)
        handle_of(pads)->output.data[at + (is_big_endian ? width - 1 - i : i)] = (char)(length >> 8 * i);
}

void P_write_record_end(P_t *pads, size_t begin) {
    const Precords *records = &pads->settings.records;
    Buffer *output = &handle_of(pads)->output;
    const int64_t size = (int64_t)(output->length - begin);
    const int64_t data_size = size - (int64_t)leader_size(records);
    switch (records->discipline) {
    case P_RECORDS_NONE:
        break;
    case P_RECORDS_FIXED:
        if (data_size != records->data)
            P_write_fail(pads);
        put_zeros(output, records->trailer);
        break;
    case P_RECORDS_PREFIXED:
        patch_length(pads, begin, data_size - records->prefix_adjust, records->prefix_width,
                     records->prefix_is_big_endian);
        break;
    case P_RECORDS_RDW_BLOCKED:
        patch_length(pads, begin + DESCRIPTOR_SIZE, size - DESCRIPTOR_SIZE, 2, true);
        patch_length(pads, begin, size, 2, true);
        break;
    case P_RECORDS_RDW:
        patch_length(pads, begin, size, 2, true);
        break;
    case P_RECORDS_PARAGRAPHS:
        buffer_append_text(output, "\n\n");
        break;
    default:
        buffer_append_char(output, (char)records->terminator);
    }
}

static ssize_t finish_output(Handle *handle, bool is_delivered) {
    const ssize_t length = is_delivered ? (ssize_t)handle->output.length : -1;
    handle->output.length = 0;
    handle->output_spare_bits = 0;
    handle->output_failed = false;
    return length;
}

ssize_t P_output_to_io(P_t *pads, FILE *io) {
    Handle *handle = handle_of(pads);
    const Buffer *output = &handle->output;
    return finish_output(handle,
                         !handle->output_failed &&
                             (output->length == 0 || fwrite(output->data, output->length, 1, io) == 1));
}

ssize_t P_output_to_buffer(P_t *pads, Pbyte *buffer, size_t capacity, int *is_full) {
    Handle *handle = handle_of(pads);
    const Buffer *output = &handle->output;
    const bool fits = output->length <= capacity;
    if (is_full)
        *is_full = !fits;
    if (fits && output->length)
        memcpy(buffer, output->data, output->length);
    return finish_output(handle, fits && !handle->output_failed);
}
