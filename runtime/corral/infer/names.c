#include "corral/infer/names.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "padsc/syntax/parse.h"
#include "padsc/table.h"

enum { LONGEST_NAME = 60, MOST_VALUES_CONSULTED = 200 };

static bool is_level_word(Bytes text) {
    return text.length >= 3 && text.length <= 13 &&
           text_is_among(text,
                         "info warn error debug trace fatal warning notice critical crit err alert emerg "
                         "emergency severe fine finer finest config verbose panic information informational "
                         "failure success note log detail hint statement inf wrn dbg trc ftl vrb");
}

bool text_is_level(Bytes text) {
    return text.length == 1 ? is_one_of(text.data[0], "VDIWEFTANC") : is_level_word(text);
}

static bool is_usual_initial(Bytes text) { return text.length == 1 && is_one_of(text.data[0], "IW"); }

static bool is_most(Column values, ValueTest *test) {
    values.count = values.count < MOST_VALUES_CONSULTED ? values.count : MOST_VALUES_CONSULTED;
    size_t passing = 0, dashes = 0;
    for (size_t i = 0; i < values.count; i++) {
        passing += test(values.items[i]);
        dashes += bytes_is(values.items[i], "-");
    }
    return passing && passing * 10 >= (values.count - dashes) * 7;
}

bool column_is_levels(Column values) {
    return is_most(values, is_level_word) ||
           (is_most(values, text_is_level) && column_count(values, is_usual_initial));
}

bool text_is_method(Bytes text) {
    return ascii_is_upper(text_at(text, 0)) &&
           text_is_among(text, "GET POST HEAD PUT DELETE OPTIONS PATCH CONNECT TRACE PROPFIND");
}

bool name_suggests_level(Bytes name) { return text_is_among(name, "level severity priority type kind"); }

bool name_suggests_time(Bytes name) {
    static const char *const STEMS[] = {"time",  "date",  "stamp", "epoch", "creat",
                                        "updat", "modif", "when",  "day"};
    char lower[LONGEST_NAME + 1] = {0};
    for (size_t i = 0; i < name.length && i < LONGEST_NAME; i++)
        lower[i] = ascii_to_lower(name.data[i]);
    for (size_t i = 0; i < COUNT_OF(STEMS); i++)
        if (strstr(lower, STEMS[i]))
            return true;
    return text_is_among(name, "t ts at start end") || bytes_ends_with(name, BYTES("_at")) ||
           bytes_ends_with(name, BYTES("_ts"));
}

static bool contains(Bytes text, const char *part) {
    return bytes_find(text, bytes_of(part)) != BYTES_NOT_FOUND;
}
static bool is_url(Bytes text) { return contains(text, "://") && !text_holds(text, ' '); }
static bool is_path(Bytes text) { return text_at(text, 0) == '/'; }
static bool is_protocol(Bytes text) {
    return bytes_starts_with(text, BYTES("HTTP/")) || bytes_starts_with(text, BYTES("TLSv"));
}
static bool is_agent(Bytes text) { return contains(text, "Mozilla/") || contains(text, "curl/"); }
static bool is_email(Bytes text) {
    return text_holds(text, '@') && text_holds(text, '.') && !text_holds(text, ' ');
}
static bool is_prose(Bytes text) { return text_holds(text, ' '); }
static bool is_id_byte(char byte) { return ascii_hex_value(byte) >= 0 || byte == '-'; }

static bool is_id(Bytes text) {
    return text_is_digits(text) || (text.length >= 8 && text_span(text, is_id_byte) == text.length);
}

static bool is_source_file(Bytes text) {
    Bytes extension;
    return take_after_last(&text, '.', &extension) &&
           text_is_among(extension, "c cc cpp go java js py rb rs php scala");
}

static bool is_status(Bytes text) {
    return text_is_among(text, "200 201 204 206 301 302 304 400 401 403 404 500 502 503");
}

/* What stands around a field in its struct. */
typedef struct Place {
    const Term *previous, *next; /* Fields, or NULL. */
    Bytes before, after;         /* The literals that touch it. */
} Place;

static bool is_called(const Term *term, const char *names) {
    return term && text_is_among(term->name, names);
}

static const char *number_name(const Term *number, const Place *place) {
    const char before = text_at(place->before, place->before.length - 1);
    if (number->kind != TERM_INTEGER)
        return "number";
    if (before == ':' && place->previous &&
        (place->previous->kind == TERM_ADDRESS || is_called(place->previous, "host")))
        return "port";
    if (is_one_of(before, "[#") && text_at(place->after, 0) == ']')
        return "pid";
    if (is_one_of(before, ":@") && place->previous && !term_is_number(place->previous) &&
        !term_is_time(place->previous) && !number->cell_end)
        return "line";
    if (is_most(number->values, is_status))
        return "status";
    return is_called(place->previous, "status size") ? "size" : "number";
}

static const char *name_by_content(Column values) {
    static const struct {
        ValueTest *test;
        const char *name;
    } KINDS[] = {{text_is_method, "method"}, {is_url, "url"},     {is_path, "path"},
                 {is_protocol, "protocol"},  {is_agent, "agent"}, {is_email, "email"},
                 {is_source_file, "file"},   {is_id, "id"}};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        if (is_most(values, KINDS[i].test))
            return KINDS[i].name;
    return column_is_levels(values) ? "level" : NULL;
}

