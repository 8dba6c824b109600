/* The stages lead from the reference density q to the posterior p through q^(1 - t) p^t, with the
 * temperatures t chosen as in Jasra, Stephens, Doucet and Tsagaris (2011). */
#include "posterior/smc.h"

#include <math.h>
#include <string.h>

#include "posterior/particles.h"

enum {
    MAX_STAGES = 10000,
    MIN_SWEEPS_TO_MIX = 3,
    MAX_SWEEPS_TO_MIX = 30,
    MIN_LAST_MULTIPLE = 4,
    MAX_LAST_MULTIPLE = 12,
    BISECTIONS = 50
};

/* Particles have mixed when no coordinate is correlated by more than this with where the stage
 * began. */
#define MIXED_CORRELATION 0.4

static double log_ratio(const dk_run_t *run, const dk_chain_t *chain, size_t particle)
{
    const double *densities = chain->particles + particle * dk_particle_size(run) + run->dimension;
    return densities[DK_TARGET_DENSITY] - densities[DK_REFERENCE_DENSITY];
}

typedef struct weighting {
    double sum, effective;
    double log_mean; /* of the weights before they were made relative */
} weighting_t;

/* Leaves in the swarm the weights for a rise in temperature, relative to the largest. */
static weighting_t weigh(const dk_run_t *run, const dk_chain_t *chain, double rise)
{
    double largest = -INFINITY;
    for (size_t p = 0; p < run->settings.draws; p++) {
        largest = fmax(largest, log_ratio(run, chain, p));
    }
    double sum = 0;
    double squares = 0;
    for (size_t p = 0; p < run->settings.draws; p++) {
        const double ratio = log_ratio(run, chain, p);
        const double weight = isfinite(ratio) ? exp(rise * (ratio - largest)) : 0;
        run->swarm->weights[p] = weight;
        sum += weight;
        squares += weight * weight;
    }
    return (weighting_t){sum, sum * sum / squares,
                         rise * largest + log(sum / (double)run->settings.draws)};
}

/* Bisects the rise's logarithm, as the first from a prior can be very small. */
static double choose_rise(const dk_run_t *run, const dk_chain_t *chain, double wanted)
{
    double high = 1 - chain->temperature;
    if (weigh(run, chain, high).effective >= wanted) {
        return high;
    }
    double low = 1e-300;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = sqrt(low) * sqrt(high);
        *(weigh(run, chain, middle).effective >= wanted ? &low : &high) = middle;
    }
    return low;
}

/* Systematic resampling. It keeps relatives side by side, so that the autocorrelation along the
 * final particles measures their dependence. */
static void resample(const dk_run_t *run, dk_chain_t *chain, double sum)
{
    const size_t count = run->settings.draws;
    const size_t size = dk_particle_size(run);
    const double *weights = run->swarm->weights;
    size_t last = count - 1;
    while (last > 0 && weights[last] == 0) {
        last--;
    }
    const double offset = dk_random_uniform(&chain->random);
    size_t parent = 0;
    double reached = weights[0];
    for (size_t p = 0; p < count; p++) {
        while (reached < sum * ((double)p + offset) / (double)count && parent < last) {
            reached += weights[++parent];
        }
        memcpy(chain->origins + p * size, chain->particles + parent * size, size * sizeof(double));
    }
    memcpy(chain->particles, chain->origins, count * size * sizeof(double));
}

/* Particles with no likelihood get no weight, and so the prior's mass there is left out of the
 * marginal density. */
