/** @file dsgekit solves, filters and estimates DSGE models. This header includes all the others.
 *
 * These rules hold for every function unless its comment says otherwise.
 *
 * Errors. A fallible call returns a status and writes its message to `log`, which may be NULL.
 * After a failure `*out` is NULL and the handles stay usable. A call that returns no status gives
 * 0 or NULL for a null handle or a bad index.
 *
 * Ownership. A handle returned through `out` is the caller's, to be released with its own `_free`,
 * which accepts NULL. Handles may be freed in any order. Arguments are copied, never kept.
 *
 * Threads. A handle passed as `const` is only read, and may be shared by threads. Any other serves
 * one thread at a time: clone it for the next.
 *
 * Arrays are column-major doubles and come with their length. Text is UTF-8.
 */
#ifndef DSGEKIT_DSGEKIT_H
#define DSGEKIT_DSGEKIT_H

#include <dsgekit/analysis.h>
#include <dsgekit/catalog.h>
#include <dsgekit/data.h>
#include <dsgekit/estimate.h>
#include <dsgekit/evaluate.h>
#include <dsgekit/export.h>
#include <dsgekit/filter.h>
#include <dsgekit/forecast.h>
#include <dsgekit/log.h>
#include <dsgekit/matching.h>
#include <dsgekit/matrices.h>
#include <dsgekit/model.h>
#include <dsgekit/objective.h>
#include <dsgekit/options.h>
#include <dsgekit/posterior.h>
#include <dsgekit/prior.h>
#include <dsgekit/result.h>
#include <dsgekit/run.h>
#include <dsgekit/smooth.h>
#include <dsgekit/solution.h>
#include <dsgekit/status.h>
#include <dsgekit/var.h>
#include <dsgekit/version.h>

#endif
