/* value.h: base values, error codes, parse descriptors and masks.
 *
 * Generated code includes this beside a description's own C, which may declare `bool` and any plain
 * name. So every name here starts with P, and no header of runtime/base is included.
 */
#ifndef PADS_VALUE_H
#define PADS_VALUE_H

#include <stddef.h>
#include <stdint.h>

typedef int8_t Pint8;
typedef int16_t Pint16;
typedef int32_t Pint32;
typedef int64_t Pint64;
typedef uint8_t Puint8;
typedef uint16_t Puint16;
typedef uint32_t Puint32;
typedef uint64_t Puint64;
typedef float Pfloat32;
typedef double Pfloat64;
typedef uint8_t Pchar;
typedef uint8_t Pbyte;
__extension__ typedef __int128 Pint128 __attribute__((aligned(8)));

typedef struct P_s P_t;

/* Not NUL-terminated, and it may point into the input. */
typedef struct Pstring {
    char *str;
    size_t len;
} Pstring;

/* num / denom, where denom is a power of ten. */
#define P_FIXED_POINT(bits) \
    typedef struct Pfpoint##bits { \
        Pint##bits num; \
        Puint##bits denom; \
    } Pfpoint##bits; \
    typedef struct Pufpoint##bits { \
        Puint##bits num, denom; \
    } Pufpoint##bits
P_FIXED_POINT(8);
P_FIXED_POINT(16);
P_FIXED_POINT(32);
P_FIXED_POINT(64);

/* coefficient / 10^scale. */
typedef struct Pdecimal {
    Pint128 coefficient;
    Pint32 scale;
} Pdecimal;

typedef struct Pinstant {
    Pint64 seconds; /* Since 1970, in UTC. */
    Pint32 nanos;
    Pint16 zone_minutes; /* East of UTC, as the text or else the input zone had it. */
} Pinstant;

typedef enum Perror_t { P_ERR = -1, P_OK = 0 } Perror_t;

/* Codes from 100 up carry a location. */
typedef enum PerrCode_t {
    P_NOT_PARSED = 0,
    P_NO_ERR = 1,
    P_SKIPPED = 2,
    P_UNEXPECTED_ERR = 3,
    P_BAD_PARAM = 4,
    P_SYS_ERR = 5,
    P_IO_ERR = 6,
    P_ALLOC_ERR = 14,
    P_PANIC_SKIPPED = 20,
    P_USER_CONSTRAINT_VIOLATION = 100,
    P_MISSING_LITERAL = 101,
    P_ARRAY_ELEM_ERR = 110,
    P_ARRAY_SEP_ERR = 111,
    P_ARRAY_TERM_ERR = 112,
    P_ARRAY_SIZE_ERR = 113,
    P_ARRAY_SEP_TERM_SAME_ERR = 114,
    P_ARRAY_USER_CONSTRAINT_ERR = 115,
    P_ARRAY_MIN_BIGGER_THAN_MAX_ERR = 116,
    P_ARRAY_MIN_NEGATIVE = 117,
    P_ARRAY_MAX_NEGATIVE = 118,
    P_ARRAY_EXTRA_BEFORE_SEP = 119,
    P_ARRAY_EXTRA_BEFORE_TERM = 120,
    P_STRUCT_FIELD_ERR = 125,
    P_STRUCT_EXTRA_BEFORE_SEP = 126,
    P_UNION_MATCH_ERR = 130,
    P_OPTION_MATCH_ERR = P_UNION_MATCH_ERR,
    P_ENUM_MATCH_ERR = 140,
    P_TYPEDEF_CONSTRAINT_ERR = 150,
    P_RECUR_VAL_ERR = 155,
    P_AT_EOF = 160,
    P_AT_EOR = 161,
    P_EXTRA_BEFORE_EOR = 162,
    P_EOF_BEFORE_EOR = 163,
    P_COUNT_MAX_LIMIT = 164,
    P_RANGE = 170,
    P_INVALID_A_NUM = 180,
    P_INVALID_E_NUM = 181,
    P_INVALID_EBC_NUM = 182,
    P_INVALID_BCD_NUM = 183,
    P_INVALID_CHARSET = 190,
    P_INVALID_WIDTH = 191,
    P_CHAR_LIT_NOT_FOUND = 200,
    P_STR_LIT_NOT_FOUND = 210,
    P_REGEXP_NOT_FOUND = 220,
    P_INVALID_REGEXP = 230,
    P_WIDTH_NOT_AVAILABLE = 240,
    P_INVALID_TIMESTAMP = 250,
    P_INVALID_DATE = 251,
    P_INVALID_TIME = 252,
    P_INVALID_IP = 260,
    P_INVALID_IP_RANGE = 261,
    P_TRANSFORM_FAILED = 300
} PerrCode_t;

const char *P_error_name(PerrCode_t code); /* "P_RANGE" */

typedef struct Ppos_t {
    Pint64 num;    /* The record, from 1; in a text file, the line. */
    Pint64 byte;   /* Within it, from 1; 0 in an empty record. */
    Pint64 offset; /* In the input, from 0. */
} Ppos_t;

