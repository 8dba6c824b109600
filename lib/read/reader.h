/* Stepping through a model file, command by command. */
#ifndef DK_READ_READER_H
#define DK_READ_READER_H

#include "model/model.h"

typedef struct dk_reader dk_reader_t;

/* The name is in lower case, and empty for a bare value as in resid(1). The value is as it was
 * written, less the quotes of a lone string, and empty for a flag. */
typedef struct dk_command_option {
    const char *name, *value;
} dk_command_option_t;

/* A line of a block.
 *   shocks, mshocks, conditional_forecast_paths: `name` has `value` from period `first` to `last`
 *   histval: `name` has `value` in period `first`, which is 0 or less
 *   shock_groups: `name` belongs to `group` */
typedef struct dk_command_row {
    const char *name, *group, *place;
    long first, last;
    double value; /* NaN, with a warning, if only MATLAB can work it out */
} dk_command_row_t;

/* A command, or one of the blocks above. A `shocks` block is one only if it has paths or
 * `overwrite`. Statements that just change the model are carried out and not reported. */
typedef struct dk_command {
    const char *name;  /* in lower case */
    const char *place; /* "file:line:column" */
    bool is_computing; /* the first of these is where dsge_model_load stops */
    const dk_command_option_t *options;
    const char *const *variables; /* the words after the options, unchecked */
    const dk_command_row_t *rows;
    size_t option_count, variable_count, row_count;
} dk_command_t;

/* As dsge_model_load and dsge_model_parse. `options` must outlive the reader. */
dsge_status_t dk_reader_open(dk_reader_t **out, const char *path, const dsge_options_t *options,
                             dsge_log_t *log);
dsge_status_t dk_reader_open_text(dk_reader_t **out, const char *bytes, size_t length,
                                  const char *path, const dsge_options_t *options, dsge_log_t *log);
void dk_reader_free(dk_reader_t *reader);

/* Carries out statements up to the next command, which is valid until the next call and NULL at
 * the end of the file. After a failure, such as a command that is refused by name, one may go on.
 */
dsge_status_t dk_reader_next(dk_reader_t *reader, const dk_command_t **command, dsge_log_t *log);

/* A new model as it stands. Until an `estimation` has been reached, what sets up the first one
 * counts even though it comes later; from then on the options of those so far add up. Each call
 * compiles the model again. */
dsge_status_t dk_reader_model(dk_reader_t *reader, dsge_model_t **out, dsge_log_t *log);

/* The same for a caller that reads no further. It warns of a value that the file changes between
 * here and its first `estimation`. */
dsge_status_t dk_reader_last_model(dk_reader_t *reader, dsge_model_t **out, dsge_log_t *log);

/* Gives what follows in the file the estimated parameters' values in `model`, which came from
 * this reader, as Dynare does after `estimation`. */
dsge_status_t dk_reader_adopt_estimates(dk_reader_t *reader, const dsge_model_t *model,
                                        dsge_log_t *log);

/* Whether the file has so far given it a value. */
bool dk_reader_has_given(const dk_reader_t *reader, dk_parameter_t parameter);

/* Whether a `steady` has come since parameters or guesses were last given values. */
bool dk_reader_is_at_steady_state(const dk_reader_t *reader);

/* The path of a file that the model file names, in `pool`. A name with no extension takes the first
 * of `extensions` (".m .mat ") with which it exists. NULL when memory runs out. */
const char *dk_reader_path(const dk_reader_t *reader, dk_pool_t *pool, const char *name,
                           const char *extensions);

#endif
