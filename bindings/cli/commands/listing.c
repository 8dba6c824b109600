/* Commands that show what is there. */
#include <stdio.h>
#include <string.h>

#include "commands/commands.h"

static dsge_status_t list_catalog(job_t *job)
{
    TRY(dsge_result_create(&job->result, messages));
    for (size_t i = 0; i < dsge_catalog_count(); i++) {
        const char *text = dsge_catalog_text(dsge_catalog_name(i));
        text += strspn(text, "/%* ");
        const char *summary = dk_pool_text_n(&job->pool, text, strcspn(text, "\r\n"));
        TRY(summary == NULL
                ? REFUSE_MEMORY()
                : dsge_result_add_text(job->result, dsge_catalog_name(i), summary, messages));
    }
    return DSGE_OK;
}

dsge_status_t command_catalog(job_t *job)
{
    const char *name = job->request->subject;
    const char *text = dsge_catalog_text(name);
    if (name != NULL && text == NULL) {
        return REFUSE(DSGE_ERROR_ARGUMENT,
                      "there is no model '%s' in the catalog; 'dsgekit catalog' lists them", name);
    }
    if (name == NULL) {
        TRY(list_catalog(job));
    } else {
        TRY(dsge_result_create(&job->result, messages));
        TRY(dsge_result_add_text(job->result, name, text, messages));
    }
    if (flag_value(job->request, "json") != NULL || flag_value(job->request, "out") != NULL ||
        flag_value(job->request, "report") != NULL) {
        return DSGE_OK;
    }
    /* Names and model text are for pasting, so they go out as they are. */
    for (size_t i = 0; name == NULL && i < dsge_catalog_count(); i++) {
        printf("%-22s%s\n", dsge_catalog_name(i),
               dsge_result_text(job->result, dsge_catalog_name(i)));
    }
    fputs(text == NULL ? "" : text, stdout);
    dsge_result_free(job->result);
    job->result = NULL;
    return DSGE_OK;
}

dsge_status_t command_data(job_t *job)
{
    const dsge_data_t *data = NULL;
    TRY(read_table(job, job->request->subject, &data));
    if (flag_value(job->request, "sample-moments") != NULL) {
        return dsge_data_moments(&job->result, data, job->options, messages);
    }
    const size_t rows = dsge_data_rows(data);
    const char **dates = DK_NEW(&job->pool, const char *, rows);
    const char **names = DK_NEW(&job->pool, const char *, dsge_data_columns(data));
    double *values = dk_pool_matrix(&job->pool, rows, dsge_data_columns(data));
    if (job->pool.failed) {
        return REFUSE_MEMORY();
    }
    size_t columns = 0;
    for (size_t i = 0; i < dsge_data_columns(data); i++) {
        names[columns] = dsge_data_name(data, i);
        if (dsge_data_get(data, names[columns], values + columns * rows, rows, messages) ==
            DSGE_OK) {
            columns++;
        } else {
            print_warning("%s, so the column cannot be used", dsge_log_error(messages));
        }
    }
    for (size_t row = 0; row < rows; row++) {
        dates[row] = dsge_data_date(data, row);
    }
    TRY(dsge_result_create(&job->result, messages));
    TRY(dsge_result_add_array(job->result, "series", (size_t[]){rows, columns}, 2, values,
                              rows * columns, messages));
    TRY(dsge_result_set_axis(job->result, "series", 0, "period", 0, dates,
                             dsge_data_date(data, 0) == NULL ? 0 : rows, messages));
    return dsge_result_set_axis(job->result, "series", 1, "series", 1, names, columns, messages);
}
