#include "galaxlite/types/typer.h"

static void bind_edge(Typer *typer, const WindowEdge *edge, StaticType items) {
    typer_bind(typer, edge->item, items);
    typer_bind(typer, edge->previous, items);
    typer_bind(typer, edge->next, items);
    typer_bind(typer, edge->position, static_atomic(TYPE_INTEGER));
}

static void type_window(Typer *typer, Expr *clause, StaticType focus) {
    const StaticType items = type_expr(typer, clause->operands[0], focus);
    typer_bind(typer, clause->window->variable, items);
    bind_edge(typer, &clause->window->start, items);
    bind_edge(typer, &clause->window->end, items);
    for (uint32_t i = 1; i < clause->operand_count; i++)
        type_expr(typer, clause->operands[i], focus);
}

static void type_group_by(Typer *typer, const Expr *clause) {
    const Grouping *grouping = clause->grouping;
    const StaticType *slots = typer->current->slots;
    for (uint32_t i = 0; i < grouping->key_count; i++) {
        const Regrouped *key = &grouping->keys[i];
        typer_bind(typer, key->after, typer_atomize(typer, slots[key->before->slot], clause->span));
    }
    for (uint32_t i = 0; i < grouping->other_count; i++)
        typer_bind(typer, grouping->others[i].after, slots[grouping->others[i].before->slot]);
}

static void type_clause(Typer *typer, Expr *clause, StaticType focus) {
    switch (clause->kind) {
    case EXPR_FOR:
        typer_bind(typer, clause->loop.item, type_expr(typer, clause->operands[0], focus));
        typer_bind(typer, clause->loop.position, static_atomic(TYPE_INTEGER));
        break;
    case EXPR_LET:
        typer_bind(typer, clause->variable, type_expr(typer, clause->operands[0], focus));
        break;
    case EXPR_WINDOW:
        type_window(typer, clause, focus);
        break;
    case EXPR_GROUP_BY:
        type_group_by(typer, clause);
        break;
    case EXPR_ORDER_BY:
        for (uint32_t i = 0; i < clause->operand_count; i++)
            typer_atomize(typer, type_expr(typer, clause->operands[i], focus), clause->operands[i]->span);
        break;
    case EXPR_COUNT:
        typer_bind(typer, clause->variable, static_atomic(TYPE_INTEGER));
        break;
    default:
        type_expr(typer, clause->operands[0], focus);
    }
}

StaticType type_flwor(Typer *typer, Expr *flwor, StaticType focus) {
    const uint32_t clause_count = flwor->operand_count - 1;
    for (uint32_t i = 0; i < clause_count; i++)
        type_clause(typer, flwor->operands[i], focus);
    return type_expr(typer, flwor->operands[clause_count], focus);
}
