#include "padx/plan.h"

#include "galaxlite/types/typing.h"
#include "padx/demand.h"
#include "padx/functions.h"
#include "padx/ranks.h"
#include "padx/specialize.h"

static void renew_outlines(Session *session) {
    for (uint32_t i = 0; i < session->options->input_count; i++) {
        PlannedInput *input = &session->inputs[i];
        input->outline = outline_of(&input->dataset, &session->arena);
        input->documents.source.shape = &input->outline.document->shape;
        input->records.source.shape =
            input->outline.element ? &input->outline.element->shape : &input->outline.source->shape;
    }
}

static bool type_query(Session *session, Program *program, bool expands_paths, Error *err) {
    Typing typing = {padx_node_rules, session->options->writes_source_bytes ? SHAPE_LOCATED : SHAPE_CONTENT,
                     expands_paths};
    renew_outlines(session);
    const bool ok = type_program(program, &typing, err);
    session->result_shape = (const ViewShape *)typing.result_shape;
    session->may_reach_anything = typing.reaches_anything;
    session->asks_for_places = typing.untyped_uses & SHAPE_LOCATED;
    session->may_locate_anything =
        typing.reaches_anything || ((typing.untyped_uses | typing.result_uses) & SHAPE_LOCATED);
    return ok;
}

bool plan_check(Program *program, const Host *host, Error *err) {
    Session *session = host->data;
    const PlannedInput *main = session->inputs;
    if (!type_query(session, program, !host->no_optimize, err))
        return false;
    if (host->no_optimize)
        return true;
    if (main->outline.element)
        specialize_record_paths(program, &main->documents.source, &main->records.source, &main->outline,
                                main->dataset.document_count);
    /* The rewritten paths use less of the schema. */
    return type_query(session, program, false, err);
}

static bool mentions(const Expr *expr, const ItemSource *source) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (mentions(expr->operands[i], source))
            return true;
    return expr->kind == EXPR_SOURCE && expr->source == source;
}

typedef struct Mention {
    const ItemSource *source;
    bool is_found;
} Mention;

static void find_mention(Function *function, void *context) {
    Mention *mention = context;
    mention->is_found |= mentions(function->body, mention->source);
}

static SecondScan second_scan_of(const Session *session, const PlannedInput *input, const Program *program,
                                 bool needs_summary) {
    const Outline *outline = &input->outline;
    const uint32_t uses_above =
        outline->document->shape.uses | outline->source->shape.uses | outline->array->shape.uses;
    const bool comes_down = needs_summary || outline->element->shape.leading > 0;
    if (session->may_reach_anything || (shape_uses_within(outline->document) & SHAPE_ESCAPED))
        return (SecondScan){"the query may go anywhere in the document"};
    if (outline->element->shape.uses & SHAPE_FROM_SIBLING)
        return (SecondScan){"the query steps from a record to its siblings"};
    if (comes_down && (uses_above & SHAPE_FROM_BELOW))
        return (SecondScan){"the query goes up from a record and down into the others"};
    const ScanTargets targets = {&input->records.source, &input->damaged.source,
                                 comes_down ? &input->documents.source : NULL,
                                 outline->array == outline->source ? 2 : 3};
    return find_second_scan(program, &targets);
}

/* Line numbers show in `pd` elements, and so in whatever may hold one. */
static bool shows_lines(const ViewShape *shape) {
    if (shape->role == ROLE_FAULT)
        return shape_uses_within(shape) & ~(uint32_t)SHAPE_REACHED;
    for (uint32_t i = 0; i < shape->child_count; i++)
        if (shows_lines(shape_child(shape, i)))
            return true;
    return shape->shape.uses & (SHAPE_CONTENT | SHAPE_ESCAPED);
}

static bool plan_input(Session *session, PlannedInput *input, Program *program, Error *err) {
    const SessionOptions *options = session->options;
    Dataset *dataset = &input->dataset;
    Reading reading = {0};
    if (dataset_streams(dataset)) {
        Mention damaged = {&input->damaged.source};
        program_visit_functions(program, find_mention, &damaged);
        reading.key_watch = key_watch_new(input->outline.element->children,
                                          input->outline.element->child_count, &session->arena);
        reading.needs_summary = demands_summary(dataset, &input->outline);
        input->second_scan = second_scan_of(session, input, program, reading.needs_summary);
        reading.scans_twice = input->second_scan.reason != NULL;
        reading.ignores_lines = !session->may_reach_anything && !session->asks_for_places &&
                                !damaged.is_found && !dataset->format->mentions_places &&
                                !shows_lines(input->outline.document);
        reading.needs_summary |=
            session->may_reach_anything || (shape_uses_within(input->outline.document) & SHAPE_ESCAPED);
        if (!options->no_optimize && !session->may_reach_anything)
            reading.demand = demand_of_records(dataset, &input->outline, options->strict || damaged.is_found,
                                               &session->arena);
    }
    if (reading.scans_twice && (options->strategy == STRATEGY_SEQUENTIAL || options->follow)) {
        fail(err, NULL, input->second_scan.span, "%s allows one scan, but %s",
             options->follow ? "--follow" : "--strategy sequential", input->second_scan.reason);
        return false;
    }
    dataset_prepare(dataset, reading, &session->arena);
    return true;
}

bool plan_reading(Program *program, const Host *host, Error *err) {
    Session *session = host->data;
    for (uint32_t i = 0; i < session->options->input_count; i++)
        if (!plan_input(session, &session->inputs[i], program, err))
            return false;
    if (session->options->exchange && !ranks_check_plan(session, session->inputs, err))
        return false;
    if (!host->no_optimize)
        specialize_routes(program,
                          &(Router){&session->types, session->options->implicit_zone, &program->arena});
    return true;
}
