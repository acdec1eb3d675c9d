#include "padx/dataset.h"

#include "pads/input.h"
#include "pads/settings.h"
#include "padx/document.h"

/* Parsed records take up to this many times their bytes. Beyond the limit, scanning again is as quick. */
enum { BULK_EXPANSION = 64, BULK_LIMIT = 16 << 20 };

bool dataset_start(Dataset *dataset, const SessionOptions *options, const Input *input, ViewTypes *types,
                   Arena *arena, Error *err) {
    const Pformat *format = input->format;
    *dataset = (Dataset){.options = options, .format = format, .settings = settings_default()};
    pthread_mutex_init(&dataset->lock, NULL);
    if (!settings_apply_format(&dataset->settings, arena, format, err))
        return false;
    for (const Psetting *setting = input->settings; setting && setting->name; setting++)
        if (!settings_set(&dataset->settings, arena, setting->name, setting->value, err))
            return false;

    dataset->source = view_type_of(types, format->source, arena);
    if (format->array) {
        dataset->array = view_type_of(types, format->array, arena);
        dataset->element = dataset->array->members;
        while (format->array_field &&
               dataset->source->members[dataset->array_place].layout != format->array_field)
            dataset->array_place++;
    }
    dataset->documents = ARENA_ARRAY(arena, Document, input->file_count);
    for (; dataset->document_count < input->file_count; dataset->document_count++)
        document_start(&dataset->documents[dataset->document_count], dataset,
                       &input->files[dataset->document_count]);
    dataset->scanned = dataset->documents;
    dataset->scanned_count = dataset->document_count;
    return true;
}

static bool demands_strings(const Ptype *type, const Pdemand *demand) {
    if (!type || !demand || type->kind == P_KIND_ENUM)
        return false;
    if (type->kind == P_KIND_BASE)
        return type->value_kind == P_VALUE_STRING || type->value_kind == P_VALUE_BYTES;
    if (type->kind == P_KIND_POINTER)
        return true;
    for (uint32_t i = 0; i < type->member_count; i++) {
        const bool is_same = demand->whole || type->kind == P_KIND_ALIAS;
        if (demands_strings(type->members[i].type, is_same           ? demand
                                                   : demand->members ? demand->members[i]
                                                                     : NULL))
            return true;
    }
    return false;
}

void dataset_prepare(Dataset *dataset, Reading reading, Arena *arena) {
    const Pformat *format = dataset->format;
    P_t *pads = handle_new(&dataset->settings);
    handle_use_arena(pads, arena);
    dataset->reading = reading;
    dataset->source_mask = P_full_mask(pads, format->source);
    if (dataset_streams(dataset)) {
        const Ptype *element = dataset->element->layout->type;
        dataset->element_mask = P_full_mask(pads, element);
        if (reading.demand && format->read_fast && format->framing >= P_FRAMING_PLAIN) {
            dataset->fast_mask = P_demand_mask(pads, element, reading.demand);
            dataset->year_mask = format->carries_year ? P_demand_mask(pads, element, NULL) : NULL;
            dataset->demands_strings = demands_strings(element, reading.demand);
        }
    }
    handle_free(pads);
}

void dataset_finish(Dataset *dataset) {
    for (uint32_t i = 0; i < dataset->document_count; i++)
        document_finish(&dataset->documents[i]);
    for (uint32_t i = 0; i < dataset->idle_count; i++)
        handle_free(dataset->idle_handles[i]);
    memory_free(dataset->idle_handles);
    pthread_mutex_destroy(&dataset->lock);
}

bool dataset_check_rest(const Dataset *dataset, Error *err) {
    for (uint32_t i = 0; i < dataset->scanned_count; i++)
        if (!document_check_rest(&dataset->scanned[i], err))
            return false;
    return true;
}

static bool is_record_after_record(const Dataset *dataset) {
    const Pformat *format = dataset->format;
    const Ptype *source = dataset->source->layout;
    const bool has_trailer =
        format->array_field && format->array_field != &source->members[source->member_count - 1];
    return format->framing == P_FRAMING_RECORDS && dataset->settings.records.discipline != P_RECORDS_NONE &&
           !has_trailer;
}

bool dataset_can_be_cut(const Dataset *dataset) {
    return is_record_after_record(dataset) && !dataset->format->carries_year;
}

bool dataset_splits(const Dataset *dataset) {
    return is_record_after_record(dataset) && !dataset->options->no_optimize;
}

Strategy dataset_strategy(const Dataset *dataset, int64_t size) {
    if (!dataset_streams(dataset))
        return STRATEGY_BULK;
    if (dataset->options->strategy != STRATEGY_AUTO)
        return dataset->options->strategy;
    if (!dataset->reading.scans_twice)
        return STRATEGY_SEQUENTIAL;
    const size_t budget = dataset->options->memory_budget ? dataset->options->memory_budget : SIZE_MAX;
    const size_t limit = budget / BULK_EXPANSION < BULK_LIMIT ? budget / BULK_EXPANSION : BULK_LIMIT;
    return size >= 0 && (size_t)size <= limit / dataset->document_count ? STRATEGY_BULK : STRATEGY_RANDOM;
}
