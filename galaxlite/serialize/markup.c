/* markup.c: the xml, xhtml and html output methods, for a node of any model. */
#include "galaxlite/serialize/methods.h"

#include "base/ascii.h"
#include "galaxlite/serialize/escape.h"
#include "galaxlite/serialize/html.h"
#include "galaxlite/xdm/uri.h"
#include "galaxlite/xdm/walk.h"

typedef struct OpenElement {
    struct OpenElement *outer;
    QName name;                  /* As written. */
    const NamespaceScope *scope; /* What the output has declared. */
    uint32_t depth;
    EscapeContext text_context;
    bool is_html;      /* One of HTML's own elements, under the html or xhtml method. */
    bool indents;      /* Its children go on lines of their own. */
    bool has_children; /* So its start tag has been closed. */
    bool has_content_type, is_dropped;
} OpenElement;

typedef struct Markup {
    NodeVisitor visitor;
    Writer *writer;
    const Serialization *parameters;
    Buffer *out;
    OpenElement *open;
    bool is_html5;
} Markup;

static const NodeTest text_test = {.kind = NODE_TEXT};

static bool append_verbatim(const Markup *markup, Bytes text, Error *err) {
    return escape_append(markup->out, text, ESCAPE_VERBATIM, markup->parameters, err);
}

static bool append_name(const Markup *markup, const QName *name, Error *err) {
    if (name->prefix.length) {
        if (!append_verbatim(markup, name->prefix, err))
            return false;
        buffer_append_char(markup->out, ':');
    }
    if (markup->parameters->encoding > ENCODING_UTF16)
        return append_verbatim(markup, name->local, err);
    buffer_append(markup->out, name->local);
    return true;
}

static bool append_value(const Markup *markup, Bytes value, EscapeContext context, Error *err) {
    buffer_append(markup->out, BYTES("=\""));
    const bool ok = escape_append(markup->out, value, context, markup->parameters, err);
    buffer_append_char(markup->out, '"');
    return ok;
}

static bool append_binding(const Markup *markup, NamespaceBinding binding, Error *err) {
    buffer_append_text(markup->out, binding.prefix.length ? "xmlns:" : "xmlns");
    return append_verbatim(markup, binding.prefix, err) &&
           append_value(markup, binding.uri, ESCAPE_ATTRIBUTE, err);
}

/* Adds a declaration to the open start tag, unless the binding is in force. */
static bool declare(const Markup *markup, NamespaceBinding binding, Arena *arena, Error *err) {
    Bytes current;
    if (!namespace_resolve(markup->open->scope, binding.prefix, &current))
        current = BYTES("");
    if (bytes_equal(current, binding.uri) || bytes_is(binding.prefix, "xml") ||
        (binding.prefix.length && !binding.uri.length && !markup->parameters->undeclare_prefixes))
        return true;
    markup->open->scope =
        arena_copy(arena, &(NamespaceScope){binding, markup->open->scope}, sizeof(NamespaceScope));
    buffer_append_char(markup->out, ' ');
    return append_binding(markup, binding, err);
}

static bool append_namespaces(const Markup *markup, Node element, Arena *arena, Error *err) {
    const OpenElement *open = markup->open;
    const NodeModel *model = element.tree->model;
    const NamespaceBinding *bindings = NULL;
    const size_t count = !model->namespaces ? 0
                         : open->outer      ? model->namespaces(element, &bindings)
                                            : node_namespaces(element, arena, &bindings);
    for (size_t i = 0; i < count; i++) {
        const bool is_superseded = markup->is_html5 && (html5_drops_prefix(bindings[i].uri) ||
                                                        bytes_equal(bindings[i].prefix, open->name.prefix));
        if (!is_superseded && !declare(markup, bindings[i], arena, err))
            return false;
    }
    return (!open->scope && !open->name.uri.length) ||
           declare(markup, (NamespaceBinding){open->name.prefix, open->name.uri}, arena, err);
}

static bool append_attribute(const Markup *markup, Node attribute, Arena *arena, Error *err) {
    static const char printable[] = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const OpenElement *open = markup->open;
    const QName *name = node_name(attribute);
    Bytes value;
    if (!node_string_value(attribute, arena, &value, err) || !append_name(markup, name, err))
        return false;
    EscapeContext context = ESCAPE_ATTRIBUTE;
    if (open && open->is_html && !name->uri.length) {
        if (markup->parameters->escape_uri_attributes && html_is_uri_attribute(open->name.local, name->local))
            value = uri_escape(value, printable, arena);
        if (markup->parameters->method == METHOD_HTML) {
            if (html_is_boolean_attribute(name->local) && ascii_equal_ignoring_case(name->local, value))
                return true;
            context = ESCAPE_HTML_ATTRIBUTE;
        }
    }
    const bool is_in_script = open && open->outer && open->outer->text_context == ESCAPE_SCRIPT;
    return append_value(markup, value, is_in_script ? ESCAPE_SCRIPT : context, err);
}

