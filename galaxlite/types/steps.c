#include "galaxlite/types/steps.h"

#include "base/diagnostic.h"

/* Types nested in one another can have exponentially many paths. */
enum { MOST_SHAPES_VISITED = 200000, MOST_NAMES_LISTED = 24 };

typedef struct Search {
    const NodeTest *test;
    Arena *arena;
    ShapeList found;
    uint32_t visited;
    bool is_partial;   /* It gave up, so there may be others. */
    bool is_recursive; /* What it found may also occur deeper down. */
} Search;

static bool may_pass_name(const Shape *shape, const NodeTest *test) {
    if (shape->may_be_named && test->tests_local)
        return !(test->tests_uri && test->name.uri.length) && shape->may_be_named(test->name.local);
    return name_matches(shape->kind == NODE_ELEMENT ? &shape->name : NULL, test);
}

static bool offer(Search *search, Shape *shape) {
    const NodeTest *test = search->test;
    if ((test->kind != NODE_ANY && test->kind != shape->kind) || !may_pass_name(shape, test))
        return false;
    ARENA_APPEND(search->arena, search->found.shapes, search->found.count, shape);
    return true;
}

/* The children of a repeating shape are folded onto those of the ancestor that it repeats. */
static Shape **children_of(Shape *shape, uint32_t *count) {
    Shape *holder = shape->repeats ? shape->repeats : shape;
    return holder->children(holder, count);
}

static void search_children(Search *search, Shape *parent, uint32_t uses, uint32_t leading) {
    uint32_t count;
    Shape **children = children_of(parent, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!offer(search, children[i]))
            continue;
        children[i]->uses |= uses;
        if (children[i]->leading < leading)
            children[i]->leading = leading;
    }
}

static bool lies_within(const Shape *shape, const Shape *ancestor) {
    while (shape && shape != ancestor)
        shape = shape->parent;
    return shape != NULL;
}

/* `top` is where the search began. */
static void search_descendants(Search *search, Shape *shape, const Shape *top) {
    if (shape->repeats) {
        search->is_recursive = true;
        if (!lies_within(shape->repeats, top))
            search_descendants(search, shape->repeats, shape->repeats);
        return;
    }
    uint32_t count;
    Shape **children = shape->children(shape, &count);
    for (uint32_t i = 0; i < count && !search->is_partial; i++) {
        offer(search, children[i]);
        search->is_partial = ++search->visited > MOST_SHAPES_VISITED;
        search_descendants(search, children[i], top);
    }
}

/* A folded shape has real ancestors that its chain of parents leaves out. */
static bool may_be_folded(const Shape *shape) {
    for (; shape; shape = shape->parent)
        if (shape->is_repeated)
            return true;
    return false;
}

static void search_ancestors(Search *search, Shape *shape, bool only_parent) {
    search->is_partial |= may_be_folded(shape->parent);
    for (Shape *above = shape->parent; above; above = only_parent ? NULL : above->parent)
        if (offer(search, above))
            above->uses |= SHAPE_REACHED | SHAPE_FROM_BELOW;
}

static void search_axis(Search *search, Shape *shape, Axis axis, uint32_t leading) {
    if (axis == AXIS_SELF || axis == AXIS_DESCENDANT_OR_SELF || axis == AXIS_ANCESTOR_OR_SELF)
        offer(search, shape);
    switch (axis) {
    case AXIS_CHILD:
        search_children(search, shape, SHAPE_REACHED, leading);
        break;
    case AXIS_DESCENDANT:
    case AXIS_DESCENDANT_OR_SELF:
        shape->uses |= SHAPE_CONTENT;
        search_descendants(search, shape, shape);
        break;
    case AXIS_PARENT:
    case AXIS_ANCESTOR:
    case AXIS_ANCESTOR_OR_SELF:
        search_ancestors(search, shape, axis == AXIS_PARENT);
        break;
    case AXIS_FOLLOWING_SIBLING:
    case AXIS_PRECEDING_SIBLING:
        if (shape->parent)
            search_children(search, shape->parent, SHAPE_REACHED | SHAPE_FROM_SIBLING, EVERY_SIBLING);
        break;
    case AXIS_FOLLOWING:
    case AXIS_PRECEDING:
        search->is_partial = true;
        break;
    case AXIS_ATTRIBUTE:
    case AXIS_SELF:
        break;
    }
}

