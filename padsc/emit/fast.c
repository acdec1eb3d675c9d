#include "padsc/emit/fast.h"

FastReaders emit_fast_readers(Emitter *emitter) {
    (void)emitter;
    return (FastReaders){"", NULL};
}
