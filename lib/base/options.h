/* Reading options. Each must have a row in option_tables/. */
#ifndef DK_BASE_OPTIONS_H
#define DK_BASE_OPTIONS_H

#include "base/names.h"
#include <dsgekit/options.h>
#include <stdint.h>

/* `options` may be NULL everywhere. Kinds and ranges were checked when the value was set. */
bool dk_option_is_set(const dsge_options_t *options, const char *name);
bool dk_option_flag(const dsge_options_t *options, const char *name, bool unset);
size_t dk_option_size(const dsge_options_t *options, const char *name, size_t unset);
double dk_option_number(const dsge_options_t *options, const char *name, double unset);
const char *dk_option_text(const dsge_options_t *options, const char *name, const char *unset);

/* NULL and a count of 0 when unset. */
const double *dk_option_numbers(const dsge_options_t *options, const char *name, size_t *count);
const char *const *dk_option_names(const dsge_options_t *options, const char *name, size_t *count);

/* The index of a text option among `choices`. `*index` stays as it is when the option is unset. */
dsge_status_t dk_option_choice(const dsge_options_t *options, const char *name,
                               const char *const *choices, size_t count, size_t *index,
                               dsge_log_t *log);

/* Some of a list of names, in the order in which they were asked for. */
typedef struct dk_selection {
    size_t count;
    size_t *indexes;
    const char **names;
} dk_selection_t;

/* Those of `names` that a names option lists, or all of them when it is unset. */
dsge_status_t dk_option_select(dk_selection_t *out, dk_pool_t *pool, const dsge_options_t *options,
                               const char *name, const char *const *names, size_t count,
                               dsge_log_t *log);

/* A new handle with `over` set on top of `base`. Either may be NULL. */
dsge_status_t dk_options_overlay(dsge_options_t **out, const dsge_options_t *base,
                                 const dsge_options_t *over, dsge_log_t *log);

/* `seed`, by default 0; and `threads`, by default 1, with 0 for one a processor. */
uint64_t dk_option_seed(const dsge_options_t *options);
size_t dk_option_threads(const dsge_options_t *options);

/* Tells the progress callback, if there is one; DSGE_CANCELLED if it says stop. Only on the thread
 * that entered the library. */
dsge_status_t dk_progress(const dsge_options_t *options, const char *stage, double done,
                          double total, dsge_log_t *log);

#endif
