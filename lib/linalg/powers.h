/* What repeated squaring can tell: the Stein equation, and bounds on the largest root. */
#ifndef DK_LINALG_POWERS_H
#define DK_LINALG_POWERS_H

#include "linalg/rows.h"

/* Doubles of work for dk_stein with square matrices of these sizes, and for dk_bound_radius with
 * the first. */
size_t dk_powers_work(size_t left, size_t right);

/* Solves x = q + left x right, given q in `x`. False unless the largest roots of the two square
 * matrices have a product below 1; either may have roots on or outside the unit circle. */
bool dk_stein(dk_rows_t x, dk_rows_t left, dk_rows_t right, double *work);

typedef enum dk_radius {
    DK_RADIUS_BELOW,   /* every root has modulus below `low` */
    DK_RADIUS_BETWEEN, /* the largest lies between `low` and `high` */
    DK_RADIUS_UNPROVEN /* above `high`, or too near either bound to tell */
} dk_radius_t;

/* Places the roots of `a` without computing them. `low` is at most `high`. */
dk_radius_t dk_bound_radius(dk_rows_t a, double low, double high, double *work);

#endif
