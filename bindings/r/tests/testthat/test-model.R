test_that("a model is a value", {
  other <- update(ar, c(rho = 0.2, "stderr(e)" = 1))
  expect_equal(coef(ar), c(rho = 0.7))
  expect_equal(dsge_irf(other, periods = 3)$irf[, "y", "e"], 0.2^(0:2))
  for (rho in 1:5 / 10) other <- update(other, c(rho = rho))
  expect_length(other$changes, 2)
  expect_equal(update(ar, fix = c(rho = 0.1))$estimated, "stderr(e)")
  expect_equal(update(nk, observables = "gap")$observables, "gap")
  expect_output(print(summary(ar)), "rho +0.5.*beta_pdf")
  expect_match(dsge_catalog("nk_linear"), dsge_catalog()$description[
    dsge_catalog()$name == "nk_linear"
  ], fixed = TRUE)
  expect_match(dsge_version(), "^[0-9]+\\.[0-9]+\\.[0-9]+$")
})

test_that("macro variables and UTF-8 reach the library", {
  text <- "var y (long_name='\u00e9cart'); varexo e; model; y = @{R}*y(-1) + @{W[2]}*e; end;"
  model <- dsge_model(text = text, defines = list(R = 0.5, W = c(1, 3)))
  expect_equal(model$long_names[["y"]], "\u00e9cart")
  expect_equal(dsge_irf(model, periods = 2, shock_size = 1)$irf[, 1, 1], c(3, 1.5))
})

test_that("failures and warnings are classed conditions", {
  expect_error(dsge_model(text = "var y; model; y = ; end;"), ":1:", class = "dsge_syntax_error")
  expect_error(dsge_model("absent.mod"), class = "dsge_file_error")
  expect_error(update(ar, c(rh = 1)), "rho", class = "dsge_call_error")
  expect_error(update(ar, 1), "names")
  expect_error(dsge_irf(ar_data), "a model")
  passive <- dsge_model("nk_linear", parameters = c(phi_pi = 0.5))
  expect_s3_class(tryCatch(dsge_solve(passive), error = identity),
                  c("dsge_indeterminate", "dsge_numerical_error", "dsge_error", "error",
                    "condition"), exact = TRUE)
  expect_equal(dsge_roots(passive)$determinacy, "indeterminate")
  expect_warning(wide <- dsge_set_prior(ar, "rho", "beta_pdf", 0.9, 0.2), class = "dsge_warning")
  expect_silent(dsge_irf(wide))
})

test_that("an option that the call has no use for is refused", {
  refused <- function(call, text) expect_error(call, text, class = "dsge_bad_option")
  refused(dsge_irf(ar, draws = 5), "no use for the option 'draws'")
  refused(dsge_irf(ar, period = 5), "periods")
  refused(dsge_irf(ar, 5), "by name")
  refused(dsge_irf(ar, periods = -1), "periods")
  refused(dsge_irf(ar, periods = 1:2), "one value")
  refused(dsge_irf(ar, variables = NA), "no NA")
  refused(dsge_estimate(ar, ar_data, "ml", chains = 2), "chains")
  refused(predict(ar, ar_data, announced = TRUE), "announced")
  refused(update(ar, rho = 0.1), "rho")
  expect_true("periods" %in% dsge_options("irf")$option)
})

test_that("analyses of an AR(1) have their closed forms", {
  expect_equal(c(dsge_solve(ar)$transition), 0.7)
  expect_equal(dsge_moments(dsge_solve(ar))$std, c(y = 2 / sqrt(1 - 0.49)))
  expect_equal(c(dsge_variance_decomposition(ar, horizons = c(1, Inf))$variance), c(4, 4 / 0.51))
  expect_equal(dsge_determinacy_map(ar, grid = list(rho = c(0.5, 1, 1.5)))$unique, c(1, 0))
  expect_equal(dsge_data_moments(ar_data)$mean, c(y = mean(y)))
  expect_equal(c(dsge_var(ar_data, lags = 1, draws = 0)$coefficients),
               coef(lm(y[-1] ~ y[-48]))[[2]])
  expect_equal(as.data.frame(dsge_irf(ar, periods = 2)),
               data.frame(period = 1:2, variable = "y", shock = "e", value = c(2, 1.4)))
  expect_output(print(dsge_smooth(ar, ar_data)), "period \\(48, 2000Q2-2012Q1\\) x variable")
})

test_that("simulate follows its seed, R's seed or given shocks", {
  expect_equal(c(simulate(ar, shocks = data.frame(e = c(1, 0)))$variables), c(1, 0.7))
  expect_equal(simulate(ar, 2, seed = 3)[[2]], simulate(ar, seed = 4))
  seeded <- function() {
    set.seed(1)
    simulate(ar)
  }
  expect_equal(seeded(), seeded())
  expect_false(identical(simulate(ar)$shocks, simulate(ar)$shocks))
})

test_that("a file's commands are run, and a failure keeps what was done", {
  path <- tempfile(fileext = ".mod")
  writeLines(c(ar$source$text, "stoch_simul(order=1, irf=3);",
               "calib_smoother(datafile=other);"), path)
  results <- dsge_run(path, ar_data, parameters = c(rho = 0.5))
  expect_s3_class(results$stoch_simul$responses, "dsge_irf")
  expect_equal(c(results$stoch_simul$responses$irf), c(2, 1, 0.5))
  expect_equal(tsp(results$calib_smoother$variables), tsp(ar_data))
  writeLines(c(ar$source$text, "steady; rho = 2; stoch_simul(order=1);"), path)
  error <- tryCatch(dsge_run(path), dsge_no_stable_solution = identity)
  expect_equal(error$partial$steady$steady_state, c(y = 0))
})
