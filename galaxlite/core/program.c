#include "galaxlite/core/program.h"

static void visit_body(Function *function, void (*visit)(Function *, void *), void *context) {
    if (function && function->body)
        visit(function, context);
}

void program_visit_functions(Program *program, void (*visit)(Function *function, void *context),
                             void *context) {
    if (program->context_item)
        visit_body(program->context_item->initializer, visit, context);
    for (uint32_t i = 0; i < program->global_count; i++)
        visit_body(program->globals[i]->initializer, visit, context);
    for (uint32_t i = 0; i < program->function_count; i++)
        visit_body(program->functions[i], visit, context);
    visit_body(&program->main, visit, context);
}
