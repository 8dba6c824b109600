/* Drawing and moving the particles of sequential Monte Carlo. */
#ifndef DK_POSTERIOR_PARTICLES_H
#define DK_POSTERIOR_PARTICLES_H

#include "posterior/run.h"

/* A population is drawn and moved in this many parts, one an iteration. */
enum {
    DK_FOLDS = 8
};

/* A particle is its unbounded coordinates and then these log densities. */
enum {
    DK_TARGET_DENSITY,
    DK_REFERENCE_DENSITY,
    DK_PARTICLE_EXTRAS
};

static inline size_t dk_particle_size(const dk_run_t *run)
{
    return run->dimension + DK_PARTICLE_EXTRAS;
}

typedef struct dk_swarm {
    double *particles;
    double *weights; /* by particle: the probability of a move, or a weight in resampling */
    dk_moments_t moments;
    dk_gaussian_t proposal;
} dk_swarm_t;

dk_swarm_t *dk_swarm_new(dk_run_t *run);

/* Draws a fold from the reference density in a population's first sweep, and moves it by a
 * Metropolis step in later ones. It is called on the calling thread, and uses the others. On
 * failure only the chain's `random` has changed. */
dsge_status_t dk_particles_step(dk_run_t *run, dk_chain_t *chain, dsge_log_t *log);

#endif
