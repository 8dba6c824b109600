# What one call needs. A job's handles are made when they are first used, so it lives in scoped().

file_options <- function(handle) make("dsge_model_file_options", handle)

file_data <- function(handle) {
  path <- native_texts("dsge_options_get", file_options(handle), "datafile")
  if (length(path) == 0) {
    return(NULL)
  }
  candidates <- paste0(path, c("", ".csv", ".mat", ".m", ".xlsx", ".xls"))
  read_table_file(c(candidates[utils::file_test("-f", candidates)], path)[1])
}

# A fit passes its sample and its settings on. Its rows mean nothing in other data.
inherited_settings <- function(x, data) {
  settings <- attr(x, "settings") %or% list()
  if (is.null(data)) settings else settings[!names(settings) %in% c("first_obs", "nobs")]
}

check_threads <- function(model, settings) {
  has_function <- !is.null(model$source$fill)
  for (change in model$changes) {
    if (change$name == "dsge_model_set_steady_state_function") has_function <- !is.null(change$fun)
  }
  if (has_function && !identical(settings[["threads"]] %or% "1", "1")) {
    fail("a model with an R function in it runs on one thread: leave 'threads' out, or use a ",
         "cluster", class = "dsge_bad_option")
  }
}

new_job <- function(x, arguments, topics, data = NULL) {
  if (inherits(x, "dsge_sample") && anyNA(x$posterior_mean)) {
    fail("this sample has too few draws to be used", class = "dsge_bad_data")
  }
  job <- new.env()
  job$value <- model_of(x)
  job$progress <- arguments[["progress"]]
  job$settings <- utils::modifyList(inherited_settings(x, data),
                                    as_settings(but_progress(arguments), topics))
  check_threads(job$value, job$settings)
  job$model <- model_handle(job$value)
  # As on the command line, the file's estimation command counts only where data do.
  if ("filter" %in% topics || inherits(x, "dsge_fit")) {
    from_file <- lapply(stats::setNames(nm = names(options_of(solve_topics))), native_texts,
                        name = "dsge_options_get", handles = file_options(job$model))
    job$settings <- utils::modifyList(Filter(length, from_file), job$settings)
  }
  delayedAssign("table", as_table(data %or% attr(x, "data") %or% file_data(job$model)),
                assign.env = job)
  delayedAssign("data", required_data(job), assign.env = job)
  delayedAssign("filter", filter_handle(job, job$data), assign.env = job)
  delayedAssign("solution", solution_handle(job), assign.env = job)
  delayedAssign("objective", objective_handle(job, job$filter), assign.env = job)
  job
}

required_data <- function(job) {
  if (is.null(job$table)) {
    fail("this needs 'data', as the model names no data file", class = "dsge_bad_data")
  }
  data_handle(job$table, job$settings)
}

filter_handle <- function(job, data) {
  make("dsge_filter_create", c(job$model, data, options_handle(job$settings)))
}

solution_handle <- function(job, model = job$model, on_failure = stop) {
  handle <- make("dsge_solution_create", c(model, options_handle(job$settings)))
  tryCatch(native("dsge_solve", c(handle, model)), dsge_numerical_error = on_failure)
  handle
}

objective_handle <- function(job, filter) {
  make("dsge_objective_create", c(job$model, filter, options_handle(job$settings)))
}

analyze <- function(job, name, handles, ...) {
  settings <- utils::modifyList(job$settings, list(...))
  read_result(make(name, c(handles, reporting_options(settings, job$progress))))
}

# The whole of a call: `work` takes the job and gives the entries of a result of this `kind`.
run_job <- function(kind, x, arguments, topics, work, data = NULL) {
  scoped({
    job <- new_job(x, arguments, topics, data)
    as_result(work(job), kind, long_names = job$value$long_names)
  })
}

# Likewise with no model. `handles` is a function of the settings.
run_analysis <- function(kind, topics, arguments, handles) {
  job <- list(settings = as_settings(but_progress(arguments), topics),
              progress = arguments[["progress"]])
  scoped(as_result(analyze(job, paste0("dsge_", topics[1]), handles(job$settings)), kind))
}
