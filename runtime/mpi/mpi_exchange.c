#include "mpi/mpi_exchange.h"

#include <mpi.h>
#include <stdlib.h>
#include <time.h>

enum { TAG = 0 };

/* Open MPI waits by spinning, and a rank may wait for hours beside others that need its core. So after a
 * moment a wait sleeps, for longer and longer. */
enum { SPINS = 200, SLEEP_STEP_NANOS = 2000, LONGEST_SLEEP_NANOS = 1000000 };

static void rest(uint64_t round) {
    if (round < SPINS)
        return;
    const uint64_t nanos = (round - SPINS + 1) * SLEEP_STEP_NANOS;
    nanosleep(&(struct timespec){0, nanos < LONGEST_SLEEP_NANOS ? (long)nanos : LONGEST_SLEEP_NANOS}, NULL);
}

static void send_message(Exchange *exchange, uint32_t to, Bytes message) {
    MpiExchange *mpi = (MpiExchange *)exchange;
    MPI_Request request;
    MPI_Isend(message.data, (int)message.length, MPI_BYTE, (int)to, TAG, MPI_COMM_WORLD, &request);
    int is_done = 0;
    for (uint64_t round = 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE), !is_done; round++)
        rest(round);
    mpi->sent_bytes += message.length;
    mpi->sent_count++;
}

static bool probe(uint32_t from, MPI_Status *status) {
    int is_there = 0;
    MPI_Iprobe((int)from, TAG, MPI_COMM_WORLD, &is_there, status);
    return is_there;
}

static bool has_message(Exchange *exchange, uint32_t from) {
    (void)exchange;
    return probe(from, MPI_STATUS_IGNORE);
}

size_t mpi_exchange_await(uint32_t from) {
    MPI_Status status;
    for (uint64_t round = 0; !probe(from, &status); round++)
        rest(round);
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    return (size_t)length;
}

static void receive_message(Exchange *exchange, uint32_t from, Buffer *message) {
    (void)exchange;
    const size_t length = mpi_exchange_await(from);
    message->length = 0;
    MPI_Recv(buffer_reserve(message, length), (int)length, MPI_BYTE, (int)from, TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    message->length = length;
}

static uint32_t size_of(MPI_Comm group) {
    int size = 0;
    MPI_Comm_size(group, &size);
    return (uint32_t)size;
}

bool mpi_exchange_open(MpiExchange *mpi, int *argc, char ***argv) {
    int provided = 0;
    int rank = 0;
    MPI_Comm machine;
    MPI_Init_thread(argc, argv, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    *mpi = (MpiExchange){{(uint32_t)rank, size_of(MPI_COMM_WORLD), size_of(machine), send_message,
                          receive_message, has_message}};
    MPI_Comm_free(&machine);
    return provided >= MPI_THREAD_SERIALIZED;
}

void mpi_exchange_close(void) { MPI_Finalize(); }

void mpi_exchange_abort(int status) {
    MPI_Abort(MPI_COMM_WORLD, status);
    _Exit(status);
}
