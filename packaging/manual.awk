# Turns the output of --help into a manual page. Variables: name, version and summary, which if it is empty
# is taken from the first sentence.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/`/, "\\(ga", text)
    return text ~ /^\./ ? "\\&" text : text
}

function add(title, text) {
    if (!(title in body))
        titles[++title_count] = title
    body[title] = body[title] text "\n"
}

# A line of a table: a term, two blanks or more, and its meaning.
function add_entry(title, line,    gap) {
    gap = index(line, "  ")
    add(title, ".TP\n\\fB" escaped(gap ? substr(line, 1, gap - 1) : line) "\\fR")
    line = gap ? substr(line, gap) : ""
    sub(/^ +/, "", line)
    add(title, escaped(line))
    table = title
}

NR == 1 { sub(/^[Uu]sage: /, ""); add("SYNOPSIS", escaped($0)); next }
/^$/ { starts_paragraph = 1; in_examples = 0; table = ""; next }
/^Examples:/ { in_examples = 1; next }
in_examples { add("EXAMPLES", ".PP\n.EX\n" escaped(substr($0, 3)) "\n.EE"); next }
/^  -/ { add_entry("OPTIONS", substr($0, 3)); next }
/^  [a-z][a-z-]*  / { add_entry("COMMANDS", substr($0, 3)); pages = pages ".BR padx\\-" $1 " (1),\n"; next }
/^   / && table { sub(/^ +/, ""); add(table, escaped($0)); next }
{
    if (summary == "") {
        summary = tolower(substr($0, 1, 1)) substr($0, 2)
        sub(/\.( .*)?$/, "", summary)
    }
    if (sub(/^Exit status: /, ""))
        section = "EXIT STATUS"
    else if (starts_paragraph || !section)
        section = "DESCRIPTION"
    add(section, (starts_paragraph && section in body ? ".PP\n" : "") escaped($0))
    starts_paragraph = 0
}

END {
    printf ".TH %s 1 \"\" \"%s\"\n.SH NAME\n%s \\- %s\n", escaped(toupper(name)), version, escaped(name), escaped(summary)
    for (i = 1; i <= title_count; i++)
        printf ".SH %s\n%s", titles[i], body[titles[i]]
    printf ".SH SEE ALSO\n%s%s", name == "padx" ? "" : ".BR padx (1),\n", pages
    print "and the manual in\n.I share/doc/padx\nunder the prefix of the installation."
}
