#include "padx/damage.h"

#include "padx/children.h"
#include "padx/document.h"

/* With no sink it only counts. */
typedef struct Survey {
    uint64_t count;
    Run *run;
    Sink *sink;
    Flow flow;
    Error *err;
} Survey;

static void report(Survey *survey, const ViewNode *node) {
    survey->count++;
    if (survey->sink && survey->flow == FLOW_MORE) {
        const Item item = item_node(node_of_view(arena_copy(&survey->run->arena, node, sizeof *node)));
        survey->flow = sink_accept(survey->sink, &item, survey->err);
    }
}

static const ViewNode *keep(Survey *survey, const ViewNode *node) {
    return survey->sink ? arena_copy(&survey->run->arena, node, sizeof *node) : NULL;
}

static ViewNode outer_node(const Record *source) {
    return (ViewNode){.role = ROLE_VALUE,
                      .value = record_source_value(source),
                      .record = source,
                      .parent = &source->document->root,
                      .name = &source_name};
}

static bool child_of(const ViewNode *parent, const ViewNode *kept, uint64_t place, ViewNode *child) {
    const bool is_array = parent->value.type->kind == P_KIND_ARRAY;
    const ViewMember *member = &parent->value.type->members[is_array ? 0 : place];
    *child = (ViewNode){
        .role = ROLE_VALUE, .record = parent->record, .parent = kept, .place = place, .name = &member->name};
    return value_member(&parent->value, member, is_array ? place : 0, &child->value) && child->value.fault;
}

static void survey_children(Survey *survey, const ViewNode *parent, uint64_t first, uint64_t end) {
    const ViewNode *kept = keep(survey, parent);
    ViewNode child;
    for (uint64_t place = first; place < end; place++)
        if (child_of(parent, kept, place, &child))
            report(survey, &child);
}

/* Its `pd` element is what shows an error that belongs to no part. */
static void report_own_error(Survey *survey, const ViewNode *node, uint64_t explained) {
    if (!node->value.fault || node->value.fault->nerr <= explained)
        return;
    ViewNode bare = *node;
    bare.value.type = NULL;
    report(survey, &bare);
}

/* A header that several shards read is the damage of the first. */
static void survey_header(Survey *survey, const Record *source) {
    const Dataset *dataset = source->document->dataset;
    const ViewNode node = outer_node(source);
    if (dataset->format->array_field && !source->document->shard_begin)
        survey_children(survey, &node, 0, dataset->array_place);
}

static void survey_array(Survey *survey, const ViewNode *array) {
    if (!array->value.type) {
        report(survey, array);
        return;
    }
    if (!dataset_streams(array->record->document->dataset))
        survey_children(survey, array, 0, value_length(&array->value));
    report_own_error(survey, array, ((const Parray_pd *)array->value.pd)->errCode == P_ARRAY_ELEM_ERR);
}

static void survey_trailer(Survey *survey, const Record *source) {
    const Dataset *dataset = source->document->dataset;
    const ViewNode node = outer_node(source);
    if (!dataset->format->array_field) {
        survey_array(survey, &node);
        return;
    }
    ViewNode array;
    const uint32_t place = dataset->array_place;
    if (child_of(&node, keep(survey, &node), place, &array))
        survey_array(survey, &array);
    survey_children(survey, &node, place + 1, dataset->source->member_count);
    Survey members = {0};
    survey_children(&members, &node, 0, dataset->source->member_count);
    report_own_error(survey, &node, members.count);
}

static void survey_whole(Survey *survey, const Record *source) {
    if (source->document->dataset->array) {
        survey_header(survey, source);
        survey_trailer(survey, source);
    } else if (((const Pbase_pd *)source->pd)->nerr) {
        report(survey, &source->document->source);
    }
}

typedef void Surveyor(Survey *survey, const Record *source);

static uint64_t count_by(Surveyor *surveyor, const Record *source) {
    Survey survey = {0};
    surveyor(&survey, source);
    return survey.count;
}

static Flow push_by(Surveyor *surveyor, const Record *source, Run *run, Sink *sink, Error *err) {
    Survey survey = {.run = run, .sink = sink, .flow = FLOW_MORE, .err = err};
    if (source)
        surveyor(&survey, source);
    return survey.flow;
}

uint64_t damage_in_header(const Record *source) { return count_by(survey_header, source); }
uint64_t damage_in_trailer(const Record *source) { return count_by(survey_trailer, source); }
uint64_t damage_in_whole(const Record *source) { return count_by(survey_whole, source); }

uint64_t sound_in_whole(const Record *source) {
    if (!source->document->dataset->array)
        return !record_source_value(source).fault;
    const Parray_pd *array = (const Parray_pd *)record_array_value(source).pd;
    return array->length > array->neerr ? array->length - array->neerr : 0;
}

Flow push_damaged_header(Document *document, Run *run, Sink *sink, Error *err) {
    return push_by(survey_header, document->head, run, sink, err);
}

Flow push_damaged_trailer(Document *document, Run *run, Sink *sink, Error *err) {
    return push_by(survey_trailer, document->tail, run, sink, err);
}

Flow push_damaged_whole(Document *document, Run *run, Sink *sink, Error *err) {
    return push_by(survey_whole, document->head, run, sink, err);
}
