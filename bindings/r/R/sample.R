# Posterior samples, and runs that are split over a cluster.

dsge_sample <- function(x, data = NULL, ..., cluster = NULL) {
  arguments <- list(...)
  if (!is.null(cluster)) {
    return(sample_on_cluster(cluster, x, data, arguments))
  }
  scoped({
    job <- new_job(x, arguments, c("sample", filter_topics), data)
    handles <- c(job$objective, reporting_options(job$settings, job$progress))
    entries <- read_result(resumably(make("dsge_sample", handles)))
    new_fit(entries, "sample", job$value, job$table, job$settings)
  })
}

sample_on_cluster <- function(cluster, x, data, arguments) {
  if ("chain" %in% names(arguments)) fail("a cluster runs all the chains: leave 'chain' out")
  settings <- as_settings(but_progress(arguments), c("sample", filter_topics))
  scoped(options_handle(settings))
  shares <- lapply(seq_len(as.numeric(settings[["chains"]] %or% 4)), function(chain) {
    checkpoint <- settings[["checkpoint"]]
    list(chain = chain, checkpoint = if (!is.null(checkpoint)) paste0(checkpoint, ".", chain))
  })
  dsge_merge(on_cluster(cluster, dsge_sample, x, data, arguments, shares))
}

# On a worker. Conditions travel as values, or they would lose their classes.
run_share <- function(share, task, model, data, arguments) {
  arguments <- utils::modifyList(arguments, c(share, progress = FALSE))
  with_warnings(tryCatch(do.call(task, c(list(model, data), arguments)), error = identity))
}

on_cluster <- function(cluster, task, x, data, arguments, shares) {
  if (!inherits(cluster, "cluster")) fail("'cluster' must come from parallel::makeCluster()")
  outcomes <- parallel::clusterApplyLB(cluster, shares, run_share, task, x, as_table(data),
                                       arguments)
  parts <- lapply(outcomes, `[[`, "value")
  lapply(Filter(function(part) inherits(part, "error"), parts), stop)
  # Whether the chains have converged is for the merge to say.
  of_convergence <- "R-hat|effective sample|convergence cannot"
  for (condition in unique(do.call(c, lapply(outcomes, `[[`, "warnings")))) {
    if (!grepl(of_convergence, conditionMessage(condition))) warning(condition)
  }
  parts
}

dsge_merge <- function(parts, ...) {
  all_are <- function(class) length(parts) > 0 && all(vapply(parts, inherits, TRUE, class))
  if (!all_are("dsge_sample") && !all_are("dsge_evaluation")) {
    fail("'parts' must be a list of samples, or of forecast evaluations")
  }
  first <- parts[[1]]
  scoped({
    handles <- vapply(parts, result_handle, 0L)
    if (all_are("dsge_evaluation")) {
      as_settings(list(...), NULL)
      return(as_result(read_result(make("dsge_evaluate_merge", handles)), "evaluation",
                       long_names = attr(first, "long_names")))
    }
    options <- options_handle(as_settings(list(...), "sample_merge"))
    new_fit(read_result(make("dsge_sample_merge", c(options, handles))), "sample", model_of(first),
            attr(first, "data"), attr(first, "settings"))
  })
}

draws_handle <- function(x) {
  if (inherits(x, "draws")) x <- aperm(unclass(posterior::as_draws_array(x)), c(1, 3, 2))
  draws <- if (is.list(x)) current(x)[["draws"]] else x
  if (is.matrix(draws)) {
    draws <- array(draws, c(dim(draws), 1), list(NULL, colnames(draws), NULL))
  }
  if (!is.numeric(draws) || length(dim(draws)) != 3 || is.null(colnames(draws))) {
    fail("draws must be a sample, or an array (draw, parameter, chain) with the parameters' names")
  }
  dimnames(draws) <- list(draw = NULL, parameter = colnames(draws), chain = NULL)
  result_handle(list(draws = draws))
}

dsge_summarize_draws <- function(x, ...) {
  run_analysis("draws_summary", "summarize_draws", list(...), function(settings) draws_handle(x))
}

dsge_posterior_points <- function(x, ...) {
  settings <- as_settings(list(...), "posterior_points")
  scoped(read_data(make("dsge_posterior_points", c(draws_handle(x), options_handle(settings)))))
}

chain_matrix <- function(x, chain) {
  matrix(x$draws[, , chain], ncol = ncol(x$draws), dimnames = list(NULL, colnames(x$draws)))
}

sample_as_mcmc_list <- function(x, ...) {
  coda::mcmc.list(lapply(seq_len(dim(x$draws)[3]), function(i) coda::mcmc(chain_matrix(x, i))))
}

sample_as_draws <- function(x, ...) posterior::as_draws_array(aperm(x$draws, c(1, 3, 2)))

as.matrix.dsge_sample <- function(x, ...) {
  do.call(rbind, lapply(seq_len(dim(x$draws)[3]), chain_matrix, x = x))
}
