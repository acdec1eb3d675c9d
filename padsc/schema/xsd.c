#include "padsc/schema/schema.h"

#include "base/utf8.h"

/* The names of the common types hold a dot, which no name in a description can. */
static const char HEAD[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                           "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n";

static const char DESCRIPTORS[] =
    "\n"
    "  <xs:complexType name=\"pads.literal\"/>\n"
    "\n"
    "  <xs:simpleType name=\"pads.pstate\">\n"
    "    <xs:restriction base=\"xs:string\">\n"
    "      <xs:enumeration value=\"Normal\"/>\n"
    "      <xs:enumeration value=\"Panic\"/>\n"
    "      <xs:enumeration value=\"Partial\"/>\n"
    "    </xs:restriction>\n"
    "  </xs:simpleType>\n"
    "\n"
    "  <xs:complexType name=\"pads.loc\">\n"
    "    <xs:sequence>\n"
    "      <xs:element name=\"file\" type=\"xs:string\"/>\n"
    "      <xs:element name=\"record\" type=\"xs:long\"/>\n"
    "      <xs:element name=\"byte\" type=\"xs:long\"/>\n"
    "      <xs:element name=\"offset\" type=\"xs:long\"/>\n"
    "      <xs:element name=\"length\" type=\"xs:long\"/>\n"
    "    </xs:sequence>\n"
    "  </xs:complexType>\n"
    "\n"
    "  <xs:complexType name=\"pads.pd\">\n"
    "    <xs:sequence>\n"
    "      <xs:element name=\"pstate\" type=\"pads.pstate\"/>\n"
    "      <xs:element name=\"nerr\" type=\"xs:unsignedInt\"/>\n"
    "      <xs:element name=\"errCode\" type=\"xs:string\"/>\n"
    "      <xs:element name=\"loc\" type=\"pads.loc\"/>\n"
    "      <xs:element name=\"message\" type=\"xs:string\"/>\n"
    "    </xs:sequence>\n"
    "  </xs:complexType>\n"
    "\n"
    "  <xs:complexType name=\"pads.array_pd\">\n"
    "    <xs:complexContent>\n"
    "      <xs:extension base=\"pads.pd\">\n"
    "        <xs:sequence minOccurs=\"0\">\n"
    "          <xs:element name=\"neerr\" type=\"xs:unsignedLong\"/>\n"
    "          <xs:element name=\"firstError\" type=\"xs:unsignedLong\" minOccurs=\"0\"/>\n"
    "        </xs:sequence>\n"
    "      </xs:extension>\n"
    "    </xs:complexContent>\n"
    "  </xs:complexType>\n";

static void append_value_type(Buffer *out, const char *name) {
    buffer_printf(out,
                  "\n"
                  "  <xs:complexType name=\"pads.%s\">\n"
                  "    <xs:choice>\n"
                  "      <xs:element name=\"rep\" type=\"xs:%s\"/>\n"
                  "      <xs:element name=\"pd\" type=\"pads.pd\"/>\n"
                  "    </xs:choice>\n"
                  "  </xs:complexType>\n",
                  name, name);
}

static void append_common_types(Buffer *out) {
    static const char *const VALUE_TYPES[] = {
        "byte",        "short",        "int",      "long",   "unsignedByte", "unsignedShort",
        "unsignedInt", "unsignedLong", "float",    "double", "decimal",      "boolean",
        "string",      "hexBinary",    "dateTime", "date",   "time"};
    buffer_append_text(out, DESCRIPTORS);
    for (size_t i = 0; i < COUNT_OF(VALUE_TYPES); i++)
        append_value_type(out, VALUE_TYPES[i]);
}

void schema_append_common_xsd(Buffer *out) {
    buffer_append_text(out, HEAD);
    append_common_types(out);
    buffer_append_text(out, "</xs:schema>\n");
}

static bool is_xml_character(uint32_t c) {
    return c >= ' ' && c != 0xFFFE && c != 0xFFFF && c != UTF8_INVALID;
}

static void append_escaped(Buffer *out, Bytes text) {
    for (size_t offset = 0; offset < text.length;) {
        const uint32_t c = utf8_next(text, &offset);
        if (c == '<' || c == '>' || c == '&' || c == '"')
            buffer_printf(out, "&#%u;", c);
        else
            utf8_append(out, is_xml_character(c) ? c : ' ');
    }
}

static const Member *only_shown_member(const Type *type) {
    const Member *member = type->members;
    while (!member_is_shown(type, member))
        member++;
    return member;
}

/* The use whose children this one shows. `may_be_absent` is set if an option lies on the way. */
static const TypeUse *shown_use(const TypeUse *use, bool *may_be_absent) {
    for (;;) {
        use = type_use_underlying(use);
        const Type *type = use->type;
        if (!type || (type->kind != TYPE_OPTION && type->kind != TYPE_RECUR && !type->is_transparent))
            return use;
        *may_be_absent |= type->kind == TYPE_OPTION || type->kind == TYPE_UNION;
        if (type->kind == TYPE_UNION)
            return use;
        use = type->kind == TYPE_RECUR ? &type->use : &only_shown_member(type)->use;
    }
}

static void append_type_name(Buffer *out, const TypeUse *use) {
    if (use->type)
        buffer_append_text(out, use->type->name);
    else if (use->base)
        buffer_printf(out, "pads.%s", base_schema_type(type_use_value_kind(use), use->base->rep_size));
    else if (use->shown_as)
        buffer_printf(out, "pads.%s", base_schema_type(use->shown_as->value_kind, use->shown_as->rep_size));
    else
        buffer_append_text(out, "pads.literal");
}

/* Returns whether any of their elements is required. */
static bool append_members(Buffer *out, const Type *type) {
    bool has_required = false;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (!member_is_shown(type, member))
            continue;
        bool may_be_absent = false;
        buffer_printf(out, "        <xs:element name=\"%s\" type=\"", member->name);
        append_type_name(out, shown_use(&member->use, &may_be_absent));
        buffer_append_text(out, may_be_absent ? "\" minOccurs=\"0\"" : "\"");
        has_required |= !may_be_absent;
        if (!member->doc) {
            buffer_append_text(out, "/>\n");
            continue;
        }
        buffer_append_text(out, ">\n          <xs:annotation><xs:documentation>");
        append_escaped(out, bytes_of(member->doc));
        buffer_append_text(out, "</xs:documentation></xs:annotation>\n        </xs:element>\n");
    }
    return has_required;
}

