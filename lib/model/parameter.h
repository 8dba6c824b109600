/* What can be set or estimated. */
#ifndef DK_MODEL_PARAMETER_H
#define DK_MODEL_PARAMETER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum dk_parameter_kind {
    DK_STRUCTURAL,   /* `first` is a parameter */
    DK_SHOCK_STDERR, /* `first` is a shock */
    DK_SHOCK_CORR,   /* `first` < `second` are shocks */
    DK_NOISE_STDERR, /* measurement error; `first` is a variable */
    DK_NOISE_CORR    /* `first` < `second` are variables */
} dk_parameter_kind_t;

typedef struct dk_parameter {
    dk_parameter_kind_t kind;
    size_t first, second;
} dk_parameter_t;

static inline bool dk_parameter_is_pair(dk_parameter_t parameter)
{
    return parameter.kind == DK_SHOCK_CORR || parameter.kind == DK_NOISE_CORR;
}

static inline bool dk_parameter_equal(dk_parameter_t a, dk_parameter_t b)
{
    return a.kind == b.kind && a.first == b.first &&
           (!dk_parameter_is_pair(a) || a.second == b.second);
}

typedef enum dk_prior_shape {
    DK_PRIOR_NONE,
    DK_PRIOR_BETA,
    DK_PRIOR_GAMMA,
    DK_PRIOR_NORMAL,
    DK_PRIOR_UNIFORM,
    DK_PRIOR_INV_GAMMA1,
    DK_PRIOR_INV_GAMMA2,
    DK_PRIOR_WEIBULL
} dk_prior_shape_t;

/* "beta_pdf" and the like. An unknown name is DK_PRIOR_NONE; letter case does not matter. */
const char *dk_prior_shape_name(dk_prior_shape_t shape);
dk_prior_shape_t dk_prior_shape_named(const char *name);

/* A prior as `estimated_params` gives it. An empty field is NaN. */
typedef struct dk_prior_spec {
    dk_prior_shape_t shape;
    double mean, sd, p3, p4;
} dk_prior_spec_t;

typedef struct dk_estimated {
    dk_parameter_t parameter;
    const char *name;  /* "rho", "stderr(e)", "corr(e,u)" */
    const char *place; /* "file:line:column", or "" */
    double initial;
    double lower, upper; /* infinite where none is given */
    dk_prior_spec_t prior;
} dk_estimated_t;

#endif
