#include "galaxlite/rows/columns.h"

#include "galaxlite/xdm/map.h"

static Column *find_column(const Columns *columns, Bytes name) {
    const Item key = item_string(name);
    const Seq *place = columns->count ? map_get(columns->places, &key) : NULL;
    return place ? &columns->list[(size_t)place->items->integer] : NULL;
}

static Column *add_column(Columns *columns, Bytes name) {
    Arena *arena = &columns->arena;
    const Item kept = item_string((Bytes){arena_string(arena, name), name.length});
    const Map *places = columns->count ? columns->places : map_built(&(MapBuilder){0}, arena);
    columns->places = map_put(places, &kept, seq_of(arena, item_integer(columns->count)), arena);
    ARENA_APPEND(arena, columns->list, columns->count, (Column){kept.text});
    return &columns->list[columns->count - 1];
}

static void number_repeats(Row *row) {
    MapBuilder names = {0};
    size_t *repeats = ARENA_ARRAY(row->scratch, size_t, row->count);
    for (Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        Item key = item_string(cell->name);
        bool is_new;
        const MapEntry *first = map_builder_entry(&names, row->scratch, &key, &is_new);
        for (size_t *count = &repeats[first - names.entries]; !is_new;) {
            key.text = bytes_of(arena_printf(row->scratch, "%.*s_%zu", BYTES_ARG(cell->name), ++*count + 1));
            map_builder_entry(&names, row->scratch, &key, &is_new);
        }
        cell->name = key.text;
    }
}

void columns_learn(Columns *columns, Row *row) {
    const bool matches = columns_match(columns, row);
    if (!matches)
        number_repeats(row);
    for (size_t i = 0; i < row->count; i++) {
        const Cell *cell = &row->cells[i];
        Column *column = matches ? &columns->list[i] : find_column(columns, cell->name);
        (column ? column : add_column(columns, cell->name))->has_value |= cell->has_value;
    }
}

const Cell *columns_arrange(const Columns *columns, Row *row, const Cell **stray) {
    number_repeats(row);
    Cell *arranged = ARENA_ARRAY(row->scratch, Cell, columns->count);
    for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        if (!cell->has_value)
            continue;
        const Column *column = find_column(columns, cell->name);
        *stray = cell;
        if (!column)
            return NULL;
        arranged[column - columns->list] = *cell;
    }
    return arranged;
}

void columns_drop_placeholders(Columns *columns) {
    const Columns all = *columns;
    bool *is_outer = ARENA_ARRAY(&columns->arena, bool, all.count);
    for (const Column *column = all.list; column < all.list + all.count; column++) {
        for (size_t end = 0; end < column->name.length; end++) {
            const Column *outer =
                column->name.data[end] == '.' ? find_column(&all, bytes_slice(column->name, 0, end)) : NULL;
            if (outer)
                is_outer[outer - all.list] = true;
        }
    }
    columns->list = NULL;
    columns->count = 0;
    for (size_t i = 0; i < all.count; i++)
        if (all.list[i].has_value || !is_outer[i])
            add_column(columns, all.list[i].name);
}

const Cell *columns_heading(const Columns *columns, Arena *arena) {
    Cell *cells = ARENA_ARRAY(arena, Cell, columns->count);
    for (size_t i = 0; i < columns->count; i++)
        cells[i] = (Cell){columns->list[i].name, true, item_string(columns->list[i].name)};
    return cells;
}
