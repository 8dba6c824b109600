/* The options of a sampling run, with the defaults filled in. */
#ifndef DK_POSTERIOR_SETTINGS_H
#define DK_POSTERIOR_SETTINGS_H

#include "base/options.h"

/* Checkpoints hold these numbers. */
typedef enum dk_method {
    DK_RWMH,
    DK_NUTS,
    DK_SMC,
    DK_METHODS
} dk_method_t;

extern const char *const dk_method_names[DK_METHODS];

/* Those that the method has no use for are 0, but `thin` is 1. */
typedef struct dk_settings {
    dk_method_t method;
    size_t draws, chains, first_chain;
    size_t warmup, thin;
    size_t max_depth, moves;
    bool from_prior;
    double target_acceptance, ess_ratio;
    uint64_t seed;
} dk_settings_t;

dsge_status_t dk_settings_read(dk_settings_t *settings, size_t dimension,
                               const dsge_options_t *options, dsge_log_t *log);

typedef struct dk_setting {
    const char *name;
    double value;
} dk_setting_t;

/* The first DK_CHAIN_SETTINGS decide a chain's draws; the rest, which chains there are. */
enum {
    DK_CHAIN_SETTINGS = 9,
    DK_SETTINGS = 12
};

/* In the order of a checkpoint. */
void dk_settings_list(const dk_settings_t *settings, dk_setting_t list[DK_SETTINGS]);

#endif