static bool append_attributes(const Markup *markup, Node element, Arena *arena, Error *err) {
    NodeCursor *attributes = node_open(element, AXIS_ATTRIBUTE, &any_node_test, arena);
    Node attribute;
    Step step;
    while ((step = attributes->next(attributes, arena, &attribute, err)) == STEP_ITEM) {
        const QName *name = node_name(attribute);
        if (name->prefix.length && !declare(markup, (NamespaceBinding){name->prefix, name->uri}, arena, err))
            break;
        buffer_append_char(markup->out, ' ');
        if (!append_attribute(markup, attribute, arena, err))
            break;
    }
    cursor_close(attributes);
    return step == STEP_END;
}

static bool is_html_element(const Markup *markup, const QName *name) {
    const Method method = markup->parameters->method;
    if (method != METHOD_HTML && method != METHOD_XHTML)
        return false;
    if (!name->uri.length)
        return markup->is_html5 || method == METHOD_HTML;
    return (markup->is_html5 || method == METHOD_XHTML) && bytes_is(name->uri, NAMESPACE_XHTML);
}

static bool is_html_named(const OpenElement *open, Bytes name) {
    return open->is_html && ascii_equal_ignoring_case(open->name.local, name);
}

static bool is_listed(const Markup *markup, const NameList *list) {
    const OpenElement *open = markup->open;
    for (size_t i = 0; i < list->count; i++) {
        const QName *name = &list->names[i];
        if (qname_equal(name, &open->name))
            return true;
        if (markup->parameters->method == METHOD_HTML &&
            ascii_equal_ignoring_case(name->local, open->name.local) &&
            (bytes_equal(name->uri, open->name.uri) || (open->is_html && is_html_element(markup, name))))
            return true;
    }
    return false;
}

typedef bool ChildTest(const Markup *markup, Node child, Arena *arena);

/* A child that cannot be read is left for the walk to report. */
static bool has_child(const Markup *markup, Node element, const NodeTest *test, ChildTest *passes,
                      Arena *arena) {
    NodeCursor *children = node_open(element, AXIS_CHILD, test, arena);
    const ArenaMark mark = arena_mark(arena);
    Error ignored;
    bool found = false;
    for (Node child; !found && children->next(children, arena, &child, &ignored) == STEP_ITEM;) {
        found = !passes || passes(markup, child, arena);
        arena_rewind(arena, mark);
    }
    cursor_close(children);
    return found;
}

static bool is_significant_text(const Markup *markup, Node child, Arena *arena) {
    (void)markup;
    Error ignored;
    Bytes text;
    return !node_string_value(child, arena, &text, &ignored) || bytes_trim(text).length > 0;
}

static bool is_inline_element(const Markup *markup, Node child, Arena *arena) {
    (void)arena;
    const QName *name = node_name(child);
    return (is_html_element(markup, name) || html5_drops_prefix(name->uri)) && html_is_inline(name->local);
}

/* White space is added only among elements, and never below an element where it could matter. */
static bool may_indent(const Markup *markup, Node element, Arena *arena) {
    static const QName xml_space = {.uri = BYTES_INIT(NAMESPACE_XML), .local = BYTES_INIT("space")};
    const OpenElement *open = markup->open;
    if ((open->outer && !open->outer->indents) ||
        is_listed(markup, &markup->parameters->unindented_elements) ||
        bytes_is(node_attribute(element, &xml_space, arena), "preserve"))
        return false;
    if (open->is_html && (html_is_preformatted(open->name.local) ||
                          has_child(markup, element, &any_element_test, is_inline_element, arena)))
        return false;
    return !has_child(markup, element, &text_test, is_significant_text, arena) &&
           (is_html_named(open, BYTES("head")) || has_child(markup, element, &any_element_test, NULL, arena));
}

static EscapeContext choose_text_context(const Markup *markup) {
    const OpenElement *open = markup->open;
    if (open->outer && open->outer->text_context == ESCAPE_SCRIPT)
        return ESCAPE_SCRIPT;
    if (open->is_html && markup->parameters->method == METHOD_HTML)
        return html_is_script(open->name.local) ? ESCAPE_SCRIPT : ESCAPE_CONTENT;
    return is_listed(markup, &markup->parameters->cdata_elements) ? ESCAPE_CDATA : ESCAPE_CONTENT;
}

