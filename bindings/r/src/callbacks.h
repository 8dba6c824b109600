/* Calling R from within the library. A jump out of R code, for an error or an interrupt, is held
 * at the callback, which cancels the library's call; the jump goes on once that has returned. */
#ifndef DSGEKIT_R_CALLBACKS_H
#define DSGEKIT_R_CALLBACKS_H

#include <Rinternals.h>
#include <stdbool.h>
#include <stddef.h>

/* The state of the callbacks during one call of the library. */
typedef struct guard {
    SEXP continuation; /* from R_MakeUnwindCont */
    bool jumped;
    const char *fault; /* why a callback could not be run, or NULL */
    double reported;   /* when progress was last reported, in seconds */
    char stage[64];    /* and at which stage */
    struct guard *outer;
} guard_t;

/* Takes the calling thread for R's. */
void callbacks_init(void);

void guard_enter(guard_t *guard);
void guard_leave(guard_t *guard);

/* The `user` of the relays is a handle and not an address, so it cannot dangle. */
void *callback_user(int handle);

/* With no callback it only looks for interrupts. */
int relay_progress(void *user, const char *stage, double done, double total);

int relay_steady_state(void *user, double *parameters, size_t parameter_count, double *steady_state,
                       size_t variable_count);

int relay_matrices(void *user, const double *parameters, size_t parameter_count,
                   double *const *matrices, const size_t *lengths, size_t matrix_count);

#endif
