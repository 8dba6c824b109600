/* Handles in one line. Each fails the test if the library refuses, and is the caller's to free. */
#ifndef TESTS_SUPPORT_HANDLES_H
#define TESTS_SUPPORT_HANDLES_H

#include "support/check.h"

#define EXAMPLE_FILE(name) SOURCE_ROOT "/docs/examples/" name

/* From .mod text, which stands in messages as test.mod, or from a catalog name. */
dsge_model_t *model_from(const char *text_or_name);

/* From matrices. `lists` is as in "shocks: e u; forward: y pi". The second frees the form. */
dsge_matrices_t *begin_form(dsge_form_t form, const char *lists);
dsge_model_t *end_form(dsge_matrices_t *form);

double parameter_of(const dsge_model_t *model, const char *name);

/* `settings` is as in "beta=0.9; stderr(e)=2", with or without the semicolons. */
void set_parameters(dsge_model_t *model, const char *settings);

/* From delimited text, which has a line end in it, or from a path. */
dsge_data_t *data_from(const char *text_or_path);

dsge_solution_t *solution_of(const dsge_model_t *model);

/* `settings` as for options_from. */
dsge_filter_t *filter_of(const dsge_model_t *model, const dsge_data_t *data, const char *settings);

double loglik_under(dsge_filter_t *filter, const dsge_solution_t *solution);

#endif
