/* The search for a maximum, from one start or many. */
#ifndef DK_ESTIMATE_MAXIMIZE_H
#define DK_ESTIMATE_MAXIMIZE_H

#include "base/options.h"
#include "estimate/problem.h"

/* The search and the Hessian are dense in the parameters. */
enum {
    DK_MAX_SEARCHED = 2000
};

/* Where one search ended. */
typedef struct dk_summit {
    size_t start;  /* the index of its start, from 1 */
    double *point; /* NaN, like the value, if no starting point had a value */
    double value;
    bool converged;
    size_t evaluations;
} dk_summit_t;

typedef struct dk_optimum {
    dk_summit_t best; /* of equal values, the first */
    dk_summit_t *summits;
    size_t summit_count;
} dk_optimum_t;

/* How many workers dk_maximize can use with these options. */
size_t dk_search_workers(const dsge_options_t *options);

/* Options: the rows of SEARCH in option_tables/estimate.def. Warns if the best search did not
 * converge. Arrays are in `pool`. */
dsge_status_t dk_maximize(dk_optimum_t *out, dk_pool_t *pool, const dk_problem_t *problem,
                          const double *start, const dsge_options_t *options, dsge_log_t *log);

#endif
