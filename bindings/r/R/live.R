# Objects that keep handles between calls, for speed. What they store is still plain data, with no
# code in it, so that a later release can open it.

new_live <- function(class, x, data, arguments, ...) {
  fields <- scoped({
    job <- new_job(x, arguments, filter_topics, data)
    list(model = job$value, data = job$table, settings = job$settings, ...)
  })
  object <- stamped(list2env(fields, parent = emptyenv()), class)
  live_handles(object)
  object
}

# An object that was unserialized has a copy of the session, not the session itself.
live_handles <- function(object) {
  if (!identical(object$session, the$session)) {
    build <- if (inherits(current(object), "dsge_objective")) objective_handles else online_handles
    scoped({
      object$handles <- build(object)
      object$owned <- the$scope$handles
      object$session <- the$session
      the$scope$handles <- integer()
    })
    reg.finalizer(object, release)
  }
  object$handles
}

release <- function(object) if (identical(object$session, the$session)) free(object$owned)

live_job <- function(object) new_job(object$model, object$settings, filter_topics, object$data)

objective_handles <- function(object) live_job(object)$objective

dsge_objective <- function(x, data = NULL, ...) new_live("dsge_objective", x, data, list(...))

log_density <- function(name, objective, point, gradient) {
  if (!inherits(objective, "dsge_objective")) fail("'objective' must come from dsge_objective()")
  names <- objective$model$estimated
  point <- in_order(point, names, "'point'")
  handle <- live_handles(objective)
  size <- if (gradient) length(names) else 0
  values <- tryCatch(native(name, handle, numbers = point, values = double(1 + size))$values,
                     dsge_numerical_error = function(error) c(-Inf, double(size)))
  if (gradient) structure(values[1], gradient = stats::setNames(values[-1], names)) else values
}

dsge_log_likelihood <- function(point, objective, gradient = FALSE) {
  log_density("dsge_objective_loglik", objective, point, gradient)
}

dsge_log_prior <- function(point, objective, gradient = FALSE) {
  log_density("dsge_objective_logprior", objective, point, gradient)
}

dsge_log_posterior <- function(point, objective, gradient = FALSE) {
  log_density("dsge_objective_logposterior", objective, point, gradient)
}

print.dsge_objective <- function(x, ...) {
  cat("The objective of ", basename(x$model$name), " in ", length(x$model$estimated),
      " parameters\n", sep = "")
  invisible(x)
}

online_handles <- function(object) {
  job <- live_job(object)
  handles <- c(filter_handle(job, data_handle(job$table, job$settings)), job$solution)
  for (values in object$added) {
    scoped(quietly(make("dsge_filter_update", handles, numbers = values)))
  }
  handles
}

dsge_online_filter <- function(x, data = NULL, ...) {
  new_live("dsge_online_filter", x, data, list(...), added = list())
}

# A trial on a copy tells which period is due, and leaves the filter as it was.
require_next_period <- function(observation, handles, values) {
  given <- if (stats::is.ts(observation)) period_labels(observation) else rownames(observation)
  if (length(given) == 0 || !(stats::is.ts(observation) || is_date_text(given[1]))) {
    return()
  }
  copy <- c(make("dsge_filter_clone", handles[1]), handles[2])
  trial <- quietly(read_result(make("dsge_filter_update", copy, numbers = values)))
  due <- rownames(as_labelled(trial$updated))
  if (are_dates(due)) {
    frequency <- switch(substr(due, 5, 5), Q = "quarterly", M = "monthly", "annual")
    row <- data_handle(data.frame(date = given[1], x = 0), list(frequency = frequency))
    if (native_texts("dsge_data_date", row) != due) {
      fail("the next period is ", due, ", not ", given[1], class = "dsge_bad_data")
    }
  }
}

dsge_observe <- function(filter, observation) {
  if (!inherits(filter, "dsge_online_filter")) fail("'filter' must come from dsge_online_filter()")
  values <- in_order(observation, filter$model$observables, "'observation'")
  handles <- live_handles(filter)
  scoped({
    require_next_period(observation, handles, values)
    # A handler that left at a warning would find the period filtered but not recorded.
    outcome <- with_warnings(make("dsge_filter_update", handles, numbers = values))
    filter$added[[length(filter$added) + 1]] <- values
    lapply(outcome$warnings, warning)
    as_result(read_result(outcome$value), "filtered")
  })
}

print.dsge_online_filter <- function(x, ...) {
  periods <- native("dsge_filter_periods", live_handles(x)[1])$out
  cat("An online filter of ", basename(x$model$name), " with ", periods, " periods\n", sep = "")
  invisible(x)
}
