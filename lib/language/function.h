/* The built-in functions, by name. */
#ifndef DK_LANGUAGE_FUNCTION_H
#define DK_LANGUAGE_FUNCTION_H

#include "base/log.h"
#include "language/operator.h"

enum {
    DK_MAX_ARGUMENTS = 3
};

typedef struct dk_function {
    const char *name;
    dk_operator_t op;
    bool reserved;  /* nothing may be declared under its name */
    bool is_normal; /* it may also take a mean and a standard deviation */
    bool is_of_log; /* it is the normal's, for a variable whose logarithm is normal */
    /* In place of `op`, for functions that have no derivative here and so only give values. */
    double (*of_one)(double);
    double (*of_two)(double, double);
} dk_function_t;

/* In any letter case. NULL if there is none. */
const dk_function_t *dk_function_find(const char *name, size_t length);

/* The name of the function that `name` is most likely a slip for, or NULL. */
const char *dk_function_nearest(const char *name);

static inline bool dk_function_is_operator(const dk_function_t *function)
{
    return function->of_one == NULL && function->of_two == NULL;
}

/* Fails unless it takes that many arguments. */
dsge_status_t dk_function_check(const dk_function_t *function, size_t count, dsge_log_t *log);
double dk_function_apply(const dk_function_t *function, const double *arguments, size_t count);

#endif
