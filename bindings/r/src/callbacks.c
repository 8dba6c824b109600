#include "callbacks.h"

#include <R_ext/Utils.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "handles.h"

static const double REPORT_SECONDS = 0.05;

static pthread_t r_thread;
static guard_t *current;
static atomic_bool strayed; /* a worker thread wanted to call R */

typedef struct request {
    SEXP function;
    bool declined;
    /* For progress. */
    const char *stage;
    double done, total;
    /* For the others: vectors that the function reads, and replaces. */
    const double *parameters;
    size_t parameter_count;
    double *const *vectors;
    const size_t *lengths;
    size_t count;
} request_t;

void callbacks_init(void)
{
    r_thread = pthread_self();
}

void guard_enter(guard_t *guard)
{
    guard->outer = current;
    current = guard;
}

void guard_leave(guard_t *guard)
{
    current = guard->outer;
    if (strayed) {
        guard->fault = "a model with an R function in it runs on one thread: leave 'threads' out";
        strayed = current != NULL;
    }
}

void *callback_user(int handle)
{
    return (void *)(intptr_t)handle; /* NOLINT(performance-no-int-to-ptr) */
}

static void hold_jump(void *landing, Rboolean jump)
{
    if (jump) {
        longjmp(*(jmp_buf *)landing, 1);
    }
}

static bool may_call_r(void)
{
    if (!pthread_equal(pthread_self(), r_thread)) {
        strayed = true;
    }
    return !strayed && !current->jumped && current->fault == NULL;
}

/* Returns nonzero unless the function ran to its end and agreed. */
static int run(SEXP (*body)(void *), request_t *request, void *user)
{
    if (user != NULL) {
        const slot_t *slot = handle_find((int)(intptr_t)user);
        if (slot == NULL || slot->kind != KIND_CALLBACK) {
            current->fault = "the handle of a callback was freed while it was still needed";
            return 1;
        }
        request->function = slot->object;
    }
    jmp_buf landing;
    if (setjmp(landing) != 0) {
        current->jumped = true;
        return 1;
    }
    R_UnwindProtect(body, request, hold_jump, &landing, current->continuation);
    return request->declined;
}

static SEXP report(void *argument)
{
    request_t *request = argument;
    if (request->function == NULL) {
        R_CheckUserInterrupt();
        return R_NilValue;
    }
    SEXP call = PROTECT(Rf_lang4(request->function, R_NilValue, R_NilValue, R_NilValue));
    SETCADR(call, Rf_mkString(request->stage));
    SETCADDR(call, Rf_ScalarReal(request->done));
    SETCADDDR(call, Rf_ScalarReal(request->total));
    R_CheckUserInterrupt();
    SEXP answer = Rf_eval(call, R_GlobalEnv);
    request->declined = Rf_isLogical(answer) && Rf_length(answer) == 1 && LOGICAL(answer)[0] == 1;
    UNPROTECT(1);
    return R_NilValue;
}

int relay_progress(void *user, const char *stage, double done, double total)
{
    if (!may_call_r()) {
        return 1;
    }
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (now < current->reported + REPORT_SECONDS && strcmp(stage, current->stage) == 0) {
        return 0;
    }
    current->reported = now;
    (void)snprintf(current->stage, sizeof current->stage, "%s", stage);
    request_t request = {.stage = stage, .done = done, .total = total};
    return run(report, &request, user);
}

static SEXP r_vector(const double *values, size_t length)
{
    SEXP vector = Rf_allocVector(REALSXP, (R_xlen_t)length);
    if (length > 0) {
        memcpy(REAL(vector), values, length * sizeof *values);
    }
    return vector;
}

static void copy_answer(const request_t *request, SEXP answer)
{
    if (TYPEOF(answer) != VECSXP || (size_t)XLENGTH(answer) != request->count) {
        Rf_error("the callback must return NULL or a list of %d vectors", (int)request->count);
    }
    for (size_t i = 0; i < request->count; i++) {
        SEXP vector = VECTOR_ELT(answer, (R_xlen_t)i);
        if (TYPEOF(vector) != REALSXP || (size_t)XLENGTH(vector) != request->lengths[i]) {
            Rf_error("element %d of the callback's answer must be %.0f doubles", (int)i + 1,
                     (double)request->lengths[i]);
        }
        if (request->lengths[i] > 0) {
            memcpy(request->vectors[i], REAL(vector), request->lengths[i] * sizeof(double));
        }
    }
}

static SEXP exchange(void *argument)
{
    request_t *request = argument;
    SEXP call = PROTECT(Rf_lang3(request->function, R_NilValue, R_NilValue));
    SETCADR(call, r_vector(request->parameters, request->parameter_count));
    SEXP vectors = SETCADDR(call, Rf_allocVector(VECSXP, (R_xlen_t)request->count));
    for (size_t i = 0; i < request->count; i++) {
        SET_VECTOR_ELT(vectors, (R_xlen_t)i, r_vector(request->vectors[i], request->lengths[i]));
    }
    SEXP answer = PROTECT(Rf_eval(call, R_GlobalEnv));
    request->declined = Rf_isNull(answer);
    if (!request->declined) {
        copy_answer(request, answer);
    }
    UNPROTECT(2);
    return R_NilValue;
}

int relay_matrices(void *user, const double *parameters, size_t parameter_count,
                   double *const *matrices, const size_t *lengths, size_t matrix_count)
{
    request_t request = {.parameters = parameters,
                         .parameter_count = parameter_count,
                         .vectors = matrices,
                         .lengths = lengths,
                         .count = matrix_count};
    return may_call_r() ? run(exchange, &request, user) : 1;
}

int relay_steady_state(void *user, double *parameters, size_t parameter_count, double *steady_state,
                       size_t variable_count)
{
    double *const vectors[] = {steady_state, parameters};
    const size_t lengths[] = {variable_count, parameter_count};
    return relay_matrices(user, parameters, parameter_count, vectors, lengths, 2);
}
