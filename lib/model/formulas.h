/* Values that the file computed from parameters: kept up to date, or reported as stale. */
#ifndef DK_MODEL_FORMULAS_H
#define DK_MODEL_FORMULAS_H

#include "model/model.h"

/* Whether the model's system depends directly on the formula's target. */
bool dk_formula_is_needed(const dk_definition_t *definition, const dk_formula_t *formula);

/* Notes that the host has set a value, so that the file's formula for it no longer applies. */
void dk_formulas_override(dsge_model_t *model, dk_parameter_t parameter);

/* If the model reevaluates, computes again all that has not been overridden. */
void dk_formulas_refresh(dsge_model_t *model);

/* The part of dk_model_copy_values that concerns the formulas. */
dsge_status_t dk_formulas_copy(dsge_model_t *to, const dsge_model_t *from, dsge_log_t *log);

/* dk_model_warn_stale, with `work` for each slot of the formulas' tape. */
void dk_formulas_warn_stale(const dsge_model_t *model, const dk_parameter_t *changed, size_t count,
                            size_t *work, dsge_log_t *log);

#endif
