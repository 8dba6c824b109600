fit <- dsge_estimate(ar, ar_data, "ml")
posterior <- ar_sample(chains = 2)

test_that("a fit behaves as arima's does", {
  peer <- arima(ar_data, c(1, 0, 0), include.mean = FALSE, method = "ML",
                optim.control = list(reltol = 1e-14))
  expect_equal(unname(coef(fit)), c(coef(peer)[[1]], sqrt(peer$sigma2)), tolerance = 1e-4)
  expect_equal(vcov(fit)[1, 1], vcov(peer)[1, 1], tolerance = 1e-2)
  expect_equal(c(AIC(fit), BIC(fit), nobs(fit)), c(AIC(peer), BIC(peer), 48))
  expect_equal(c(residuals(fit))[-1], c(residuals(peer))[-1], tolerance = 1e-4)
  expect_equal(predict(fit, periods = 3)$mean[, "y"], predict(peer, 3)$pred, tolerance = 1e-4)
  expect_equal(predict(fit, periods = 3)$std[, "y"], predict(peer, 3)$se, tolerance = 1e-4)
  expect_equal(rowMeans(confint(fit)), coef(fit))
  expect_equal(coef(summary(fit))[, "Std. Error"], sqrt(diag(vcov(fit))))
  expect_output(print(fit), "maximum likelihood.*Log-likelihood: -29.383")
  expect_output(print(summary(dsge_estimate(ar, ar_data))), "beta\\(0.5, 0.2\\).*Log posterior")
})

test_that("a fit passes on its sample, but not its rows to new data", {
  short <- dsge_estimate(ar, ar_data, "ml", nobs = 20, presample = 2)
  expect_equal(dsge_loglik(short)$loglik, short$loglik)
  expect_equal(start(predict(short)$mean), c(2005, 2))
  expect_equal(start(predict(short, ar_data)$mean), c(2012, 2))
  expect_equal(dsge_identification(short)$rank, 2)
})

test_that("responses of a fit have delta-method errors", {
  expect_equal(dsge_irf(fit)$std_errors$irf[[1]], fit$std_errors[["stderr(e)"]], tolerance = 1e-6)
  expect_named(dsge_irf(fit, bands = FALSE), "irf")
  expect_error(dsge_irf(ar, bands = TRUE), "a fit")
})

test_that("nested fits are tested, and responses matched", {
  restricted <- dsge_estimate(update(ar, fix = c(rho = 0.3)), ar_data, "ml")
  expect_equal(dsge_likelihood_ratio(fit, restricted)$p.value,
               pchisq(2 * (fit$loglik - restricted$loglik), 1, lower.tail = FALSE))
  matched <- silently(dsge_match_responses(ar, dsge_irf(update(ar, c(rho = 0.3)))))
  expect_equal(unname(coef(matched)), c(0.3, 2), tolerance = 1e-4)
  expect_error(logLik(matched), "no likelihood")
})

test_that("the objective is a plain function", {
  objective <- dsge_objective(ar, ar_data)
  prior <- dbeta(0.4, 2.625, 2.625, log = TRUE) + dgamma(3, 4, 2, log = TRUE)
  expect_equal(dsge_log_likelihood(c("stderr(e)" = 3, rho = 0.4), objective), ar_loglik(0.4, 3))
  expect_equal(dsge_log_prior(c(0.4, 3), objective), prior)
  value <- dsge_log_posterior(c(0.4, 3), objective, gradient = TRUE)
  expect_equal(c(value), prior + ar_loglik(0.4, 3))
  expect_named(attr(value, "gradient"), ar$estimated)
  expect_equal(dsge_log_likelihood(c(2, 1), objective), -Inf)
  expect_error(dsge_log_likelihood(1, objective), "one number for each")
  expect_equal(dsge_loglik(ar, ar_data, points = data.frame(rho = c(0.1, 0.2)))$loglik,
               c(ar_loglik(0.1, 2), ar_loglik(0.2, 2)))
})

test_that("priors are R's distributions", {
  expect_equal(dsge_prior_density(ar, "stderr(e)", c(1, NA)), dgamma(c(1, NA), 4, 2))
  expect_equal(dsge_prior_cdf(ar, "stderr(e)", 1:2), pgamma(1:2, 4, 2))
  expect_equal(dsge_prior_quantile(ar, "stderr(e)", 0.1), qgamma(0.1, 4, 2))
  expect_equal(dsge_prior_summary(ar)$median[["rho"]], 0.5)
  expect_equal(dim(dsge_prior_draws(ar, draws = 7)$draws), c(7, 2))
  expect_equal(dsge_prior_determinacy(ar, draws = 20)$unique_share, 1)
})

test_that("a sample has a fit's methods", {
  draws <- as.matrix(posterior)
  expect_equal(coef(posterior), colMeans(draws))
  expect_equal(vcov(posterior), cov(draws))
  expect_equal(c(logLik(posterior)), ar_loglik(coef(posterior)[[1]], coef(posterior)[[2]]))
  expect_equal(nobs(posterior), 48)
  expect_equal(confint(posterior, level = 0.9)[, "lower"], posterior$hpd_lower)
  expect_output(print(summary(posterior)), "R-hat.*Chains: 2, of 200 draws")
  expect_equal(dsge_irf(posterior)$irf[[2]], mean(draws[, 1] * draws[, 2]))
  expect_equal(predict(posterior)$mean[[2]], mean(draws[, 1]^2) * y[48])
  expect_equal(dim(dsge_smooth(posterior, max_points = 5)$shocks_quantiles), c(48, 1, 5))
  points <- dsge_posterior_points(posterior, max_points = 10)
  expect_equal(dsge_irf(ar, bands = points)$irf, dsge_irf(posterior, max_points = 10)$irf)
})

test_that("coda and posterior accept the draws", {
  skip_if_not_installed("coda")
  skip_if_not_installed("posterior")
  expect_equal(summary(coda::as.mcmc.list(posterior))$statistics[, "Mean"], coef(posterior))
  table <- posterior::summarise_draws(posterior, "rhat")
  expect_equal(setNames(as.numeric(table$rhat), table$variable), posterior$rhat)
  expect_equal(silently(dsge_summarize_draws(posterior::as_draws_df(posterior)))$ess, posterior$ess)
})
