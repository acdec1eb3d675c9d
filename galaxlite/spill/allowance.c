#include "galaxlite/spill/allowance.h"

enum { STEPS_PER_BUDGET = 256, LARGEST_STEP = 1 << 20 };

static size_t sure_share(const Run *run) {
    const Execution *execution = run->execution;
    return execution->memory_budget / (run->is_worker ? 8 * (size_t)execution->threads : 4);
}

bool allowance_grow(Allowance *allowance, size_t in_use) {
    Execution *execution = allowance->run->execution;
    const size_t budget = execution->memory_budget;
    const size_t step = budget / STEPS_PER_BUDGET < LARGEST_STEP ? budget / STEPS_PER_BUDGET : LARGEST_STEP;
    const size_t extra = in_use - allowance->granted + step;
    if (execution->memory_granted + extra > budget && in_use > sure_share(allowance->run))
        return false;
    execution->memory_granted += extra;
    allowance->granted += extra;
    return true;
}

void allowance_release(Allowance *allowance) {
    if (allowance->granted)
        allowance->run->execution->memory_granted -= allowance->granted;
    allowance->granted = 0;
}
