#include "base/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/option_table.h"

enum {
    NUMBER_TEXT = 32
};

typedef struct setting {
    const dk_option_row_t *row;
    dk_pool_t pool;
    const char *text;
    size_t count; /* of the names or the numbers */
    const char **names;
    double *numbers;
} setting_t;

struct dsge_options {
    setting_t *settings;
    size_t count, capacity;
    dsge_progress_fn progress;
    void *progress_user;
};

static setting_t *find(const dsge_options_t *options, const char *name)
{
    for (size_t i = 0; options != NULL && i < options->count; i++) {
        if (strcmp(options->settings[i].row->name, name) == 0) {
            return &options->settings[i];
        }
    }
    return NULL;
}

static bool parse_flag(const char *text, double *value)
{
    static const char *const words[] = {"false", "true", "0", "1", "no", "yes"};
    for (size_t i = 0; i < DK_COUNT(words); i++) {
        if (dk_equal_ignoring_case(text, words[i])) {
            *value = (double)(i % 2);
            return true;
        }
    }
    return false;
}

static bool parse_value(const dk_option_row_t *row, const char *text, double *value)
{
    if (row->kind == DK_OPTION_FLAG) {
        return parse_flag(text, value);
    }
    return dk_parse_number(text, strlen(text), value) && *value >= row->lowest &&
           *value <= row->highest && (row->kind != DK_OPTION_INTEGER || *value == floor(*value));
}

static dsge_status_t refuse_value(const dk_option_row_t *row, const char *text, dsge_log_t *log)
{
    static const char *const wanted[] = {"", "a whole number", "a number", "numbers"};
    if (row->kind == DK_OPTION_FLAG) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "option '%s' takes true or false, not '%s'",
                       row->name, text);
    }
    return DK_FAIL(log, DSGE_ERROR_OPTION, "option '%s' takes %s from %.16g to %.16g, not '%s'",
                   row->name, wanted[row->kind], row->lowest, row->highest, text);
}

static dsge_status_t parse_setting(setting_t *setting, const char *text, dsge_log_t *log)
{
    const dk_option_row_t *row = setting->row;
    setting->text = dk_pool_text(&setting->pool, text);
    setting->names = dk_split_list(&setting->pool, text, &setting->count);
    setting->numbers = DK_NEW(&setting->pool, double, setting->count);
    if (setting->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    if (row->kind == DK_OPTION_TEXT || row->kind == DK_OPTION_NAMES) {
        return DSGE_OK;
    }
    bool valid = setting->count == 1 || row->kind == DK_OPTION_NUMBERS;
    for (size_t i = 0; valid && i < setting->count; i++) {
        valid = parse_value(row, setting->names[i], &setting->numbers[i]);
    }
    return valid ? DSGE_OK : refuse_value(row, text, log);
}

dsge_status_t dsge_options_set_text(dsge_options_t *options, const char *name, const char *value,
                                    dsge_log_t *log)
{
    DK_REQUIRE(log, options);
    DK_REQUIRE(log, name);
    DK_REQUIRE(log, value);
    setting_t setting = {0};
    DK_TRY(dk_option_row(&setting.row, name, log));
    if (!dk_grow(&options->settings, &options->capacity, options->count + 1, sizeof setting)) {
        return DK_FAIL_MEMORY(log);
    }
    const dsge_status_t status = parse_setting(&setting, value, log);
    if (status != DSGE_OK) {
        dk_pool_free(&setting.pool);
        return status;
    }
    setting_t *place = find(options, name);
    if (place == NULL) {
        place = &options->settings[options->count++];
    }
    dk_pool_free(&place->pool);
    *place = setting;
    return DSGE_OK;
}

dsge_status_t dsge_options_set_numbers(dsge_options_t *options, const char *name,
                                       const double *values, size_t length, dsge_log_t *log)
{
    if (length > 0) {
        DK_REQUIRE(log, values);
    }
    char *text = length < SIZE_MAX / NUMBER_TEXT ? calloc(length + 1, NUMBER_TEXT) : NULL;
    if (text == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0, used = 0; i < length; i++) {
        used += dk_format(text + used, NUMBER_TEXT, "%s%.17g", i == 0 ? "" : " ", values[i]);
    }
    const dsge_status_t status = dsge_options_set_text(options, name, text, log);
    free(text);
    return status;
}

dsge_status_t dsge_options_set_number(dsge_options_t *options, const char *name, double value,
                                      dsge_log_t *log)
{
    return dsge_options_set_numbers(options, name, &value, 1, log);
}

dsge_status_t dsge_options_set_progress(dsge_options_t *options, dsge_progress_fn progress,
                                        void *user, dsge_log_t *log)
{
    DK_REQUIRE(log, options);
    options->progress = progress;
    options->progress_user = user;
    return DSGE_OK;
}

dsge_status_t dsge_options_create(dsge_options_t **out, dsge_log_t *log)
{
    DK_REQUIRE(log, out);
    *out = calloc(1, sizeof **out);
    return *out == NULL ? DK_FAIL_MEMORY(log) : DSGE_OK;
}

void dsge_options_free(dsge_options_t *options)
{
    if (options == NULL) {
        return;
    }
    for (size_t i = 0; i < options->count; i++) {
        dk_pool_free(&options->settings[i].pool);
    }
    free(options->settings);
    free(options);
}

dsge_status_t dsge_options_update(dsge_options_t *options, const dsge_options_t *other,
                                  dsge_log_t *log)
{
    DK_REQUIRE(log, options);
    for (size_t i = 0; other != NULL && i < other->count; i++) {
        DK_TRY(dsge_options_set_text(options, other->settings[i].row->name, other->settings[i].text,
                                     log));
    }
    if (other != NULL && other->progress != NULL) {
        return dsge_options_set_progress(options, other->progress, other->progress_user, log);
    }
    return DSGE_OK;
}

dsge_status_t dk_options_overlay(dsge_options_t **out, const dsge_options_t *base,
                                 const dsge_options_t *over, dsge_log_t *log)
{
    DK_TRY(dsge_options_create(out, log));
    dsge_status_t status = dsge_options_update(*out, base, log);
    if (status == DSGE_OK) {
        status = dsge_options_update(*out, over, log);
    }
    if (status != DSGE_OK) {
        dsge_options_free(*out);
        *out = NULL;
    }
    return status;
}

dsge_status_t dsge_options_clone(dsge_options_t **out, const dsge_options_t *options,
                                 dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, options);
    return dk_options_overlay(out, options, NULL, log);
}

