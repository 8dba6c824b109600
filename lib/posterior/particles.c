#include "posterior/particles.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "base/statistics.h"

/* Of the Student distributions in the reference density and in the proposals. */
#define DEGREES 10.0

/* The prior's part in the reference density, which lets particles find other modes. */
#define PRIOR_SHARE 0.2

#define MIN_LOG_STEP (-30.0)

typedef struct fold {
    dk_run_t *run;
    const dk_chain_t *chain;
    size_t first, count;
    uint64_t key; /* seeds a stream for each particle */
    const dk_gaussian_t *proposal;
    double student_constant, prior_constant; /* of the reference density's two parts */
} fold_t;

dk_swarm_t *dk_swarm_new(dk_run_t *run)
{
    dk_pool_t *pool = &run->pool;
    const dk_swarm_t swarm = {
        .particles = dk_pool_matrix(pool, dk_particle_size(run), run->settings.draws),
        .weights = DK_NEW(pool, double, run->settings.draws),
        .moments = dk_moments_new(pool, run->dimension),
        .proposal = dk_gaussian_new(pool, run->dimension),
    };
    return dk_pool_copy(pool, &swarm, 1, sizeof swarm);
}

static double student_kernel(size_t dimension, double distance)
{
    return -(DEGREES + (double)dimension) / 2 * log1p(distance / DEGREES);
}

static void normalise_reference(fold_t *fold)
{
    const dk_run_t *run = fold->run;
    const double n = (double)run->dimension;
    const double share = run->settings.from_prior ? 1 : PRIOR_SHARE;
    fold->prior_constant = log(share) - dk_priors_log_mass(run->target->priors, run->dimension);
    fold->student_constant = log1p(-share) + dk_log_gamma((DEGREES + n) / 2) -
                             dk_log_gamma(DEGREES / 2) - n / 2 * log(DEGREES * DK_PI) -
                             dk_gaussian_log_scale(&run->start);
}

static double reference_density(const fold_t *fold, dk_worker_t *worker, const double *unbounded)
{
    const dk_run_t *run = fold->run;
    const double log_jacobian = dk_run_bound(run, unbounded, worker->work);
    const double prior =
        dk_priors_log_density(run->target->priors, run->dimension, worker->work, NULL);
    const double distance = dk_gaussian_distance(&run->start, unbounded, worker->work);
    return dk_log_add(fold->prior_constant + prior + log_jacobian,
                      fold->student_constant + student_kernel(run->dimension, distance));
}

/* Fills in a particle's densities. One with no likelihood is set to zeros, so that the
 * population stays finite but for that mark. */
static dsge_status_t weigh(const fold_t *fold, dk_worker_t *worker, double *particle,
                           dsge_log_t *log)
{
    const size_t n = fold->run->dimension;
    dk_position_t position = {.unbounded = particle};
    DK_TRY(dk_position_evaluate(worker, &position, log));
    const double reference =
        isfinite(position.density) ? reference_density(fold, worker, particle) : NAN;
    if (isfinite(reference)) {
        particle[n + DK_TARGET_DENSITY] = position.density;
        particle[n + DK_REFERENCE_DENSITY] = reference;
    } else {
        memset(particle, 0, dk_particle_size(fold->run) * sizeof *particle);
        particle[n + DK_TARGET_DENSITY] = -INFINITY;
    }
    return DSGE_OK;
}

static dsge_status_t draw_particle(void *context, size_t task, size_t index, dsge_log_t *log)
{
    const fold_t *fold = context;
    dk_run_t *run = fold->run;
    dk_worker_t *worker = &run->workers[index];
    dk_random_t random = dk_random_stream(fold->key, task);
    double *particle = run->swarm->particles + task * dk_particle_size(run);
    if (run->settings.from_prior || dk_random_uniform(&random) < PRIOR_SHARE) {
        dk_run_draw_prior(run, &random, particle);
    } else {
        const double scale = sqrt(DEGREES / 2 / dk_random_gamma(&random, DEGREES / 2));
        memcpy(particle, run->start.mean, run->dimension * sizeof *particle);
        dk_gaussian_perturb(&run->start, scale, &random, particle, worker->work);
    }
    return weigh(fold, worker, particle, log);
}

