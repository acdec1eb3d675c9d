#include "base/system_error.h"

#include "base/program.h"
#include "base/temporary.h"

#include <stdio.h>
#include <stdlib.h>

void exit_if_machine_failed(const char *path) {
    if (!errno_blames_machine())
        return;
    fprintf(stderr, "error: cannot read %s: %s\n", path, strerror(errno));
    temporary_remove_all();
    _Exit(EXIT_RUN_FAILED);
}
