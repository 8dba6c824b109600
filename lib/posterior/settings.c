#include "posterior/settings.h"

#include <string.h>

enum {
    MAX_KEPT_VALUES = 1 << 28, /* 2 GiB */
    MIN_PARTICLES = 16,
    MIN_RWMH_WARMUP = 500,
    RWMH_THIN = 5
};

const char *const dk_method_names[DK_METHODS] = {"rwmh", "nuts", "smc"};

static void warn_of_unused(dk_method_t method, const dsge_options_t *options, dsge_log_t *log)
{
    static const char *const unused[DK_METHODS][3] = {
        [DK_RWMH] = {"max_depth", "ess_ratio", "moves"},
        [DK_NUTS] = {"ess_ratio", "moves"},
        [DK_SMC] = {"warmup", "thin", "max_depth"},
    };
    for (size_t i = 0; i < DK_COUNT(unused[method]) && unused[method][i] != NULL; i++) {
        if (dk_option_is_set(options, unused[method][i])) {
            dk_warn(log, "the option '%s' has no effect on the method %s", unused[method][i],
                    dk_method_names[method]);
        }
    }
}

static void read_for_method(dk_settings_t *settings, const dsge_options_t *options)
{
    static const size_t draws[DK_METHODS] = {[DK_RWMH] = 30000, [DK_NUTS] = 2000, [DK_SMC] = 1000};
    const dk_method_t method = settings->method;
    settings->draws = dk_option_size(options, "draws", draws[method]);
    /* A random walk needs more iterations than are worth keeping, unless the caller counts them. */
    const size_t thin = method == DK_RWMH && !dk_option_is_set(options, "draws") ? RWMH_THIN : 1;
    settings->thin = method == DK_SMC ? 1 : dk_option_size(options, "thin", thin);
    settings->target_acceptance =
        dk_option_number(options, "target_acceptance", method == DK_NUTS ? 0.9 : 0.25);
    if (method == DK_RWMH) {
        const size_t quarter = settings->draws * settings->thin / 4;
        settings->warmup = dk_option_size(options, "warmup",
                                          quarter > MIN_RWMH_WARMUP ? quarter : MIN_RWMH_WARMUP);
    } else if (method == DK_NUTS) {
        settings->warmup = dk_option_size(options, "warmup", 400);
        settings->max_depth = dk_option_size(options, "max_depth", 10);
    } else {
        settings->ess_ratio = dk_option_number(options, "ess_ratio", 0.5);
        settings->moves = dk_option_size(options, "moves", 0);
    }
}

static dsge_status_t check_size(const dk_settings_t *settings, size_t dimension, dsge_log_t *log)
{
    const size_t fewest = settings->method == DK_SMC ? MIN_PARTICLES : 1;
    if (settings->draws < fewest) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "the option 'draws' must be at least %zu for %s",
                       fewest, dk_method_names[settings->method]);
    }
    if (settings->draws > MAX_KEPT_VALUES / settings->chains / dimension) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT,
                       "%zu draws of %zu parameters in %zu chains are over the limit of %d values; "
                       "keep fewer with the option 'thin'",
                       settings->draws, dimension, settings->chains, MAX_KEPT_VALUES);
    }
    return DSGE_OK;
}

dsge_status_t dk_settings_read(dk_settings_t *settings, size_t dimension,
                               const dsge_options_t *options, dsge_log_t *log)
{
    size_t method = DK_NUTS;
    DK_TRY(dk_option_choice(options, "method", dk_method_names, DK_METHODS, &method, log));
    const size_t chain = dk_option_size(options, "chain", 0);
    const size_t chains = dk_option_size(options, "chains", 4);
    if (dk_option_is_set(options, "chains") && chain > chains) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "the option 'chain' is %zu, but 'chains' is %zu",
                       chain, chains);
    }
    *settings = (dk_settings_t){
        .method = (dk_method_t)method,
        .chains = chain > 0 ? 1 : chains,
        .first_chain = chain > 0 ? chain : 1,
        .from_prior = dk_option_flag(options, "from_prior", false),
        .seed = dk_option_seed(options),
    };
    read_for_method(settings, options);
    warn_of_unused(settings->method, options, log);
    return check_size(settings, dimension, log);
}

void dk_settings_list(const dk_settings_t *settings, dk_setting_t list[DK_SETTINGS])
{
    const dk_setting_t all[DK_SETTINGS] = {
        {"method", settings->method},
        {"seed", (double)settings->seed},
        {"thin", (double)settings->thin},
        {"warmup", (double)settings->warmup},
        {"from_prior", settings->from_prior},
        {"target_acceptance", settings->target_acceptance},
        {"max_depth", (double)settings->max_depth},
        {"ess_ratio", settings->ess_ratio},
        {"moves", (double)settings->moves},
        {"chain", (double)settings->first_chain},
        {"chains", (double)settings->chains},
        {"draws", (double)settings->draws},
    };
    memcpy(list, all, sizeof all);
}
