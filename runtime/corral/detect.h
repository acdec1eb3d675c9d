/* detect.h: which bundled description, if any, is meant for an input.
 *
 * It is not enough that a description reads the first records, since some read almost anything. So the
 * records are spoiled in various ways, and the description that notices most is taken to know most about
 * them.
 */
#ifndef CORRAL_DETECT_H
#define CORRAL_DETECT_H

#include "corral/sample.h"

typedef struct Detection {
    const Pformat *format; /* NULL when none fits. */
    uint32_t clean_count, record_count;
} Detection;

Detection detect_format(const Invocation *invocation, Sampler *sampler);

#endif
