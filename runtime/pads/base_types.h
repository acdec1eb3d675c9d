/* base_types.h: the reader and the writer of every base type.
 *
 * P_BASE_TYPE(NAME, Rep *rep, arguments) declares
 *
 *     Perror_t NAME_read(P_t *, const Pbase_m *, Pbase_pd *, Rep *rep, arguments);
 *     void NAME_write(P_t *, const Rep *rep, arguments);
 *
 * and P_TEXT_TYPE(x, ...) does so for Px, Pa_x and Pe_x. A reader fills the whole pd, never panics, and
 * zeroes the rep when it fails. A writer adds to the handle's output (writing.h).
 */
#ifndef PADS_BASE_TYPES_H
#define PADS_BASE_TYPES_H

#include "pads/handle.h"

#define P_BASE_TYPE(name, ...) \
    Perror_t name##_read(P_t *pads, const Pbase_m *mask, Pbase_pd *pd, __VA_ARGS__); \
    void name##_write(P_t *pads, const __VA_ARGS__)

#define P_TEXT_TYPE(stem, ...) \
    P_BASE_TYPE(P##stem, __VA_ARGS__); \
    P_BASE_TYPE(Pa_##stem, __VA_ARGS__); \
    P_BASE_TYPE(Pe_##stem, __VA_ARGS__)

/* `integer` is as in "uint8", and `fixed` as in "ufpoint8". */
#define P_INTEGER_TYPES(integer, fixed) \
    P_TEXT_TYPE(integer, P##integer *rep); \
    P_TEXT_TYPE(integer##_FW, P##integer *rep, Pint64 width); \
    P_BASE_TYPE(Pb_##integer, P##integer *rep); \
    P_BASE_TYPE(Pbl_##integer, P##integer *rep); \
    P_BASE_TYPE(Pbh_##integer, P##integer *rep); \
    P_BASE_TYPE(Psbl_##integer, P##integer *rep, Pint64 size); \
    P_BASE_TYPE(Psbh_##integer, P##integer *rep, Pint64 size); \
    P_BASE_TYPE(Pebc_##integer, P##integer *rep, Pint64 size); \
    P_BASE_TYPE(Pbcd_##integer, P##integer *rep, Pint64 size); \
    P_BASE_TYPE(Psbl_##fixed, P##fixed *rep, Pint64 size, Pint64 scale); \
    P_BASE_TYPE(Psbh_##fixed, P##fixed *rep, Pint64 size, Pint64 scale); \
    P_BASE_TYPE(Pebc_##fixed, P##fixed *rep, Pint64 size, Pint64 scale); \
    P_BASE_TYPE(Pbcd_##fixed, P##fixed *rep, Pint64 size, Pint64 scale)

P_INTEGER_TYPES(int8, fpoint8);
P_INTEGER_TYPES(int16, fpoint16);
P_INTEGER_TYPES(int32, fpoint32);
P_INTEGER_TYPES(int64, fpoint64);
P_INTEGER_TYPES(uint8, ufpoint8);
P_INTEGER_TYPES(uint16, ufpoint16);
P_INTEGER_TYPES(uint32, ufpoint32);
P_INTEGER_TYPES(uint64, ufpoint64);

P_TEXT_TYPE(float32, Pfloat32 *rep);
P_TEXT_TYPE(float64, Pfloat64 *rep);
P_TEXT_TYPE(float32_FW, Pfloat32 *rep, Pint64 width);
P_TEXT_TYPE(float64_FW, Pfloat64 *rep, Pint64 width);
P_BASE_TYPE(Phex, Puint64 *rep);
P_BASE_TYPE(Pdecimal, Pdecimal *rep);
P_BASE_TYPE(Pscientific, Pdecimal *rep); /* An exact decimal that may have an exponent. */
P_BASE_TYPE(Pdecimal_with, Pdecimal *rep, Pchar point, Pchar group); /* A group of 0 is none. */

P_TEXT_TYPE(char, Pchar *rep);
P_TEXT_TYPE(string, Pstring *rep, Pchar stop);
P_TEXT_TYPE(string_FW, Pstring *rep, Pint64 width);
P_TEXT_TYPE(string_ME, Pstring *rep, const char *regex);
P_TEXT_TYPE(string_SE, Pstring *rep, const char *regex);
P_TEXT_TYPE(string_CME, Pstring *rep, const Pregexp_t *regex);
P_TEXT_TYPE(string_CSE, Pstring *rep, const Pregexp_t *regex);
P_BASE_TYPE(Pfield, Pstring *rep, Pchar stop);
P_BASE_TYPE(Pword, Pstring *rep);
P_BASE_TYPE(Prest, Pstring *rep);
P_BASE_TYPE(Ppadded, Pstring *rep, Pint64 width);  /* Without trailing blanks and NULs. */
P_BASE_TYPE(Pclipped, Pstring *rep, Pint64 width); /* The same, where the record may end sooner. */
P_BASE_TYPE(Pblank, Pstring *rep, Pint64 width);   /* Only blanks, or only NULs; the value is empty. */
P_BASE_TYPE(Pquoted, Pstring *rep, Pchar quote, Pchar escape);
P_BASE_TYPE(Pcsv, Pstring *rep, Pchar separator);
P_BASE_TYPE(Pjson, Pstring *rep);
P_BASE_TYPE(Pboolean, Puint8 *rep); /* true or false, in any letter case. */

P_TEXT_TYPE(ip, Puint32 *rep);
P_BASE_TYPE(Pipaddr, Pstring *rep);
P_BASE_TYPE(Pzip, Pstring *rep);
P_BASE_TYPE(Pb_ip, Puint32 *rep);  /* Four bytes in network order. */
P_BASE_TYPE(Pb_ip6, Pstring *rep); /* Sixteen bytes, shown in the usual short form. */

P_TEXT_TYPE(countX, Pint32 *rep, Pchar counted, Pint64 needs_eor, Pint64 limit);
P_TEXT_TYPE(countXtoY, Pint32 *rep, Pchar counted, Pchar stop, Pint64 limit);

#define P_DELIMITED_TIME_TYPES(stem, suffix, parameter) \
    P_TEXT_TYPE(stem##suffix, Puint32 *rep, parameter); \
    P_TEXT_TYPE(stem##_explicit##suffix, Puint32 *rep, parameter, const char *format, const char *zone)

#define P_TIME_TYPES(stem) \
    P_DELIMITED_TIME_TYPES(stem, , Pchar stop); \
    P_DELIMITED_TIME_TYPES(stem, _FW, Pint64 width); \
    P_DELIMITED_TIME_TYPES(stem, _ME, const char *regex); \
    P_DELIMITED_TIME_TYPES(stem, _SE, const char *regex); \
    P_DELIMITED_TIME_TYPES(stem, _CME, const Pregexp_t *regex); \
    P_DELIMITED_TIME_TYPES(stem, _CSE, const Pregexp_t *regex)

P_TIME_TYPES(timestamp);
P_TIME_TYPES(date);
P_TIME_TYPES(time);
P_BASE_TYPE(Punixtime, Pint64 *rep);
P_BASE_TYPE(Pdatetime, Pinstant *rep, const char *format);
P_BASE_TYPE(Pisotime, Pinstant *rep);
P_BASE_TYPE(Pb_unixtime, Pint64 *rep); /* Unsigned 32-bit seconds in the ambient byte order. */

P_BASE_TYPE(Pb_float32, Pfloat32 *rep);
P_BASE_TYPE(Pb_float64, Pfloat64 *rep);
P_BASE_TYPE(Pibm_float32, Pfloat64 *rep);
P_BASE_TYPE(Pibm_float64, Pfloat64 *rep);
P_BASE_TYPE(Pbytes, Pstring *rep, Pint64 size);
P_BASE_TYPE(Pbits, Puint64 *rep, Pint64 count); /* High bit first; other types start at the next byte. */

/* COBOL numbers. `size` counts digits, or bytes for the Pcomp types. A negative scale multiplies. */
#define P_COBOL_TYPE(name) P_BASE_TYPE(name, Pdecimal *rep, Pint64 size, Pint64 scale)
P_COBOL_TYPE(Ppacked);                  /* COMP-3 */
P_COBOL_TYPE(Ppacked_unsigned);         /* COMP-3 with no S: a minus sign is an error. */
P_COBOL_TYPE(Ppacked_signless);         /* COMP-6: no sign nibble. */
P_COBOL_TYPE(Pzoned);                   /* DISPLAY, in EBCDIC or ASCII, signed in its last digit. */
P_COBOL_TYPE(Pzoned_unsigned);          /* DISPLAY with no S. */
P_COBOL_TYPE(Pzoned_leading);           /* SIGN LEADING */
P_COBOL_TYPE(Pzoned_leading_separate);  /* SIGN LEADING SEPARATE */
P_COBOL_TYPE(Pzoned_trailing_separate); /* SIGN TRAILING SEPARATE */
P_COBOL_TYPE(Pcomp);                    /* COMP and COMP-4: high byte first. */
P_COBOL_TYPE(Pcomp_unsigned);
P_COBOL_TYPE(Pcomp5); /* In the ambient byte order. */
P_COBOL_TYPE(Pcomp5_unsigned);
P_BASE_TYPE(Pnational, Pstring *rep, Pint64 units); /* UTF-16, high byte first, without its padding. */
P_BASE_TYPE(Pedited, Pdecimal *rep, const char *picture, Pchar point);

const char *P_spell_char(Pchar character); /* In constant words that complete "expected ...". */

#endif
