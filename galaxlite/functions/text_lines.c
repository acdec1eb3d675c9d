#include "galaxlite/functions/text_lines.h"

#include "base/system_error.h"
#include "base/text_reader.h"
#include "base/utf8.h"
#include "galaxlite/functions/operator.h"
#include "galaxlite/functions/resources.h"

#include <stdlib.h>

/* `offset` is where the text starts in the resource. */
static bool check_characters(Bytes text, size_t offset, Bytes reference, Error *err) {
    for (size_t at = 0; at < text.length;) {
        const uint8_t byte = (uint8_t)text.data[at];
        if (byte >= ' ' && byte != 0xEF) /* Of valid UTF-8, XML refuses only controls, U+FFFE and U+FFFF. */
            at++;
        else if (!is_xml_char(utf8_next(text, &at)))
            return fail(err, "FOUT1190", NO_SPAN, "%.*s has a character that XML does not allow, at byte %zu",
                        BYTES_ARG(reference), offset + at);
    }
    return true;
}

bool fn_unparsed_text(const Call *call, Seq *result, Error *err) {
    const Bytes reference = given_text(call, 0);
    Bytes text;
    if (!reference.data)
        return return_empty(result);
    return resource_text(call, reference, given_text(call, 1), &text, err) &&
           check_characters(text, 0, reference, err) && return_item(call, item_string(text), result);
}

static Flow push_lines(Bytes rest, Run *run, Sink *sink, Error *err) {
    Flow flow = FLOW_MORE;
    while (rest.length > 0 && flow == FLOW_MORE) {
        size_t end = 0;
        while (end < rest.length && rest.data[end] != '\n' && rest.data[end] != '\r')
            end++;
        const Item line = item_string(bytes_slice(rest, 0, end));
        flow = sink_accept_all(sink, run, (Seq){&line, 1}, err);
        rest = bytes_from(rest, end);
        take_char(&rest, '\r');
        take_char(&rest, '\n');
    }
    return flow;
}

static Flow fail_at(const Expr *expr, Error *err) {
    error_locate(err, expr->span);
    return FLOW_ERROR;
}

static Flow push_file(const Expr *expr, FILE *file, Bytes reference, Run *run, Sink *sink, Error *err) {
    char *line = NULL;
    size_t capacity = 0, offset = 0;
    Flow flow = FLOW_MORE;
    for (ssize_t length; flow == FLOW_MORE && (length = getline(&line, &capacity, file)) > 0;
         offset += (size_t)length) {
        const ArenaMark mark = arena_mark(&run->arena);
        const Bytes text = arena_copy_bytes(&run->arena, (Bytes){line, (size_t)length});
        const bool is_sound = (utf8_is_valid(text) ||
                               fail(err, "FOUT1200", NO_SPAN, "cannot read %.*s in the encoding \"UTF-8\"",
                                    BYTES_ARG(reference))) &&
                              check_characters(text, offset, reference, err);
        flow = is_sound ? push_lines(text, run, sink, err) : fail_at(expr, err);
        run_release(run, mark);
    }
    if (flow == FLOW_MORE && !feof(file)) {
        fail_to_read_file(err, "FOUT1170", arena_string(&run->arena, reference));
        flow = fail_at(expr, err);
    }
    free(line);
    fclose(file);
    return flow;
}

static Flow text_lines_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Seq arguments[2], text;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!operator_argument(expr, i, scope, &arguments[i], err))
            return fail_at(expr, err);
    const Call call = {arguments, expr->operand_count, &scope->run->arena, scope, expr->statics};
    const Bytes reference = given_text(&call, 0);
    FILE *file = reference.data && call.count == 1 ? resource_open_large_text(&call, reference) : NULL;
    if (file)
        return push_file(expr, file, reference, scope->run, sink, err);
    if (!fn_unparsed_text(&call, &text, err))
        return fail_at(expr, err);
    return text.count ? push_lines(text.items->text, scope->run, sink, err) : FLOW_MORE;
}

const ExprOps text_lines_ops = OPS_FROM_PUSH(text_lines_push);
