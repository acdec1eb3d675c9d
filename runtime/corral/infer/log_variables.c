#include "corral/infer/log_variables.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/parts.h"

typedef enum Content {
    TEXT,
    SPACED_TEXT, /* It may hold blanks. */
    QUERY,
    REQUEST,
    COUNT,
    COUNT_OR_DASH,
    SECONDS,
    LOCAL_TIME,
    ISO_TIME,
    EPOCH_TIME,
    COUNT_EACH, /* One for each upstream server that was tried. */
    SECONDS_EACH,
    ADDRESS_EACH,
} Content;

/* The names that the bundled web log has are kept, so that the same queries work. */
typedef struct Variable {
    const char *apache, *nginx, *name;
    Content content;
} Variable;

static const Variable VARIABLES[] = {
    {"h", "remote_addr", "client"},
    {"a", NULL, "client_address"},
    {"A", "server_addr", "server_address"},
    {"l", NULL, "ident"},
    {"u", "remote_user", "user", SPACED_TEXT},
    {"t", "time_local", "time", LOCAL_TIME},
    {NULL, "time_iso8601", "time", ISO_TIME},
    {NULL, "msec", "time", EPOCH_TIME},
    {"r", "request", "request", REQUEST},
    {"s", "status", "status", COUNT},
    {"b", "body_bytes_sent", "size", COUNT_OR_DASH},
    {"B", NULL, "size", COUNT},
    {"O", "bytes_sent", "bytes_sent", COUNT},
    {"I", "request_length", "bytes_received", COUNT},
    {"S", NULL, "bytes_transferred", COUNT},
    {"D", NULL, "microseconds", COUNT},
    {"T", NULL, "seconds", COUNT},
    {"^FB", NULL, "microseconds_to_first_byte", COUNT_OR_DASH},
    {NULL, "request_time", "request_time", SECONDS},
    {"m", "request_method", "method"},
    {"U", "uri", "path"},
    {"q", NULL, "query", QUERY},
    {"H", "server_protocol", "protocol"},
    {"v", "server_name", "server"},
    {"V", "host", "host"},
    {"p", "server_port", "port", COUNT},
    {NULL, "remote_port", "client_port", COUNT},
    {"P", "pid", "pid", COUNT},
    {"k", NULL, "keepalives", COUNT},
    {"f", "request_filename", "file"},
    {"R", NULL, "handler"},
    {"L", NULL, "log_id"},
    {"X", NULL, "connection_status"},
    {NULL, "http_referer", "referer"},
    {NULL, "http_user_agent", "agent", SPACED_TEXT},
    {NULL, "http_x_forwarded_for", "x_forwarded_for", ADDRESS_EACH},
    {NULL, "connection", NULL, COUNT},
    {NULL, "connection_requests", NULL, COUNT},
    {NULL, "connection_time", NULL, SECONDS},
    {NULL, "content_length", NULL, COUNT_OR_DASH},
    {NULL, "gzip_ratio", NULL, SECONDS},
    {NULL, "upstream_addr", NULL, ADDRESS_EACH},
    {NULL, "upstream_status", NULL, COUNT_EACH},
    {NULL, "upstream_response_length", NULL, COUNT_EACH},
    {NULL, "upstream_bytes_received", NULL, COUNT_EACH},
    {NULL, "upstream_bytes_sent", NULL, COUNT_EACH},
    {NULL, "upstream_response_time", NULL, SECONDS_EACH},
    {NULL, "upstream_connect_time", NULL, SECONDS_EACH},
    {NULL, "upstream_header_time", NULL, SECONDS_EACH},
};

static Term *or_dash(Learner *learner, Term *value) {
    return term_or_none(learner, value, (Column){&(Bytes)BYTES_INIT("-"), 1});
}

static Term *list_of(Learner *learner, Term *element) {
    return term_compound(learner, TERM_LIST, TERMS(learner, element, term_pattern(learner, ", | : ")));
}

static Term *time_in(Learner *learner, const char *format) {
    return term_new(learner, (Term){TERM_TIME, bytes_of(format)});
}

