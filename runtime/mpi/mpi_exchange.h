/* mpi_exchange.h: the engine's Exchange, over MPI_COMM_WORLD. Any failure of MPI ends all the ranks. */
#ifndef MPI_MPI_EXCHANGE_H
#define MPI_MPI_EXCHANGE_H

#include "galaxlite/cluster/exchange.h"

typedef struct MpiExchange {
    Exchange exchange;
    uint64_t sent_bytes, sent_count;
} MpiExchange;

/* False when the library cannot be called from threads. */
bool mpi_exchange_open(MpiExchange *mpi, int *argc, char ***argv);

size_t mpi_exchange_await(uint32_t from); /* The length of the next message, which stays to be received. */

void mpi_exchange_close(void);
_Noreturn void mpi_exchange_abort(int status); /* Ends every rank. */

#endif
