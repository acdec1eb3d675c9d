#include "pads/classic.h"

#include "pads/codepage.h"
#include "pads/routines.h"
#include "pads/settings.h"
#include "pads/state.h"

const Pdisc_t Pdefault_disc = {
    .def_charset = Pcharset_ASCII,
    .d_endian = PlittleEndian,
    .in_time_zone = "UTC",
    .out_time_zone = "UTC",
    .in_formats = {"%m%d%y+%H%M%S%|%m%d%y+%H:%M:%S%|%m%d%Y+%H%M%S%|%m%d%Y+%H:%M:%S%|%&", "%m%d%y%|%m%d%Y%|%&",
                   "%H%M%S%|%H:%M:%S%|%&"},
    .out_formats = {"%K", "%Y-%m-%d", "%H:%M:%S"},
    .e_rep = PerrorRep_Max,
    .error_fn = P_error,
};

static Pio_disc_t *make(Precords records) {
    const size_t comment_size = records.comment ? strlen(records.comment) + 1 : 0;
    Pio_disc_t *made = memory_alloc(sizeof *made + comment_size);
    *made = records;
    if (records.comment)
        made->comment = memcpy(made + 1, records.comment, comment_size);
    return made;
}

Pio_disc_t *P_nlrec_make(size_t hint) {
    (void)hint;
    return make(settings_default().records);
}

Pio_disc_t *P_ctrec_eolcmt_make(Pbyte terminator, const char *comment, size_t hint) {
    (void)hint;
    return make(
        (Precords){P_RECORDS_TERMINATED, terminator, .comment = comment && *comment ? comment : NULL});
}

Pio_disc_t *P_ctrec_make(Pbyte terminator, size_t hint) {
    return P_ctrec_eolcmt_make(terminator, NULL, hint);
}

Pio_disc_t *P_fwrec_make(size_t leader, size_t data, size_t trailer) {
    if (data == 0 || data > LARGEST_RECORD / 2 || leader > UINT16_MAX || trailer > UINT16_MAX)
        return NULL;
    return make((Precords){P_RECORDS_FIXED, .leader = (uint32_t)leader, .data = (uint32_t)data,
                           .trailer = (uint32_t)trailer});
}

Pio_disc_t *P_vlrec_make(int is_blocked, size_t hint) {
    (void)hint;
    return make((Precords){is_blocked ? P_RECORDS_RDW_BLOCKED : P_RECORDS_RDW});
}

Pio_disc_t *P_norec_make(size_t hint) {
    (void)hint;
    return make((Precords){P_RECORDS_NONE, '\n'});
}

static Perror_t complain(P_t *pads, const Error *err) {
    const Pdisc_t *disc = &handle_of(pads)->disc;
    if (disc->error_fn && disc->e_rep != PerrorRep_None)
        disc->error_fn(ERROR_ERROR, "%s%s%s", err->message, *err->hint ? "; " : "", err->hint);
    return P_ERR;
}

Perror_t P_set(P_t *pads, const char *name, const char *value) {
    Error err;
    return settings_set(&pads->settings, &handle_of(pads)->lasting, name, value, &err) ? P_OK
                                                                                       : complain(pads, &err);
}

Perror_t P_set_format(P_t *pads, const Pformat *format) {
    Error err;
    return settings_apply_format(&pads->settings, &handle_of(pads)->lasting, format, &err)
               ? P_OK
               : complain(pads, &err);
}

Perror_t P_set_in_time_zone(P_t *pads, const char *name) { return P_set(pads, "timezone", name); }

Perror_t P_set_out_time_zone(P_t *pads, const char *name) {
    Handle *handle = handle_of(pads);
    Psettings settings = settings_default();
    Error err;
    if (!settings_set(&settings, &handle->lasting, "timezone", name, &err))
        return complain(pads, &err);
    handle->out_zone = settings.zone;
    return P_OK;
}

