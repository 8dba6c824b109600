/* A natural unit for each variable, against which rounding error can be told from a loading. */
#ifndef DK_FILTER_GENERAL_UNITS_H
#define DK_FILTER_GENERAL_UNITS_H

#include "solve/solution.h"

size_t dk_units_work(const dk_structure_t *structure);

/* The units in which the model's coefficients are nearest to 1. They follow any rescaling of the
 * variables, and ignore that of the equations. Unlike dk_response_units they hardly depend on the
 * shocks, since a trend that no shock moves is diffuse all the same, and need no allocation. */
void dk_natural_units(const dsge_solution_t *solution, double *units, double *work);

#endif
