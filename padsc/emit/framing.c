#include "padsc/emit/framing.h"

#include "padsc/emit/expression.h"
#include "padsc/emit/layout.h"

static bool only_renames(const Type *type) {
    return type->kind == TYPE_TYPEDEF && !type->where.count && !type->is_record && !type->formal_count &&
           !type->use.argument_count;
}

static bool source_tests_array(const Type *source, const Member *field) {
    for (const Member *member = field; member < source->members + source->member_count; member++) {
        if (test_names(member->test, field) || reading_names(member, field))
            return true;
    }
    return test_names(source->where, field);
}

static const char *reason_to_hold(const Description *description) {
    const Type *array = description->main_array;
    const Member *field = description->array_field;
    if (!array)
        return "the source has no main array";
    const Type *outer = field ? field->use.type : description->source;
    while (only_renames(outer))
        outer = outer->use.type;
    if (outer != array ||
        (field && (description->source->kind != TYPE_STRUCT || field->kind != MEMBER_FIELD)))
        return "the main array is read as part of another type";
    if (array_names_elements(array) || (field && source_tests_array(description->source, field)))
        return "the description tests the main array's elements as a whole";
    return NULL;
}

static const char *reason_for_one_pass(const Description *description) {
    if (arguments_mentions(&description->main_array->use) &
        (MENTIONS(MENTION_LENGTH) | MENTIONS(MENTION_CURRENT)))
        return "an element's arguments depend on its index";
    return description->state_reason;
}

static bool is_unframed(const Description *description) {
    const char *records = pragma_value(description, "records");
    return records ? strcmp(records, "none") == 0
                   : description_is_binary(description) && !description_has_records(description);
}

bool array_needs_header(const Description *description) {
    const Member *field = description->array_field;
    for (const Member *member = field; member && member-- > description->source->members;) {
        if (reading_names(field, member))
            return true;
    }
    return description->state_reason;
}

bool source_has_trailer(const Description *description) {
    const Type *array = description->main_array, *source = description->source;
    const Member *field = description->array_field;
    return array && (array->is_record || source->is_record || (field && !is_last_read(source, field)));
}

static const char *reason_to_chain(const Description *description) {
    const Type *array = description->main_array;
    if (array->separator || array->terminator)
        return "the main array has a separator or a terminator";
    if (array->minimum || array->maximum)
        return "the main array has a size";
    if (array->is_longest || array->last.count || array->ended.count || array->omit.count ||
        array->where.count)
        return "the main array tests its elements as it goes";
    if (source_has_trailer(description))
        return "something follows the main array";
    if (!use_holds_records(&array->use) && !is_unframed(description))
        return "the main array ends with its record";
    return NULL;
}

static bool is_one_record(const TypeUse *use) {
    const Type *type = use->type;
    if (!type || type->kind == TYPE_TRY)
        return false;
    if (type->kind == TYPE_TRANS || (type->kind == TYPE_TYPEDEF && !type->is_record))
        return is_one_record(&type->use);
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (member->kind == MEMBER_FIELD && use_holds_records(&member->use))
            return false;
    }
    return type_ends_record(type) && !use_holds_records(&type->use);
}

static bool keeps_record_start(const TypeUse *use);

static bool member_keeps_record_start(const Member *member) {
    return member->kind == MEMBER_COMPUTED ||
           (member->kind == MEMBER_FIELD && keeps_record_start(&member->use));
}

/* From the start of a record, reading it ends at the start of one. */
static bool keeps_record_start(const TypeUse *use) {
    const Type *type = use->type;
    if (!type || type->kind == TYPE_TRY)
        return type;
    if (type_ends_record(type))
        return true;
    for (size_t i = 0; i < type->member_count; i++) {
        if (!member_keeps_record_start(&type->members[i]))
            return false;
    }
    return type->member_count || (type->kind != TYPE_RECUR && !type->separator && !type->terminator &&
                                  keeps_record_start(&type->use));
}

static const char *reason_for_one_thread(const Description *description) {
    if (!is_one_record(&description->main_array->use))
        return "an element is not exactly one record";
    const Member *field = description->array_field;
    for (const Member *member = field; member && member-- > description->source->members;) {
        if (!member_keeps_record_start(member))
            return "the main array may start within a record";
        if (member->kind == MEMBER_FIELD && is_one_record(&member->use))
            break;
    }
    return NULL;
}

Framing description_framing(const Description *description) {
    static const char *(*const OBSTACLES[])(const Description *) = {
        [P_FRAMING_WHOLE] = reason_to_hold,
        [P_FRAMING_STATEFUL] = reason_for_one_pass,
        [P_FRAMING_CHAINED] = reason_to_chain,
        [P_FRAMING_PLAIN] = reason_for_one_thread,
    };
    for (Pframing level = P_FRAMING_WHOLE; level < P_FRAMING_RECORDS; level++) {
        const char *reason = OBSTACLES[level](description);
        if (reason)
            return (Framing){level, reason};
    }
    return (Framing){P_FRAMING_RECORDS, NULL};
}