const char *dsge_options_get(const dsge_options_t *options, const char *name)
{
    return name == NULL ? NULL : dk_option_text(options, name, NULL);
}

bool dk_option_is_set(const dsge_options_t *options, const char *name)
{
    return find(options, name) != NULL;
}

double dk_option_number(const dsge_options_t *options, const char *name, double unset)
{
    const setting_t *setting = find(options, name);
    return setting == NULL ? unset : setting->numbers[0];
}

bool dk_option_flag(const dsge_options_t *options, const char *name, bool unset)
{
    return dk_option_number(options, name, unset) != 0;
}

size_t dk_option_size(const dsge_options_t *options, const char *name, size_t unset)
{
    const setting_t *setting = find(options, name);
    return setting == NULL ? unset : (size_t)setting->numbers[0];
}

const char *dk_option_text(const dsge_options_t *options, const char *name, const char *unset)
{
    const setting_t *setting = find(options, name);
    return setting == NULL ? unset : setting->text;
}

const double *dk_option_numbers(const dsge_options_t *options, const char *name, size_t *count)
{
    const setting_t *setting = find(options, name);
    *count = setting == NULL ? 0 : setting->count;
    return setting == NULL ? NULL : setting->numbers;
}

const char *const *dk_option_names(const dsge_options_t *options, const char *name, size_t *count)
{
    const setting_t *setting = find(options, name);
    *count = setting == NULL ? 0 : setting->count;
    return setting == NULL ? NULL : setting->names;
}

static size_t position_of(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(names[i], name) == 0) {
            return i;
        }
    }
    return DK_NONE;
}

dsge_status_t dk_option_choice(const dsge_options_t *options, const char *name,
                               const char *const *choices, size_t count, size_t *index,
                               dsge_log_t *log)
{
    const char *text = dk_option_text(options, name, NULL);
    const size_t chosen = text == NULL ? *index : position_of(text, choices, count);
    if (text == NULL || chosen != DK_NONE) {
        *index = chosen;
        return DSGE_OK;
    }
    dk_log_error(log, "option '%s' cannot be '%s' here; it takes", name, text);
    for (size_t i = 0; i < count; i++) {
        dk_log_append(log, "%s %s", i == 0 ? "" : ",", choices[i]);
    }
    return DSGE_ERROR_OPTION;
}

dsge_status_t dk_option_select(dk_selection_t *out, dk_pool_t *pool, const dsge_options_t *options,
                               const char *name, const char *const *names, size_t count,
                               dsge_log_t *log)
{
    const setting_t *setting = find(options, name);
    out->count = setting == NULL ? count : setting->count;
    out->indexes = DK_NEW(pool, size_t, out->count);
    out->names = DK_NEW(pool, const char *, out->count);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < out->count; i++) {
        out->indexes[i] = setting == NULL ? i : position_of(setting->names[i], names, count);
        if (setting != NULL && out->indexes[i] == DK_NONE) {
            dk_log_error(log, "option '%s': unknown name '%s'", name, setting->names[i]);
            dk_log_suggest(log, setting->names[i], names, count);
            return DSGE_ERROR_OPTION;
        }
        out->names[i] = names[out->indexes[i]];
        if (setting != NULL && position_of(out->names[i], out->names, i) != DK_NONE) {
            return DK_FAIL(log, DSGE_ERROR_OPTION, "option '%s' lists '%s' twice", name,
                           out->names[i]);
        }
    }
    return DSGE_OK;
}

uint64_t dk_option_seed(const dsge_options_t *options)
{
    return (uint64_t)dk_option_number(options, "seed", 0);
}

size_t dk_option_threads(const dsge_options_t *options)
{
    const size_t threads = dk_option_size(options, "threads", 1);
    const long processors = threads == 0 ? sysconf(_SC_NPROCESSORS_ONLN) : (long)threads;
    return processors < 1 ? 1 : (size_t)processors;
}

dsge_status_t dk_progress(const dsge_options_t *options, const char *stage, double done,
                          double total, dsge_log_t *log)
{
    if (options != NULL && options->progress != NULL &&
        options->progress(options->progress_user, stage, done, total) != 0) {
        return DK_FAIL(log, DSGE_CANCELLED, "cancelled during %s", stage);
    }
    return DSGE_OK;
}
