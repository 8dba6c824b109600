# fixtures/format-1.rds was written by release 1.0.0, and must never be written again.
test_that("objects of format 1 open and work", {
  old <- readRDS(test_path("fixtures", "format-1.rds"))
  expect_equal(attr(old$model, "dsge_format"), 1L)
  expect_equal(dsge_loglik(old$model, ar_data)$loglik, ar_loglik(0.4, 3))
  expect_equal(summary(old$model)$upper[["rho"]], 0.95)
  expect_equal(c(dsge_irf(old$matrices, periods = 2)$irf), c(1, 0.5))
  expect_equal(dsge_loglik(old$fit)$loglik, old$fit$loglik)
  expect_output(print(summary(old$fit)), "posterior mode")
  expect_equal(dim(silently(dsge_merge(old$chains))$draws), c(20, 2, 2))
  expect_equal(dsge_log_likelihood(c(0.4, 3), old$objective), ar_loglik(0.4, 3))
  expect_equal(dsge_observe(old$filter, 2)$loglik, ar_loglik(0.4, 3, c(y, 1, 2)))
  expect_equal(as.data.frame(old$forecast)$value[1], 0.4 * y[48])
})

test_that("an object from a later format is refused", {
  expect_error(dsge_irf(structure(ar, dsge_format = 2L)), "later dsgekit", class = "dsge_bad_data")
})

test_that("a stored fit needs none of its files", {
  files <- replicate(3, tempfile())
  writeLines(ar$source$text, files[1])
  write.csv(data.frame(y), files[2], row.names = FALSE)
  fit <- dsge_estimate(dsge_model(files[1]), files[2])
  saveRDS(fit, files[3])
  unlink(files[1:2])
  expect_equal(dsge_loglik(readRDS(files[3]))$loglik, fit$loglik)
})

test_that("a cluster gives the answers of one process", {
  cluster <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(cluster))
  expect_identical(ar_sample(chains = 3, cluster = cluster), ar_sample(chains = 3))
  evaluate <- function(...) dsge_evaluate_forecasts(ar, ar_data, reestimate = "ml", lags = 1, ...)
  expect_identical(evaluate(cluster = cluster), evaluate())
  expect_equal(parallel::parSapply(cluster, list(c(0.1, 1), c(0.2, 1)), dsge_log_likelihood,
                                   dsge_objective(ar, ar_data)),
               c(ar_loglik(0.1, 1), ar_loglik(0.2, 1)))
  expect_error(dsge_sample(ar, data.frame(x = 1), cluster = cluster), class = "dsge_bad_data")
})

test_that("chains that were run apart merge, unless they do not belong together", {
  parts <- lapply(2:1, function(chain) ar_sample(chain = chain, method = "rwmh"))
  expect_identical(silently(dsge_merge(parts)), ar_sample(chains = 2, method = "rwmh"))
  expect_error(dsge_merge(parts[c(1, 1)]), class = "dsge_bad_data")
})
