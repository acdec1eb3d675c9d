#include "corral/rows.h"

#include "pads/show.h"

void row_put_sequence(Row *row, const char *name, Seq value) {
    const Item key = item_string(bytes_of(name));
    map_builder_entry(&row->cells, row->arena, &key, &(bool){false})->value = value;
}

void row_put(Row *row, const char *name, Item value) {
    row_put_sequence(row, name, seq_of(row->arena, value));
}

void row_put_text(Row *row, const char *name, Bytes text) {
    row_put(row, name, item_string(show_string((Pstring){(char *)text.data, text.length}, row->arena)));
}

Item row_item(const Row *row) { return item_map(map_built(&row->cells, row->arena)); }
