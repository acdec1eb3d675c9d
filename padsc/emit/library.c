/* The functions that a C program calls: thin wrappers of the generated helpers and of pads/library.h. */
#include "padsc/emit/careful.h"
#include "padsc/emit/layout.h"

/* A function T_NAME(P_t *pads, PARAMETERS). */
typedef struct Function {
    const char *result, *name, *parameters, *body;
} Function;

#define TO_IO "FILE *P_io, "
#define TO_BUFFER "Pbyte *P_buffer, size_t P_capacity, int *P_is_full, "
#define DELIVER_TO_IO "return P_output_to_io(pads, P_io);\n"
#define DELIVER_TO_BUFFER "return P_output_to_buffer(pads, P_buffer, P_capacity, P_is_full);\n"

#define PHYSICAL_PARAMETERS "${T}_pd *P_pd, ${T} *P_rep${formals}"
#define PHYSICAL_WRITE "P_write__${T}(pads, P_rep${passed});\n"
#define XML_PARAMETERS "${T}_pd *P_pd, ${T} *P_rep, const char *P_tag, int P_indent${formals}"
#define XML_WRITE "P_write_xml(pads, ${table}, P_pd, P_rep, P_tag, P_indent);\n"
#define DELIMITED_PARAMETERS \
    "int *P_requested, const char *P_delimiters, const ${T}_m *P_mask, ${T}_pd *P_pd, ${T} *P_rep${formals}"
#define DELIMITED_WRITE "P_write_delimited(pads, ${table}, P_requested, P_delimiters, P_mask, P_pd, P_rep);\n"
#define REPORT_PARAMETERS "const char *P_prefix, const char *P_what, int P_nesting, ${T}_acc *P_acc"
#define READ_PARAMETERS "const ${T}_m *P_mask, ${T}_pd *P_pd, ${T} *P_rep"
#define ELEMENT_PARAMETERS READ_PARAMETERS ", Ploc_t *P_loc, ${element_pd} *P_elt_pd, ${element} *P_elt"

