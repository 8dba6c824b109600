/* Natural units for a model's variables, so that "negligible" does not depend on the user's. */
#ifndef DK_ANALYZE_UNITS_H
#define DK_ANALYZE_UNITS_H

#include "solve/solution.h"

/* Fills `units` (by variable) with powers of two in which the terms of each equation are as near
 * one size as can be. Rescaling a variable rescales its unit, and rescaling an equation changes
 * nothing. */
dsge_status_t dk_natural_units(const dsge_solution_t *solution, double *units, dsge_log_t *log);

#endif
