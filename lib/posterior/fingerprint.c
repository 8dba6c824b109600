#include "posterior/fingerprint.h"

#include <math.h>
#include <string.h>

#include "base/options.h"

#define DENSITY_TOLERANCE 1e-8

static uint64_t hash_byte(uint64_t hash, unsigned char byte)
{
    return (hash ^ byte) * UINT64_C(0x100000001B3);
}

uint64_t dk_hash_number(uint64_t hash, double number)
{
    /* Every NaN counts as one, and so do both zeros. */
    uint64_t bits = isnan(number) ? UINT64_MAX : 0;
    if (number != 0 && !isnan(number)) {
        memcpy(&bits, &number, sizeof bits);
    }
    for (int shift = 0; shift < 64; shift += 8) {
        hash = hash_byte(hash, (unsigned char)(bits >> shift));
    }
    return hash;
}

static uint64_t hash_numbers(uint64_t hash, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        hash = dk_hash_number(hash, numbers[i]);
    }
    return hash;
}

static uint64_t hash_parameters(const dsge_model_t *model)
{
    uint64_t hash = DK_EMPTY_HASH;
    for (size_t i = 0; i < model->estimated_count; i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        const size_t length = strlen(entry->name);
        for (size_t c = 0; c <= length; c++) {
            hash = hash_byte(hash, (unsigned char)entry->name[c]);
        }
        const dk_prior_spec_t *prior = &entry->prior;
        const double fields[] = {entry->lower, entry->upper, prior->shape, prior->mean,
                                 prior->sd,    prior->p3,    prior->p4};
        hash = hash_numbers(hash, fields, DK_COUNT(fields));
    }
    return hash;
}

/* Single precision hides the last digits of logarithms and means, which machines differ in. */
static uint64_t hash_data(const dsge_filter_t *filter)
{
    const double shape[] = {(double)filter->series, (double)filter->periods,
                            (double)filter->presample, filter->start};
    uint64_t hash = hash_numbers(DK_EMPTY_HASH, shape, DK_COUNT(shape));
    for (size_t i = 0; i < filter->series * filter->periods; i++) {
        hash = dk_hash_number(hash, (float)filter->observations[i]);
    }
    return hash;
}

static uint64_t hash_search(const dsge_model_t *model, const dsge_options_t *options)
{
    if (dk_option_flag(options, "from_prior", false)) {
        return DK_EMPTY_HASH;
    }
    const double settings[] = {
        dk_option_flag(options, "no_search", false),
        (double)dk_option_size(options, "starts", 0),
        (double)dk_option_size(options, "start_index", 0),
        (double)dk_option_size(options, "max_evaluations", 0),
        dk_option_number(options, "search_tolerance", 0),
    };
    uint64_t hash = hash_numbers(DK_EMPTY_HASH, settings, DK_COUNT(settings));
    const bool from_current = dk_option_flag(options, "from_current", false);
    for (size_t i = 0; i < model->estimated_count; i++) {
        const dk_estimated_t *entry = &model->estimated[i];
        hash = dk_hash_number(hash, from_current ? dk_model_get(model, entry->parameter)
                                                 : entry->initial);
    }
    return hash;
}

void dk_fingerprint_objective(uint64_t fingerprints[DK_FINGERPRINTS],
                              const dsge_objective_t *objective, const dsge_options_t *options)
{
    fingerprints[DK_OF_PARAMETERS] = hash_parameters(objective->model);
    fingerprints[DK_OF_DATA] = hash_data(objective->filter);
    fingerprints[DK_OF_SEARCH] = hash_search(objective->model, options);
}

const char *dk_fingerprint_difference(dk_fingerprint_t which)
{
    static const char *const differences[DK_FINGERPRINTS] = {
        "another model: the estimated parameters, their bounds or their priors differ",
        "another data set: the observations, presample or lik_init differ",
        "other settings: the starting values or the options of the mode search differ",
    };
    return differences[which];
}

bool dk_same_density(double a, double b)
{
    return isfinite(a) && isfinite(b) && fabs(a - b) <= DENSITY_TOLERANCE * (1 + fabs(a));
}