static double tempered_density(const fold_t *fold, const double *particle)
{
    const double *densities = particle + fold->run->dimension;
    const double temperature = fold->chain->temperature;
    return temperature * densities[DK_TARGET_DENSITY] +
           (1 - temperature) * densities[DK_REFERENCE_DENSITY];
}

/* A Crank-Nicolson proposal that leaves a Student distribution invariant (Kamatani 2018;
 * Grumitt, Karamanis and Seljak 2024): a random walk for short steps, a fresh draw for a step of
 * one. */
static dsge_status_t move_particle(void *context, size_t task, size_t index, dsge_log_t *log)
{
    const fold_t *fold = context;
    dk_run_t *run = fold->run;
    dk_worker_t *worker = &run->workers[index];
    const size_t n = run->dimension;
    const dk_gaussian_t *shape = fold->proposal;
    dk_random_t random = dk_random_stream(fold->key, task);
    const double *old = fold->chain->particles + (fold->first + task) * dk_particle_size(run);
    double *moved = run->swarm->particles + task * dk_particle_size(run);

    const double step = exp(fold->chain->tuner.log_step);
    const double persistence = sqrt(1 - step * step);
    const double distance = dk_gaussian_distance(shape, old, worker->work);
    const double variance =
        (DEGREES + distance) / 2 / dk_random_gamma(&random, (DEGREES + (double)n) / 2);
    for (size_t i = 0; i < n; i++) {
        moved[i] = shape->mean[i] + persistence * (old[i] - shape->mean[i]);
    }
    dk_gaussian_perturb(shape, step * sqrt(variance), &random, moved, worker->work);
    DK_TRY(weigh(fold, worker, moved, log));

    const double correction = student_kernel(n, distance) -
                              student_kernel(n, dk_gaussian_distance(shape, moved, worker->work));
    const double acceptance =
        dk_acceptance(tempered_density(fold, moved) - tempered_density(fold, old) + correction);
    run->swarm->weights[task] = acceptance;
    if (!(dk_random_uniform(&random) < acceptance)) {
        memcpy(moved, old, dk_particle_size(run) * sizeof *moved);
    }
    return DSGE_OK;
}

/* A proposal fitted to the particles that it moves would hold them where they are, and bias the
 * marginal density. So it is fitted to the other folds. */
static const dk_gaussian_t *fit_proposal(const fold_t *fold)
{
    const dk_run_t *run = fold->run;
    dk_swarm_t *swarm = run->swarm;
    dk_moments_clear(&swarm->moments);
    for (size_t p = 0; p < run->settings.draws; p++) {
        if (p < fold->first || p >= fold->first + fold->count) {
            dk_moments_add(&swarm->moments, fold->chain->particles + p * dk_particle_size(run));
        }
    }
    return dk_gaussian_fit(&swarm->proposal, &swarm->moments) ? &swarm->proposal : &run->start;
}

static void tune_step(const fold_t *fold, dk_chain_t *chain)
{
    double sum = 0;
    for (size_t p = 0; p < fold->count; p++) {
        sum += fold->run->swarm->weights[p];
    }
    chain->acceptance_sum += sum;
    chain->proposals += fold->count;
    const double excess = sum / (double)fold->count - fold->run->settings.target_acceptance;
    chain->tuner.log_step = fmax(fmin(chain->tuner.log_step + excess, 0), MIN_LOG_STEP);
}

dsge_status_t dk_particles_step(dk_run_t *run, dk_chain_t *chain, dsge_log_t *log)
{
    const size_t index = chain->iteration % DK_FOLDS;
    fold_t fold = {.run = run, .chain = chain, .key = dk_random_bits(&chain->random)};
    fold.first = index * run->settings.draws / DK_FOLDS;
    fold.count = (index + 1) * run->settings.draws / DK_FOLDS - fold.first;
    normalise_reference(&fold);
    const bool moving = chain->stages > 0;
    fold.proposal = moving ? fit_proposal(&fold) : NULL;
    DK_TRY(dk_parallel_for(fold.count, run->threads, moving ? move_particle : draw_particle, &fold,
                           NULL, NULL, log));
    const size_t size = dk_particle_size(run);
    memcpy(chain->particles + fold.first * size, run->swarm->particles,
           fold.count * size * sizeof(double));
    if (moving) {
        tune_step(&fold, chain);
    }
    chain->evaluations += fold.count;
    chain->iteration++;
    return DSGE_OK;
}
