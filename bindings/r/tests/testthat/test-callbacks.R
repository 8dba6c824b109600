level <- dsge_model(text = "var y; varexo e; parameters a b; a = 4; b = 0;
  model; y^2 = a + b + e; end;")
filled <- function(fill) {
  dsge_matrix_model("state_space", states = "s", shocks = "e", observables = "y",
                    matrices = list(A = NA, B = 1, C = 1, mean = 0), parameters = c(rho = 0.5),
                    fill = fill) |>
    dsge_estimate_parameter(c("rho", "stderr(e)"), lower = 0, upper = c(0.99, Inf))
}

test_that("an R function gives the steady state", {
  steady <- function(fun) dsge_steady_state(update(level, steady_state = fun))$steady_state
  expect_equal(steady(function(p, guess) -sqrt(p[["a"]])), c(y = -2))
  expect_equal(steady(function(p, guess) c(y = 3, b = 5)), c(y = 3))
  expect_error(steady(function(p, guess) NULL), class = "dsge_no_steady_state")
  expect_error(steady(function(p, guess) 7), class = "dsge_no_steady_state")
  expect_error(steady(function(p, guess) c(z = 1)), "unknown name 'z'")
  expect_equal(dsge_residuals(update(level, steady_guess = 3))$residuals[[1]], 5)
})

test_that("an R function gives the matrices", {
  model <- filled(function(p) list(A = p[["rho"]]))
  expect_equal(dsge_estimate(model, ar_data)$loglik, dsge_estimate(ar, ar_data, "ml")$loglik)
  expect_error(dsge_estimate(model, ar_data, threads = 2), "one thread", class = "dsge_bad_option")
  expect_error(dsge_solve(filled(function(p) NULL)), class = "dsge_infeasible")
  expect_error(dsge_solve(filled(function(p) list(A = diag(2)))), "'A' must be .* 1 by 1")
  expect_error(dsge_matrix_model("state_space", states = c("a", "b", "c"), shocks = c("e", "u"),
                                 matrices = list(B = matrix(0, 2, 3))), "3 by 2")
})

test_that("each form's matrices are in the library's order", {
  # p = 0.5 E p(+1) + x, with x = 0.9 x(-1) + 2 e, observed as d = 7 + 3 p.
  common <- list(X = 2, mean = 7)
  forms <- list(
    list("klein", forward = "p", list(A = 0.5, B = 1, C = -1, P = 0.9, Z = c(3, 0))),
    list("static_block", static = "f", forward = "p",
         list(A = 4, B = 2, C = 6, D = 0.25, F = 0.5, G = 3, H = -4, J = 5.675, P = 0.9,
              Z = c(0, 3, 0))),
    list("second_order", endogenous = "p",
         list(alpha0 = 0.5, alpha1 = -1, alpha2 = 0, beta0 = 1, beta1 = 0.1, rho = 0.9,
              Z = c(3, 0)))
  )
  for (form in forms) {
    matrices <- c(form[[length(form)]], common)
    model <- do.call(dsge_matrix_model, c(form[-length(form)], exogenous = "x", shocks = "e",
                                          observables = "d", fill = function(p) matrices))
    expect_equal(dsge_solve(model)$impact["d", "e"], 6 / 0.55)
    expect_equal(dsge_solve(model)$steady_state[["d"]], 7)
  }
})

test_that("a condition in a callback reaches the caller as it is, and ends the call", {
  calls <- 0
  model <- filled(function(p) {
    calls <<- calls + 1
    if (calls == 5) stop(errorCondition("mine", class = "my_error"))
    list(A = dsge_moments(ar)$autocorrelation[1] * p[["rho"]])
  })
  expect_error(dsge_estimate(model, ar_data), "mine", class = "my_error")
  expect_equal(calls, 5)
  expect_equal(c(dsge_solve(model)$state_transition), 0.35)
})

test_that("progress is reported, and can cancel", {
  stages <- character()
  dsge_smooth(ar, ar_data, progress = function(stage, done, total) stages <<- c(stages, stage))
  expect_equal(unique(stages), c("filter", "smooth"))
  expect_error(dsge_smooth(ar, ar_data, progress = function(...) TRUE), class = "dsge_cancelled")
  bar <- progress_bar(delay = 0)
  expect_match(capture.output(invisible(bar$report("sampling", 1, 2)), type = "message"),
               "sampling \\[={15} +\\]  50%")
})

interrupt_self <- function() {
  tools::pskill(Sys.getpid(), tools::SIGINT)
  FALSE
}

test_that("an interrupt ends a call as it ends any other", {
  skip_on_os("windows")
  outcome <- tryCatch(dsge_smooth(ar, ar_data, progress = function(...) interrupt_self()),
                      interrupt = function(condition) "interrupted")
  expect_equal(outcome, "interrupted")
})

test_that("an interrupted sampler keeps its draws", {
  skip_on_os("windows")
  sent <- FALSE
  once <- function(stage, done, total) {
    if (stage == "sampling" && done > 2000 && !sent) sent <<- !interrupt_self()
    FALSE
  }
  run <- function(draws, ...) {
    dsge_sample(ar, ar_data, method = "rwmh", draws = draws, warmup = 500, chains = 1, ...)
  }
  outcome <- with_warnings(run(2e6, progress = once))
  expect_true(any(vapply(outcome$warnings, inherits, TRUE, "dsge_incomplete")))
  expect_equal(outcome$value$complete, 0)
  expect_equal(outcome$value$draws[1:1000, , ], silently(run(1000))$draws[, , 1])
  expect_output(print(outcome$value), "stopped early")
})

test_that("a sample with no draws does not pass for the calibration", {
  empty <- silently(dsge_sample(ar, ar_data, warmup = 1e7,
                                progress = function(stage, ...) stage == "sampling"))
  expect_equal(nrow(empty$draws), 0)
  expect_error(dsge_filter(empty), "too few draws")
})
