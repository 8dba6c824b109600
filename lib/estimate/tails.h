/* The regularised incomplete gamma and beta functions. */
#ifndef DK_ESTIMATE_TAILS_H
#define DK_ESTIMATE_TAILS_H

/* The probability on each side of a point. The smaller keeps its relative precision. */
typedef struct dk_tails {
    double below, above;
} dk_tails_t;

/* Of a gamma distribution with scale 1. */
dk_tails_t dk_gamma_tails(double shape, double x);

/* `rest` is 1 - x, which the caller may know to more digits. */
dk_tails_t dk_beta_tails(double a, double b, double x, double rest);

double dk_log_beta(double a, double b);

#endif
