# Analyses that need no data.

dsge_steady_state <- function(x, ...) {
  run_job("steady_state", x, list(...), "steady", function(job) {
    analyze(job, "dsge_steady_state", job$model)
  })
}

dsge_residuals <- function(x) {
  run_job("residuals", x, list(), NULL, function(job) {
    read_result(make("dsge_residuals", job$model))
  })
}

dsge_solve <- function(x, ...) {
  scoped({
    job <- new_job(x, list(...), solve_topics)
    as_result(read_result(make("dsge_solution_describe", job$solution)), "solution",
              model = job$value, settings = job$settings, data = attr(x, "data"))
  })
}

dsge_roots <- function(x, ...) {
  run_job("roots", x, list(...), solve_topics, function(job) {
    read_result(make("dsge_solution_roots", solution_handle(job, on_failure = invisible)))
  })
}

# The source of an analysis' bands: "draws", "delta" or "none".
band_source <- function(x, bands, can_use) {
  offered <- if (inherits(x, "dsge_sample")) "draws" else if (inherits(x, "dsge_fit")) "delta"
  if (are_points(bands)) offered <- "draws"
  available <- isTRUE(offered %in% can_use)
  if (!available && !is.null(bands) && !isFALSE(bands)) {
    fail("these bands need ", paste(c(draws = "a posterior sample or a table of points",
                                      delta = "a fit")[can_use], collapse = ", or "))
  }
  if (available && !isFALSE(bands)) offered else "none"
}

# Whether `bands` is a table of points, and not a request for those of a sample.
are_points <- function(bands) !is.null(bands) && !is.logical(bands)

band_topics <- function(source, bands, topic = "posterior_bands") {
  if (source == "draws") c(topic, if (!are_points(bands)) "posterior_points")
}

points_handle <- function(job, x, bands) {
  if (are_points(bands)) {
    return(data_handle(bands))
  }
  make("dsge_posterior_points", c(draws_handle(x), options_handle(job$settings)))
}

refuse_analysis <- function(arguments) {
  if ("analysis" %in% names(arguments)) {
    fail("this call has no use for the option 'analysis'", class = "dsge_bad_option")
  }
}

with_bands <- function(topic, x, arguments, bands, can_use = c("draws", "delta")) {
  refuse_analysis(arguments)
  source <- band_source(x, bands, can_use)
  run_job(topic, x, arguments, c(topic, solve_topics, band_topics(source, bands)), function(job) {
    switch(source,
      none = analyze(job, paste0("dsge_", topic), job$solution),
      delta = analyze(job, "dsge_delta_method", c(job$model, result_handle(x)), analysis = topic),
      draws = analyze(job, "dsge_posterior_bands", c(job$model, 0L, points_handle(job, x, bands)),
                      analysis = topic)
    )
  })
}

dsge_irf <- function(x, ..., bands = NULL) with_bands("irf", x, list(...), bands)

dsge_moments <- function(x, ..., bands = NULL) with_bands("moments", x, list(...), bands, "delta")

dsge_variance_decomposition <- function(x, ..., bands = NULL) {
  with_bands("variance_decomposition", x, list(...), bands)
}

simulate.dsge_model <- function(object, nsim = 1, seed = NULL, ..., shocks = NULL) {
  if (!is.numeric(nsim) || length(nsim) != 1 || !isTRUE(nsim >= 1)) {
    fail("'nsim' must be a positive count")
  }
  if (is.null(shocks)) seed <- seed %or% sample.int(.Machine$integer.max, 1)
  once <- function(index) {
    arguments <- c(list(...), if (!is.null(seed)) list(seed = as.double(seed) + index - 1))
    structure(run_job("simulation", object, arguments, c("simulate", solve_topics), function(job) {
      analyze(job, "dsge_simulate", c(job$solution, data_handle(shocks)))
    }), seed = arguments[["seed"]])
  }
  if (nsim == 1) once(1) else lapply(seq_len(nsim), once)
}

dsge_determinacy_map <- function(x, points = NULL, ...) {
  run_job("determinacy_map", x, list(...), c("determinacy_map", solve_topics), function(job) {
    analyze(job, "dsge_determinacy_map", c(job$model, data_handle(points)))
  })
}

of_data <- function(kind, topic, data, arguments) {
  run_analysis(kind, c(topic, "data"), arguments, function(settings) data_handle(data, settings))
}

dsge_data_moments <- function(data, ...) of_data("moments", "data_moments", data, list(...))

dsge_var <- function(data, ...) of_data("var", "var", data, list(...))
