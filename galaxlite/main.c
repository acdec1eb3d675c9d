/* The galaxlite program: the XQuery engine alone, with an XML file as the context item. */
#include "base/diagnostic.h"
#include "base/program.h"
#include "galaxlite/command/options.h"
#include "galaxlite/plan/plan.h"
#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/xml.h"

static const char help[] =
    "usage: galaxlite [OPTIONS] (QUERY | -f Q.xq) [FILE.xml]\n"
    "\n"
    "Runs an XQuery 3.1 query. FILE.xml, or standard input for -, is its context item.\n"
    "\n"
    "  -f Q.xq            read the query from a file\n"
    "  -o xml|text|json   output format (default: XML for nodes, JSON for maps and arrays)\n"
    "  -O FILE            write to FILE instead of standard output\n"
    "  --var NAME=TEXT    bind $NAME; no declaration is needed\n"
    "  --memory SIZE      sorts and groups spill to disk beyond this (default: a quarter of RAM)\n"
    "  --no-optimize      run the query just as it is written\n"
    "  --explain          print the plan instead of running it\n"
    "  -h, --help         print this text\n"
    "  --version          print the version\n"
    "\n"
    "Exit status: 0 done, 2 a mistake in the call or the query, 3 a failure while running.\n";

enum { OPTION_EXPLAIN = FIRST_OWN_OPTION, OPTION_VERSION };

typedef struct Command {
    QueryOptions options;
    const char *reply; /* Printed in place of running anything. */
    const char *document_path;
    bool explains;
    Query *query;
    Run *run;
} Command;

static bool read_arguments(Command *command, int count, char **arguments, Error *err) {
    static const struct option long_options[] = {
        QUERY_LONG_OPTIONS,
        {"explain", no_argument, NULL, OPTION_EXPLAIN},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, OPTION_VERSION},
        {0},
    };
    for (int code;
         (code = getopt_long(count, arguments, QUERY_SHORT_OPTIONS "h", long_options, NULL)) != -1;) {
        if (code == 'h' || code == OPTION_VERSION) {
            command->reply = code == 'h' ? help : "galaxlite " PADX_VERSION "\n";
            return true;
        }
        if (code == OPTION_EXPLAIN)
            command->explains = true;
        else if (!query_options_take(&command->options, code, arguments, err))
            return false;
    }
    char *const *operands = arguments + optind;
    if (!query_options_read_query(&command->options, &operands, err))
        return false;
    command->document_path = operands[0];
    if (operands[0] && operands[1]) {
        fail(err, NULL, NO_SPAN, "only one file can be the context item, but `%s` is a second", operands[1]);
        return error_hint(err, "the query can open more with doc()");
    }
    return true;
}

static bool read_document(Command *command, Error *err) {
    Arena *arena = &command->options.arena;
    const char *path = command->document_path;
    const Bytes uri = strcmp(path, "-") == 0 ? BYTES("") : file_uri_of(path, arena);
    Node document;
    if (!xml_read_file(path, &(TreeOrigin){tree_next_rank(), uri, uri, .is_lasting = true}, arena, &document,
                       err))
        return false;
    command->options.run.context_item = seq_of(arena, item_node(document)).items;
    return true;
}

static ExitStatus reply(const char *text, Error *err) {
    if (fputs(text, stdout) >= 0 && fflush(stdout) == 0)
        return EXIT_DONE;
    fail(err, NULL, NO_SPAN, "cannot write to standard output");
    return EXIT_RUN_FAILED;
}

static ExitStatus perform(Command *command, Error *err) {
    QueryOptions *options = &command->options;
    if (command->reply)
        return reply(command->reply, err);
    if (!query_compile(&options->host, &options->text, &command->query, err))
        return EXIT_MISTAKE;
    if (command->explains) {
        Buffer plan = {0};
        plan_explain(query_program(command->query), &plan);
        return reply(buffer_finish(&plan, &options->arena).data, err);
    }
    Formatter *formatter = query_options_formatter(options, command->query, NULL, err);
    if (!formatter)
        return EXIT_MISTAKE;
    if (command->document_path && !read_document(command, err))
        return EXIT_RUN_FAILED;
    command->run = query_start(command->query, &options->run);
    return query_options_write(options, command->run, formatter, err) ? EXIT_DONE : EXIT_RUN_FAILED;
}

int main(int count, char **arguments) {
    Command command = {0};
    Error err;
    const ExitStatus status =
        read_arguments(&command, count, arguments, &err) ? perform(&command, &err) : EXIT_MISTAKE;
    if (status != EXIT_DONE)
        diagnostic_print(stderr, "galaxlite", &err);
    if (command.run)
        query_finish(command.run);
    query_free(command.query);
    arena_free(&command.options.arena);
    return (int)status;
}
