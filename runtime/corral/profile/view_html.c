#include "base/utf8.h"
#include "corral/profile/views.h"

#include <inttypes.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n"
    "<html lang=\"en\">\n"
    "<head>\n"
    "<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<style>\n"
    ":root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2430; --faint: #5d6878;\n"
    "  --rule: #dfe3e9; --good: #3572b9; --tint: #d9e6f6; --bad: #c8372d; --absent: #c3c9d2 }\n"
    "@media (prefers-color-scheme: dark) { :root { --page: #14181e; --card: #1d232c; --ink: #e4e8ee;\n"
    "  --faint: #9aa5b4; --rule: #323b48; --good: #6ba3e5; --tint: #28405e; --bad: #ff7a6e; --absent: #556070 } }\n"
    "* { box-sizing: border-box }\n"
    "body { max-width: 76rem; margin: 0 auto; padding: 2rem 1rem; background: var(--page); color: var(--ink);\n"
    "  font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums }\n"
    "h1 { margin: 0; font-size: 1.5rem; overflow-wrap: anywhere }\n"
    "h2 { margin: 0 0 .6rem; font-size: 1rem; overflow-wrap: anywhere }\n"
    "h3 { margin: 1rem 0 .35rem }\n"
    "h3, th, dt, small, .axis, .note { color: var(--faint); font-size: .82rem; font-weight: 400 }\n"
    "a { color: inherit; text-decoration-color: var(--absent); text-underline-offset: .2em }\n"
    "code { font: .85rem ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }\n"
    ".overview, section { padding: 1rem; border: 1px solid var(--rule); border-radius: 8px; background: var(--card) }\n"
    ".overview { margin: 1.25rem 0; overflow-x: auto }\n"
    "main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr)) }\n"
    "section { min-width: 0; break-inside: avoid } section:target { outline: 2px solid var(--good) }\n"
    "table { width: 100%; border-collapse: collapse }\n"
    "th, td { padding: .2rem .5rem; text-align: left }\n"
    ".overview td { border-top: 1px solid var(--rule) } .overview td:last-child, .overview code { white-space: pre }\n"
    ".n { text-align: right; white-space: nowrap } .zero { color: var(--absent) } .alarm { color: var(--bad); font-weight: 600 }\n"
    ".shares { display: flex; min-width: 8rem; height: .55rem; border-radius: 3px; overflow: hidden }\n"
    ".shares i { min-width: 3px } .good { background: var(--good) } .bad { background: var(--bad) } .absent { background: var(--absent) }\n"
    "th i { display: inline-block; width: .6em; height: .6em; margin-right: .4em }\n"
    "dl { display: grid; grid-template-columns: auto 1fr; gap: .1rem 1rem; margin: .7rem 0 0; align-items: baseline } dd { margin: 0 }\n"
    ".bars { display: flex; gap: 2px; height: 5.5rem; border-bottom: 1px solid var(--faint) }\n"
    ".bars span { display: flex; flex: 1; align-items: flex-end } .bars span:hover { background: var(--tint) }\n"
    ".bars i { flex: 1; background: var(--good) }\n"
    "td .bars { gap: 1px; width: 8rem; height: 1.1rem; border-color: var(--rule) }\n"
    ".axis { display: flex; justify-content: space-between; gap: 1rem }\n"
    ".commonest td { border-bottom: 2px solid var(--card) }\n"
    ".commonest td:first-child { width: 100%; background: linear-gradient(var(--tint), var(--tint)) 0 / var(--share) no-repeat }\n"
    "</style>\n";

/* All that comes from the data is drafted first, and reaches the page only through put_draft. */
typedef struct Page {
    Buffer *out;
    Buffer draft;
} Page;

static void put(Page *page, const char *markup) { buffer_append_text(page->out, markup); }

static void put_draft(Page *page, const char *before, const char *after) {
    put(page, before);
    for (size_t i = 0; i < page->draft.length; i++) {
        const char c = page->draft.data[i];
        if (c && strchr("<>&\"'", c))
            buffer_printf(page->out, "&#%d;", c);
        else
            buffer_append_char(page->out, c);
    }
    page->draft.length = 0;
    put(page, after);
}

static void put_text(Page *page, const char *before, Bytes text, const char *after) {
    utf8_append_printable(&page->draft, text);
    put_draft(page, before, after);
}

static void put_count(Page *page, const char *before, uint64_t count, const char *after) {
    summary_append_count(&page->draft, count);
    put_draft(page, before, after);
}

