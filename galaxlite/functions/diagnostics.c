/* diagnostics.c: fn:error and fn:trace. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/serialize/serializer.h"
#include "galaxlite/spill/encoding.h"

#include <stdio.h>

enum { REMEMBERED_CODES = 16 };

/* Errors with no value and a description that fits the message differ only by code, so a loop that raises and
 * catches them keeps nothing new. */
typedef struct PlainErrors {
    const RaisedError *by_code[REMEMBERED_CODES];
    size_t next;
} PlainErrors;

static const StateKind plain_errors_kind = {sizeof(PlainErrors)};

/* A catch clause may read the error after the memory of the expression that raised it has been released. */
static const RaisedError *keep_error(const Call *call, const Item *code, Bytes description, size_t start,
                                     Error *err) {
    Execution *execution = call->scope->run->execution;
    Buffer encoded = {0};
    if (!seq_encode(&encoded, call->count > 2 ? call->arguments[2] : EMPTY_SEQ, call->arena))
        run_pin(call->scope->run);
    pthread_mutex_lock(&execution->lock);
    Arena *arena = &execution->arena;
    RaisedError *raised = ARENA_NEW(arena, RaisedError);
    *raised = (RaisedError){*atomic_copy(code, arena).qname, arena_copy_bytes(arena, description),
                            .description_start = start};
    const bool ok = seq_decode(&(const char *){encoded.data}, arena, &raised->value, err);
    pthread_mutex_unlock(&execution->lock);
    buffer_free(&encoded);
    return ok ? raised : NULL;
}

static const RaisedError *plain_error(const Call *call, const Item *code, size_t start, Error *err) {
    PlainErrors *errors = run_state(call->scope->run, &plain_errors_kind);
    for (size_t i = 0; i < REMEMBERED_CODES && errors->by_code[i]; i++) {
        const QName *known = &errors->by_code[i]->code;
        if (qname_equal(known, code->qname) && bytes_equal(known->prefix, code->qname->prefix))
            return errors->by_code[i];
    }
    return errors->by_code[errors->next++ % REMEMBERED_CODES] = keep_error(call, code, BYTES(""), start, err);
}

static bool fn_error(const Call *call, Seq *result, Error *err) {
    (void)result;
    static const QName unidentified = {BYTES_INIT(NAMESPACE_ERR), BYTES_INIT("err"), BYTES_INIT("FOER0000")};
    const Item *given = optional_argument(call, 0);
    const Item code = given ? *given : item_qname(&unidentified);
    const Bytes description = call->count > 1 ? text_argument(call, 1) : BYTES("the query called fn:error");
    const Bytes label =
        bytes_is(code.qname->uri, NAMESPACE_ERR) ? code.qname->local : atomic_text(&code, call->arena);
    if (label.length < sizeof err->code)
        fail(err, arena_string(call->arena, label), NO_SPAN, "%.*s", BYTES_ARG(description));
    else
        fail(err, unidentified.local.data, NO_SPAN, "%.*s: %.*s", BYTES_ARG(label), BYTES_ARG(description));
    const size_t start = label.length < sizeof err->code ? 0 : label.length + strlen(": ");
    const Bytes message = bytes_of(err->message);
    const bool is_plain = !optional_argument(call, 2) && message.length == start + description.length &&
                          bytes_ends_with(message, description);
    err->raised =
        is_plain ? plain_error(call, &code, start, err) : keep_error(call, &code, description, SIZE_MAX, err);
    return false;
}

static bool fn_trace(const Call *call, Seq *result, Error *err) {
    Serialization adaptive = forgiving_serialization;
    adaptive.method = METHOD_ADAPTIVE;
    adaptive.item_separator = BYTES(", ");
    *result = call->arguments[0];
    Bytes text;
    if (!serialize_to_text(*result, &adaptive, call->arena, &text, err))
        return false;
    Output line = {.is_terminal = true};
    const Bytes label = bytes_trim(text_argument(call, 1));
    output_append_text(&line, label);
    if (label.length)
        buffer_append_text(&line.buffer, bytes_ends_with(label, BYTES(":")) ? " " : ": ");
    output_append_text(&line, result->count ? text : BYTES("()"));
    fprintf(stderr, "%s\n", buffer_finish(&line.buffer, call->arena).data);
    return true;
}

const Builtin diagnostic_functions[] = {
    {"fn:error", "(xs:QName?, xs:string, item()*) as item()*", 0, fn_error},
    {"fn:trace", "(item()*, xs:string) as item()*", 1, fn_trace, BUILTIN_HAS_EFFECTS},
    {0},
};
