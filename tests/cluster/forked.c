/* forked COUNT ARGUMENT...: padx-mpi without MPI. The ranks are forked and talk through pipes, so they start
 * at once and run under the sanitizers. Each is loaded afresh, so that one rank's addresses mean nothing to
 * another.
 */
#include "base/program.h"
#include "corral/corral.h"
#include "galaxlite/cluster/exchange.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern const Pformat *const bundled_formats[];

enum { MOST_RANKS = 32, EXIT_RANK_FAILED = 4 };

typedef struct Pipes {
    Exchange exchange;
    int incoming[MOST_RANKS], outgoing[MOST_RANKS];
} Pipes;

static _Noreturn void give_up(const char *action) {
    perror(action);
    _Exit(EXIT_RUN_FAILED);
}

static void write_all(int descriptor, Bytes bytes) {
    for (ssize_t count; bytes.length; bytes = bytes_from(bytes, (size_t)count))
        if ((count = write(descriptor, bytes.data, bytes.length)) < 0)
            give_up("write");
}

static void read_all(int descriptor, char *data, size_t length) {
    for (ssize_t count; length; data += count, length -= (size_t)count)
        if ((count = read(descriptor, data, length)) <= 0)
            give_up("read");
}

static void send_message(Exchange *exchange, uint32_t to, Bytes message) {
    write_all(((Pipes *)exchange)->outgoing[to],
              (Bytes){(const char *)&message.length, sizeof message.length});
    write_all(((Pipes *)exchange)->outgoing[to], message);
}

static void receive_message(Exchange *exchange, uint32_t from, Buffer *message) {
    size_t length;
    read_all(((Pipes *)exchange)->incoming[from], (char *)&length, sizeof length);
    message->length = 0;
    read_all(((Pipes *)exchange)->incoming[from], buffer_reserve(message, length), length);
    message->length = length;
}

static bool is_readable(int descriptor, int milliseconds) {
    struct pollfd wanted = {descriptor, POLLIN};
    return poll(&wanted, 1, milliseconds) == 1 && (wanted.revents & POLLIN);
}

static bool has_message(Exchange *exchange, uint32_t from) {
    return is_readable(((Pipes *)exchange)->incoming[from], 0);
}

/* A remote rank runs this program afresh, with its pipes as standard input and output. */
static void start_rank(Pipes *pipes, uint32_t rank, char **argv) {
    int down[2];
    int up[2];
    if (pipe2(down, O_CLOEXEC) != 0 || pipe2(up, O_CLOEXEC) != 0)
        give_up("pipe");
    if (fork() == 0) {
        char number[16];
        snprintf(number, sizeof number, "%u", rank);
        setenv("FORKED_RANK", number, 1);
        dup2(down[0], STDIN_FILENO);
        dup2(up[1], STDOUT_FILENO);
        execv("/proc/self/exe", argv);
        give_up("exec");
    }
    close(down[0]);
    close(up[1]);
    pipes->outgoing[rank] = down[1];
    pipes->incoming[rank] = up[0];
}

int main(int argc, char **argv) {
    const char *rank = getenv("FORKED_RANK");
    const uint32_t count = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 0;
    if (count < 1 || count > MOST_RANKS)
        return EXIT_MISTAKE;
    Pipes pipes = {{rank ? (uint32_t)strtoul(rank, NULL, 10) : 0, count, count, send_message, receive_message,
                    has_message},
                   {STDIN_FILENO},
                   {STDOUT_FILENO}};
    for (uint32_t i = 1; i < count && !rank; i++)
        start_rank(&pipes, i, argv);
    if (rank && !is_readable(STDIN_FILENO, -1))
        return EXIT_DONE;
    char name[] = "padx";
    argv[1] = name;
    int status = corral_main_among(argc - 1, argv + 1, bundled_formats, &pipes.exchange);
    for (uint32_t i = 1; i < count && !rank; i++)
        close(pipes.outgoing[i]);
    for (int ending; !rank && wait(&ending) > 0;)
        status = ending == 0 ? status : EXIT_RANK_FAILED;
    return status;
}
