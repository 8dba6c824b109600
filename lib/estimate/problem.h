/* A function to maximise within bounds. */
#ifndef DK_ESTIMATE_PROBLEM_H
#define DK_ESTIMATE_PROBLEM_H

#include "base/log.h"
#include "base/random.h"

/* The value is on the scale of a log-likelihood: it falls by 1/2 at one standard error from the
 * maximum, so a weighted sum of squares J enters as -J/2. */
typedef struct dk_problem {
    size_t dimension;
    const char *const *names;
    const double *lower, *upper; /* may be infinite; `evaluate` is never called outside them */

    /* `worker` is below `workers` and picks a workspace. `gradient` may be NULL, and always is
     * unless `has_gradient`. A numerical status means that there is no value at this point; any
     * other failure ends the search. The answer must not depend on earlier calls. */
    dsge_status_t (*evaluate)(void *context, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log);
    bool has_gradient;

    /* Draws a further starting point. If NULL, they are scattered around the first. */
    void (*draw)(const void *context, dk_random_t *random, double *point);

    void *context;
    size_t workers;
} dk_problem_t;

#endif