static const Function EVERY_TYPE[] = {
    {"Perror_t", "read", READ_PARAMETERS "${formals}",
     "pads->charclasses = P_charclasses;\n"
     "P_enter_read(pads, ${table}, P_rep, P_pd);\n"
     "P_read__${T}(pads, P_mask, P_pd, P_rep${passed});\n"
     "return P_leave_read(pads, P_pd);\n"},
    {"Perror_t", "init", "${T} *P_rep", "return P_rep_init(pads, ${table}, P_rep);"},
    {"Perror_t", "cleanup", "${T} *P_rep", "return P_rep_cleanup(pads, ${table}, P_rep);"},
    {"Perror_t", "copy", "${T} *P_to, const ${T} *P_from",
     "return P_rep_copy(pads, ${table}, P_to, P_from);"},
    {"Perror_t", "pd_init", "${T}_pd *P_pd", "return P_pd_init(pads, ${table}, P_pd);"},
    {"Perror_t", "pd_cleanup", "${T}_pd *P_pd", "return P_pd_cleanup(pads, ${table}, P_pd);"},
    {"Perror_t", "pd_copy", "${T}_pd *P_to, const ${T}_pd *P_from",
     "return P_pd_copy(pads, ${table}, P_to, P_from);"},
    {"void", "m_init", "${T}_m *P_mask, Pbase_m P_flags", "P_mask_init(pads, ${table}, P_mask, P_flags);"},
    {"void", "m_rec_init", "${T}_m *P_mask, Pbase_m P_flags",
     "P_mask_init(pads, ${table}, P_mask, P_flags);"},
    {"int", "genPD", "${T} *P_rep, ${T}_pd *P_pd${formals}",
     "P_begin_verify(pads, ${table}, P_pd, P_rep);\n"
     "P_verify__${T}(pads, P_pd, P_rep${passed});\n"
     "return P_pd->nerr == 0;\n"},
    {"int", "verify", "${T} *P_rep${formals}",
     "${T}_pd P_pd;\n"
     "const int P_holds = ${T}_genPD(pads, P_rep, &P_pd${passed});\n"
     "P_pd_cleanup(pads, ${table}, &P_pd);\n"
     "return P_holds;\n"},
    {"ssize_t", "write2io", TO_IO PHYSICAL_PARAMETERS, PHYSICAL_WRITE DELIVER_TO_IO},
    {"ssize_t", "write2buf", TO_BUFFER PHYSICAL_PARAMETERS, PHYSICAL_WRITE DELIVER_TO_BUFFER},
    {"ssize_t", "write_xml_2io", TO_IO XML_PARAMETERS, XML_WRITE DELIVER_TO_IO},
    {"ssize_t", "write_xml_2buf", TO_BUFFER XML_PARAMETERS, XML_WRITE DELIVER_TO_BUFFER},
    {"ssize_t", "fmt2io", TO_IO DELIMITED_PARAMETERS, DELIMITED_WRITE DELIVER_TO_IO},
    {"ssize_t", "fmt2buf", TO_BUFFER DELIMITED_PARAMETERS, DELIMITED_WRITE DELIVER_TO_BUFFER},
    {"Perror_t", "acc_init", "${T}_acc *P_acc", "return P_acc_init(pads, ${table}, P_acc);"},
    {"Perror_t", "acc_reset", "${T}_acc *P_acc", "return P_acc_reset(pads, P_acc);"},
    {"Perror_t", "acc_cleanup", "${T}_acc *P_acc", "return P_acc_cleanup(pads, P_acc);"},
    {"Perror_t", "acc_add", "${T}_acc *P_acc, ${T}_pd *P_pd, ${T} *P_rep",
     "return P_acc_add(pads, P_acc, P_pd, P_rep);"},
    {"Perror_t", "acc_report", REPORT_PARAMETERS,
     "return P_acc_report(pads, stderr, P_prefix, P_what, P_nesting, P_acc);"},
    {"Perror_t", "acc_report2io", TO_IO REPORT_PARAMETERS,
     "return P_acc_report(pads, P_io, P_prefix, P_what, P_nesting, P_acc);"},
    {0},
};

static const Function STREAMED_ARRAY[] = {
    {"Perror_t", "read_one_init", READ_PARAMETERS ", Ploc_t *P_loc${formals}",
     "pads->charclasses = P_charclasses;\n"
     "P_enter_read(pads, ${table}, P_rep, P_pd);\n"
     "P_walk__${T}(pads, P_mask, P_pd, P_rep, &(Pwalk){.mode = P_WALK_OPEN${main}}${passed});\n"
     "*P_loc = P_pd->loc;\n"
     "return P_leave_read(pads, P_pd);\n"},
    {"Pread_res_t", "read_one", ELEMENT_PARAMETERS "${formals}",
     "Pwalk P_walk = {.mode = P_WALK_ONE${main}, .element_pd = P_elt_pd, .element = P_elt};\n"
     "pads->charclasses = P_charclasses;\n"
     "P_enter_element(pads, ${table}, P_elt_pd, P_elt);\n"
     "P_walk__${T}(pads, P_mask, P_pd, P_rep, &P_walk${passed});\n"
     "return P_leave_element(pads, &P_walk);\n"},
    {0},
};

/* One whose tests look at earlier elements is read whole, and then handed out. */
static const Function HELD_ARRAY[] = {
    {"Perror_t", "read_one_init", READ_PARAMETERS ", Ploc_t *P_loc${formals}",
     "${T}_read(pads, P_mask, P_pd, P_rep${passed});\n"
     "*P_loc = P_pd->loc;\n"
     "return P_begin_handing_out(P_pd);\n"},
    {"Pread_res_t", "read_one", ELEMENT_PARAMETERS "${formals}",
     "return P_hand_out(pads, ${table}, P_pd, P_rep, P_elt_pd, P_elt);\n"},
    {0},
};

