/* The scales are the dual variables of the assignment of variables to equations with the largest
 * product (Olschowka and Neumaier 1996), found by shortest augmenting paths over binary exponents.
 * Dividing rows and columns by their largest elements would not do: along a chain of changes of
 * unit it leaves the very coefficients that determine the variables tiny. */
#include "solve/scaling.h"

#include <limits.h>
#include <string.h>

enum {
    /* The product of a weight and a unit must be a normal number. */
    LARGEST_EXPONENT = 500,
    EXPONENT_BIAS = 1023,
    ABSENT = INT_MIN / 2,
    FAR = INT_MAX / 2
};

typedef struct dk_assignment_search {
    const dk_plan_t *plan;
    int *exponent;            /* by term; ABSENT for a zero or a shock */
    int *row_shift;           /* exponent + row_shift + column_shift <= 0, and = 0 if assigned */
    int *column_shift;        /* by column, as are the next three */
    int *distance;            /* FAR between searches */
    size_t *row_of, *through; /* its assigned row, and the row that a path reaches it from */
    size_t *column_of;
    size_t *reached; /* columns: first the settled ones */
    size_t reached_count;
} search_t;

void dk_scaling_allocate(dk_scaling_t *scaling, dk_pool_t *pool, const dk_plan_t *plan)
{
    const size_t n = plan->whole.size;
    scaling->weight = DK_NEW(pool, double, n);
    scaling->unit = DK_NEW(pool, double, n);
    scaling->values = DK_NEW(pool, double, plan->row_starts[n] + 1);
    const search_t search = {.exponent = DK_NEW(pool, int, plan->row_starts[n]),
                             .row_shift = DK_NEW(pool, int, n),
                             .column_shift = DK_NEW(pool, int, n),
                             .distance = DK_NEW(pool, int, n),
                             .row_of = DK_NEW(pool, size_t, n),
                             .through = DK_NEW(pool, size_t, n),
                             .column_of = DK_NEW(pool, size_t, n),
                             .reached = DK_NEW(pool, size_t, n)};
    scaling->search = dk_pool_copy(pool, &search, 1, sizeof search);
}

/* Of the nearest power of two, so that 0.99 and 1.01 are alike. */
static int exponent_of(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (int)(((bits << 1 >> 1) + (UINT64_C(1) << 51)) >> 52) - EXPONENT_BIAS;
}

static double power_of_two(int exponent)
{
    const uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << 52;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static void start_from_largest(search_t *s, const double *coefficients)
{
    const dk_plan_t *plan = s->plan;
    const size_t n = plan->whole.size;
    for (size_t p = 0; p < n; p++) {
        s->column_shift[p] = ABSENT;
        s->distance[p] = FAR;
        s->row_of[p] = s->column_of[p] = DK_NONE;
    }
    for (size_t row = 0; row < n; row++) {
        int largest = ABSENT;
        for (size_t t = plan->row_starts[row]; t < plan->row_starts[row + 1]; t++) {
            const double value = coefficients[plan->terms[t].entry];
            const bool counts = value != 0 && plan->terms[t].timing != DK_EXOGENOUS;
            s->exponent[t] = counts ? exponent_of(value) : ABSENT;
            largest = larger(largest, s->exponent[t]);
        }
        s->row_shift[row] = largest == ABSENT ? 0 : -largest;
        for (size_t t = plan->row_starts[row]; t < plan->row_starts[row + 1]; t++) {
            int *column = &s->column_shift[plan->terms[t].position];
            *column =
                s->exponent[t] == ABSENT ? *column : larger(*column, s->exponent[t] - largest);
        }
    }
    for (size_t p = 0; p < n; p++) {
        s->column_shift[p] = s->column_shift[p] == ABSENT ? 0 : -s->column_shift[p];
    }
}

static void reach_from(search_t *s, size_t row, int so_far)
{
    for (size_t t = s->plan->row_starts[row]; t < s->plan->row_starts[row + 1]; t++) {
        const size_t column = s->plan->terms[t].position;
        const int distance = so_far - s->exponent[t] - s->row_shift[row] - s->column_shift[column];
        if (s->exponent[t] != ABSENT && distance < s->distance[column]) {
            if (s->distance[column] == FAR) {
                s->reached[s->reached_count++] = column;
            }
            s->distance[column] = distance;
            s->through[column] = row;
        }
    }
}

/* Brings the nearest of the unsettled columns to their front, a free one before a taken one. */
static size_t settle_nearest(search_t *s, size_t settled)
{
    size_t best = settled;
    long long best_key = LLONG_MAX;
    for (size_t i = settled; i < s->reached_count; i++) {
        const size_t column = s->reached[i];
        const long long key = 2LL * s->distance[column] + (s->row_of[column] != DK_NONE);
        best = key < best_key ? i : best;
        best_key = key < best_key ? key : best_key;
    }
    const size_t column = s->reached[best];
    s->reached[best] = s->reached[settled];
    return s->reached[settled] = column;
}

static void take_path(search_t *s, size_t start, size_t settled)
{
    size_t column = s->reached[settled];
    const int length = s->distance[column];
    s->row_shift[start] += length;
    for (size_t i = 0; i < settled; i++) {
        const size_t passed = s->reached[i];
        s->column_shift[passed] -= length - s->distance[passed];
        s->row_shift[s->row_of[passed]] += length - s->distance[passed];
    }
    while (column != DK_NONE) {
        const size_t row = s->through[column];
        const size_t given_up = s->column_of[row];
        s->row_of[column] = row;
        s->column_of[row] = column;
        column = given_up;
    }
}

static void assign(search_t *s, size_t row)
{
    s->reached_count = 0;
    reach_from(s, row, 0);
    for (size_t settled = 0; settled < s->reached_count; settled++) {
        const size_t column = settle_nearest(s, settled);
        if (s->row_of[column] == DK_NONE) {
            take_path(s, row, settled);
            break;
        }
        reach_from(s, s->row_of[column], s->distance[column]);
    }
    for (size_t i = 0; i < s->reached_count; i++) {
        s->distance[s->reached[i]] = FAR;
    }
}

static bool in_range(int exponent)
{
    return exponent >= -LARGEST_EXPONENT && exponent <= LARGEST_EXPONENT;
}

size_t dk_scale(dk_scaling_t *scaling, const dk_plan_t *plan, const double *coefficients)
{
    const size_t n = plan->whole.size;
    search_t *s = scaling->search;
    s->plan = plan;
    start_from_largest(s, coefficients);
    /* In the order of solving, a row finds its own block's columns free and all others taken. */
    for (size_t row = n; row-- > 0;) {
        assign(s, row);
    }
    for (size_t p = 0; p < n; p++) {
        if (!in_range(s->row_shift[p]) || !in_range(s->column_shift[p])) {
            return in_range(s->row_shift[p]) && s->row_of[p] != DK_NONE ? s->row_of[p] : p;
        }
        scaling->weight[p] = power_of_two(s->row_shift[p]);
        scaling->unit[p] = power_of_two(s->column_shift[p]);
    }
    for (size_t t = 0; t < plan->row_starts[n]; t++) {
        const dk_term_t *term = &plan->terms[t];
        scaling->values[t] = coefficients[term->entry] * dk_term_scale(scaling, term);
    }
    scaling->values[plan->row_starts[n]] = 1;
    return DK_NONE;
}
