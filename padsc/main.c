/* main.c: the padsc program. */
#include "padsc/padsc.h"

#include <getopt.h>
#include <stdio.h>

static const char USAGE[] =
    "Usage: padsc [OPTION...] NAME.p\n"
    "Compiles a PADS description to NAME.h, NAME.c, NAME.xsd, pads.xsd and NAME.xq.\n"
    "\n"
    "  -o DIR          write into DIR (default: the current folder)\n"
    "  -I DIR          also look for included files in DIR\n"
    "  -D NAME[=TEXT]  define a macro\n"
    "  --check         only check the description, and its C if there is a C compiler\n"
    "  --corral        also link DIR/NAME, a program that queries this format\n"
    "  --lean          write only NAME.h and NAME.c, with just what a corral needs\n"
    "  -h, --help      print this text\n"
    "  --version       print the version\n"
    "\n"
    "Exit status: 0 done, 2 a mistake in the call or the description, 3 another failure.\n";

/* What a call can ask for, besides a PadscProduct. */
typedef enum Action { ACTION_CHECK = PADSC_LEAN + 1, ACTION_VERSION } Action;

enum { LONG_OPTION = 256 };

static const struct option OPTIONS[] = {{"corral", no_argument, NULL, LONG_OPTION + PADSC_CORRAL},
                                        {"lean", no_argument, NULL, LONG_OPTION + PADSC_LEAN},
                                        {"check", no_argument, NULL, LONG_OPTION + ACTION_CHECK},
                                        {"version", no_argument, NULL, LONG_OPTION + ACTION_VERSION},
                                        {"help", no_argument, NULL, 'h'},
                                        {0}};

static ExitStatus refuse(const char *problem, const char *subject) {
    fprintf(stderr, "padsc: error: %s%s\nhint: see padsc --help\n", problem, subject);
    return EXIT_MISTAKE;
}

static ExitStatus print(const char *text) {
    return fputs(text, stdout) >= 0 && fflush(stdout) == 0 ? EXIT_DONE : EXIT_RUN_FAILED;
}

static ExitStatus run(int argc, char **argv, Arena *arena) {
    PadscInput input = {"padsc"};
    const char *folder = ".";
    int action = PADSC_LIBRARY;
    for (int option; (option = getopt_long(argc, argv, ":o:I:D:h", OPTIONS, NULL)) != -1;) {
        if (option == 'o')
            folder = optarg;
        else if (option == 'I')
            ARENA_APPEND(arena, input.include_folders.items, input.include_folders.count, optarg);
        else if (option == 'D')
            ARENA_APPEND(arena, input.definitions.items, input.definitions.count, optarg);
        else if (option == 'h' || option == LONG_OPTION + ACTION_VERSION)
            return print(option == 'h' ? USAGE : "padsc " PADX_VERSION "\n");
        else if (option < LONG_OPTION)
            return refuse(option == ':' ? "a value must follow " : "unknown option ",
                          optopt > 0 && optopt < LONG_OPTION ? arena_printf(arena, "-%c", optopt)
                                                             : argv[optind - 1]);
        else if (action != PADSC_LIBRARY && action != option - LONG_OPTION)
            return refuse("give only one of --check, --corral and --lean", "");
        else
            action = option - LONG_OPTION;
    }
    if (argc - optind != 1)
        return refuse("name exactly one description", "");
    input.path = argv[optind];
    return action == ACTION_CHECK ? padsc_check(&input) : padsc_write(&input, (PadscProduct)action, folder);
}

int main(int argc, char **argv) {
    Arena arena = {0};
    const ExitStatus status = run(argc, argv, &arena);
    arena_free(&arena);
    return (int)status;
}
