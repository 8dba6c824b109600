# Filtered and smoothed series, and forecasts.

on_sample <- function(kind, topic, x, data, arguments) {
  run_job(kind, x, arguments, c(topic, filter_topics), data = data, function(job) {
    analyze(job, paste0("dsge_", topic), c(job$filter, job$solution))
  })
}

dsge_filter <- function(x, data = NULL, ...) on_sample("filtered", "filter_run", x, data, list(...))

dsge_smooth <- function(x, data = NULL, ..., bands = NULL) {
  source <- band_source(x, bands, "draws")
  if (source == "none") {
    return(on_sample("smoothed", "smooth", x, data, list(...)))
  }
  refuse_analysis(list(...))
  topics <- c("smooth", filter_topics, band_topics(source, bands))
  run_job("smoothed", x, list(...), topics, data = data, function(job) {
    analyze(job, "dsge_posterior_bands", c(job$model, job$filter, points_handle(job, x, bands)),
            analysis = "smooth")
  })
}

dsge_simulation_smoother <- function(x, data = NULL, ...) {
  on_sample("histories", "simulation_smoother", x, data, list(...))
}

dsge_shock_decomposition <- function(x, data = NULL, ...) {
  on_sample("shock_decomposition", "shock_decomposition", x, data, list(...))
}

dsge_counterfactual <- function(x, data = NULL, ..., replay = NULL) {
  topics <- c("counterfactual", filter_topics)
  run_job("counterfactual", x, list(...), topics, data = data, function(job) {
    other <- 0L
    if (!is.null(replay)) {
      model <- make("dsge_model_clone", job$model)
      values <- named_numbers(replay, "'replay'")
      for (name in names(values)) native("dsge_model_set_parameter", model, name, values[[name]])
      other <- solution_handle(job, model)
    }
    analyze(job, "dsge_counterfactual", c(job$filter, job$solution, other))
  })
}

# The smoothed sample goes with a forecast, for the left part of its fan chart.
forecast_history <- function(job, filter) {
  if (native("dsge_filter_periods", filter)$out > 0) {
    quietly(analyze(job, "dsge_smooth", c(filter, job$solution), no_std = "true"))$variables
  }
}

predict.dsge_model <- function(object, newdata = NULL, ..., conditions = NULL, tolerances = NULL,
                               bands = NULL) {
  conditional <- !is.null(conditions)
  if (!conditional && !is.null(tolerances)) fail("'tolerances' goes with 'conditions'")
  source <- band_source(object, bands, "draws")
  topic <- if (conditional) "conditional_forecast" else "forecast"
  topics <- c(topic, filter_topics, band_topics(source, bands, "forecast_draws"))
  run_job("forecast", object, list(...), topics, data = newdata, function(job) {
    filter <- filter_handle(job, data_handle(job$table, job$settings))
    tables <- if (conditional) vapply(list(conditions, tolerances), data_handle, 0L, job$settings)
    if (source == "draws") {
      name <- if (conditional) "dsge_conditional_forecast_draws" else "dsge_forecast_draws"
      entries <- analyze(job, name, c(filter, job$model, points_handle(job, object, bands), tables))
      # The model's own point need not be one of the draws, nor have a solution.
      history <- tryCatch(forecast_history(job, filter), dsge_error = function(error) NULL)
    } else {
      entries <- analyze(job, paste0("dsge_", topic), c(filter, job$solution, tables))
      history <- forecast_history(job, filter)
    }
    structure(entries, history = history)
  })
}

dsge_news <- function(x, before, after = NULL, ...) {
  run_job("news", x, list(...), c("news", filter_topics), data = after, function(job) {
    earlier <- filter_handle(job, data_handle(before, job$settings))
    analyze(job, "dsge_news", c(earlier, job$filter, job$solution))
  })
}

dsge_evaluate_forecasts <- function(x, data = NULL, ..., cluster = NULL) {
  arguments <- list(...)
  if (!is.null(cluster)) {
    if (any(c("part", "parts") %in% names(arguments))) fail("a cluster chooses its own 'parts'")
    shares <- lapply(seq_along(cluster), function(part) list(part = part, parts = length(cluster)))
    return(dsge_merge(on_cluster(cluster, dsge_evaluate_forecasts, x, data, arguments, shares)))
  }
  method <- intersect(arguments[["reestimate"]], c("ml", "mode"))
  topics <- c("evaluate_forecasts", filter_topics, sprintf("estimate_%s", method))
  run_job("evaluation", x, arguments, topics, data = data, function(job) {
    analyze(job, "dsge_evaluate_forecasts", c(job$model, job$data))
  })
}