/* A value that was never read shows its pd alone. */
static void append_struct(Buffer *out, const Type *type) {
    buffer_append_text(out, "    <xs:choice>\n      <xs:sequence>\n");
    const bool has_required = append_members(out, type);
    buffer_printf(out,
                  "        <xs:element name=\"pd\" type=\"pads.pd\" minOccurs=\"0\"/>\n"
                  "      </xs:sequence>\n"
                  "%s"
                  "    </xs:choice>\n",
                  has_required ? "      <xs:element name=\"pd\" type=\"pads.pd\"/>\n" : "");
}

static void append_union(Buffer *out, const Type *type) {
    buffer_append_text(out, "    <xs:sequence>\n      <xs:choice minOccurs=\"0\">\n");
    append_members(out, type);
    buffer_append_text(out, "      </xs:choice>\n"
                            "      <xs:element name=\"pd\" type=\"pads.pd\" minOccurs=\"0\"/>\n"
                            "    </xs:sequence>\n");
}

static void append_array(Buffer *out, const Type *type) {
    bool may_be_absent = false;
    buffer_append_text(out, "    <xs:choice>\n      <xs:sequence>\n        <xs:element name=\"elt\" type=\"");
    append_type_name(out, shown_use(&type->use, &may_be_absent));
    buffer_append_text(out, "\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>\n"
                            "        <xs:element name=\"length\" type=\"xs:unsignedLong\"/>\n"
                            "        <xs:element name=\"pd\" type=\"pads.array_pd\" minOccurs=\"0\"/>\n"
                            "      </xs:sequence>\n"
                            "      <xs:element name=\"pd\" type=\"pads.array_pd\"/>\n"
                            "    </xs:choice>\n");
}

static bool has_plain_spellings(const Type *type) {
    for (size_t i = 0; i < type->item_count; i++)
        for (size_t offset = 0; offset < type->items[i].spelling.length;)
            if (!is_xml_character(utf8_next(type->items[i].spelling, &offset)))
                return false;
    return true;
}

static void append_enum(Buffer *out, const Type *type) {
    buffer_append_text(out, "    <xs:choice>\n"
                            "      <xs:element name=\"rep\">\n"
                            "        <xs:simpleType>\n"
                            "          <xs:restriction base=\"xs:string\">\n");
    const size_t listed_count = has_plain_spellings(type) ? type->item_count : 0;
    for (size_t i = 0; i < listed_count; i++) {
        buffer_append_text(out, "            <xs:enumeration value=\"");
        append_escaped(out, type->items[i].spelling);
        buffer_append_text(out, "\"/>\n");
    }
    buffer_append_text(out, "          </xs:restriction>\n"
                            "        </xs:simpleType>\n"
                            "      </xs:element>\n"
                            "      <xs:element name=\"pd\" type=\"pads.pd\"/>\n"
                            "    </xs:choice>\n");
}

/* XML Schema can state neither names that come from the data, nor branches whose children share names. */
static void append_open_content(Buffer *out) {
    buffer_append_text(out,
                       "    <xs:sequence>\n"
                       "      <xs:any processContents=\"skip\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>\n"
                       "    </xs:sequence>\n");
}

static void append_type(Buffer *out, const Type *type) {
    static void (*const CONTENT[TYPE_TRANS + 1])(Buffer *, const Type *) = {[TYPE_STRUCT] = append_struct,
                                                                            [TYPE_ALTERNATES] = append_struct,
                                                                            [TYPE_UNION] = append_union,
                                                                            [TYPE_ARRAY] = append_array,
                                                                            [TYPE_ENUM] = append_enum};
    if (!CONTENT[type->kind] || (type->is_transparent && type->kind != TYPE_UNION))
        return;
    buffer_printf(out, "\n  <xs:complexType name=\"%s\">\n", type->name);
    if (type->is_transparent || type_is_keyed(type))
        append_open_content(out);
    else
        CONTENT[type->kind](out, type);
    buffer_append_text(out, "  </xs:complexType>\n");
}

static void append_root(Buffer *out, const Type *source) {
    const TypeUse root = {.type = source};
    bool may_be_absent = false;
    const TypeUse *shown = shown_use(&root, &may_be_absent);
    buffer_append_text(out, "\n  <xs:element name=\"Psource\" type=\"");
    if (may_be_absent)
        buffer_append_text(out,
                           "xs:anyType"); /* The root stays, with no children, when its value is absent. */
    else
        append_type_name(out, shown);
    buffer_append_text(out, "\"/>\n");
}

void schema_append_xsd(Buffer *out, const Description *description, bool stands_alone) {
    buffer_printf(out, "%s%s", HEAD, stands_alone ? "" : "  <xs:include schemaLocation=\"pads.xsd\"/>\n");
    if (description->source)
        append_root(out, description->source);
    for (size_t i = 0; i < description->type_count; i++)
        append_type(out, description->types[i]);
    if (stands_alone)
        append_common_types(out);
    buffer_append_text(out, "</xs:schema>\n");
}
