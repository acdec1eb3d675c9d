/* Code that is named or written only while a query runs. It is compiled once for each execution, as a small
 * program of its own that borrows the query's functions and variables. */
#include "galaxlite/core/resolve.h"
#include "galaxlite/embed/large_stack.h"
#include "galaxlite/xdm/map.h"

/* Source text, or else a function's name and arity. */
typedef struct Request {
    const Statics *statics;
    uint32_t arity;
    bool has_focus;
    Bytes text;
    const QName *name;
} Request;

typedef struct Fragment {
    const Request *request; /* While it is being compiled. */
    Program program;
    bool is_valid;
    Error error;
} Fragment;

typedef struct Fragments {
    Arena arena;
    MapBuilder positions; /* A request's key gives its position in `items`. */
    Fragment **items;
    size_t count;
} Fragments;

static void free_fragments(void *state) {
    Fragments *fragments = state;
    for (size_t i = 0; i < fragments->count; i++)
        arena_free(&fragments->items[i]->program.arena);
    arena_free(&fragments->arena);
}

static const StateKind fragments_kind = {sizeof(Fragments), free_fragments};

static void compile_fragment(void *context) {
    Fragment *fragment = context;
    const Request *request = fragment->request;
    Program *program = &fragment->program;
    if (request->name) {
        fragment->is_valid =
            resolve_function_name(request->statics, request->name, request->arity, program, &fragment->error);
    } else {
        SourceText *text = ARENA_NEW(&program->arena, SourceText);
        *text = (SourceText){"evaluated text", arena_copy_bytes(&program->arena, request->text)};
        fragment->is_valid =
            resolve_expression_text(request->statics, text, request->has_focus, program, &fragment->error);
    }
    if (fragment->is_valid)
        exec_prepare(program);
}

static Item request_key(const Request *request, Arena *arena) {
    Buffer key = {0};
    buffer_printf(&key, "%p %d ", (const void *)request->statics, request->has_focus);
    if (request->name)
        buffer_printf(&key, "#%u %.*s %.*s", request->arity, BYTES_ARG(request->name->local),
                      BYTES_ARG(request->name->uri));
    else
        buffer_printf(&key, "=%.*s", BYTES_ARG(request->text));
    return item_string(buffer_finish(&key, arena));
}

static const Fragment *find_or_compile(Fragments *fragments, const Request *request, const Item *key) {
    bool is_new;
    MapEntry *entry = map_builder_entry(&fragments->positions, &fragments->arena, key, &is_new);
    if (is_new) {
        entry->key = atomic_copy(key, &fragments->arena);
        entry->value = seq_of(&fragments->arena, item_integer(fragments->count));
        Fragment *fragment = ARENA_NEW(&fragments->arena, Fragment);
        fragment->request = request;
        call_on_large_stack(compile_fragment, fragment);
        ARENA_APPEND(&fragments->arena, fragments->items, fragments->count, fragment);
    }
    return fragments->items[(size_t)entry->value.items->integer];
}

static const Fragment *fragment_for(const Call *call, const Request *request) {
    Execution *execution = call->scope->run->execution;
    const Item key = request_key(request, call->arena);
    pthread_mutex_lock(&execution->lock);
    const Fragment *fragment = find_or_compile(execution_state(execution, &fragments_kind), request, &key);
    pthread_mutex_unlock(&execution->lock);
    return fragment;
}

bool query_eval_text(const Call *call, Bytes text, const Item *focus, Seq *result, Error *err) {
    const Fragment *fragment =
        fragment_for(call, &(Request){call->statics, .has_focus = focus != NULL, .text = text});
    if (!fragment->is_valid) {
        *err = fragment->error;
        return false;
    }
    return run_has_stack(call->scope->run, err) &&
           function_eval(&fragment->program.main, call->scope->run, focus, result, err);
}

static bool function_lookup(const Call *call, Seq *result, Error *err) {
    const Int128 arity = call->arguments[1].items->integer;
    if (arity < 0 || arity > UINT32_MAX)
        return return_empty(result);
    const Request request = {call->statics, (uint32_t)arity, .name = call->arguments[0].items->qname};
    const Fragment *fragment = fragment_for(call, &request);

    /* A function reference needs no frame of its own, and captures the caller's focus. */
    return fragment->is_valid ? expr_eval(fragment->program.main.body, call->scope, result, err)
                              : return_empty(result);
}

static bool transform(const Call *call, Seq *result, Error *err) {
    (void)call;
    (void)result;
    return fail(err, "FOXT0004", NO_SPAN, "fn:transform is disabled: there is no XSLT processor");
}

const Builtin dynamic_functions[] = {
    {"fn:function-lookup", "(xs:QName, xs:integer) as function(*)?", 2, function_lookup, BUILTIN_USES_FOCUS},

    {"fn:transform", "(map(*)) as map(*)", 1, transform},
    {0},
};
