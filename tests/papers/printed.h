/* Entering matrices as the papers print them. */
#ifndef TESTS_PAPERS_PRINTED_H
#define TESTS_PAPERS_PRINTED_H

#include "papers/models.h"

/* Declares a constant with the value of that parameter in the model `file`. */
#define READ(name) const double name = parameter_of(file, #name)

/* From values given row by row. */
void set_rows(dsge_matrices_t *form, const char *name, const double *values, size_t rows,
              size_t columns);

#define SET_ROWS(form, name, array)                                                       \
    set_rows((form), (name), (const double *)(array), sizeof(array) / sizeof((array)[0]), \
             sizeof((array)[0]) / sizeof(double))

#endif
