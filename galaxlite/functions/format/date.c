/* fn:format-dateTime, fn:format-date and fn:format-time, in English and the Gregorian calendar. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "base/zone.h"
#include "galaxlite/functions/format/marker.h"
#include "galaxlite/xdm/lexical.h"

enum { VALUE, PICTURE, LANGUAGE, CALENDAR, PLACE };

static bool append_picture(Buffer *out, Bytes picture, Moment *moment, Arena *arena, Error *err) {
    for (Bytes rest = picture; rest.length > 0;) {
        const char c = rest.data[0];
        rest = bytes_from(rest, 1);
        if ((c != '[' && c != ']') || take_char(&rest, c))
            buffer_append_char(out, c);
        else if (c == ']' || bytes_find(rest, BYTES("]")) == BYTES_NOT_FOUND)
            return fail(err, "FOFD1340", NO_SPAN, "the picture \"%.*s\" has an unpaired %c",
                        BYTES_ARG(picture), c);
        else if (!marker_append(out, take_until(&rest, BYTES("]")), moment, arena, err))
            return false;
    }
    return true;
}

static bool is_designator(Bytes name) {
    Bytes rest =
        BYTES("AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS");
    for (Bytes designator; take_word(&rest, &designator);)
        if (bytes_equal(designator, name))
            return true;
    return false;
}

static bool check_calendar(const Call *call, bool *is_gregorian, Error *err) {
    const Item *text = optional_argument(call, CALENDAR);
    QName name = {.local = BYTES("AD")};
    if (text && (!eqname_parse(text->text, call->statics->namespaces, &name) ||
                 (name.uri.length == 0 && !is_designator(name.local))))
        return fail(err, "FOFD1340", NO_SPAN, "\"%.*s\" names no calendar", BYTES_ARG(text->text));
    *is_gregorian = name.uri.length == 0 &&
                    (bytes_is(name.local, "AD") || bytes_is(name.local, "CE") || bytes_is(name.local, "ISO"));
    return true;
}

static bool asks_for_english(const Call *call) {
    Bytes language = bytes_trim(text_argument(call, LANGUAGE));
    return language.length == 0 || ascii_equal_ignoring_case(take_until(&language, BYTES("-")), BYTES("en"));
}

/* With only an offset to go by, the name is that of a well-known standard time. */
static Bytes usual_zone_name(int32_t offset) {
    static const struct {
        int32_t offset;
        const char *name;
    } zones[] = {{-600, "HST"}, {-540, "AKST"}, {-480, "PST"}, {-420, "MST"}, {-360, "CST"}, {-300, "EST"},
                 {0, "GMT"},    {60, "CET"},    {120, "EET"},  {330, "IST"},  {540, "JST"}};
    for (size_t i = 0; i < COUNT_OF(zones); i++)
        if (zones[i].offset == offset)
            return bytes_of(zones[i].name);
    return BYTES("");
}

/* The zone that a thread last looked up, which is NULL if the name is unknown. */
typedef struct LatestZone {
    Arena arena;
    Bytes name;
    const TimeZone *zone;
} LatestZone;

static void forget_zone(void *state) { arena_free(&((LatestZone *)state)->arena); }

static const TimeZone *zone_named(Run *run, Bytes name) {
    static const StateKind kind = {sizeof(LatestZone), forget_zone};
    LatestZone *latest = run_state(run, &kind);
    if (!bytes_equal(latest->name, name)) {
        forget_zone(latest);
        latest->name = (Bytes){arena_string(&latest->arena, name), name.length};
        latest->zone = zone_load(&latest->arena, latest->name.data);
    }
    return latest->zone;
}

/* A tz name as the place moves the value into that zone. A country only helps to name the value's own. */
static Moment moment_argument(const Call *call) {
    DateTime time = call->arguments[VALUE].items->time;
    const Bytes place = bytes_trim(text_argument(call, PLACE));
    const TimeZone *zone = NULL;
    if (time.has_zone && place.length == 2)
        zone = zone_in_country(call->arena, place, time.seconds, time.zone_minutes * 60);
    else if (time.has_zone && place.length > 2)
        zone = zone_named(call->scope->run, place);
    if (zone)
        time.zone_minutes = (int16_t)(zone_offset_at(zone, time.seconds) / 60);
    return (Moment){(ItemType)call->builtin->variant, time, calendar_civil(time),
                    zone ? zone_abbreviation_at(zone, time.seconds) : usual_zone_name(time.zone_minutes)};
}

static bool format_date(const Call *call, Seq *result, Error *err) {
    bool is_gregorian = true;
    if (!optional_argument(call, VALUE))
        return return_empty(result);
    if (!check_calendar(call, &is_gregorian, err))
        return false;
    Moment moment = moment_argument(call);
    Buffer out = {0};
    if (!append_picture(&out, text_argument(call, PICTURE), &moment, call->arena, err)) {
        buffer_free(&out);
        return false;
    }
    Bytes text = buffer_finish(&out, call->arena);
    const bool is_other_language = moment.is_spelled && !asks_for_english(call);
    if (is_other_language || !is_gregorian)
        text = bytes_of(arena_printf(call->arena, "%s%s%.*s", is_other_language ? "[Language: en]" : "",
                                     is_gregorian ? "" : "[Calendar: AD]", BYTES_ARG(text)));
    return return_item(call, item_string(text), result);
}

#define WITH_PICTURE(type) "(" type "?, xs:string) as xs:string?"
#define WITH_LOCALE(type) "(" type "?, xs:string, xs:string?, xs:string?, xs:string?) as xs:string?"

const Builtin format_date_functions[] = {
    {"fn:format-dateTime", WITH_PICTURE("xs:dateTime"), 2, format_date, 0, TYPE_DATE_TIME},
    {"fn:format-dateTime", WITH_LOCALE("xs:dateTime"), 5, format_date, 0, TYPE_DATE_TIME},
    {"fn:format-date", WITH_PICTURE("xs:date"), 2, format_date, 0, TYPE_DATE},
    {"fn:format-date", WITH_LOCALE("xs:date"), 5, format_date, 0, TYPE_DATE},
    {"fn:format-time", WITH_PICTURE("xs:time"), 2, format_date, 0, TYPE_TIME},
    {"fn:format-time", WITH_LOCALE("xs:time"), 5, format_date, 0, TYPE_TIME},
    {0},
};
