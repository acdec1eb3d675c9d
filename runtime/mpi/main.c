/* padx-mpi: padx, with a query's records shared among MPI ranks.
 *
 * Rank 0 goes first, so a mistake in the call is told once and a description is compiled once. The others
 * start at its first message, which is empty if there is nothing for them to do.
 */
#include "base/program.h"
#include "corral/corral.h"
#include "mpi/mpi_exchange.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

extern const Pformat *const bundled_formats[];

static _Noreturn void abandon(const Exchange *exchange, const char *cause) {
    fprintf(stderr, "padx-mpi: error: rank %u %s\n", exchange->self, cause);
    mpi_exchange_abort(EXIT_RUN_FAILED);
}

int main(int argc, char **argv) {
    MpiExchange mpi;
    Exchange *exchange = &mpi.exchange;
    if (!mpi_exchange_open(&mpi, &argc, &argv))
        abandon(exchange, "has an MPI library that does not allow threads");
    int status = EXIT_DONE;
    if (exchange->self == 0) {
        status = corral_main_among(argc, argv, bundled_formats, exchange);
        const bool has_called_others = mpi.sent_count > 0;
        for (uint32_t rank = 1; rank < exchange->count && !has_called_others; rank++)
            exchange->send(exchange, rank, BYTES(""));
    } else if (mpi_exchange_await(0) == 0) {
        Buffer nothing = {0};
        exchange->receive(exchange, 0, &nothing);
        buffer_free(&nothing);
    } else if (corral_main_among(argc, argv, bundled_formats, exchange) != EXIT_DONE) {
        abandon(exchange, "could not start the query");
    }
    if (getenv("PADX_MPI_TRAFFIC"))
        fprintf(stderr, "padx-mpi: rank %u sent %" PRIu64 " bytes in %" PRIu64 " messages\n", exchange->self,
                mpi.sent_bytes, mpi.sent_count);
    mpi_exchange_close();
    return status;
}
