/* emitter.h: what the emitters share, and the products that emit.c puts together.
 *
 * Each product is returned as text in the arena. A generated helper is called P_VERB__TYPE, and locals
 * start with P_, so no name of a description is claimed or hidden.
 */
#ifndef PADSC_EMIT_EMITTER_H
#define PADSC_EMIT_EMITTER_H

#include "pads/format.h"
#include "padsc/emit/template.h"
#include "padsc/model.h"

typedef struct Emitter {
    Arena *arena;
    const Description *description;
    /* Definitions that go before all products. */
    Pieces base_tables;
    Pieces function_texts, functions;
} Emitter;

/* Shares a function whose text has the hole ${name}, and returns the name. Equal texts get one name. */
const char *emitter_function(Emitter *emitter, const char *stem, const char *text);

/* Names in generated code. */

const char *use_pd_type(Arena *arena, const TypeUse *use);
const char *use_mask_type(Arena *arena, const TypeUse *use);
const char *use_function(Arena *arena, const TypeUse *use, const char *verb); /* Puint8_read, P_read__T */
const char *use_table(Emitter *emitter, const TypeUse *use); /* A pointer to its Ptype, or NULL. */

/* Paths from the compound's rep and pd. An omitted member is kept under a name of ours. */
const char *member_rep_path(Arena *arena, const Member *member);
const char *member_pd_path(Arena *arena, const Member *member);
size_t member_row_index(const Type *type, const Member *member); /* In its Ptype's members. */
bool member_is_c_string(const Member *member);                   /* Then a Pstring P_shown_NAME shows it. */

/* Both start with a comma, unless they are empty. */
const char *formals_declared(Arena *arena, const Type *type);
const char *formals_passed(Arena *arena, const Type *type);

static inline bool type_is_union(const Type *type) {
    return type->kind == TYPE_UNION || type->kind == TYPE_OPTION;
}

static inline bool type_is_struct(const Type *type) {
    return type->kind == TYPE_STRUCT || type->kind == TYPE_ALTERNATES;
}

static inline bool type_ends_record(const Type *type) {
    return type->is_record && type->kind != TYPE_TRY && type->kind != TYPE_TRANS && type->kind != TYPE_RECUR;
}

/* The type whose rep and pd a typedef, Ptry or Ptrans has; what the other kinds read. */
static inline const TypeUse *type_inner_use(const Type *type) {
    return type->kind == TYPE_TRANS ? &type->logical : &type->use;
}

/* Products. */

const char *emit_declarations(Emitter *emitter, const Type *type); /* Rep, pd and mask. */
const char *emit_table(Emitter *emitter, const Type *type, size_t step_count);
const char *emit_careful_prototype(Emitter *emitter, const Type *type);
const char *emit_careful_reader(Emitter *emitter, const Type *type);
const char *emit_writer_prototype(Emitter *emitter, const Type *type);
const char *emit_writer(Emitter *emitter, const Type *type);
const char *emit_verifier_prototype(Emitter *emitter, const Type *type);
const char *emit_verifier(Emitter *emitter, const Type *type);
const char *emit_library_declarations(Emitter *emitter, const Type *type);
const char *emit_library(Emitter *emitter, const Type *type);
bool description_calls_library(const Emitter *emitter);             /* From its own C. */
const char *emit_format(Emitter *emitter, const char *fast_reader); /* The body of read_fast, or NULL. */

#endif