/* Both ends are inclusive; an empty span has `e` one byte before `b`. */
typedef struct Ploc_t {
    Ppos_t b, e;
} Ploc_t;

typedef Puint32 Pflags_t;
enum { P_Panic = 1, P_Partial = 2 };
#define P_PS_isPanic(pd) (((pd)->pstate & P_Panic) != 0)
#define P_PS_isPartial(pd) (((pd)->pstate & P_Partial) != 0)

/* The bytes that stood where something else was expected. */
typedef struct Pfinding {
    Puint32 length; /* Those known to be at fault. */
    Puint8 room; /* How many more the record holds, up to 255, over which a quotation may finish its word. */
    _Bool is_whole; /* They are all of a value, so no word is left to finish. */
    _Bool is_past_input;
} Pfinding;

/* What every parse descriptor starts with. `loc` and `expected` (a constant such as "a number")
 * describe the first error; so does `wanted`, the size of a field that was cut short, or else 0. `start`
 * and `stop` (an offset, exclusive) give the bytes that the read consumed, damaged or not. What was expected
 * was due `ahead` bytes after `loc.b`, as when the best branch of a failed union got that far, and `finding`
 * starts there. */
#define P_PD_HEADER \
    Pflags_t pstate; \
    Puint32 nerr; \
    PerrCode_t errCode; \
    Puint32 wanted; \
    Ploc_t loc; \
    const char *expected; \
    Pint64 ahead; \
    Pfinding finding; \
    Ppos_t start; \
    Pint64 stop

typedef struct Pbase_pd {
    P_PD_HEADER;
} Pbase_pd;

/* What every array's parse descriptor starts with; a pointer `elts` to the elements' follows. */
#define P_ARRAY_PD_HEADER \
    P_PD_HEADER; \
    Puint64 neerr; \
    Puint64 firstError; /* From 0. */ \
    Puint64 numRead; \
    Puint32 length

typedef struct Parray_pd {
    P_ARRAY_PD_HEADER;
    void *elts;
} Parray_pd;

/* The layout of every array's rep. */
typedef struct Parray_rep {
    Puint32 length;
    void *elts;
} Parray_rep;

typedef Puint32 Pbase_m;
enum {
    P_Ignore = 0,
    P_Set = 1,
    P_SynCheck = 2,
    P_SemCheck = 4,
    P_BothCheck = 6,
    P_CheckAndSet = 7,
    P_DbgRead = 8,
    P_Write = 16,
    P_WriteVoid = 32,
    P_WriteMeta = 64
};

#define P_Test_Set(mask) (((mask)&P_Set) != 0)
#define P_Test_NotSet(mask) (((mask)&P_Set) == 0)
#define P_Do_Set(mask) ((mask) |= P_Set)
#define P_Dont_Set(mask) ((mask) &= ~(Pbase_m)P_Set)
#define P_Test_SynCheck(mask) (((mask)&P_SynCheck) != 0)
#define P_Test_NotSynCheck(mask) (((mask)&P_SynCheck) == 0)
#define P_Do_SynCheck(mask) ((mask) |= P_SynCheck)
#define P_Dont_SynCheck(mask) ((mask) &= ~(Pbase_m)P_SynCheck)
#define P_Test_SemCheck(mask) (((mask)&P_SemCheck) != 0)
#define P_Test_NotSemCheck(mask) (((mask)&P_SemCheck) == 0)
#define P_Do_SemCheck(mask) ((mask) |= P_SemCheck)
#define P_Dont_SemCheck(mask) ((mask) &= ~(Pbase_m)P_SemCheck)
#define P_Test_DbgRead(mask) (((mask)&P_DbgRead) != 0)
#define P_Test_NotDbgRead(mask) (((mask)&P_DbgRead) == 0)
#define P_Do_DbgRead(mask) ((mask) |= P_DbgRead)
#define P_Dont_DbgRead(mask) ((mask) &= ~(Pbase_m)P_DbgRead)
#define P_Test_Write(mask) (((mask)&P_Write) != 0)
#define P_Test_NotWrite(mask) (((mask)&P_Write) == 0)
#define P_Do_Write(mask) ((mask) |= P_Write)
#define P_Dont_Write(mask) ((mask) &= ~(Pbase_m)P_Write)
#define P_Test_WriteVoid(mask) (((mask)&P_WriteVoid) != 0)
#define P_Test_NotWriteVoid(mask) (((mask)&P_WriteVoid) == 0)
#define P_Do_WriteVoid(mask) ((mask) |= P_WriteVoid)
#define P_Dont_WriteVoid(mask) ((mask) &= ~(Pbase_m)P_WriteVoid)
#define P_Test_WriteMeta(mask) (((mask)&P_WriteMeta) != 0)
#define P_Test_NotWriteMeta(mask) (((mask)&P_WriteMeta) == 0)
#define P_Do_WriteMeta(mask) ((mask) |= P_WriteMeta)
#define P_Dont_WriteMeta(mask) ((mask) &= ~(Pbase_m)P_WriteMeta)

#endif
