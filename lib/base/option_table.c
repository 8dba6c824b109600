#include "base/option_table.h"

#include <dsgekit/options.h>
#include <math.h>
#include <string.h>

#include "base/result.h"

#define FLAG DK_OPTION_FLAG, 0, 1
#define INTEGER(lowest, highest) DK_OPTION_INTEGER, (lowest), (highest)
#define NUMBER(lowest, highest) DK_OPTION_NUMBER, (lowest), (highest)
#define NUMBERS(lowest, highest) DK_OPTION_NUMBERS, (lowest), (highest)
#define TEXT DK_OPTION_TEXT, 0, 0
#define NAMES DK_OPTION_NAMES, 0, 0
#define OPTION(topic, name, kind, help) {topic, name, kind, help},

/* Options that many topics share. */
#define SEED(topic) \
    OPTION(topic, "seed", INTEGER(0, 0x1p53), "The seed of the random numbers. Default 0.")
#define THREADS(topic) \
    OPTION(topic, "threads", INTEGER(0, 1024), "Threads to use; 0 is one a processor. Default 1.")
#define VARIABLES(topic) OPTION(topic, "variables", NAMES, "The variables to report. Default: all.")
#define SHOCKS(topic, help) OPTION(topic, "shocks", NAMES, help)
#define PERIODS(topic, help) OPTION(topic, "periods", INTEGER(1, 1e7), help)
#define DRAWS(topic, help) OPTION(topic, "draws", INTEGER(0, 1e9), help)
#define QUANTILES(topic, help) OPTION(topic, "quantiles", NUMBERS(0, 1), help)

static const dk_option_row_t rows[] = {
#include "base/option_tables/analyze.def"
#include "base/option_tables/data.def"
#include "base/option_tables/estimate.def"
#include "base/option_tables/evaluate.def"
#include "base/option_tables/filter.def"
#include "base/option_tables/forecast.def"
#include "base/option_tables/language.def"
#include "base/option_tables/matching.def"
#include "base/option_tables/model.def"
#include "base/option_tables/posterior.def"
#include "base/option_tables/run.def"
#include "base/option_tables/smooth.def"
#include "base/option_tables/solve.def"
#include "base/option_tables/var.def"
};

const dk_option_row_t *dk_option_rows(size_t *count)
{
    *count = DK_COUNT(rows);
    return rows;
}

dsge_status_t dk_option_row(const dk_option_row_t **row, const char *name, dsge_log_t *log)
{
    const char *names[DK_COUNT(rows)];
    for (size_t i = 0; i < DK_COUNT(rows); i++) {
        names[i] = rows[i].name;
        if (strcmp(names[i], name) == 0) {
            *row = &rows[i];
            return DSGE_OK;
        }
    }
    dk_log_error(log, "unknown option '%s'", name);
    dk_log_suggest(log, name, names, DK_COUNT(rows));
    return DSGE_ERROR_OPTION;
}

static void describe_topic(dsge_result_t *group, const char *topic)
{
    static const char *const kinds[] = {"flag", "integer", "number", "numbers", "text", "names"};
    for (size_t i = 0; i < DK_COUNT(rows); i++) {
        if (strcmp(rows[i].topic, topic) == 0) {
            dsge_result_t *option = dk_result_group(group, rows[i].name);
            dk_result_text(option, "kind", kinds[rows[i].kind]);
            dk_result_text(option, "help", rows[i].help);
        }
    }
}

dsge_status_t dsge_options_describe(dsge_result_t **out, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    dsge_result_t *result = dk_result_new();
    for (size_t i = 0; i < DK_COUNT(rows); i++) {
        if (dsge_result_kind(result, rows[i].topic) == DSGE_ENTRY_NONE) {
            describe_topic(dk_result_group(result, rows[i].topic), rows[i].topic);
        }
    }
    return dk_result_finish(out, result, DSGE_OK, log);
}
