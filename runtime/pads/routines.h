/* routines.h: what the C code inside a description calls. */
#ifndef PADS_ROUTINES_H
#define PADS_ROUTINES_H

#include "pads/handle.h"

int Pstring_eq(const Pstring *a, const Pstring *b);
int Pstring_eq_cstr(const Pstring *string, const char *text);

/* Outer blanks are allowed. A failure sets errno to EINVAL or ERANGE, and success sets it to 0. */
Pint8 Pstring2int8(const Pstring *string);
Pint16 Pstring2int16(const Pstring *string);
Pint32 Pstring2int32(const Pstring *string);
Pint64 Pstring2int64(const Pstring *string);
Puint8 Pstring2uint8(const Pstring *string);
Puint16 Pstring2uint16(const Pstring *string);
Puint32 Pstring2uint32(const Pstring *string);
Puint64 Pstring2uint64(const Pstring *string);
Pfloat32 Pstring2float32(const Pstring *string);
Pfloat64 Pstring2float64(const Pstring *string);

/* A copy lasts until `to` is next copied into or cleaned up, and at least as long as the value being read. */
Perror_t Pstring_cstr_copy(P_t *pads, Pstring *to, const char *text, size_t length);
Perror_t Pstring_copy(P_t *pads, Pstring *to, const Pstring *from);
Perror_t Pstring_cstr_share(P_t *pads, Pstring *to, const char *text, size_t length);
Perror_t Pstring_share(P_t *pads, Pstring *to, const Pstring *from);
Perror_t Pstring_preserve(P_t *pads, Pstring *string);
Perror_t Pstring_init(P_t *pads, Pstring *string);
Perror_t Pstring_cleanup(P_t *pads, Pstring *string);

/* Printable, cut to fit, and valid until the end of the enclosing block. */
enum { P_FMT_SIZE = 1024 };
#define P_fmt_str(string) P_fmt_str_into((char[P_FMT_SIZE]){0}, (string))
char *P_fmt_str_into(char *room, const Pstring *string);

/* "UTC", "-0500", "EST" or "Europe/Paris". With an unknown name, a read fails with P_BAD_PARAM. */
#define P_cstr2timezone(name) (name)

/* For the _CME and _CSE types. NULL when it is invalid; the handle owns it. */
const Pregexp_t *P_find_regex(P_t *pads, const char *regex);

#define P_FPOINT2FLOAT32(fixed) ((Pfloat32)(fixed).num / (Pfloat32)(fixed).denom)
#define P_FPOINT2FLOAT64(fixed) ((Pfloat64)(fixed).num / (Pfloat64)(fixed).denom)

/* Prints a line on standard error; ERROR_FATAL then exits with status 3. */
enum { ERROR_INFO = 0, ERROR_WARNING = 1, ERROR_ERROR = 2, ERROR_FATAL = 3 };
#define error(...) P_error(__VA_ARGS__)
void P_error(int level, const char *format, ...);

#endif
