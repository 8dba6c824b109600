/* Inside an assembler. */
#ifndef DK_ASSEMBLE_ASSEMBLER_H
#define DK_ASSEMBLE_ASSEMBLER_H

#include "assemble/covariance.h"
#include "assemble/steady/steady.h"
#include "assemble/system.h"

struct dk_assembler {
    dk_pool_t pool;
    dk_definition_t *definition; /* a reference of its own */
    dk_structure_t structure;
    dk_steady_t steady;
    dk_covariance_t shocks, noise;
    double *covariance_work;

    /* Made for the first adjoint. */
    double *adjoints;     /* of the dynamic tape */
    double *adjoint_work; /* for any other tape, or for the host */
};

#endif
