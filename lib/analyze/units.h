/* Natural units for a model's variables, so that "negligible" does not depend on the user's. */
#ifndef DK_ANALYZE_UNITS_H
#define DK_ANALYZE_UNITS_H

#include "solve/solution.h"

/* Fills `units` (by variable) with powers of two, given the `impulses` of dk_shock_impulses. A unit
 * is the size of the variable's responses. If they are negligible in its equations, it is the size
 * at which the variable would matter there. Rescaling a variable rescales its unit, and rescaling
 * an equation changes nothing. */
dsge_status_t dk_response_units(const dsge_solution_t *solution, const double *impulses,
                                double *units, dsge_log_t *log);

#endif
