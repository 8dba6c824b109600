/* The options of commands, and how they become those of the analyses. */
#include "run/state.h"

#include "base/statistics.h"
#include <math.h>

enum {
    LARGEST_COUNT = 1000000000,
    MOST_HORIZONS = 10000
};

bool dk_run_is_listed(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (; *list != '\0'; list += strspn(list, " ")) {
        const size_t item = strcspn(list, " ");
        if (item == length && strncmp(list, word, length) == 0) {
            return true;
        }
        list += item;
    }
    return false;
}

const char *dk_run_text_of(const dk_run_texts_t *texts, const char *name)
{
    const size_t index = dk_names_find(&texts->names, name, strlen(name));
    return index == DK_NONE ? NULL : texts->values[index];
}

dsge_status_t dk_run_store(dk_runner_t *run, dk_run_texts_t *texts, const char *name,
                           const char *value)
{
    const char *copy = value == NULL ? NULL : dk_pool_text(&run->pool, value);
    const bool has_room =
        dk_grow(&texts->values, &texts->capacity, texts->names.count + 1, sizeof *texts->values);
    const size_t index = has_room ? dk_names_add(&texts->names, name, strlen(name)) : DK_NONE;
    if (index == DK_NONE || run->pool.failed) {
        return DK_FAIL_MEMORY(run->log);
    }
    texts->values[index] = copy;
    return DSGE_OK;
}

dsge_status_t dk_run_remember(dk_runner_t *run)
{
    const dk_command_t *command = run->step.command;
    if (dk_run_is(run, "periods") && command->variable_count > 0) {
        return dk_run_store(run, &run->settings, "periods", command->variables[0]);
    }
    if (dk_run_is(run, "set_dynare_seed") && command->option_count > 0) {
        const char *seed = command->options[command->option_count - 1].value;
        return dk_run_store(run, &run->settings, "seed", dk_is_digit(seed[0]) ? seed : NULL);
    }
    if (!dk_run_is_listed("check stoch_simul estimation calib_smoother shock_decomposition",
                          command->name)) {
        return DSGE_OK;
    }
    if (dk_run_is(run, "estimation")) {
        DK_TRY(dk_run_store(run, &run->settings, "order", "1"));
    }
    if (dk_run_is(run, "calib_smoother")) {
        DK_TRY(dk_run_store(run, &run->settings, "parameter_set", "calibration"));
    }
    for (size_t i = 0; i < command->option_count; i++) {
        const dk_command_option_t *option = &command->options[i];
        DK_TRY(strcmp(option->name, "print") == 0
                   ? dk_run_store(run, &run->settings, "noprint", NULL)
                   : dk_run_store(run, &run->settings, option->name, option->value));
    }
    return DSGE_OK;
}

const char *dk_run_own_option(const dk_runner_t *run, const char *name)
{
    const dk_command_t *command = run->step.command;
    for (size_t i = command->option_count; i-- > 0;) {
        if (strcmp(command->options[i].name, name) == 0) {
            return command->options[i].value;
        }
    }
    return NULL;
}

const char *dk_run_option(const dk_runner_t *run, const char *name)
{
    return dk_run_text_of(&run->settings, name);
}

dsge_status_t dk_run_count(dk_runner_t *run, const char *name, const char *text, size_t *value)
{
    double number = 0;
    if (text == NULL) {
        return DSGE_OK;
    }
    if (!dk_parse_number(text, strlen(text), &number) || !(number >= 0) || number > LARGEST_COUNT ||
        number != floor(number)) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                       "the option %s takes a whole number from 0 to %d, not '%s'", name,
                       LARGEST_COUNT, text);
    }
    *value = (size_t)number;
    return DSGE_OK;
}

dsge_status_t dk_run_share(dk_runner_t *run, const char *name, const char *text, double *value)
{
    if (text != NULL &&
        !(dk_parse_number(text, strlen(text), value) && *value >= 0 && *value < 1)) {
        return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                       "the option %s takes a share from 0 to below 1, not '%s'", name, text);
    }
    return DSGE_OK;
}

