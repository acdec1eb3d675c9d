/* Embedding galaxlite: a C function feeds a join with an XML file.
 *
 * usage: stock ORDERS.xml CUSTOMER...
 * For each customer, it prints the ordered parts of which there are too few in stock.
 */
#include "base/diagnostic.h"
#include "galaxlite/galaxlite.h"
#include "galaxlite/xdm/map.h"

typedef struct Bin {
    const char *part;
    int64_t count;
} Bin;

static const char query_text[] =
    "for $line in doc($orders)//order[@customer = $customer]/line, $bin in stock:bins()\n"
    "where $bin?part = $line/@part and $bin?count < $line/@count\n"
    "return ``[`{$customer}`: `{$line/@count - $bin?count}` short of `{$bin?part}`]``";

static void put(MapBuilder *map, Arena *arena, const char *key, Item value) {
    const Item name = item_string(bytes_of(key));
    bool is_new;
    map_builder_entry(map, arena, &name, &is_new)->value = seq_of(arena, value);
}

/* stock:bins() gives a map for each bin. The values go in the call's arena, which the engine frees. */
static bool stock_bins(const Call *call, Seq *result, Error *err) {
    (void)err;
    SeqBuilder maps = {0};
    for (const Bin *bin = call_host_data(call); bin->part; bin++) {
        MapBuilder map = {0};
        put(&map, call->arena, "part", item_string(bytes_of(bin->part)));
        put(&map, call->arena, "count", item_integer(bin->count));
        seq_add(&maps, call->arena, item_map(map_built(&map, call->arena)));
    }
    *result = seq_built(&maps);
    return true;
}

static bool report(const Query *query, const char *orders, const char *customer) {
    const Item path = item_string(bytes_of(orders)), name = item_string(bytes_of(customer));
    const VariableValue values[] = {{"orders", {&path, 1}}, {"customer", {&name, 1}}};
    Run *run = query_start(query, &(RunOptions){.values = values, .value_count = COUNT_OF(values)});
    Seq lines;
    Error err;
    const bool succeeded = query_eval(run, &lines, &err);
    if (!succeeded)
        diagnostic_print(stderr, "stock", &err);
    for (size_t i = 0; succeeded && i < lines.count; i++)
        printf("%.*s\n", BYTES_ARG(lines.items[i].text));
    query_finish(run);
    return succeeded;
}

int main(int count, char **arguments) {
    Bin bins[] = {{"bolt", 120}, {"gear", 4}, {"spring", 0}, {0}};
    const Host host = {
        .data = bins,
        .namespaces = &(NamespaceBinding){BYTES("stock"), BYTES("urn:example:stock")},
        .namespace_count = 1,
        .variables = (HostVariable[]){{"orders"}, {"customer"}},
        .variable_count = 2,
        .functions = (Builtin[]){{"stock:bins", "() as map(*)*", 0, stock_bins}, {0}},
    };
    const SourceText text = {"stock query", bytes_of(query_text)};
    Query *query;
    Error err;
    bool succeeded = query_compile(&host, &text, &query, &err);
    if (!succeeded)
        diagnostic_print(stderr, "stock", &err);
    for (int i = 2; succeeded && i < count; i++)
        succeeded = report(query, arguments[1], arguments[i]);
    query_free(query);
    return succeeded ? 0 : 1;
}
