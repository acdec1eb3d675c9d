#include "padx/simple_value.h"

#include "galaxlite/xdm/loose.h"
#include "pads/show.h"

/* An xs:time is held as an instant of this day, 1972-12-31. */
enum { TIME_REFERENCE_DAY = 1095 };

static ItemType integer_type(uint32_t size, bool is_signed) {
    switch (size) {
    case 1:
        return is_signed ? TYPE_BYTE : TYPE_UNSIGNED_BYTE;
    case 2:
        return is_signed ? TYPE_SHORT : TYPE_UNSIGNED_SHORT;
    case 4:
        return is_signed ? TYPE_INT : TYPE_UNSIGNED_INT;
    default:
        return is_signed ? TYPE_LONG : TYPE_UNSIGNED_LONG;
    }
}

ItemType simple_item_type(const Ptype *type) {
    if (type->kind == P_KIND_ENUM)
        return TYPE_STRING;
    switch (type->value_kind) {
    case P_VALUE_SIGNED:
    case P_VALUE_UNSIGNED:
        return integer_type(type->rep_size, type->value_kind == P_VALUE_SIGNED);
    case P_VALUE_FLOAT:
        return type->rep_size == sizeof(float) ? TYPE_FLOAT : TYPE_DOUBLE;
    case P_VALUE_FIXED:
    case P_VALUE_UNSIGNED_FIXED:
    case P_VALUE_DECIMAL:
        return TYPE_DECIMAL;
    case P_VALUE_BOOLEAN:
        return TYPE_BOOLEAN;
    case P_VALUE_BYTES:
        return TYPE_HEX_BINARY;
    case P_VALUE_TIMESTAMP:
    case P_VALUE_INSTANT:
        return TYPE_DATE_TIME;
    case P_VALUE_DATE:
    case P_VALUE_INSTANT_DATE:
        return TYPE_DATE;
    case P_VALUE_TIME:
    case P_VALUE_INSTANT_TIME:
        return TYPE_TIME;
    default:
        return TYPE_STRING;
    }
}

static Bytes shown_text(const Ptype *type, const void *rep, Arena *arena) {
    Buffer text = {0};
    show_value(&text, type, rep);
    return buffer_finish(&text, arena);
}

static Bytes enum_spelling(const Ptype *type, const void *rep, Arena *arena) {
    for (uint32_t i = 0; i < type->member_count; i++)
        if (type->members[i].tag == rep_tag(rep))
            return bytes_of(type->members[i].name);
    return shown_text(type, rep, arena);
}

static Bytes dotted_address(uint32_t address, Arena *arena) {
    char *text = arena_alloc(arena, sizeof "255.255.255.255");
    size_t length = 0;
    for (uint32_t shift = 32; shift > 0; shift -= 8) {
        const uint32_t group = address >> (shift - 8) & 0xFF;
        if (group >= 100)
            text[length++] = (char)('0' + group / 100);
        if (group >= 10)
            text[length++] = (char)('0' + group / 10 % 10);
        text[length++] = (char)('0' + group % 10);
        text[length++] = '.';
    }
    return (Bytes){text, length - 1};
}

static Decimal fixed_point(const Ptype *type, const char *rep) {
    const uint32_t half = type->rep_size / 2;
    Decimal value = {type->value_kind == P_VALUE_FIXED ? (Int128)load_signed(rep, half)
                                                       : (Int128)load_unsigned(rep, half)};
    for (uint64_t denominator = load_unsigned(rep + half, half); denominator >= 10; denominator /= 10)
        value.scale++;
    return value;
}

static int64_t epoch_seconds(const Ptype *type, const void *rep) {
    return type->rep_size == sizeof(Puint32) ? (int64_t) * (const Puint32 *)rep : *(const Pint64 *)rep;
}

