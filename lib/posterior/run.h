/* The state of a sampling run. Samplers work on unbounded coordinates (estimate/transform.h). */
#ifndef DK_POSTERIOR_RUN_H
#define DK_POSTERIOR_RUN_H

#include <stdatomic.h>

#include "posterior/gaussian.h"
#include "posterior/settings.h"
#include "posterior/target.h"

/* Random streams: one of these plus the chain's number. The mode search has the low ones. */
#define DK_CHAIN_STREAM (UINT64_C(1) << 32)
#define DK_PROBE_STREAM (UINT64_C(2) << 32)

typedef struct dk_position {
    double *unbounded;
    double *gradient; /* of `density`; NULL if none is wanted */
    double density;   /* the log posterior plus the log Jacobian, or minus infinity */
} dk_position_t;

/* The logarithm of a step size, which stochastic approximation moves. */
typedef struct dk_tuner {
    double log_step, mean_log_step;
    size_t count;
} dk_tuner_t;

typedef struct dk_chain {
    size_t number; /* from 1 */
    dk_random_t random;
    size_t iteration, evaluations;
    dk_tuner_t tuner;

    size_t kept;
    double *draws; /* settings.draws x (dimension + 1): the parameters, then the log posterior */

    /* Counted after warm-up. */
    size_t proposals;
    double acceptance_sum;
    size_t divergences, boundary_hits, max_depth_hits;

    /* Metropolis and NUTS. */
    dk_position_t position;
    dk_gaussian_t metric;              /* its mean is not used */
    dk_moments_t positions, gradients; /* seen in warm-up */

    /* SMC. */
    size_t stages, sweeps;
    size_t planned_sweeps; /* of this stage; 0 until the particles have mixed */
    double temperature, log_evidence;
    double *particles; /* (dimension + 2) x settings.draws; see particles.h */
    double *origins;   /* the same, as the stage began */
} dk_chain_t;

typedef struct dk_run dk_run_t;

/* What one thread works with. */
typedef struct dk_worker {
    dk_run_t *run;
    size_t index;
    double *point, *slopes, *jacobian_slopes; /* dk_position_evaluate's own */
    double *work;                             /* one value a dimension, for anyone */
    dk_position_t trial;
    double *metric_work;
    struct dk_trajectory *trajectory;
} dk_worker_t;

struct dk_run {
    dk_pool_t pool;
    const dk_target_t *target;
    const dsge_options_t *options;
    dk_settings_t settings;
    size_t dimension;
    double *lower, *upper; /* of the transformation */

    dk_gaussian_t start; /* a rough likeness of the posterior, or of the prior */
    double laplace;

    /* One point and its log posterior, which tell this model from any other. */
    double *witness;
    double witness_value;

    const char *checkpoint, *draft; /* its path, and where it is written first; or NULL */

    dk_chain_t *chains;
    dk_worker_t *workers;
    size_t threads;
    struct dk_swarm *swarm; /* SMC's workspace */

    atomic_size_t done;
    size_t total;
    atomic_bool cancelled;
    size_t unreported; /* the calling thread's evaluations since it last reported */
    double reported_at;
};

/* Allocates everything. Release `run->pool` afterwards, even on failure. */
dsge_status_t dk_run_create(dk_run_t *run, const dk_target_t *target, const dsge_options_t *options,
                            dsge_log_t *log);

/* Finds the mode, or looks at the prior, and fills in `start`, `laplace` and the witness. */
dsge_status_t dk_run_start(dk_run_t *run, dsge_log_t *log);

/* Runs the chains to their end, and saves them if the run has a checkpoint. */
dsge_status_t dk_run_advance(dk_run_t *run, dsge_log_t *log);

/* Advances a run that was started or restored, and makes its result, even if it is cancelled. */
dsge_status_t dk_run_finish(dsge_result_t **out, dk_run_t *run, dsge_log_t *log);

/* A steady clock, in seconds. */
double dk_now(void);

/* Tells the progress callback how far the run is. Only on the calling thread. */
dsge_status_t dk_run_report(dk_run_t *run, dsge_log_t *log);

/* Fills in the density, and the gradient if one is wanted. Now and then it reports progress, so it
 * may give DSGE_CANCELLED. */
dsge_status_t dk_position_evaluate(dk_worker_t *worker, dk_position_t *position, dsge_log_t *log);

/* The parameters at unbounded coordinates. Returns the log Jacobian. */
double dk_run_bound(const dk_run_t *run, const double *unbounded, double *point);

/* A draw of the prior, in unbounded coordinates. */
void dk_run_draw_prior(const dk_run_t *run, dk_random_t *random, double *unbounded);

dk_position_t dk_position_new(dk_pool_t *pool, size_t dimension, bool with_gradient);
void dk_position_copy(dk_position_t *to, const dk_position_t *from, size_t dimension);

/* Adds a draw to the chain. */
void dk_chain_keep(dk_worker_t *worker, dk_chain_t *chain, const double *unbounded, double density);

/* min(1, exp(log_ratio)), and 0 for NaN. */
double dk_acceptance(double log_ratio);

#endif
