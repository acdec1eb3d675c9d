/* writing.h: putting values back into their physical form.
 *
 * Writers add to an output that the handle holds. One of the P_output functions then delivers and
 * empties it, and returns its size, or -1 if any step failed.
 */
#ifndef PADS_WRITING_H
#define PADS_WRITING_H

#include "pads/handle.h"

#include <stdio.h>
#include <sys/types.h>

void P_write_literal(P_t *pads, Pliteral literal); /* A regex fails, unless it is Peor. */
void P_write_fail(P_t *pads);

size_t P_write_record_begin(P_t *pads);
void P_write_record_end(P_t *pads, size_t begin);

/* For Palternates: P_write_overlay lays what was written since `member` over the bytes from `begin`. */
size_t P_write_offset(P_t *pads);
void P_write_overlay(P_t *pads, size_t begin, size_t member);

ssize_t P_output_to_io(P_t *pads, FILE *io);
ssize_t P_output_to_buffer(P_t *pads, Pbyte *buffer, size_t capacity, int *is_full);

#endif
