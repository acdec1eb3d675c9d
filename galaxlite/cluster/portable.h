/* portable.h: items and errors as bytes that another process of the cluster can read.
 *
 * It is the spill encoding, with nodes and errors spelled out where that would hold addresses.
 */
#ifndef GALAXLITE_CLUSTER_PORTABLE_H
#define GALAXLITE_CLUSTER_PORTABLE_H

#include "galaxlite/cluster/cluster.h"
#include "galaxlite/spill/encoding.h"

typedef struct Portable {
    Translator translator; /* For seq_export and its kin. */
    Cluster *cluster;
    Run *run;
} Portable;

Portable portable_for(Cluster *cluster, Run *run);

void error_export(Buffer *out, const Error *error, Portable *portable);

/* If the error cannot be read back, that failure takes its place. */
void error_import(const char **cursor, Portable *portable, Error *error);

#endif
