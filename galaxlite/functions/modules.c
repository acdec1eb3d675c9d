/* fn:load-xquery-module. Each call compiles the module afresh, as a program that lasts as long as the
 * execution and holds the values of its own variables. */
#include "galaxlite/core/resolve.h"
#include "galaxlite/embed/large_stack.h"
#include "galaxlite/exec/coerce.h"
#include "galaxlite/exec/lazy.h"
#include "galaxlite/functions/options.h"
#include "galaxlite/xdm/map.h"

enum { DEEPEST_LOADING = 64 };

typedef struct Loading {
    Host host;
    ModuleRequest request;
    const Item *focus, *variables; /* Either may be NULL. */
    Program program;
    Error *err; /* While it is being compiled. */
    bool is_valid;
} Loading;

/* An option that may be any number of items. */
static bool option_sequence(const Call *call, const char *name, const SequenceType *type, Seq *value,
                            Error *err) {
    const Item *options = optional_argument(call, 1), key = item_string(bytes_of(name));
    const Seq *given = options ? map_get(options->map, &key) : NULL;
    return seq_coerce(given ? *given : EMPTY_SEQ, type, name, call->scope->run, value, err);
}

static bool read_options(const Call *call, Loading *loading, Error *err) {
    static const SequenceType decimal = {OCCURS_ONCE, TYPE_DECIMAL}, strings = {OCCURS_ANY, TYPE_STRING},
                              optional_item = {OCCURS_OPTIONAL, TYPE_ANY},
                              by_name = {OCCURS_ONCE, TYPE_MAP, .key = TYPE_QNAME,
                                         .member = &any_sequence_type};
    const Item *version, *ignored;
    Seq hints, focus;
    if (!option_item(call, "xquery-version", &decimal, &version, err) ||
        !option_item(call, "variables", &by_name, &loading->variables, err) ||
        !option_item(call, "vendor-options", &by_name, &ignored, err) ||
        !option_sequence(call, "location-hints", &strings, &hints, err) ||
        !option_sequence(call, "context-item", &optional_item, &focus, err))
        return false;
    if (version && decimal_compare(decimal_of(version), (Decimal){31, 1}) > 0)
        return fail(err, "FOQM0006", NO_SPAN, "no version of XQuery after 3.1 is supported");

    Bytes *locations = ARENA_ARRAY(call->arena, Bytes, hints.count);
    for (size_t i = 0; i < hints.count; i++)
        locations[i] = hints.items[i].text;
    loading->request = (ModuleRequest){text_argument(call, 0), locations, (uint32_t)hints.count,
                                       call->statics->module->base_uri};
    loading->focus = focus.count ? focus.items : NULL;
    return true;
}

static void compile(void *context) {
    Loading *loading = context;
    loading->is_valid = resolve_library(&loading->host, &loading->request, &loading->program, loading->err);
    if (loading->is_valid)
        exec_prepare(&loading->program);
}

static void free_loading(void *resource) { arena_free(&((Loading *)resource)->program.arena); }

/* The module is not told of the host's sources, since the host has had no chance to plan for it. */
static Loading *new_loading(Execution *execution) {
    pthread_mutex_lock(&execution->lock);
    Loading *loading = ARENA_NEW(&execution->arena, Loading);
    arena_defer(&execution->arena, free_loading, loading);
    pthread_mutex_unlock(&execution->lock);
    loading->host = *execution->host;
    loading->host.variable_count = 0;
    loading->host.root_expression = NULL;
    return loading;
}

static bool bind_variables(const Loading *loading, Run *run, Error *err) {
    for (uint32_t i = 0; loading->variables && i < loading->program.global_count; i++) {
        const Global *global = loading->program.globals[i];
        const Item name = item_qname(&global->name);
        const Seq *value = global->is_external ? map_get(loading->variables->map, &name) : NULL;
        if (!value)
            continue;
        if (global->declared && !sequence_matches(*value, global->declared, &run->arena))
            return fail_mismatch("FOQM0005", "a module's variable", global->declared, *value, run, err);
        execution_bind(run->execution, global, *value);
    }
    return true;
}

/* A module's variable may load a module in its turn, even its own. */
static bool eval_exports(const Loading *loading, Run *run, Seq *exports, Error *err) {
    static const StateKind depth_kind = {sizeof(uint32_t)};
    uint32_t *depth = run_state(run, &depth_kind);
    if (*depth == DEEPEST_LOADING)
        return fail(err, "XPDY0130", NO_SPAN, "modules load each other more than %d deep", DEEPEST_LOADING);
    ++*depth;
    const bool succeeded = function_eval(&loading->program.main, run, NULL, exports, err);
    --*depth;
    return succeeded;
}

static bool load_xquery_module(const Call *call, Seq *result, Error *err) {
    if (!text_argument(call, 0).length)
        return fail(err, "FOQM0001", NO_SPAN, "a module's namespace cannot be empty");
    Run *run = call->scope->run;
    Loading *loading = new_loading(run->execution);
    if (!read_options(call, loading, err))
        return false;
    loading->err = err;
    call_on_large_stack(compile, loading);
    if (!loading->is_valid)
        return false;
    globals_detach(&loading->program, loading->focus);
    return focus_suits_modules(&loading->program, loading->focus, "FOQM0005", run, err) &&
           bind_variables(loading, run, err) && eval_exports(loading, run, result, err);
}

const Builtin module_functions[] = {
    {"fn:load-xquery-module", "(xs:string, map(*)) as map(*)", 1, load_xquery_module,
     BUILTIN_MAKES_NODES | BUILTIN_HAS_EFFECTS},
    {0},
};
