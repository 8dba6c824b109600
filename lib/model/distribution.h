/* A prior's own parameters, from the mean and standard deviation that a file gives. */
#ifndef DK_MODEL_DISTRIBUTION_H
#define DK_MODEL_DISTRIBUTION_H

#include "base/log.h"
#include "model/parameter.h"

/* Shape            a        b
 * beta             alpha    beta
 * gamma, Weibull   shape    scale
 * normal           mean     standard deviation
 * inverse gammas   nu       s
 * All but the normal are functions of x - `from`. */
typedef struct dk_distribution {
    dk_prior_shape_t shape;
    double a, b;
    double from, to; /* the support; for the normal, the bounds that p3 and p4 give */
    double mean, sd; /* before any truncation */
} dk_distribution_t;

/* For an entry that has a prior. Fails, naming the place, if no such distribution exists. */
dsge_status_t dk_distribution_of(dk_distribution_t *out, const dk_estimated_t *entry,
                                 dsge_log_t *log);

/* Warns if the entry's prior does not exist, or has a density that rises without limit. */
void dk_warn_of_prior(const dk_estimated_t *entry, dsge_log_t *log);

/* "place: " for the start of a message about an entry, with the arguments that go with it. */
#define DK_ENTRY_FORMAT "%s%s"
#define DK_ENTRY_PLACE(entry)                       \
    ((entry)->place != NULL ? (entry)->place : ""), \
        ((entry)->place != NULL && (entry)->place[0] != '\0' ? ": " : "")

#endif
