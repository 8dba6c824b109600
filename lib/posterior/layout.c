#include "posterior/layout.h"

#include <math.h>

#include "estimate/transform.h"
#include "linalg/dense.h"
#include "posterior/particles.h"
#include "posterior/smc.h"

/* So that adding to a count cannot overflow. */
#define MAX_COUNT (SIZE_MAX / 4)

static void archive_factor(dk_archive_t *archive, dk_gaussian_t *gaussian)
{
    const size_t n = gaussian->dimension;
    for (size_t j = 0; j < n; j++) {
        double *diagonal = &gaussian->factor[j + j * n];
        dk_archive_finite(archive, diagonal, n - j);
        dk_archive_require(archive, *diagonal > 0);
    }
}

static void archive_moments(dk_archive_t *archive, dk_moments_t *moments)
{
    const size_t n = moments->dimension;
    dk_archive_count(archive, &moments->count, MAX_COUNT);
    dk_archive_numbers(archive, moments->mean, n);
    for (size_t j = 0; j < n; j++) {
        dk_archive_numbers(archive, &moments->scatter[j + j * n], n - j);
    }
}

/* Holds of any point with a density. */
static bool is_inside(const dk_run_t *run, const double *unbounded)
{
    for (size_t i = 0; i < run->dimension; i++) {
        const double value = dk_to_bounded(unbounded[i], run->lower[i], run->upper[i]).value;
        if (!(value > run->lower[i] && value < run->upper[i])) {
            return false;
        }
    }
    return true;
}

static void archive_markov_chain(dk_archive_t *archive, const dk_run_t *run, dk_chain_t *chain)
{
    const dk_settings_t *settings = &run->settings;
    const size_t after_warmup =
        chain->iteration > settings->warmup ? chain->iteration - settings->warmup : 0;
    dk_archive_require(archive, chain->kept == after_warmup / settings->thin);
    if (chain->iteration == 0) {
        return;
    }
    const bool with_gradients = settings->method == DK_NUTS;
    dk_archive_finite(archive, chain->position.unbounded, run->dimension);
    dk_archive_require(archive, is_inside(run, chain->position.unbounded));
    dk_archive_finite(archive, &chain->position.density, 1);
    dk_archive_finite(archive, chain->position.gradient, with_gradients ? run->dimension : 0);
    archive_factor(archive, &chain->metric);
    if (chain->iteration < settings->warmup) {
        archive_moments(archive, &chain->positions);
        if (with_gradients) {
            archive_moments(archive, &chain->gradients);
        }
    }
}

static void archive_particles(dk_archive_t *archive, const dk_run_t *run, double *particles,
                              bool all_alive)
{
    const size_t n = run->dimension;
    for (size_t p = 0; p < run->settings.draws; p++) {
        double *particle = particles + p * dk_particle_size(run);
        dk_archive_numbers(archive, particle, dk_particle_size(run));
        const double density = particle[n + DK_TARGET_DENSITY];
        dk_archive_require(archive, dk_all_finite(particle, n) &&
                                        isfinite(particle[n + DK_REFERENCE_DENSITY]) &&
                                        (isfinite(density) ? is_inside(run, particle)
                                                           : density < 0 && !all_alive));
    }
}

static void archive_population(dk_archive_t *archive, const dk_run_t *run, dk_chain_t *chain)
{
    dk_archive_count(archive, &chain->stages, MAX_COUNT);
    dk_archive_count(archive, &chain->sweeps, MAX_COUNT);
    dk_archive_count(archive, &chain->planned_sweeps, DK_MAX_SWEEPS);
    dk_archive_finite(archive, &chain->temperature, 1);
    dk_archive_finite(archive, &chain->log_evidence, 1);
    const bool moving = chain->stages > 0;
    dk_archive_require(archive, moving == (chain->iteration >= DK_FOLDS) &&
                                    (moving ? chain->temperature > 0 : chain->temperature == 0) &&
                                    chain->temperature <= 1 && chain->tuner.log_step <= 0 &&
                                    (chain->kept == 0 || chain->kept == run->settings.draws));
    if (chain->iteration > 0 && chain->kept == 0) {
        archive_particles(archive, run, chain->particles, moving);
        if (moving) {
            archive_particles(archive, run, chain->origins, true);
        }
    }
}

static void archive_chain(dk_archive_t *archive, const dk_run_t *run, dk_chain_t *chain)
{
    uint64_t *state = chain->random.state;
    dk_archive_words(archive, state, DK_COUNT(chain->random.state));
    dk_archive_require(archive, (state[0] | state[1] | state[2] | state[3]) != 0);
    size_t *const counts[] = {&chain->iteration,   &chain->evaluations,   &chain->proposals,
                              &chain->divergences, &chain->boundary_hits, &chain->max_depth_hits,
                              &chain->tuner.count};
    for (size_t i = 0; i < DK_COUNT(counts); i++) {
        dk_archive_count(archive, counts[i], MAX_COUNT);
    }
    dk_archive_finite(archive, &chain->tuner.log_step, 1);
    dk_archive_finite(archive, &chain->tuner.mean_log_step, 1);
    dk_archive_finite(archive, &chain->acceptance_sum, 1);
    dk_archive_count(archive, &chain->kept, run->settings.draws);
    for (size_t i = 0; i <= run->dimension; i++) {
        dk_archive_finite(archive, chain->draws + i * run->settings.draws, chain->kept);
    }
    if (run->settings.method == DK_SMC) {
        archive_population(archive, run, chain);
    } else {
        archive_markov_chain(archive, run, chain);
    }
}

void dk_archive_run(dk_archive_t *archive, dk_run_t *run)
{
    dk_archive_finite(archive, run->witness, run->dimension);
    dk_archive_finite(archive, &run->witness_value, 1);
    dk_archive_numbers(archive, &run->laplace, 1);
    dk_archive_finite(archive, run->start.mean, run->dimension);
    archive_factor(archive, &run->start);
    for (size_t c = 0; c < run->settings.chains; c++) {
        archive_chain(archive, run, &run->chains[c]);
    }
}