dsge_status_t dk_run_offer(dk_runner_t *run, const char *name, const char *value)
{
    if (value == NULL || dk_option_is_set(run->given, name)) {
        return DSGE_OK;
    }
    return dsge_options_set_text(run->step.options, name, value[0] == '\0' ? "true" : value,
                                 run->log);
}

dsge_status_t dk_run_set(dk_runner_t *run, const char *name, double value)
{
    return dsge_options_set_number(run->step.options, name, value, run->log);
}

/* Dynare lets a list repeat a name. */
dsge_status_t dk_run_offer_names(dk_runner_t *run, const char *name, const char *const *names,
                                 size_t count)
{
    size_t size = 1;
    for (size_t i = 0; i < count; i++) {
        size += strlen(names[i]) + 1;
    }
    char *list = DK_NEW(&run->step.pool, char, size);
    dk_names_t seen = {0};
    for (size_t i = 0, used = 0; i < count && list != NULL; i++) {
        const size_t before = seen.count;
        const size_t index = dk_names_add(&seen, names[i], strlen(names[i]));
        if (index == DK_NONE) {
            list = NULL;
        } else if (index == before) {
            used += dk_format(list + used, size - used, "%s ", names[i]);
        }
    }
    dk_names_free(&seen);
    return list == NULL ? DK_FAIL_MEMORY(run->log)
                        : dk_run_offer(run, name, count == 0 ? NULL : list);
}

static const char **split(dk_runner_t *run, const char *list, size_t *count)
{
    char *bare = dk_pool_text(&run->step.pool, list);
    for (char *at = bare; at != NULL && *at != '\0'; at++) {
        *at = (char)(strchr("()[]", *at) != NULL ? ' ' : *at);
    }
    return bare == NULL ? NULL : dk_split_list(&run->step.pool, bare, count);
}

dsge_status_t dk_run_offer_list(dk_runner_t *run, const char *name, const char *list)
{
    size_t count = 0;
    const char **names = split(run, list, &count);
    return names == NULL ? DK_FAIL_MEMORY(run->log) : dk_run_offer_names(run, name, names, count);
}

static bool add_range(const char *item, double *values, size_t *count)
{
    const size_t length = strcspn(item, ":");
    const char *second = item[length] == ':' ? item + length + 1 : item;
    double first = 0;
    double last = 0;
    if (!dk_parse_number(item, length, &first) || !dk_parse_number(second, strlen(second), &last) ||
        !(first <= last && last - first < (double)(MOST_HORIZONS - *count))) {
        return false;
    }
    for (size_t i = 0; i <= (size_t)(last - first); i++) {
        values[(*count)++] = first + (double)i;
    }
    return true;
}

dsge_status_t dk_run_set_horizons(dk_runner_t *run, const char *list)
{
    size_t items = 0;
    size_t count = 0;
    const char **words = split(run, list, &items);
    double *horizons = DK_NEW(&run->step.pool, double, MOST_HORIZONS);
    if (run->step.pool.failed) {
        return DK_FAIL_MEMORY(run->log);
    }
    for (size_t i = 0; i < items; i++) {
        if (!add_range(words[i], horizons, &count)) {
            return DK_FAIL(run->log, DSGE_ERROR_MODEL,
                           "conditional_variance_decomposition takes up to %d periods, as in "
                           "[1 4 8] or [1:40], not '%s'",
                           MOST_HORIZONS, list);
        }
    }
    dk_sort(horizons, count);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || horizons[i] != horizons[distinct - 1]) {
            horizons[distinct++] = horizons[i];
        }
    }
    return dsge_options_set_numbers(run->step.options, "horizons", horizons, distinct, run->log);
}

dsge_status_t dk_run_set_band(dk_runner_t *run, const char *name, const char *text, double usual)
{
    double share = usual;
    DK_TRY(dk_run_share(run, name, text, &share));
    /* The quartiles make the fan, unless the band lies inside them. */
    const double inner = share > 0.5 ? 0.25 : share / 4;
    const double edges[] = {0.5 - share / 2, 0.5 - inner, 0.5, 0.5 + inner, 0.5 + share / 2};
    return dsge_options_set_numbers(run->step.options, "quantiles", edges, DK_COUNT(edges),
                                    run->log);
}