/* The new discipline starts at the cursor, or at the marks before a record that is still untouched. */
Perror_t P_set_io_disc(P_t *pads, Pio_disc_t *io_disc) {
    if (!io_disc)
        return P_ERR;
    Pmark *place = &pads->place;
    if (place->is_framed) {
        cursor_count_lines(handle_of(pads));
        place->offset = place->offset == place->data_begin ? place->frame_begin : place->offset;
        place->is_framed = false;
    }
    place->block_left = 0;
    pads->settings.records = *io_disc;
    arena_defer(&handle_of(pads)->lasting, memory_free, io_disc);
    return P_OK;
}

Perror_t P_open(P_t **opened, const Pdisc_t *disc, Pio_disc_t *io_disc) {
    disc = disc ? disc : &Pdefault_disc;
    Psettings settings = settings_default();
    settings.is_ebcdic = disc->def_charset == Pcharset_EBCDIC;
    settings.codepage = settings.is_ebcdic ? &CODEPAGE_037 : NULL;
    settings.is_big_endian = disc->d_endian == PbigEndian;
    settings.blanks_ok = disc->flags & P_WSPACE_OK;
    P_t *pads = *opened = handle_new(&settings);
    handle_of(pads)->disc = *disc;
    handle_of(pads)->copies_strings = true;
    P_set_io_disc(pads, io_disc);
    if ((!disc->in_time_zone || P_set_in_time_zone(pads, disc->in_time_zone) == P_OK) &&
        (!disc->out_time_zone || P_set_out_time_zone(pads, disc->out_time_zone) == P_OK))
        return P_OK;
    handle_free(pads);
    *opened = NULL;
    return P_ERR;
}

Perror_t P_close(P_t *pads) {
    const Perror_t result = P_io_close(pads);
    handle_free(pads);
    return result;
}

Perror_t P_io_fopen(P_t *pads, const char *path) {
    P_io_close(pads);
    Error err;
    path = strcmp(path, "/dev/stdin") == 0 ? "-" : arena_string(&handle_of(pads)->lasting, bytes_of(path));
    Stream *stream = stream_open(path, &pads->settings, (StreamOptions){0}, &err);
    if (!stream)
        return complain(pads, &err);
    input_from_stream(pads, stream, NULL);
    return P_OK;
}

Perror_t P_io_mopen(P_t *pads, const void *bytes, size_t length) {
    P_io_close(pads);
    input_from_stream(pads, stream_of_bytes("memory", (Bytes){bytes, length}), NULL);
    return P_OK;
}

Perror_t P_io_close(P_t *pads) {
    Error err;
    const Perror_t result = input_failed(pads, &err) ? complain(pads, &err) : P_OK;
    Stream *stream = handle_of(pads)->held.stream;
    if (stream)
        stream_close(stream);
    const Pmark start = mark_at_record(0, 1);
    input_from_bytes(pads, BYTES(""), 0, &start);
    return result;
}

/* Strings are copied, so between reads nothing points into the input. */
static void release_between_reads(P_t *pads) {
    const Handle *handle = handle_of(pads);
    if (handle->copies_strings && handle->read_nesting == 0)
        input_release(pads);
}

int P_io_at_eof(P_t *pads) {
    release_between_reads(pads);
    return P_at_eof(pads);
}

int P_io_at_eor(P_t *pads) { return P_at_eor(pads); }

Perror_t P_io_next_rec(P_t *pads, size_t *skipped) {
    release_between_reads(pads);
    cursor_frame(pads);
    if (skipped)
        *skipped = cursor_has_records(pads) ? (size_t)(pads->place.data_end - pads->place.offset) : 0;
    return P_skip_record(pads) ? P_OK : P_ERR;
}

Perror_t P_io_getPos(P_t *pads, Ppos_t *position, int offset) {
    *position = P_position(pads);
    position->byte += offset;
    position->offset += offset;
    return P_OK;
}