static void begin_child(const Markup *markup) {
    OpenElement *open = markup->open;
    if (!open) {
        if (markup->parameters->indent && markup->writer->follows_markup)
            buffer_append_char(markup->out, '\n');
        markup->writer->follows_markup = true;
        return;
    }
    if (!open->has_children)
        buffer_append_char(markup->out, '>');
    open->has_children = true;
    if (open->indents)
        append_line_break(markup->out, open->depth + 1);
}

static void append_literal(Buffer *out, Bytes text) {
    const char quote = bytes_find(text, BYTES("\"")) == BYTES_NOT_FOUND ? '"' : '\'';
    buffer_printf(out, " %c%.*s%c", quote, BYTES_ARG(text), quote);
}

static bool append_doctype(const Markup *markup, const OpenElement *root, Error *err) {
    const Serialization *parameters = markup->parameters;
    const bool is_html_method = parameters->method == METHOD_HTML,
               has_system = parameters->doctype_system.length;
    const bool has_public = parameters->doctype_public.length && (has_system || is_html_method);
    if (!has_system && !has_public &&
        !(markup->is_html5 && !markup->writer->has_text && is_html_named(root, BYTES("html"))))
        return true;
    buffer_append_text(markup->out, "<!DOCTYPE ");
    if (!append_name(markup, is_html_method ? &(QName){.local = BYTES("html")} : &root->name, err))
        return false;
    buffer_append_text(markup->out, has_public ? " PUBLIC" : has_system ? " SYSTEM" : "");
    if (has_public)
        append_literal(markup->out, parameters->doctype_public);
    if (has_system)
        append_literal(markup->out, parameters->doctype_system);
    buffer_append_text(markup->out, ">\n");
    return true;
}

/* A DTD or a standalone declaration promises a single element with no text around it. */
static bool check_top_content(const Writer *writer, Error *err) {
    const Serialization *parameters = writer->parameters;
    return !writer->is_document || parameters->method == METHOD_HTML ||
           (!parameters->doctype_system.length && parameters->standalone == STANDALONE_OMIT) ||
           fail(err, "SEPM0004", NO_SPAN,
                "doctype-system and standalone need a result that is a single element");
}

static bool begin_top_element(const Markup *markup, const OpenElement *element, Error *err) {
    Writer *writer = markup->writer;
    if (writer->has_element)
        return check_top_content(writer, err);
    writer->has_element = true;
    return !writer->is_document || append_doctype(markup, element, err);
}

static void append_content_type(const Markup *markup) {
    const Serialization *parameters = markup->parameters;
    const Bytes prefix = markup->open->name.prefix;
    const Bytes type = parameters->media_type.data ? parameters->media_type : BYTES("text/html");
    markup->open->has_content_type = true;
    begin_child(markup);
    buffer_printf(markup->out, "<%.*s%smeta http-equiv=\"Content-Type\" content=\"", BYTES_ARG(prefix),
                  prefix.length ? ":" : "");
    escape_append(markup->out, type, ESCAPE_ATTRIBUTE, &forgiving_serialization, NULL);
    buffer_printf(markup->out, "; charset=%.*s\"%s>", BYTES_ARG(parameters->encoding_name),
                  parameters->method == METHOD_XHTML ? " /" : "");
}

static bool repeats_content_type(const OpenElement *open, Node element, Arena *arena) {
    static const QName http_equiv = {.local = BYTES_INIT("http-equiv")};
    return open->outer->has_content_type && is_html_named(open, BYTES("meta")) &&
           ascii_equal_ignoring_case(bytes_trim(node_attribute(element, &http_equiv, arena)),
                                     BYTES("content-type"));
}

static bool open_element(Markup *markup, Node element, Arena *arena, Error *err) {
    OpenElement *outer = markup->open, *open = arena_alloc(arena, sizeof *open);
    *open =
        (OpenElement){outer, *node_name(element), outer ? outer->scope : NULL, outer ? outer->depth + 1 : 0};
    if (markup->is_html5 && html5_drops_prefix(open->name.uri))
        open->name.prefix = BYTES("");
    open->is_html = is_html_element(markup, &open->name);
    open->is_dropped = outer && (outer->is_dropped || repeats_content_type(open, element, arena));
    if (!open->is_dropped)
        begin_child(markup);
    markup->open = open;
    if (open->is_dropped)
        return true;
    if (!outer && !begin_top_element(markup, open, err))
        return false;
    open->text_context = choose_text_context(markup);
    open->indents = markup->parameters->indent && may_indent(markup, element, arena);
    buffer_append_char(markup->out, '<');
    if (!append_name(markup, &open->name, err) || !append_namespaces(markup, element, arena, err) ||
        !append_attributes(markup, element, arena, err))
        return false;
    if (markup->parameters->include_content_type && is_html_named(open, BYTES("head")))
        append_content_type(markup);
    return true;
}