static void put_item(Page *page, const char *before, const Item *value, const char *after) {
    summary_append_item(&page->draft, value);
    put_draft(page, before, after);
}

static void put_specimen(Page *page, const char *before, const FieldSummary *field, const Specimen *specimen,
                         const char *after) {
    put(page, before);
    summary_append_specimen(&page->draft, field, specimen, LONGEST_KEPT_TEXT);
    put_draft(page, "<code>", "</code>");
    put(page, after);
}

static void put_shares(Page *page, const FieldSummary *field) {
    static const char *const NAMES[] = {"good", "bad", "absent"};
    const uint64_t counts[] = {field->good, field->bad, field->absent};
    const uint64_t total = field->good + field->bad + field->absent;
    put(page, "<div class=\"shares\">");
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        if (!counts[i])
            continue;
        buffer_printf(page->out, "<i class=\"%s\" style=\"flex: %.2f\"", NAMES[i],
                      100 * (double)counts[i] / (double)total);
        summary_append_share(&page->draft, counts[i], total);
        buffer_printf(&page->draft, " %s", NAMES[i]);
        put_draft(page, " title=\"", "\"></i>");
    }
    put(page, "</div>");
}

static void put_bars(Page *page, const Distribution *distribution) {
    const Bar *const end = distribution->bars + distribution->bar_count;
    uint64_t tallest = 1;
    for (const Bar *bar = distribution->bars; bar < end; bar++)
        tallest = bar->count > tallest ? bar->count : tallest;
    put(page, "<div class=\"bars\" role=\"img\" aria-label=\"histogram\">");
    for (const Bar *bar = distribution->bars; bar < end; bar++) {
        summary_append_bar(&page->draft, distribution, bar);
        buffer_append_text(&page->draft, ": ");
        put_count(page, "<span title=\"", bar->count, "\">");
        if (bar->count)
            buffer_printf(page->out, "<i style=\"height: max(1px, %.1f%%)\"></i>",
                          100 * (double)bar->count / (double)tallest);
        put(page, "</span>");
    }
    put(page, "</div>");
}

static void put_leader(Page *page, const FieldSummary *field) {
    enum { LONGEST_SHOWN = 24 };
    summary_append_specimen(&page->draft, field, field->commonest, LONGEST_SHOWN);
    put_draft(page, "<code>", "</code> ");
    summary_append_share(&page->draft, field->commonest->count, field->value_count);
    put_draft(page, "<small>", "</small>");
}

static void put_overview_row(Page *page, const FieldSummary *field, uint32_t number) {
    static const char PLAIN[] = "<td class=\"n\">", ZERO[] = "<td class=\"n zero\">";
    put(page, "<tr><td>");
    if (field->value_count)
        buffer_printf(page->out, "<a href=\"#field%" PRIu32 "\">", number);
    put_text(page, "", field->path, field->value_count ? "</a>" : "");
    if (field->counted_at.length)
        put_text(page, " <small>recursive: see ", field->counted_at, "</small>");
    buffer_printf(page->out, "</td><td><small>%s</small></td><td>", field->type);
    put_shares(page, field);
    put(page, "</td>");
    put_count(page, field->good ? PLAIN : ZERO, field->good, "</td>");
    put_count(page, field->bad ? "<td class=\"n alarm\">" : ZERO, field->bad, "</td>");
    put_count(page, field->absent ? PLAIN : ZERO, field->absent, "</td>");
    put(page, PLAIN);
    if (field->value_count)
        put_count(page, field->is_exact ? "" : "about ", field->distinct, "");
    put(page, "</td><td>");
    if (field->distribution.bar_count && !field->is_text)
        put_bars(page, &field->distribution);
    else if (field->commonest_count)
        put_leader(page, field);
    put(page, "</td></tr>\n");
}

static void put_overview(Page *page, const Summary *summary) {
    put(page,
        "<div class=\"overview\"><table>\n<tr><th>Field</th><th>Type</th><th>Shares</th>"
        "<th class=\"n\"><i class=\"good\"></i>Good</th><th class=\"n\"><i class=\"bad\"></i>Bad</th>"
        "<th class=\"n\"><i class=\"absent\"></i>Absent</th><th class=\"n\">Distinct</th><th>Histogram, or commonest</th></tr>\n");
    for (uint32_t i = 0; i < summary->field_count; i++)
        put_overview_row(page, &summary->fields[i], i);
    put(page, "</table></div>\n");
}

