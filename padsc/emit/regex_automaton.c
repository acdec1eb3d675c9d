/* The end of the record is given to re2c as a code unit beyond the bytes, which is what $ matches. */
#include "padsc/emit/regex_code.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Beyond these, an automaton takes longer to make and to compile than it can save. */
enum { MOST_POSITIONS = 400, LONGEST_CODE = 100000 };

static const char PROGRAM[] = "const Pbyte *const P_from = P_at, *P_marker = P_at;\n"
                              "/*!re2c\n"
                              "re2c:api = custom;\n"
                              "re2c:api:style = free-form;\n"
                              "re2c:encoding:ucs2 = 1;\n"
                              "re2c:yyfill:enable = 0;\n"
                              "re2c:indent:string = \"    \";\n"
                              "re2c:labelprefix = \"P_state_\";\n"
                              "re2c:variable:yych = \"P_unit\";\n"
                              "re2c:variable:yyaccept = \"P_accepted\";\n"
                              "re2c:define:YYCTYPE = \"unsigned\";\n"
                              "re2c:define:YYPEEK = \"P_at < P_end ? *P_at : 0x100u\";\n"
                              "re2c:define:YYSKIP = \"P_at++;\";\n"
                              "re2c:define:YYBACKUP = \"P_marker = P_at;\";\n"
                              "re2c:define:YYRESTORE = \"P_at = P_marker;\";\n"
                              "${regex} { return P_at < P_end ? P_at : P_end; }\n"
                              "* { return ${otherwise}; }\n"
                              "*/\n";

static void append_set(Buffer *out, ByteSet set) {
    buffer_append_char(out, '[');
    for (unsigned byte = 0; byte < COUNT_OF(set.has); byte++) {
        if (set.has[byte])
            buffer_printf(out, "\\x%02x", byte);
    }
    buffer_append_char(out, ']');
}

/* `copies` is how often the enclosing repeats write the node out, and `budget` counts positions down. */
static bool append_node(Buffer *out, const RegexNode *node, size_t copies, bool loops, size_t *budget) {
    if (copies > *budget || node->kind == REGEX_LOOKAHEAD || (node->kind == REGEX_END && loops))
        return false;
    if (node->kind == REGEX_BYTE)
        append_set(out, node->set);
    else if (!node->count)
        buffer_append_text(out, node->kind == REGEX_END ? "[\\u0100]" : "\"\"");
    *budget -= node->count ? 0 : copies;
    if (node->kind == REGEX_REPEAT) {
        loops |= node->most == SIZE_MAX;
        copies *= node->most == SIZE_MAX ? node->least + 1 : node->most;
    }
    for (size_t i = 0; i < node->count; i++) {
        buffer_append_text(out, i == 0 ? "(" : node->kind == REGEX_CHOICE ? "|" : " ");
        if (!append_node(out, node->parts[i], copies, loops, budget))
            return false;
    }
    buffer_append_text(out, node->count ? ")" : "");
    if (node->kind == REGEX_REPEAT && node->most == SIZE_MAX)
        buffer_printf(out, "{%zu,}", node->least);
    else if (node->kind == REGEX_REPEAT)
        buffer_printf(out, "{%zu,%zu}", node->least, node->most);
    return true;
}

static bool run_re2c(int input, int output) {
    static const char *const COMMAND[] = {"re2c", "--no-generation-date", "--no-version", "-i", "-s", "-",
                                          NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int status;
    const bool succeeded =
        posix_spawnp(&child, COMMAND[0], &actions, NULL, (char *const *)COMMAND, environ) == 0 &&
        waitpid(child, &status, 0) == child && status == 0;
    posix_spawn_file_actions_destroy(&actions);
    return succeeded;
}

static const char *translated(Arena *arena, const char *program) {
    const int input = memfd_create("regex", MFD_CLOEXEC), output = memfd_create("automaton", MFD_CLOEXEC);
    const size_t length = strlen(program);
    const bool succeeded = pwrite(input, program, length, 0) == (ssize_t)length && run_re2c(input, output);
    const off_t size = succeeded ? lseek(output, 0, SEEK_END) : 0;
    char *code = size > 0 && size <= LONGEST_CODE ? arena_zeroed(arena, (size_t)size + 1) : NULL;
    if (code && pread(output, code, (size_t)size, 0) != size)
        code = NULL;
    close(input);
    close(output);
    return code;
}

const char *regex_automaton(Arena *arena, const RegexNode *tree) {
    Buffer regex = {0};
    size_t budget = MOST_POSITIONS;
    const bool fits = append_node(&regex, tree, 1, false, &budget);
    const char *program = FILL(arena, PROGRAM, {"regex", buffer_finish(&regex, arena).data},
                               {"otherwise", regex_may_be_empty(tree) ? "P_from" : "NULL"});
    return fits ? translated(arena, program) : NULL;
}