StaticType step_type(StaticType focus, Axis axis, const NodeTest *test, uint32_t leading, Arena *arena) {
    Search search = {.test = test, .arena = arena};
    for (uint32_t i = 0; i < focus.shape_count; i++)
        search_axis(&search, focus.shapes[i], axis, leading);
    if (search.is_partial)
        static_use(focus, SHAPE_ESCAPED);
    return static_of_shapes(search.found, focus.is_open || search.is_partial);
}

static ShapeList descendants_passing(Shape *from, const NodeTest *test, Arena *arena, bool *is_exact) {
    Search search = {.test = test, .arena = arena};
    search_descendants(&search, from, from);
    *is_exact = !search.is_partial && !search.is_recursive;
    return search.found;
}

Shape *shape_sole_descendant(Shape *from, const NodeTest *test, Arena *arena) {
    bool is_exact;
    const ShapeList found = descendants_passing(from, test, arena, &is_exact);
    if (!is_exact || found.count != 1)
        return NULL;
    for (const Shape *above = found.shapes[0]->parent; above != from && above; above = above->parent)
        if (above->may_be_named)
            return NULL;
    return found.shapes[0];
}

static void append_path_below(Buffer *out, const Shape *shape, const Shape *from) {
    if (shape->parent && shape->parent != from) {
        append_path_below(out, shape->parent, from);
        buffer_append_char(out, '/');
    }
    buffer_append(out, shape->name.local);
}

static void append_names(Buffer *out, Shape *const *shapes, uint32_t count) {
    uint32_t listed = 0;
    for (uint32_t i = 0; i < count && shapes[i]->kind == NODE_ELEMENT; i++) {
        uint32_t first = 0;
        while (!bytes_equal(shapes[first]->name.local, shapes[i]->name.local))
            first++;
        if (first < i)
            continue;
        if (listed == MOST_NAMES_LISTED) {
            buffer_append_text(out, ", ...");
            return;
        }
        buffer_printf(out, "%s%.*s", listed++ ? ", " : "it has ", BYTES_ARG(shapes[i]->name.local));
    }
}

/* In order of likelihood: a near spelling, the same name further down, or else the names that there are. */
static void append_advice(Buffer *out, const Expr *step, StaticType focus, Arena *arena) {
    const NodeTest any_element = {.kind = NODE_ELEMENT};
    const Axis axis = step->step.axis == AXIS_ATTRIBUTE ? AXIS_CHILD : step->step.axis;
    const StaticType named = step_type(focus, axis, &any_element, 0, arena);
    Suggestion suggestion = {.typed = step->step.test->name.local};
    for (uint32_t i = 0; i < named.shape_count; i++)
        suggestion_offer(&suggestion, named.shapes[i]->name.local);

    bool is_exact;
    const ShapeList deeper = descendants_passing(focus.shapes[0], step->step.test, arena, &is_exact);
    if (deeper.count && !deeper.shapes[0]->may_be_named) {
        buffer_append_text(out, "did you mean ");
        append_path_below(out, deeper.shapes[0], focus.shapes[0]);
        buffer_append_char(out, '?');
    } else if (suggestion.best.length) {
        buffer_printf(out, "did you mean %.*s?", BYTES_ARG(suggestion.best));
    } else if (axis == AXIS_CHILD) {
        uint32_t count;
        Shape **children = children_of(focus.shapes[0], &count);
        append_names(out, children, count);
    }
}

static const char *relation_name(Axis axis) {
    switch (axis) {
    case AXIS_CHILD:
        return "child";
    case AXIS_ATTRIBUTE:
        return "attribute";
    case AXIS_DESCENDANT:
    case AXIS_DESCENDANT_OR_SELF:
        return "descendant";
    case AXIS_FOLLOWING_SIBLING:
    case AXIS_PRECEDING_SIBLING:
        return "sibling";
    default:
        return "ancestor";
    }
}

bool step_refuse(const Expr *step, StaticType focus, Arena *arena, Error *err) {
    const QName *name = &step->step.test->name;
    Buffer text = {0};
    shape_append_path(&text, focus.shapes[0]);
    fail(err, "XPST0005", step->span, "%.*s has no %s named %.*s", BYTES_ARG(buffer_bytes(&text)),
         relation_name(step->step.axis), BYTES_ARG(name->local));
    text.length = 0;
    if (name->uri.length)
        buffer_append_text(&text, "the data's elements are in no namespace");
    else
        append_advice(&text, step, focus, arena);
    error_hint(err, "%.*s", BYTES_ARG(buffer_bytes(&text)));
    buffer_free(&text);
    return false;
}