static Term *term_of(Learner *learner, Content content) {
    Term *count = term_new(learner, (Term){TERM_INTEGER}),
         *seconds = term_new(learner, (Term){TERM_DECIMAL, .mark = '.'});
    Column example = {0};
    switch (content) {
    case QUERY:
        return term_new(learner, (Term){TERM_MATCH, .regex = "(\\?[^ \"]*)?"});
    case REQUEST:
        return request_line(learner, example, true);
    case COUNT:
        return count;
    case COUNT_OR_DASH:
        return or_dash(learner, count);
    case SECONDS:
        return or_dash(learner, seconds);
    case LOCAL_TIME:
        return time_in(learner, "%d/%b/%Y:%H:%M:%S %z");
    case ISO_TIME:
        return term_new(learner, (Term){TERM_ISO_TIME});
    case EPOCH_TIME:
        return time_in(learner, "%s.%f");
    case COUNT_EACH:
    case SECONDS_EACH:
        return list_of(learner, or_dash(learner, content == COUNT_EACH ? count : seconds));
    case ADDRESS_EACH:
        return term_new(learner, (Term){TERM_MATCH, .regex = "[^ \",|;\\t]*((, ?| : )[^ \",|;\\t]+)*",
                                        .may_hold_blanks = true});
    default:
        return term_new(learner, (Term){TERM_TEXT, .may_hold_blanks = content == SPACED_TEXT});
    }
}

static Bytes in_lower_case(Learner *learner, Bytes text) {
    char *lower = arena_string(learner->arena, text);
    for (char *at = lower; *at; at++)
        *at = (char)(*at == '-' ? '_' : ascii_to_lower(*at));
    return bytes_of(lower);
}

Terms nginx_variable(Learner *learner, Bytes name) {
    const Variable *variable = VARIABLES;
    while (variable < VARIABLES + COUNT_OF(VARIABLES) &&
           !(variable->nginx && bytes_is(name, variable->nginx)))
        variable++;
    const bool is_known = variable < VARIABLES + COUNT_OF(VARIABLES),
               is_header = !is_known && take_text(&name, BYTES("http_"));
    Term *term = term_of(learner, is_known ? variable->content : is_header ? SPACED_TEXT : TEXT);
    term->name = is_known && variable->name ? bytes_of(variable->name) : name;
    return name.length ? TERMS(learner, term) : (Terms){0};
}

/* The argument of %t is a unit since 1970, a fraction, or a format of strftime. */
static Term *formatted_time(Learner *learner, Bytes format) {
    if (!take_text(&format, BYTES("begin:")))
        take_text(&format, BYTES("end:"));
    if (bytes_is(format, "sec"))
        return term_named(term_new(learner, (Term){TERM_UNIX_TIME}), "time");
    if (text_is_among(format, "msec usec msec_frac usec_frac"))
        return term_new(learner, (Term){TERM_INTEGER, .name = format});
    if (bytes_is(format, "%z") || bytes_is(format, "%Z"))
        return term_named(term_of(learner, TEXT), "zone");
    for (size_t i = 0; i < format.length; i++)
        if (format.data[i] == '%' && !is_one_of(text_at(format, ++i), "YymbBhdejaAHkIlMSpzZsTXRrDxFct%"))
            return NULL;
    return text_holds(format, '%')
               ? term_named(time_in(learner, arena_string(learner->arena, format)), "time")
               : NULL;
}

static Term *with_argument(Learner *learner, Bytes letter, Bytes argument) {
    const Bytes name = in_lower_case(learner, argument);
    if (bytes_is(letter, "t"))
        return formatted_time(learner, argument);
    if (bytes_is(letter, "i"))
        return nginx_variable(learner, bytes_of(arena_printf(learner->arena, "http_%s", name.data))).items[0];
    if (bytes_is(letter, "T"))
        return term_named(term_of(learner, COUNT), bytes_is(name, "ms")   ? "milliseconds"
                                                   : bytes_is(name, "us") ? "microseconds"
                                                                          : "seconds");
    if (bytes_is(letter, "p"))
        return term_named(term_of(learner, COUNT), bytes_is(name, "remote") ? "client_port" : "port");
    if (bytes_is(letter, "P"))
        return term_named(term_of(learner, bytes_is(name, "hextid") ? TEXT : COUNT), name.data);
    const bool is_named_text =
        letter.length == 1 ? is_one_of(letter.data[0], "oenCxcM") : text_is_among(letter, "^ti ^to");
    return is_named_text ? term_named(term_of(learner, SPACED_TEXT), name.data) : NULL;
}

Terms apache_directive(Learner *learner, Bytes letter, Bytes argument, bool is_conditional) {
    const bool is_plain = !argument.length || text_is_among(argument, "begin end begin: end:");
    Term *term = is_plain ? NULL : with_argument(learner, letter, argument);
    if (!term && !is_plain && bytes_is(letter, "t"))
        return (Terms){0};
    for (const Variable *variable = VARIABLES; !term && variable < VARIABLES + COUNT_OF(VARIABLES);
         variable++)
        if (variable->apache && bytes_is(letter, variable->apache))
            term = term_named(term_of(learner, variable->content), variable->name);
    if (term && is_plain && bytes_is(letter, "t"))
        return TERMS(learner, term_mark(learner, '['), term, term_mark(learner, ']'));
    return TERMS(learner,
                 term && is_conditional && term->kind >= TERM_INTEGER ? or_dash(learner, term) : term);
}