static int64_t second_of_day(int64_t seconds) {
    return (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
}

static DateTime date_of(int64_t local_seconds) {
    return (DateTime){local_seconds - second_of_day(local_seconds)};
}

static DateTime clock_of(int64_t local_seconds, int32_t nanos) {
    return (DateTime){(int64_t)TIME_REFERENCE_DAY * SECONDS_PER_DAY + second_of_day(local_seconds), nanos};
}

static int64_t local_seconds(const Pinstant *instant) {
    return instant->seconds + (int64_t)instant->zone_minutes * 60;
}

void simple_load(const ViewType *type, const void *rep, Arena *arena, Item *item) {
    const Ptype *layout = type->layout;
    const Pinstant *instant = rep;
    item->type = type->item_type;
    item->scale = 0;
    if (type->kind == P_KIND_ENUM) {
        item->text = enum_spelling(layout, rep, arena);
        return;
    }
    switch (layout->value_kind) {
    case P_VALUE_SIGNED:
        item->integer = load_signed(rep, layout->rep_size);
        break;
    case P_VALUE_UNSIGNED:
        item->integer = load_unsigned(rep, layout->rep_size);
        break;
    case P_VALUE_FLOAT:
        item->real = layout->rep_size == sizeof(float) ? (double)*(const float *)rep : *(const double *)rep;
        break;
    case P_VALUE_FIXED:
    case P_VALUE_UNSIGNED_FIXED:
        *item = item_decimal(fixed_point(layout, rep));
        break;
    case P_VALUE_DECIMAL:
        *item = item_decimal((Decimal){((const Pdecimal *)rep)->coefficient, ((const Pdecimal *)rep)->scale});
        break;
    case P_VALUE_BOOLEAN:
        item->boolean = *(const uint8_t *)rep != 0;
        break;
    case P_VALUE_CHAR:
        item->text = show_string((Pstring){(char *)rep, 1}, arena);
        break;
    case P_VALUE_STRING:
        item->text = show_string(*(const Pstring *)rep, arena);
        item->scale = item->type == TYPE_UNTYPED_ATOMIC ? LOOSE_SCALE : 0;
        break;
    case P_VALUE_BYTES:
        item->text = (Bytes){((const Pstring *)rep)->str, ((const Pstring *)rep)->len};
        break;
    case P_VALUE_IP4:
        item->text = dotted_address(*(const Puint32 *)rep, arena);
        break;
    case P_VALUE_TIMESTAMP:
        item->time = (DateTime){.seconds = epoch_seconds(layout, rep), .has_zone = true};
        break;
    case P_VALUE_DATE:
        item->time = date_of(epoch_seconds(layout, rep));
        break;
    case P_VALUE_TIME:
        item->time = clock_of(epoch_seconds(layout, rep), 0);
        break;
    case P_VALUE_INSTANT:
        item->time = (DateTime){instant->seconds, instant->nanos, instant->zone_minutes, true};
        break;
    case P_VALUE_INSTANT_DATE:
        item->time = date_of(local_seconds(instant));
        break;
    case P_VALUE_INSTANT_TIME:
        item->time = clock_of(local_seconds(instant), instant->nanos);
        break;
    }
}

static inline void load_integers(ItemType type, bool is_signed, uint32_t size, const char *rep, size_t stride,
                                 Item *items, size_t count) {
    for (Item *item = items; item < items + count; item++, rep += stride) {
        item->type = type;
        item->scale = 0;
        item->integer = is_signed ? (Int128)load_signed(rep, size) : (Int128)load_unsigned(rep, size);
    }
}

void simple_load_strided(const ViewType *type, const char *rep, size_t stride, Item *items, size_t count) {
    switch (type->item_type) {
    case TYPE_UNSIGNED_SHORT:
        load_integers(TYPE_UNSIGNED_SHORT, false, sizeof(uint16_t), rep, stride, items, count);
        break;
    case TYPE_UNSIGNED_INT:
        load_integers(TYPE_UNSIGNED_INT, false, sizeof(uint32_t), rep, stride, items, count);
        break;
    case TYPE_INT:
        load_integers(TYPE_INT, true, sizeof(int32_t), rep, stride, items, count);
        break;
    default:
        for (size_t i = 0; i < count; i++)
            simple_load_plain(type, rep + i * stride, &items[i]);
    }
}
