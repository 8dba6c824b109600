#include <string.h>

#include "job.h"
#include "output/output.h"

static dsge_status_t save_report(const job_t *job, const char *path)
{
    const request_t *request = job->request;
    const char *subject = request->subject == NULL ? "" : request->subject;
    const char *slash = strrchr(subject, '/');
    char title[512];
    dk_format(title, sizeof title, "%s: %s", slash == NULL ? subject : slash + 1,
              request->command->name);
    return write_report(path, title, job->model, job->result);
}

/* Standard output comes first, so that a bad path does not lose the result of a long run. */
static dsge_status_t show_result(const job_t *job, dsge_status_t status)
{
    const char *folder = flag_value(job->request, "out");
    const char *report = flag_value(job->request, "report");
    print_warnings();
    if (flag_value(job->request, "json") != NULL) {
        write_json(stdout, job->result, flag_value(job->request, "with-draws") != NULL);
    } else {
        write_tables(stdout, job->result);
    }
    fflush(stdout);
    if (status != DSGE_OK) {
        print_library_error(); /* now, so that a report does not pass for a whole one */
    }
    TRY(folder == NULL ? DSGE_OK : write_csv_files(folder, job->result));
    return report == NULL ? DSGE_OK : save_report(job, report);
}

static dsge_status_t carry_out(const request_t *request)
{
    if (request->wants_version) {
        printf("dsgekit %s\n", dsge_version());
        return DSGE_OK;
    }
    if (request->wants_help) {
        print_help(request);
        return DSGE_OK;
    }
    job_t job = {.request = request};
    dsge_status_t status = dsge_options_clone(&job.options, request->options, messages);
    if (status == DSGE_OK) {
        status = request->command->run(&job);
    }
    const dsge_status_t shown = job.result == NULL ? DSGE_OK : show_result(&job, status);
    free_job(&job);
    return status == DSGE_OK ? shown : status;
}

int main(int count, char **words)
{
    if (dsge_log_create(&messages) != DSGE_OK) {
        return conclude(REFUSE_MEMORY());
    }
    request_t request;
    dsge_status_t status = parse_request(&request, count, words);
    if (status == DSGE_OK) {
        status = carry_out(&request);
    }
    if (status == DSGE_OK) {
        status = close_output(stdout, "standard output");
    }
    const int exit_status = conclude(status);
    free_request(&request);
    dsge_log_free(messages);
    return exit_status;
}