static void put_figures(Page *page, const FieldSummary *field) {
    const Distribution *distribution = &field->distribution;
    put_count(page, "<dl><dt>Values</dt><dd>", field->good, " good");
    if (field->bad)
        put_count(page, ", <span class=\"alarm\">", field->bad, " bad</span>");
    if (field->absent)
        put_count(page, ", ", field->absent, " absent");
    put_count(page, field->is_exact ? "</dd><dt>Distinct</dt><dd>" : "</dd><dt>Distinct</dt><dd>about ",
              field->distinct, "</dd>");
    if (field->has_range) {
        put_specimen(page, "<dt>Least</dt><dd>", field, &field->least, "</dd>");
        put_specimen(page, "<dt>Greatest</dt><dd>", field, &field->greatest, "</dd>");
    }
    if (field->has_range && distribution->count) {
        if (field->is_text) {
            put_item(page, "<dt>Length</dt><dd>", &distribution->least, " to ");
            put_item(page, "", &distribution->greatest, ", mean ");
        }
        summary_append_mean(&page->draft, distribution);
        put_draft(page, field->is_text ? "" : "<dt>Mean</dt><dd><code>",
                  field->is_text ? "</dd>" : "</code></dd>");
    }
    if (field->stray_count) {
        summary_append_strays(&page->draft, field);
        put_draft(page, "<dt>Left out</dt><dd>", "</dd>");
    }
    put(page, "</dl>\n");
}

static void put_histogram(Page *page, const FieldSummary *field) {
    const Distribution *distribution = &field->distribution;
    buffer_printf(page->out, "<h3>%s%s</h3>", field->is_text ? "Lengths in bytes" : "Histogram",
                  distribution->is_logarithmic ? ", by powers of ten" : "");
    put_bars(page, distribution);
    put_item(page, "<div class=\"axis\"><span>", &distribution->bars[0].from, "</span>");
    const Item end = summary_bar_end(distribution, distribution->bar_count - 1);
    put_item(page, "<span>", &end, "</span></div>\n");
}

static void put_commonest(Page *page, const FieldSummary *field) {
    buffer_printf(page->out, "<h3>Commonest%s</h3><table class=\"commonest\">\n",
                  field->is_exact ? "" : ", with estimated counts");
    for (const Specimen *value = field->commonest; value < field->commonest + field->commonest_count;
         value++) {
        buffer_printf(page->out, "<tr><td style=\"--share: %.1f%%\">",
                      100 * (double)value->count / (double)field->commonest->count);
        put_specimen(page, "", field, value, "</td>");
        put_count(page, "<td class=\"n\">", value->count, "</td>");
        summary_append_share(&page->draft, value->count, field->value_count);
        put_draft(page, "<td class=\"n\"><small>", "</small></td></tr>\n");
    }
    put(page, "</table>\n");
}

static void put_card(Page *page, const FieldSummary *field, uint32_t number) {
    buffer_printf(page->out, "<section id=\"field%" PRIu32 "\">", number);
    put_text(page, "<h2>", field->path, "");
    buffer_printf(page->out, " <small>%s</small></h2>", field->type);
    put_shares(page, field);
    put_figures(page, field);
    if (field->has_histogram)
        put_histogram(page, field);
    if (field->commonest_count)
        put_commonest(page, field);
    else
        put(page, field->is_exact ? "<p class=\"note\">Each value occurs once.</p>"
                                  : "<p class=\"note\">No value stands out.</p>");
    put(page, "</section>\n");
}

void profile_append_html(Buffer *out, const Summary *summary, Bytes title) {
    Page page = {out};
    put(&page, HEAD);
    put_text(&page, "<title>", title, "</title>\n</head>\n<body>\n");
    put_text(&page, "<h1>", title, "</h1>\n");
    put_count(&page, "<div>", summary->record_count, summary->record_count == 1 ? " record, " : " records, ");
    put_count(&page, summary->damaged_count ? "<span class=\"alarm\">" : "<span>", summary->damaged_count,
              " damaged</span></div>\n");
    put_overview(&page, summary);
    put(&page, "<main>\n");
    for (uint32_t i = 0; i < summary->field_count; i++)
        if (summary->fields[i].value_count)
            put_card(&page, &summary->fields[i], i);
    put(&page, "</main>\n</body>\n</html>\n");
    buffer_free(&page.draft);
}
