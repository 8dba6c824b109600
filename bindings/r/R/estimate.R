# Priors, the likelihood and point estimates.

prior_function <- function(what, x, name, values) {
  if (!is.numeric(values)) fail("the values must be numbers")
  scoped({
    answer <- native(what, model_handle(model_of(x)), name, values = values)$values
    values[] <- nan_to_na(answer)
    values
  })
}

dsge_prior_density <- function(x, name, values) {
  prior_function("dsge_prior_density", x, name, values)
}

dsge_prior_cdf <- function(x, name, values) prior_function("dsge_prior_cdf", x, name, values)

dsge_prior_quantile <- function(x, name, probabilities) {
  prior_function("dsge_prior_quantile", x, name, probabilities)
}

of_priors <- function(kind, topic, x, arguments, topics = NULL) {
  run_job(kind, x, arguments, c(topic, topics), function(job) {
    analyze(job, paste0("dsge_", topic), job$model)
  })
}

dsge_prior_summary <- function(x, ...) of_priors("prior_summary", "prior_summary", x, list(...))

dsge_prior_draws <- function(x, ...) of_priors("prior_draws", "prior_draws", x, list(...))

dsge_prior_determinacy <- function(x, ...) {
  of_priors("determinacy_map", "prior_determinacy", x, list(...), solve_topics)
}

dsge_loglik <- function(x, data = NULL, ..., points = NULL) {
  run_job("loglik", x, list(...), c("objective_batch", filter_topics), data = data, function(job) {
    analyze(job, "dsge_objective_batch", c(job$objective, data_handle(points)))
  })
}

dsge_identification <- function(x, ...) {
  run_job("identification", x, list(...), c("identification", solve_topics), function(job) {
    # No data are used, so the rows that a fit or the file chose do not apply.
    job$settings <- job$settings[!names(job$settings) %in% c("first_obs", "nobs", "presample")]
    analyze(job, "dsge_identification", objective_handle(job, filter_handle(job, 0L)))
  })
}

# A fit carries the model at its estimates, the data and the settings, for the analyses to come.
new_fit <- function(entries, kinds, model, data, settings) {
  estimates <- entries[["estimates"]] %or% entries[["posterior_mean"]]
  if (length(estimates) > 0 && !anyNA(estimates)) {
    at_estimates <- change("dsge_model_set_estimates", names(estimates), estimates)
    model <- quietly(changed(model, list(at_estimates)))
  }
  as_result(entries, c(kinds, "fit"), model = model, data = data,
            settings = only_topics(settings, filter_topics))
}

has_priors <- function(model) {
  !inherits(try(dsge_prior_density(model, model$estimated[1], 0), silent = TRUE), "try-error")
}

dsge_estimate <- function(x, data = NULL, method = NULL, ...) {
  method <- method %or% if (has_priors(model_of(x))) "mode" else "ml"
  methods <- c("ml", "mode", "nuts", "rwmh", "smc")
  if (!is_text(method) || !method %in% methods) {
    fail("'method' must be one of ", quoted(methods), class = "dsge_bad_option")
  }
  if (!method %in% c("ml", "mode")) {
    return(dsge_sample(x, data, method = method, ...))
  }
  topic <- paste0("estimate_", method)
  scoped({
    job <- new_job(x, list(...), c(topic, filter_topics), data)
    entries <- analyze(job, paste0("dsge_", topic), job$objective)
    new_fit(entries, NULL, job$value, job$table, job$settings)
  })
}

dsge_match_responses <- function(x, target, ...) {
  scoped({
    job <- new_job(x, list(...), c("match_responses", solve_topics))
    entries <- analyze(job, "dsge_match_responses", c(job$model, result_handle(target)))
    new_fit(entries, "matching", job$value, NULL, job$settings)
  })
}

dsge_likelihood_ratio <- function(unrestricted, restricted, ...) {
  test <- run_analysis("test", "likelihood_ratio", list(...), function(settings) {
    c(result_handle(unrestricted), result_handle(restricted))
  })
  structure(class = "htest", list(
    statistic = c(LR = test$statistic), parameter = c(df = test$degrees_of_freedom),
    p.value = test$p_value, method = "Likelihood ratio test",
    data.name = paste(deparse1(substitute(restricted)), "against",
                      deparse1(substitute(unrestricted)))
  ))
}
