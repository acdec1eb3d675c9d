/* classic.h: how a C program opens a handle and its input.
 *
 * Copy Pdefault_disc, edit it, and call P_open; NULL arguments select the defaults. Then call
 * P_io_fopen, the generated readers, P_io_close and P_close. Failures go to the error function.
 */
#ifndef PADS_CLASSIC_H
#define PADS_CLASSIC_H

#include "pads/format.h"
#include "pads/handle.h"

typedef enum Pcharset { Pcharset_ASCII = 1, Pcharset_EBCDIC } Pcharset;
typedef enum Pendian_t { PbigEndian, PlittleEndian } Pendian_t;
typedef enum PerrorRep { PerrorRep_Max, PerrorRep_Med, PerrorRep_Min, PerrorRep_None } PerrorRep;
enum { P_WSPACE_OK = 1 };

typedef struct Pin_formats_t {
    const char *timestamp, *date, *time;
} Pin_formats_t;

/* An explicit type whose format here is NULL is written in its own. */
typedef struct Pout_formats_t {
    const char *timestamp, *date, *time;
    const char *timestamp_explicit, *date_explicit, *time_explicit;
} Pout_formats_t;

typedef struct Pdisc_t {
    Pflags_t flags;
    Pcharset def_charset;
    Pendian_t d_endian;
    int copy_strings; /* Strings are always copied. */
    /* The most bytes that a regex match, a scan, a recovery scan and a number look at; 0 is no cap. */
    size_t match_max, scan_max, panic_max, numeric_max;
    const char *in_time_zone, *out_time_zone;
    Pin_formats_t in_formats;
    Pout_formats_t out_formats;
    PerrorRep e_rep;
    void (*error_fn)(int level, const char *format, ...);
} Pdisc_t;

extern const Pdisc_t Pdefault_disc;

/* A record discipline; NULL for bad arguments. P_open and P_set_io_disc take it over. Hints are ignored. */
typedef Precords Pio_disc_t;
Pio_disc_t *P_nlrec_make(size_t hint);
Pio_disc_t *P_ctrec_make(Pbyte terminator, size_t hint);
Pio_disc_t *P_ctrec_eolcmt_make(Pbyte terminator, const char *comment, size_t hint);
Pio_disc_t *P_fwrec_make(size_t leader, size_t data, size_t trailer);
Pio_disc_t *P_vlrec_make(int is_blocked, size_t hint);
Pio_disc_t *P_norec_make(size_t hint);
#define P_nlrec_noseek_make P_nlrec_make
#define P_ctrec_noseek_make P_ctrec_make
#define P_ctrec_eolcmt_noseek_make P_ctrec_eolcmt_make
#define P_fwrec_noseek_make P_fwrec_make
#define P_vlrec_noseek_make P_vlrec_make
#define P_norec_noseek_make P_norec_make

Perror_t P_open(P_t **opened, const Pdisc_t *disc, Pio_disc_t *io_disc);
Perror_t P_close(P_t *pads);

/* Before opening the input: applies one setting by name, or all that a description states. */
Perror_t P_set(P_t *pads, const char *name, const char *value);
Perror_t P_set_format(P_t *pads, const Pformat *format);

Perror_t P_set_io_disc(P_t *pads, Pio_disc_t *io_disc);
Perror_t P_set_in_time_zone(P_t *pads, const char *name);
Perror_t P_set_out_time_zone(P_t *pads, const char *name);

Perror_t P_io_fopen(P_t *pads, const char *path); /* "-" is standard input. It may be compressed. */
Perror_t P_io_mopen(P_t *pads, const void *bytes, size_t length); /* Borrows the bytes. */
Perror_t P_io_close(P_t *pads);                                   /* P_ERR if reading the input failed. */
int P_io_at_eof(P_t *pads);
int P_io_at_eor(P_t *pads);
Perror_t P_io_next_rec(P_t *pads, size_t *skipped);
Perror_t P_io_getPos(P_t *pads, Ppos_t *position, int offset);

#endif
