#include "corral/trial.h"

#include "base/ascii.h"
#include "corral/infer/names.h"
#include "pads/input.h"
#include "pads/part.h"
#include "pads/settings.h"

bool trial_open(Trial *trial, const Pformat *format, const Psetting *settings) {
    *trial = (Trial){format};
    Psettings chosen = settings_default();
    Error err;
    if (!settings_apply_format(&chosen, &trial->arena, format, &err))
        return false;
    for (; settings->name; settings++)
        if (!settings_set(&chosen, &trial->arena, settings->name, settings->value, &err))
            return false;
    trial->pads = handle_new(&chosen);
    handle_use_arena(trial->pads, &trial->arena);
    trial->mask = P_full_mask(trial->pads, format->source);
    return true;
}

/* Returns how many values it holds. What arrays hold is named by the data, and so cannot be misread. */
static uint32_t survey(Part part, bool may_be_level, bool *is_misread) {
    if (!part_unwrap(&part))
        return 0;
    const Ptype *type = part.type;
    uint32_t count = type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    if (type->kind == P_KIND_BASE && type->value_kind == P_VALUE_STRING) {
        const Pstring *text = (const void *)part.rep;
        *is_misread |= !may_be_level && text->len > 1 && ascii_is_upper(text->str[1]) &&
                       text_is_level((Bytes){text->str, text->len});
    }
    for (size_t i = 0; type->kind == P_KIND_ARRAY && i < part_length(part); i++)
        count += survey(part_element(part, i), true, is_misread);
    for (const Pmember *member = type->members; member < type->members + type->member_count; member++)
        if (type->kind == P_KIND_STRUCT || (type->kind == P_KIND_UNION && member == part_branch(part)))
            count += survey(part_member(part, member),
                            may_be_level || name_suggests_level(bytes_of(member->name)), is_misread);
    return count;
}

static void count_record(Outcome *outcome, Part record, size_t end) {
    const Pbase_pd *pd = (const void *)record.pd;
    bool is_misread = false;
    const uint32_t values = pd->nerr ? 0 : survey((Part){record.type, record.rep}, false, &is_misread);
    outcome->most_values = values > outcome->most_values ? values : outcome->most_values;
    outcome->misread_count += is_misread;
    if (!pd->nerr && !outcome->clean_count++) {
        outcome->first_clean_begin = (size_t)pd->start.offset;
        outcome->first_clean_end = end;
    }
    outcome->damaged_count += pd->nerr > 0;
    outcome->end = end;
}

static Outcome read_records(Trial *trial, Bytes bytes, bool is_whole, uint32_t most_records) {
    const size_t size = bytes.length;
    const Pformat *format = trial->format;
    P_t *pads = trial->pads;
    void *source = arena_zeroed(&trial->arena, format->source->rep_size);
    Pbase_pd *source_pd = arena_zeroed(&trial->arena, format->source->pd_size);
    Outcome outcome = {0};
    format->open(pads, trial->mask, source_pd, source);
    if (format->framing == P_FRAMING_WHOLE) {
        if (is_whole)
            count_record(&outcome, (Part){format->source, source, (const char *)source_pd}, size);
        return outcome;
    }
    outcome.damaged_count = outcome.has_damaged_header = source_pd->nerr > 0;
    const Ptype *element = format->array->members->type;
    while (outcome.clean_count + outcome.damaged_count < most_records) {
        void *pd = arena_zeroed(&trial->arena, element->pd_size),
             *rep = arena_zeroed(&trial->arena, element->rep_size);
        const Pread_res_t result = format->next(pads, trial->mask, source_pd, source, pd, rep);
        if (result == P_READ_ALREADY_DONE_ERR)
            break;
        const size_t end = (size_t)P_offset(pads) < size ? (size_t)P_offset(pads) : size;
        const bool may_be_cut =
            !is_whole && end == size && (result == P_READ_ERR || bytes.data[size - 1] != '\n');
        if (result != P_READ_OK_NO_DATA && !may_be_cut)
            count_record(&outcome, (Part){element, rep, pd}, end);
    }
    return outcome;
}

Outcome trial_run(Trial *trial, Bytes bytes, bool is_whole, uint32_t most_records) {
    const ArenaMark mark = arena_mark(&trial->arena);
    const Psettings settings =
        trial->pads->settings; /* A description may change the byte order as it reads. */
    Stream *stream = stream_of_bytes("the sample", bytes);
    input_from_stream(trial->pads, stream, NULL);
    const Outcome outcome = read_records(trial, bytes, is_whole, most_records);
    stream_close(stream);
    trial->pads->settings = settings;
    arena_rewind(&trial->arena, mark);
    return outcome;
}

void trial_close(Trial *trial) {
    if (trial->pads)
        handle_free(trial->pads);
    arena_free(&trial->arena);
}
