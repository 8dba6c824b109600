/* Assembled systems and steady states in one line. */
#ifndef TESTS_ASSEMBLE_SYSTEMS_H
#define TESTS_ASSEMBLE_SYSTEMS_H

#include "assemble/system.h"
#include "support/handles.h"

typedef struct assembled {
    dk_pool_t pool;
    dsge_model_t *model;
    dk_assembler_t *assembler;
    const dk_structure_t *structure;
    dk_system_t system;
} assembled_t;

/* Takes over the model. `settings` as for options_from. Nothing is assembled yet. */
assembled_t workspace_for(dsge_model_t *model, const char *settings);
dsge_status_t assemble(assembled_t *at);
assembled_t assembled(const char *text);
void release(assembled_t *at);

/* Assembles a model only for its status and message. */
dsge_status_t status_of(const char *text, const char *settings);

double coefficient(const assembled_t *at, size_t equation, const char *variable,
                   dk_timing_t timing);

/* Checks the steady state of the declared variables, relative to each value's size. */
void check_steady_state(const char *text, const double *wanted, double tolerance);

/* Checks the response of a variable to a shock of one standard deviation. */
void check_response(const dsge_model_t *model, const char *shock, const char *variable,
                    const double *wanted, size_t periods);

/* Checks dk_assemble_adjoint against central differences of a random sum of the whole system.
 * Takes over the model, and estimates the parameters in the list `names`. */
void check_adjoint(dsge_model_t *model, const char *names, const char *settings);

#endif
