# The texts that a plot draws, with its number of pages.
drawn <- function(...) {
  path <- tempfile()
  pdf(path, compress = FALSE, useKerning = FALSE)
  before <- par("mfrow", "mar", "oma", "cex")
  tryCatch({
    expect_silent(plot(...))
    expect_equal(par("mfrow", "mar", "oma", "cex"), before)
  }, finally = dev.off())
  lines <- iconv(readLines(path, warn = FALSE, skipNul = TRUE), "latin1", "UTF-8")
  structure(sub(".* Tm \\((.*)\\) Tj$", "\\1", grep("\\) Tj$", lines, value = TRUE)),
            pages = sum(grepl("/Type /Page ", lines)))
}
expect_drawn <- function(texts, ...) expect_equal(setdiff(texts, drawn(...)), character())

test_that("responses are drawn with their bands", {
  expect_equal(attr(drawn(dsge_irf(nk)), "pages"), 4)
  expect_drawn(c("Output gap, percent", "e_policy"), dsge_irf(nk), c("gap", "rate"))
  expect_drawn("\u00b12 standard errors", dsge_estimate(ar, ar_data))
  target <- dsge_var(ar_data, draws = 20, keep_draws = TRUE)
  expect_drawn(c("68% band", "90% band"), target)
  expect_drawn(c("Model", "Target"), dsge_match_responses(ar, target, model_shocks = "e"))
  expect_error(plot(target, "z"), "no variable 'z'")
})

test_that("series are drawn against their dates", {
  expect_drawn(c("2020", "History", "90% band"), predict(nk, nk_data), "rate")
  expect_drawn("Without the conditions", predict(ar, ar_data, conditions = c(y = 1)))
  expect_drawn("Forecast", predict(ar, periods = 1))
  expect_drawn(c("2014", "e_policy"), dsge_smooth(nk, nk_data), "e_policy", entry = "shocks")
  expect_drawn("y", dsge_filter(ar, data.frame(y = replace(y, 5, NA))), entry = "innovations")
  expect_drawn("Counterfactual", dsge_counterfactual(ar, ar_data, shocks_off = "e"))
  expect_drawn("Mine", simulate(ar), main = "Mine")
})

test_that("decompositions name their parts", {
  expect_drawn(c(nk$shocks, "Initial state"), dsge_shock_decomposition(nk, nk_data), "rate")
  expect_drawn(c(nk$shocks, "Inf"), dsge_variance_decomposition(nk))
  expect_drawn("2012Q1", dsge_news(ar, window(ar_data, end = c(2011, 4)), ar_data, periods = 2))
})

test_that("series take labels and a scale", {
  # The data lie between -1 and 1.1, and the first response is 0.45.
  fit <- dsge_estimate(ar, ar_data, "ml")
  style <- function(texts, x) expect_drawn(texts, x, scale = c(y = 1000), labels = c(y = "Mine"))
  style(c("Mine", "400"), fit)
  style(c("Mine", "500"), dsge_smooth(fit))
  style(c("Mine", "500"), dsge_shock_decomposition(fit))
  forecast <- predict(fit)
  shown <- styled(forecast, scale = 100)
  expect_equal(shown$quantiles, 100 * forecast$quantiles)
  expect_equal(c(attr(shown, "history")), 100 * y)
  responses <- dsge_irf(nk, variables = c("gap", "rate"))
  expect_equal(styled(responses, scale = c(rate = 4))$irf, sweep(responses$irf, 2, c(1, 4), "*"))
  expect_error(plot(forecast, scale = 1:2), "'scale'")
})

test_that("draws are drawn against their priors, and as traces", {
  posterior <- ar_sample(chains = 2)
  expect_drawn(c("rho", "Prior", "Posterior"), posterior)
  expect_drawn("Chain 2", posterior, "trace")
  expect_drawn("90% band", dsge_smooth(posterior, max_points = 5), entry = "shocks")
  path <- tempfile(fileext = ".mod")
  writeLines(c(ar$source$text, "estimation(datafile=none, mh_replic=200);"), path)
  expect_drawn("Prior", silently(dsge_run(path, ar_data))$estimation$posterior)
  expect_drawn("rho", dsge_prior_summary(ar))
})
