# The methods that R's model objects have.

coef.dsge_fit <- function(object, ...) current(object)[["estimates"]] %or% object$posterior_mean

vcov.dsge_fit <- function(object, ...) {
  covariance <- current(object)[["covariance"]] %or% object$posterior_covariance
  names(dimnames(covariance)) <- NULL
  covariance
}

nobs.dsge_fit <- function(object, ...) {
  if (inherits(object, "dsge_matching")) fail("matching responses has no likelihood")
  object[["periods"]] %or% sum(quietly(dsge_filter(object))$loglik_by_period != 0)
}

logLik.dsge_fit <- function(object, ...) {
  periods <- nobs(object)
  structure(object[["loglik"]] %or% quietly(dsge_loglik(object))$loglik, df = length(coef(object)),
            nobs = periods, class = "logLik")
}

residuals.dsge_fit <- function(object, ...) dsge_filter(object, ...)$innovations

confint.dsge_sample <- function(object, parm = names(coef(object)), level = 0.95, ...) {
  summary <- quietly(dsge_summarize_draws(object, hpd_level = level))
  cbind(lower = summary$hpd_lower, upper = summary$hpd_upper)[parm, , drop = FALSE]
}

method_titles <- c(ml = "maximum likelihood", mode = "the posterior mode",
                   matching = "matching responses", nuts = "the No-U-Turn sampler",
                   rwmh = "random-walk Metropolis", smc = "sequential Monte Carlo")

fit_heading <- function(x) {
  paste0("DSGE model ", basename(model_of(x)$name), ", estimated by ", method_titles[[x$method]])
}

fit_footer <- function(x) {
  figure <- function(label, value) {
    if (length(value) > 0) sprintf("%s: %.3f", label, value)[!is.na(value)]
  }
  densities <- x[["log_marginal_density"]]
  c(
    if (!is.null(x[["draws"]])) sprintf("Chains: %d, of %d draws", dim(x$draws)[3], nrow(x$draws)),
    if (!is.null(x[["periods"]])) sprintf("Periods: %d, with %d observations", x$periods,
                                          x$observations),
    figure("Log-likelihood", x[["loglik"]]),
    if (x$method == "mode") figure("Log posterior", x$logposterior),
    figure(paste0("Log marginal density (", gsub("_", " ", names(densities)), ")"), densities),
    figure("Distance", x[["distance"]]),
    if (sum(x[["divergences"]]) > 0) paste("Divergent trajectories:", sum(x$divergences)),
    if (identical(x[["converged"]], 0)) "The search did not converge.",
    if (identical(x[["complete"]], 0)) "Sampling was stopped early."
  )
}

print.dsge_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  cat(fit_heading(x), "\n\n", if (is.null(x[["draws"]])) "Estimates" else "Posterior means", ":\n",
      sep = "")
  print(significant(coef(x), digits), quote = FALSE, right = TRUE, print.gap = 2)
  cat("", fit_footer(x), sep = "\n")
  invisible(x)
}

significant <- function(values, digits) {
  values[] <- ifelse(is.na(values), "", formatC(values, digits = digits, format = "fg", flag = "#"))
  sub("\\.$", "", values)
}

summary.dsge_fit <- function(object, ...) {
  if (inherits(object, "dsge_sample")) {
    hpd <- c("HPD from", "to")
    table <- do.call(cbind, unclass(object)[c("posterior_mean", "posterior_sd", "hpd_lower",
                                              "hpd_upper", "ess", "rhat")])
    colnames(table) <- c("Mean", "SD", hpd, "ESS", "R-hat")
  } else {
    table <- cbind(Estimate = coef(object), "Std. Error" = object$std_errors)
  }
  text <- list()
  if (object$method != "ml" && object$method != "matching") {
    model <- summary(model_of(object))
    text$Prior <- paste0(sub("_pdf$", "", unlist(model$prior_shape)), "(",
                         signif(model$prior_mean, 3), ", ", signif(model$prior_sd, 3), ")")
  }
  if (any(object[["at_bound"]] != 0)) {
    places <- c("no solution below", "at lower bound", "", "at upper bound", "no solution above")
    text[[" "]] <- places[object$at_bound + 3]
  }
  level <- sprintf("Highest-density intervals: %g%%", 100 * object[["hpd_level"]])
  stamped(list(heading = fit_heading(object), coefficients = table, remarks = text,
               footer = c(level, fit_footer(object))), "summary.dsge_fit")
}

print.summary.dsge_fit <- function(x, digits = max(3, getOption("digits") - 4), ...) {
  table <- significant(x$coefficients, digits)
  if ("ESS" %in% colnames(table)) {
    table[, "ESS"] <- round(x$coefficients[, "ESS"])
    table[, "R-hat"] <- sprintf("%.3f", x$coefficients[, "R-hat"])
  }
  cat(x$heading, "\n\n", sep = "")
  print(cbind(table, do.call(cbind, x$remarks)), quote = FALSE, right = TRUE)
  cat("", x$footer, sep = "\n")
  invisible(x)
}