static dsge_status_t next_stage(const dk_run_t *run, dk_chain_t *chain, dsge_log_t *log)
{
    const double alive = weigh(run, chain, 0).sum;
    if (!(alive > 0)) {
        return DK_FAIL(log, DSGE_INFEASIBLE, "chain %zu: none of %zu particles has a likelihood",
                       chain->number, run->settings.draws);
    }
    if (chain->stages >= MAX_STAGES) {
        return DK_FAIL(log, DSGE_NOT_CONVERGED,
                       "chain %zu: the temperature is only %g after %d stages", chain->number,
                       chain->temperature, MAX_STAGES);
    }
    const double rise = choose_rise(run, chain, run->settings.ess_ratio * alive);
    const weighting_t weighting = weigh(run, chain, rise);
    chain->log_evidence += weighting.log_mean;
    chain->temperature = rise >= 1 - chain->temperature ? 1 : chain->temperature + rise;
    chain->stages++;
    chain->sweeps = 0;
    chain->planned_sweeps = run->settings.moves;
    resample(run, chain, weighting.sum);
    return DSGE_OK;
}

static double correlation_with_origins(const dk_run_t *run, const dk_chain_t *chain,
                                       size_t coordinate)
{
    double storage[8] = {0};
    dk_moments_t pair = {2, 0, storage, storage + 2, storage + 6};
    for (size_t p = 0; p < run->settings.draws; p++) {
        const size_t at = p * dk_particle_size(run) + coordinate;
        dk_moments_add(&pair, (const double[]){chain->origins[at], chain->particles[at]});
    }
    return pair.scatter[1] / (sqrt(pair.scatter[0]) * sqrt(pair.scatter[3]));
}

static bool has_mixed(const dk_run_t *run, const dk_chain_t *chain)
{
    bool mixed = chain->sweeps >= MIN_SWEEPS_TO_MIX;
    for (size_t i = 0; mixed && i < run->dimension; i++) {
        mixed = correlation_with_origins(run, chain, i) <= MIXED_CORRELATION;
    }
    return mixed || chain->sweeps >= MAX_SWEEPS_TO_MIX;
}

/* Its particles are the draws, and the tails fill more slowly than correlations fall. The longer
 * those took, the less the posterior is like the proposals, and the slower its tails are. */
static size_t sweeps_of_last_stage(size_t to_mix)
{
    return to_mix * (size_t)fmin(fmax((double)to_mix, MIN_LAST_MULTIPLE), MAX_LAST_MULTIPLE);
}

static bool stage_is_over(const dk_run_t *run, dk_chain_t *chain)
{
    if (chain->planned_sweeps == 0 && has_mixed(run, chain)) {
        chain->planned_sweeps =
            chain->temperature == 1 ? sweeps_of_last_stage(chain->sweeps) : chain->sweeps;
    }
    return chain->planned_sweeps > 0 && chain->sweeps >= chain->planned_sweeps;
}

dsge_status_t dk_smc_step(dk_worker_t *worker, dk_chain_t *chain, dsge_log_t *log)
{
    dk_run_t *run = worker->run;
    DK_TRY(dk_particles_step(run, chain, log));
    if (chain->iteration % DK_FOLDS != 0) {
        return DSGE_OK;
    }
    chain->sweeps++;
    if (chain->stages > 0 && !stage_is_over(run, chain)) {
        return DSGE_OK;
    }
    if (chain->temperature < 1) {
        return next_stage(run, chain, log);
    }
    for (size_t p = 0; p < run->settings.draws; p++) {
        const double *particle = chain->particles + p * dk_particle_size(run);
        dk_chain_keep(worker, chain, particle, particle[run->dimension + DK_TARGET_DENSITY]);
    }
    return DSGE_OK;
}

double dk_smc_share_done(const dk_run_t *run, const dk_chain_t *chain)
{
    const bool from_prior = run->settings.from_prior;
    const double tempering = from_prior ? 0.7 : 0.25;
    if (chain->kept > 0) {
        return 1;
    }
    if (chain->temperature < 1 || chain->planned_sweeps == 0) {
        /* From the prior, the temperature grows by about the same factor at each stage. */
        return tempering * pow(chain->temperature, from_prior ? 0.25 : 1);
    }
    return tempering +
           (1 - tempering) * fmin((double)chain->sweeps / (double)chain->planned_sweeps, 1);
}
