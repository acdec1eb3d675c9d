/* The galaxlite program: the XQuery engine alone, with an XML file as the context item. */
#include "base/diagnostic.h"
#include "base/program.h"
#include "base/read_files.h"
#include "galaxlite/command/output_sink.h"
#include "galaxlite/command/outputs.h"
#include "galaxlite/plan/plan.h"
#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/xml.h"

static const Option own_options[] = {
    {"--explain", NULL, "print the plan instead of running it"},
    {"--version", NULL, "print the version"},
    {"--help", NULL, "print this text"},
    {"-h"},
    {0},
};

static const Option *const option_tables[] = {query_text_options, output_options, engine_options, own_options,
                                              NULL};

static const char *help_text(Arena *arena) {
    Buffer text = {0};
    buffer_append_text(
        &text, "usage: galaxlite [OPTIONS] (QUERY | -f Q.xq) [FILE.xml]\n\n"
               "Runs an XQuery 3.1 query. FILE.xml, or standard input for -, is its context item.\n\n");
    options_append_help(&text, option_tables);
    buffer_append_text(
        &text, "\nExit status: 0 done, 2 a mistake in the call or the query, 3 a failure while running.\n");
    return buffer_finish(&text, arena).data;
}

typedef struct Command {
    QueryOptions options;
    const char *reply; /* Printed in place of running anything. */
    const char *document_path;
    bool explains;
    Query *query;
    Run *run;
} Command;

static bool read_arguments(Command *command, char *const *words, Error *err) {
    Arguments arguments;
    if (!arguments_read(&arguments, words, option_tables, &command->options.arena, err) ||
        !query_options_take(&command->options, &arguments, err))
        return false;
    if (arguments_value(&arguments, "--help") || arguments_value(&arguments, "-h"))
        command->reply = help_text(&command->options.arena);
    else if (arguments_value(&arguments, "--version"))
        command->reply = "galaxlite " PADX_VERSION "\n";
    if (command->reply)
        return true;
    command->explains = arguments_value(&arguments, "--explain");
    char *const *operands = arguments.operands;
    if (!query_options_read_query(&command->options, &operands, err))
        return false;
    command->document_path = operands[0];
    if (operands[0] && operands[1]) {
        fail(err, NULL, NO_SPAN, "only one file can be the context item, but `%s` is a second", operands[1]);
        return error_hint(err, "the query can open more with doc()");
    }
    const QueryOptions *options = &command->options;
    return (!operands[0] || output_file_check_apart(options->output_path, operands[0], err)) &&
           (!options->query_path || output_file_check_apart(options->output_path, options->query_path, err));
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
    OutputFile file = {0};
    Formatter *formatter = output_formatter(options, (ResultForms){command->query}, &file, err);
    if (!formatter)
        return EXIT_MISTAKE;
    if (command->document_path && !read_document(command, err))
        return EXIT_RUN_FAILED;
    if (!output_file_open(&file, options->output_path, &options->arena, err))
        return EXIT_RUN_FAILED;
    OutputSink sink;
    output_sink_open(&sink, &file, formatter);
    command->run = query_start(command->query, &options->run);
    return output_sink_close(&sink, query_push(command->run, &sink.sink, err), err) ? EXIT_DONE
                                                                                    : EXIT_RUN_FAILED;
}

int main(int count, char **arguments) {
    (void)count;
    read_files_remember();
    Command command = {0};
    Error err;
    const ExitStatus status =
        read_arguments(&command, arguments, &err) ? perform(&command, &err) : EXIT_MISTAKE;
    if (status != EXIT_DONE)
        diagnostic_print(stderr, "galaxlite", &err);
    if (command.run)
        query_finish(command.run);
    query_free(command.query);
    arena_free(&command.options.arena);
    return (int)status;
}
