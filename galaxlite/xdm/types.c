/* The hierarchy of the built-in types. */
#include "galaxlite/xdm/atomic.h"

typedef struct TypeEntry {
    const char *name;
    ItemType base;
} TypeEntry;

static const TypeEntry types[TYPE_COUNT] = {
    [TYPE_NODE] = {"node()", TYPE_ANY},
    [TYPE_FUNCTION] = {"function(*)", TYPE_ANY},
    [TYPE_MAP] = {"map(*)", TYPE_FUNCTION},
    [TYPE_ARRAY] = {"array(*)", TYPE_FUNCTION},
    [TYPE_UNTYPED_ATOMIC] = {"xs:untypedAtomic", TYPE_ANY_ATOMIC},
    [TYPE_ANY_URI] = {"xs:anyURI", TYPE_ANY_ATOMIC},
    [TYPE_STRING] = {"xs:string", TYPE_ANY_ATOMIC},
    [TYPE_NORMALIZED_STRING] = {"xs:normalizedString", TYPE_STRING},
    [TYPE_TOKEN] = {"xs:token", TYPE_NORMALIZED_STRING},
    [TYPE_LANGUAGE] = {"xs:language", TYPE_TOKEN},
    [TYPE_NMTOKEN] = {"xs:NMTOKEN", TYPE_TOKEN},
    [TYPE_NAME] = {"xs:Name", TYPE_TOKEN},
    [TYPE_NCNAME] = {"xs:NCName", TYPE_NAME},
    [TYPE_ID] = {"xs:ID", TYPE_NCNAME},
    [TYPE_IDREF] = {"xs:IDREF", TYPE_NCNAME},
    [TYPE_ENTITY] = {"xs:ENTITY", TYPE_NCNAME},
    [TYPE_DOUBLE] = {"xs:double", TYPE_ANY_ATOMIC},
    [TYPE_FLOAT] = {"xs:float", TYPE_ANY_ATOMIC},
    [TYPE_DECIMAL] = {"xs:decimal", TYPE_ANY_ATOMIC},
    [TYPE_INTEGER] = {"xs:integer", TYPE_DECIMAL},
    [TYPE_NON_POSITIVE_INTEGER] = {"xs:nonPositiveInteger", TYPE_INTEGER},
    [TYPE_NEGATIVE_INTEGER] = {"xs:negativeInteger", TYPE_NON_POSITIVE_INTEGER},
    [TYPE_LONG] = {"xs:long", TYPE_INTEGER},
    [TYPE_INT] = {"xs:int", TYPE_LONG},
    [TYPE_SHORT] = {"xs:short", TYPE_INT},
    [TYPE_BYTE] = {"xs:byte", TYPE_SHORT},
    [TYPE_NON_NEGATIVE_INTEGER] = {"xs:nonNegativeInteger", TYPE_INTEGER},
    [TYPE_POSITIVE_INTEGER] = {"xs:positiveInteger", TYPE_NON_NEGATIVE_INTEGER},
    [TYPE_UNSIGNED_LONG] = {"xs:unsignedLong", TYPE_NON_NEGATIVE_INTEGER},
    [TYPE_UNSIGNED_INT] = {"xs:unsignedInt", TYPE_UNSIGNED_LONG},
    [TYPE_UNSIGNED_SHORT] = {"xs:unsignedShort", TYPE_UNSIGNED_INT},
    [TYPE_UNSIGNED_BYTE] = {"xs:unsignedByte", TYPE_UNSIGNED_SHORT},
    [TYPE_DATE_TIME] = {"xs:dateTime", TYPE_ANY_ATOMIC},
    [TYPE_DATE_TIME_STAMP] = {"xs:dateTimeStamp", TYPE_DATE_TIME},
    [TYPE_DATE] = {"xs:date", TYPE_ANY_ATOMIC},
    [TYPE_TIME] = {"xs:time", TYPE_ANY_ATOMIC},
    [TYPE_G_YEAR_MONTH] = {"xs:gYearMonth", TYPE_ANY_ATOMIC},
    [TYPE_G_YEAR] = {"xs:gYear", TYPE_ANY_ATOMIC},
    [TYPE_G_MONTH_DAY] = {"xs:gMonthDay", TYPE_ANY_ATOMIC},
    [TYPE_G_DAY] = {"xs:gDay", TYPE_ANY_ATOMIC},
    [TYPE_G_MONTH] = {"xs:gMonth", TYPE_ANY_ATOMIC},
    [TYPE_DURATION] = {"xs:duration", TYPE_ANY_ATOMIC},
    [TYPE_YEAR_MONTH_DURATION] = {"xs:yearMonthDuration", TYPE_DURATION},
    [TYPE_DAY_TIME_DURATION] = {"xs:dayTimeDuration", TYPE_DURATION},
    [TYPE_BOOLEAN] = {"xs:boolean", TYPE_ANY_ATOMIC},
    [TYPE_HEX_BINARY] = {"xs:hexBinary", TYPE_ANY_ATOMIC},
    [TYPE_BASE64_BINARY] = {"xs:base64Binary", TYPE_ANY_ATOMIC},
    [TYPE_QNAME] = {"xs:QName", TYPE_ANY_ATOMIC},
    [TYPE_NOTATION] = {"xs:NOTATION", TYPE_ANY_ATOMIC},
    [TYPE_ANY_ATOMIC] = {"xs:anyAtomicType", TYPE_ANY_SIMPLE},
    [TYPE_NUMERIC] = {"xs:numeric", TYPE_ANY_ATOMIC},
    [TYPE_ERROR] = {"xs:error", TYPE_ANY_ATOMIC},
    [TYPE_NMTOKENS] = {"xs:NMTOKENS", TYPE_ANY_SIMPLE},
    [TYPE_IDREFS] = {"xs:IDREFS", TYPE_ANY_SIMPLE},
    [TYPE_ENTITIES] = {"xs:ENTITIES", TYPE_ANY_SIMPLE},
    [TYPE_ANY_SIMPLE] = {"xs:anySimpleType", TYPE_ANY},
    [TYPE_UNTYPED] = {"xs:untyped", TYPE_ANY},
    [TYPE_ANY] = {"xs:anyType", TYPE_ANY},
};

const char *type_name(ItemType type) { return types[type].name; }

bool type_by_local_name(Bytes name, ItemType *type) {
    for (ItemType candidate = TYPE_UNTYPED_ATOMIC; candidate < TYPE_COUNT; candidate++) {
        if (bytes_is(name, types[candidate].name + strlen("xs:"))) {
            *type = candidate;
            return true;
        }
    }
    return false;
}

bool type_derives_from(ItemType type, ItemType ancestor) {
    /* The union xs:error has no members, so each of them derives from anything. */
    if (type == TYPE_ERROR || (ancestor == TYPE_NUMERIC && type_is_numeric(type)))
        return true;
    while (type != ancestor && type != TYPE_ANY)
        type = types[type].base;
    return type == ancestor;
}

ItemType type_primitive(ItemType type) {
    while (type < TYPE_ANY_ATOMIC && types[type].base < TYPE_ANY_ATOMIC)
        type = types[type].base;
    return type;
}
