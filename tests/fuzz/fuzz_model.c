/* Reading a model: it fails with a message, or its text reads back as the same model. */
#include "fuzz/target.h"

#include "read/reader.h"
#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 20
};

static void compare(const dsge_model_t *model, const dsge_model_t *again)
{
    INSIST(strcmp(dsge_model_text(model), dsge_model_text(again)) == 0);
    for (dsge_names_t list = DSGE_VARIABLES; list <= DSGE_DETERMINISTIC; list++) {
        INSIST(dsge_model_count(model, list) == dsge_model_count(again, list));
    }
    for (size_t i = 0; i < dsge_model_count(model, DSGE_PARAMETERS); i++) {
        const char *name = dsge_model_name(model, DSGE_PARAMETERS, i);
        double values[2];
        INSIST(dsge_model_get_parameter(model, name, &values[0], NULL) == DSGE_OK);
        INSIST(dsge_model_get_parameter(again, name, &values[1], NULL) == DSGE_OK);
        INSIST(values[0] == values[1] || (isnan(values[0]) && isnan(values[1])));
    }
}

static void load_twice(const char *bytes, size_t length, const dsge_options_t *options,
                       dsge_log_t *log)
{
    dsge_model_t *model = NULL;
    dsge_model_t *again = NULL;
    if (dsge_model_parse(&model, bytes, length, "fuzz.mod", options, log) != DSGE_OK) {
        INSIST(model == NULL && dsge_log_error(log)[0] != '\0');
        return;
    }
    const char *text = dsge_model_text(model);
    INSIST(dsge_model_parse(&again, text, strlen(text), "fuzz.mod", options, log) == DSGE_OK);
    compare(model, again);
    dsge_model_free(again);
    dsge_model_free(model);
}

/* Goes on past failures, as a caller may. */
static void step_through(const char *bytes, size_t length, const dsge_options_t *options,
                         dsge_log_t *log)
{
    dk_reader_t *reader = NULL;
    if (dk_reader_open_text(&reader, bytes, length, "fuzz.mod", options, log) != DSGE_OK) {
        return;
    }
    for (int i = 0; i < MOST_STEPS; i++) {
        const dk_command_t *command = NULL;
        dsge_model_t *model = NULL;
        if (dk_reader_next(reader, &command, log) == DSGE_OK && command == NULL) {
            break;
        }
        if (command != NULL && command->is_computing &&
            dk_reader_model(reader, &model, log) == DSGE_OK) {
            (void)dk_reader_adopt_estimates(reader, model, log);
        }
        dsge_model_free(model);
    }
    dk_reader_free(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    dsge_log_t *log = NULL;
    dsge_options_t *options = NULL;
    INSIST(dsge_log_create(&log) == DSGE_OK && dsge_options_create(&options, log) == DSGE_OK);
    INSIST(dsge_options_set_number(options, "forbid_include", 1, log) == DSGE_OK);
    load_twice((const char *)bytes, length, options, log);
    step_through((const char *)bytes, length, options, log);
    dsge_options_free(options);
    dsge_log_free(log);
    return 0;
}
