/* A call of every public function, each of which can be made with one argument spoiled. */
#ifndef TESTS_SAFETY_CALLS_H
#define TESTS_SAFETY_CALLS_H

#include "safety/world.h"
#include <stdbool.h>

enum {
    MOST_CALLS = 256
};

/* What a spoiled argument must lead to. */
typedef enum demand {
    ANY_STATUS,
    A_FAILURE,
    AN_ARGUMENT_ERROR
} demand_t;

typedef struct outcome {
    /* For a function without one, whether it gave something other than 0 or NULL. */
    dsge_status_t status;
    bool has_log;
    bool left_out_unset;   /* it failed, and `*out` was not NULL */
    const char *spoiled;   /* the argument, or NULL if `spoil` was 0 or past the last */
    demand_t demand;       /* for that argument */
    dsge_result_t *result; /* the caller's to free */
    uint64_t digest;       /* of the status, the log, and every bit of the result and the buffers */
} outcome_t;

/* Some functions have several calls. */
size_t call_count(void);
const char *call_name(size_t call);

/* Only reads the world, and asserts nothing. The ways to spoil a call count from 1. */
outcome_t make_call(size_t call, const world_t *world, size_t spoil, dsge_log_t *log);

/* Every call in turn, unspoiled. */
typedef struct tour {
    dsge_status_t statuses[MOST_CALLS];
    uint64_t digests[MOST_CALLS];
} tour_t;

void take_tour(tour_t *tour, const world_t *world);

/* In a world of its own. If there is none to be had, the calls that need it fail. */
void take_tour_alone(tour_t *tour, const dsge_options_t *options);

/* Every call succeeded, with the same answers. */
void assert_same_tour(const tour_t *got, const tour_t *wanted);

#endif