static const Function EVERY_ARRAY[] = {
    {"Pread_res_t", "reread_one", ELEMENT_PARAMETERS ", int P_follows_another${formals}",
     "Pwalk P_walk = {.mode = P_WALK_AGAIN, .follows_another = P_follows_another != 0,\n"
     "                .element_pd = P_elt_pd, .element = P_elt};\n"
     "pads->charclasses = P_charclasses;\n"
     "P_enter_element(pads, ${table}, P_elt_pd, P_elt);\n"
     "P_walk__${T}(pads, P_mask, P_pd, P_rep, &P_walk${passed});\n"
     "return P_leave_element(pads, &P_walk);\n"},
    {0},
};

static void add_functions(Emitter *emitter, const Type *type, const Function *functions, const char *template,
                          Pieces *pieces) {
    Arena *arena = emitter->arena;
    const char *main_walk = careful_own_walk(emitter->description, type);
    const Binding bindings[] = {
        {"T", type->c_name},
        {"table", use_table(emitter, &(TypeUse){.type = type})},
        {"formals", formals_declared(arena, type)},
        {"passed", formals_passed(arena, type)},
        {"element", type_use_c_type(&type->use)},
        {"element_pd", use_pd_type(arena, &type->use)},
        {"main", main_walk ? arena_printf(arena, ", %s", main_walk) : ""},
        {0},
    };
    for (const Function *function = functions; function->name; function++)
        pieces_add(arena, pieces,
                   FILL(arena, template, {"T", type->c_name}, {"result", function->result},
                        {"name", function->name},
                        {"parameters", template_fill(arena, function->parameters, bindings)},
                        {"body", template_fill(arena, function->body, bindings)}));
}

static Pieces library_functions(Emitter *emitter, const Type *type, const char *template) {
    Pieces pieces = {0};
    add_functions(emitter, type, EVERY_TYPE, template, &pieces);
    if (type->kind == TYPE_ARRAY) {
        add_functions(emitter, type, array_names_elements(type) ? HELD_ARRAY : STREAMED_ARRAY, template,
                      &pieces);
        add_functions(emitter, type, EVERY_ARRAY, template, &pieces);
    }
    return pieces;
}

const char *emit_library_declarations(Emitter *emitter, const Type *type) {
    const Pieces prototypes =
        library_functions(emitter, type, "${result} ${T}_${name}(P_t *pads, ${parameters});\n");
    return FILL(emitter->arena,
                "typedef Pacc ${T}_acc;\n\n"
                "${prototypes}\n",
                {"T", type->c_name}, {"prototypes", pieces_join(emitter->arena, prototypes, "")});
}

const char *emit_library(Emitter *emitter, const Type *type) {
    return pieces_join(emitter->arena,
                       library_functions(emitter, type,
                                         "P_COLD ${result} ${T}_${name}(P_t *pads, ${parameters}) {\n"
                                         "    ${body}\n"
                                         "}\n"),
                       "\n");
}

static bool calls_library(const Emitter *emitter, const char *text) {
    const Description *description = emitter->description;
    for (size_t i = 0; text && i < description->type_count; i++) {
        const char *stem = arena_printf(emitter->arena, "%s_", description->types[i]->c_name);
        for (const char *at = strstr(text, stem); at; at = strstr(at + 1, stem)) {
            for (const Function *function = EVERY_TYPE; function->name; function++) {
                if (strncmp(at + strlen(stem), function->name, strlen(function->name)) == 0)
                    return true;
            }
        }
    }
    return false;
}

bool description_calls_library(const Emitter *emitter) {
    const Description *description = emitter->description;
    for (size_t i = 0; i < description->declaration_count; i++) {
        const Declaration *declaration = &description->declarations[i];
        if (calls_library(emitter, declaration->header_text) ||
            calls_library(emitter, declaration->source_text))
            return true;
    }
    return calls_library(emitter, arena_string(emitter->arena, description->text));
}
