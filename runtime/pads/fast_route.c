/* A careful reader scans for each literal of a struct, whatever became of the fields before it. If those
 * fields cannot consume the literal's first byte, the scan ends at that byte's first occurrence after their
 * start, and so finding it directly is exact on damaged input too. */
#include "pads/fast_route.h"

#include "base/arena.h"

typedef struct Route {
    Arena *arena;
    Pskip skip;
    _Bool ends_with_delimiter; /* Its last literal is one byte long. */
    Puint32 saving;            /* Roughly, in searches that reading the steps would take. */
} Route;

static Phop *last_hop(const Route *route) {
    return route->skip.hop_count ? &route->skip.hops[route->skip.hop_count - 1] : NULL;
}

static void add_advance(Route *route, Puint32 width) {
    if (!last_hop(route))
        ARENA_APPEND(route->arena, route->skip.hops, route->skip.hop_count, (Phop){0});
    last_hop(route)->advance += width;
}

static _Bool guards_agree(const Phop *a, const Phop *b) {
    return !a->has_guard || !b->has_guard || a->guard == b->guard;
}

/* A hop that took one delimiter alone becomes part of a search for more of them. */
static void add_hop(Route *route, Phop hop) {
    Phop *last = last_hop(route);
    if (hop.count && last && route->ends_with_delimiter && last->advance == 1 &&
        last->text == hop.delimiter && guards_agree(last, &hop)) {
        hop.count += last->count ? last->count : 1;
        hop.guard = last->has_guard ? last->guard : hop.guard;
        hop.has_guard |= last->has_guard;
        *last = hop;
    } else {
        ARENA_APPEND(route->arena, route->skip.hops, route->skip.hop_count, hop);
    }
}

/* `hop` says how to find the literal. */
static void add_literal(Route *route, Phop hop, Pliteral literal) {
    hop.delimiter = (Pbyte)literal.text[0];
    for (size_t done = 0; done < literal.length; hop = (Phop){0}) {
        for (; hop.advance < sizeof hop.text && done < literal.length; hop.advance++) {
            hop.text |= (Puint64)(Pbyte)literal.text[done++] << 8 * hop.advance;
            hop.text_mask |= (Puint64)UINT8_MAX << 8 * hop.advance;
        }
        add_hop(route, hop);
    }
    route->ends_with_delimiter = literal.length == 1;
}

static _Bool may_pass_by_search(const P_t *pads, const Pstep *step, Phop *search) {
    const Phop own = {.has_guard = step->has_guard, .guard = step->guard};
    if (!step->stops_at_literal || (step->may_take_blanks && pads->settings.blanks_ok) ||
        !guards_agree(search, &own))
        return 0;
    if (own.has_guard)
        *search = own;
    search->count = 1;
    return 1;
}

static Route longest_route(P_t *pads, const Pstep *steps, const Pplan *parts, Puint32 first, Puint32 reached,
                           _Bool is_strict) {
    Route route = {(Arena *)pads->arena, {.first = first, .resume = first}};
    Phop search = {0};
    Puint32 saving = 0;
    Puint64 advanced = 0;
    for (Puint32 i = first; i < reached && !parts[i].is_read; i++) {
        const Pstep *step = &steps[i];
        if (step->kind == P_STEP_LITERAL && step->literal.length) {
            add_literal(&route, search, step->literal);
            search = (Phop){0};
        } else if (step->kind == P_STEP_FIELD && step->has_width && !search.count) {
            if ((advanced += step->width) > INT32_MAX)
                break;
            add_advance(&route, step->width);
            saving += step->is_infallible ? 1 : 2;
        } else if (step->kind == P_STEP_FIELD && !is_strict && may_pass_by_search(pads, step, &search)) {
            saving += step->is_cheap ? 1 : 2;
        } else if (step->kind != P_STEP_COMPUTED) {
            break;
        }
        if (!search.count) {
            route.skip.resume = i + 1;
            route.saving = saving;
        }
    }
    return route;
}

static const Pskip *finished(Route *route) {
    Pskip *skip = &route->skip;
    if (skip->hop_count == 1 && !skip->hops->text_mask)
        skip->advance = skip->hops->advance;
    else if (skip->hop_count)
        skip->hopper = P_best_hopper();
    return arena_copy(route->arena, skip, sizeof *skip);
}

void route_struct(P_t *pads, const Ptype *type, Pplan *parts, Puint32 reached, _Bool is_strict) {
    for (Puint32 i = 0; i < reached; i++) {
        /* Readers look for a skip at their start and after each field. */
        if (i > 0 && type->steps[i - 1].kind == P_STEP_LITERAL)
            continue;
        Route route = longest_route(pads, type->steps, parts, i, reached, is_strict);
        if (route.saving < 2)
            continue;
        parts[i].skip = finished(&route);
        i = route.skip.resume;
    }
    if (reached == type->step_count)
        return;
    /* The way out, which checks a literal that is the last step reached. */
    const _Bool checks_literal = reached > 0 && type->steps[reached - 1].kind == P_STEP_LITERAL;
    const Puint32 last = reached - checks_literal;
    Route out = {(Arena *)pads->arena, {.first = last, .resume = type->step_count}};
    if (checks_literal)
        add_literal(&out, (Phop){0}, type->steps[last].literal);
    parts[last].skip = finished(&out);
}
