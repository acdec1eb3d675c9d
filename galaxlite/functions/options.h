/* options.h: reading the map of options that is a call's second argument, if it has one. */
#ifndef GALAXLITE_FUNCTIONS_OPTIONS_H
#define GALAXLITE_FUNCTIONS_OPTIONS_H

#include "galaxlite/functions/builtin.h"

/* The type is of one item. *value is NULL when the option is absent. */
bool option_item(const Call *call, const char *name, const SequenceType *type, const Item **value,
                 Error *err);

bool option_flag(const Call *call, const char *name, bool *flag, Error *err); /* False when absent. */

typedef enum Duplicates {
    DUPLICATES_REJECT,
    DUPLICATES_USE_FIRST,
    DUPLICATES_USE_LAST,
    DUPLICATES_USE_ANY,
    DUPLICATES_COMBINE,
    DUPLICATES_RETAIN,
} Duplicates;

/* `allowed` has a bit for each policy. An absent option leaves *policy as it is. */
bool option_duplicates(const Call *call, uint32_t allowed, Duplicates *policy, Error *err);

#endif
