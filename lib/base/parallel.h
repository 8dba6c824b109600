/* Running independent tasks on threads. */
#ifndef DK_BASE_PARALLEL_H
#define DK_BASE_PARALLEL_H

#include "base/log.h"
#include <dsgekit/options.h>

/* `worker` is below the number of threads and picks a workspace; `log` is the worker's own. */
typedef dsge_status_t (*dk_task_fn)(void *context, size_t task, size_t worker, dsge_log_t *log);

/* Runs tasks 0 to count - 1, with the calling thread as worker 0. After a failure no more are
 * started, and that of the lowest task is returned. Unless `stage` is NULL, worker 0 reports to
 * the progress callback of `options` between its tasks. */
dsge_status_t dk_parallel_for(size_t count, size_t threads, dk_task_fn task, void *context,
                              const dsge_options_t *options, const char *stage, dsge_log_t *log);

#endif