static bool close_element(NodeVisitor *visitor, Node element, Error *err) {
    (void)element;
    Markup *markup = (Markup *)visitor;
    const OpenElement *open = markup->open;
    const Method method = markup->parameters->method;
    markup->open = open->outer;
    if (open->is_dropped)
        return true;
    const bool is_void = open->is_html && html_is_void(open->name.local, markup->is_html5);
    if (!open->has_children) {
        const bool has_end_tag = method == METHOD_XHTML ? !is_void : open->is_html && !is_void;
        buffer_append_text(markup->out, has_end_tag              ? ">"
                                        : method == METHOD_XHTML ? " />"
                                        : is_void                ? ">"
                                                                 : "/>");
        if (!has_end_tag)
            return output_offer_flush(markup->writer->out, err);
    } else if (is_void && method == METHOD_HTML) {
        return true;
    } else if (open->indents) {
        append_line_break(markup->out, open->depth);
    }
    buffer_append(markup->out, BYTES("</"));
    const bool ok = append_name(markup, &open->name, err);
    buffer_append_char(markup->out, '>');
    return ok && output_offer_flush(markup->writer->out, err);
}

bool write_top_text(Writer *writer, Bytes text, Error *err) {
    if (text.length == 0)
        return true;
    writer->follows_markup = false;
    if (writer->is_document && bytes_trim(text).length > 0) {
        writer->has_text = true;
        if (!check_top_content(writer, err))
            return false;
    }
    return escape_append(&writer->out->buffer, text, ESCAPE_CONTENT, writer->parameters, err);
}

static bool append_text(const Markup *markup, Bytes text, Error *err) {
    const OpenElement *open = markup->open;
    if (!open)
        return write_top_text(markup->writer, text, err);
    if (open->indents)
        return true;
    begin_child(markup);
    if (open->text_context == ESCAPE_CDATA)
        buffer_append_text(markup->out, "<![CDATA[");
    const bool ok = escape_append(markup->out, text, open->text_context, markup->parameters, err);
    if (open->text_context == ESCAPE_CDATA)
        buffer_append_text(markup->out, "]]>");
    return ok;
}

static bool append_comment(const Markup *markup, Bytes text, Error *err) {
    begin_child(markup);
    buffer_append_text(markup->out, "<!--");
    const bool ok = append_verbatim(markup, text, err);
    buffer_append_text(markup->out, "-->");
    return ok;
}

static bool append_instruction(const Markup *markup, const QName *target, Bytes text, Error *err) {
    const bool is_html_method = markup->parameters->method == METHOD_HTML;
    if (is_html_method && bytes_find(text, BYTES(">")) != BYTES_NOT_FOUND)
        return fail(err, "SERE0015", NO_SPAN, "a processing instruction in HTML cannot contain \">\"");
    begin_child(markup);
    buffer_append_text(markup->out, "<?");
    bool ok = append_name(markup, target, err);
    buffer_append_text(markup->out, text.length ? " " : "");
    ok = ok && append_verbatim(markup, text, err);
    buffer_append_text(markup->out, is_html_method ? ">" : "?>");
    return ok;
}

static bool enter(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    Markup *markup = (Markup *)visitor;
    if (kind == NODE_ELEMENT)
        return open_element(markup, node, arena, err);
    if (kind == NODE_DOCUMENT || (markup->open && markup->open->is_dropped))
        return true;
    if (kind == NODE_ATTRIBUTE)
        return append_attribute(markup, node, arena, err);
    Bytes text;
    if (!node_string_value(node, arena, &text, err))
        return false;
    if (kind == NODE_TEXT)
        return append_text(markup, text, err);
    if (kind == NODE_COMMENT)
        return append_comment(markup, text, err);
    const QName *name = node_name(node);
    if (kind == NODE_NAMESPACE)
        return append_binding(markup, (NamespaceBinding){name ? name->local : BYTES(""), text}, err);
    return append_instruction(markup, name, text, err);
}

bool write_markup(Writer *writer, Node node, Error *err) {
    if (is_plain_xml(writer, node))
        return write_plain_xml(writer, node, err);
    const NodeModel *model = node.tree->model;
    if (writer->parameters == &forgiving_serialization && model->append_xml &&
        model->append_xml(node, &writer->out->buffer, writer->scratch))
        return true;
    Markup markup = {{enter, close_element},
                     writer,
                     writer->parameters,
                     &writer->out->buffer,
                     .is_html5 = serialization_is_html5(writer->parameters)};
    return node_walk(node, &markup.visitor, writer->scratch, err);
}