static const char *text_name(const Term *text, const Place *place) {
    const char *name = name_by_content(text->values);
    if (name)
        return name;
    if (text->kind == TERM_REST || (!place->next && is_most(text->values, is_prose)))
        return "message";
    if (is_called(place->next, "pid"))
        return "program";
    if (bytes_ends_with(place->before, BYTES("[")))
        return "context";
    if (text->kind == TERM_CELL && !(place->next && place->next->kind == TERM_REST))
        return "field";
    if (bytes_starts_with(place->after, BYTES(":")) || is_called(place->previous, "level context") ||
        (place->next && place->next->kind == TERM_REST))
        return "component";
    if (!is_called(place->previous, "time"))
        return "field";
    return place->next && place->next->kind < TERM_INTEGER && !column_is_levels(place->next->values)
               ? "host"
               : "source";
}

const char *time_noun(const Term *time) {
    return time->kind == TERM_TIME && !strpbrk(time->text.data, "HsQ") ? "date" : "time";
}

static const char *found_name(const Term *field, const Place *place) {
    const Term *core = term_core(field);
    if (core->kind == TERM_LIST)
        return term_is_number(term_core(core->members.items[0])) ? "numbers" : "items";
    if (core->kind == TERM_STRUCT)
        return "part";
    if (core->kind == TERM_ADDRESS)
        return "address";
    if (term_is_time(core))
        return time_noun(core);
    return term_is_number(core) ? number_name(core, place)
                                : text_name(core->values.count ? core : field, place);
}

static Place place_of(Terms members, size_t index) {
    Place place = {0};
    for (size_t i = 0; i < members.count; i++) {
        const Term *member = members.items[i];
        if (term_is_stored(member) && i < index)
            place.previous = member;
        if (term_is_stored(member) && i > index && !place.next)
            place.next = member;
        if (member->kind == TERM_LITERAL && (i + 1 == index || i == index + 1))
            *(i < index ? &place.before : &place.after) = member->text;
    }
    return place;
}

static bool is_reserved(Bytes name) {
    return is_pads_word(name) || bytes_is(name, "pd") || bytes_ends_with(name, BYTES("_pd")) ||
           bytes_is(name, "compoundLevel") || bytes_is(name, "CELL_ENDS");
}

static bool is_name(Arena *arena, Bytes text) {
    const ArenaMark mark = arena_mark(arena);
    const Tokens tokens = lex(&(SourceText){"", {arena_string(arena, text), text.length}}, arena);
    const bool is_one_name = tokens.count == 1 && tokens.first->kind == TOKEN_NAME;
    arena_rewind(arena, mark);
    return is_one_name;
}

/* Any run of characters that an identifier cannot hold becomes an underscore. A stray byte is Latin-1. */
static const char *identifier_of(Arena *arena, Bytes name) {
    Buffer text = {0}, trial = {0};
    for (bool has_gap = false; name.length && text.length < LONGEST_NAME;) {
        const uint8_t byte = (uint8_t)name.data[0];
        const uint32_t codepoint = take_codepoint(&name);
        trial.length = 0;
        utf8_append(&trial, codepoint == UTF8_INVALID ? byte : codepoint);
        const Bytes character = buffer_bytes(&trial);
        const bool is_digit = ascii_is_digit((char)byte),
                   is_kept = is_digit || (byte != '_' && is_name(arena, character));
        if (is_kept && (text.length ? has_gap : is_digit))
            buffer_append_char(&text, '_');
        buffer_append(&text, is_kept ? character : BYTES(""));
        has_gap = !is_kept;
    }
    buffer_free(&trial);
    const Bytes word = buffer_finish(&text, arena);
    return word.length && is_reserved(word) ? arena_printf(arena, "%s_", word.data) : word.data;
}

/* A repeat is numbered from 2. The table keeps, for each name, the number to try next. */
static Bytes unique_name(Arena *arena, Table *taken, const char *stem) {
    Bytes name = bytes_of(stem);
    size_t *next = table_get(taken, name);
    while (table_get(taken, name))
        name = bytes_of(arena_printf(arena, ascii_is_digit(stem[strlen(stem) - 1]) ? "%s_%zu" : "%s%zu", stem,
                                     (*next)++));
    table_set(taken, arena, name, arena_copy(arena, &(size_t){2}, sizeof(size_t)));
    return name;
}

/* Of several times, the plain name goes to the one that says most. */
static void favour_fullest_time(Terms members) {
    Term *fullest = NULL;
    for (size_t i = 0; i < members.count; i++) {
        Term *member = members.items[i];
        if (term_is_time(member) && !member->name.length && member->values.count &&
            (!fullest || member->values.items[0].length > fullest->values.items[0].length))
            fullest = member;
    }
    if (fullest)
        term_named(fullest, time_noun(fullest));
}

void name_fields(Learner *learner, Term *compound) {
    Arena *arena = learner->arena;
    const Terms members = compound->members;
    Table taken = {0};
    favour_fullest_time(members);
    bool *is_given = ARENA_ARRAY(arena, bool, members.count);
    for (size_t i = 0; i < members.count; i++) {
        Term *member = members.items[i];
        const char *given = member->name.length ? identifier_of(arena, member->name) : "";
        is_given[i] = *given;
        member->name = *given ? unique_name(arena, &taken, given) : BYTES("");
    }
    for (size_t i = 0; i < members.count; i++) {
        Term *member = members.items[i];
        if (!is_given[i] && term_is_stored(member)) {
            const Place place = place_of(members, i);
            member->name = bytes_of(found_name(member, &place));
        }
        name_fields(learner, member);
    }
    for (size_t i = 0; i < members.count; i++)
        if (!is_given[i] && term_is_stored(members.items[i]))
            members.items[i]->name = unique_name(arena, &taken, members.items[i]->name.data);
}
