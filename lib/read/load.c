/* A model as it stands at its file's first computing command. */
#include "read/reader.h"

#include <string.h>

static void warn_of_loglinear(const dk_command_t *command, dsge_log_t *log)
{
    for (size_t i = 0; strcmp(command->name, "stoch_simul") == 0 && i < command->option_count;
         i++) {
        if (strcmp(command->options[i].name, "loglinear") == 0) {
            dk_warn(log,
                    "%s: only 'run' follows this command's loglinear; other responses and moments "
                    "are in levels unless the option loglinear is set",
                    command->place);
        }
    }
}

/* Takes over the reader. */
static dsge_status_t read_model(dk_reader_t *reader, dsge_model_t **out,
                                const dsge_options_t *options, dsge_log_t *log)
{
    const dk_command_t *command = NULL;
    dsge_status_t status = DSGE_OK;
    do {
        status = dk_reader_next(reader, &command, log);
        if (command != NULL && command->row_count > 0 &&
            (strcmp(command->name, "shocks") == 0 || strcmp(command->name, "mshocks") == 0)) {
            dk_warn(log, "%s: a deterministic path has no part in the model's solution",
                    command->rows[0].place);
        }
    } while (command != NULL && !command->is_computing);
    if (command != NULL && dsge_options_get(options, "loglinear") == NULL) {
        warn_of_loglinear(command, log);
    }
    if (status == DSGE_OK) {
        status = dk_reader_last_model(reader, out, log);
    }
    dk_reader_free(reader);
    return status;
}

dsge_status_t dsge_model_load(dsge_model_t **out, const char *path, const dsge_options_t *options,
                              dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, path);
    dk_reader_t *reader = NULL;
    DK_TRY(dk_reader_open(&reader, path, options, log));
    return read_model(reader, out, options, log);
}

dsge_status_t dsge_model_parse(dsge_model_t **out, const char *bytes, size_t length,
                               const char *source, const dsge_options_t *options, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, bytes);
    dk_reader_t *reader = NULL;
    DK_TRY(dk_reader_open_text(&reader, bytes, length, source == NULL ? "model" : source, options,
                               log));
    return read_model(reader, out, options, log);
}
