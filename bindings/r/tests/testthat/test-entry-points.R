test_that("the entry points work after a bare dyn.load", {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(bquote({
    dyn.load(.(getLoadedDLLs()$dsgekit[["path"]]))
    call <- function(name, handles = NULL, texts = NULL, values = NULL) {
      .C("dsgekit_call", name, lengths(list(handles, texts, NULL, values, NULL)),
         as.integer(handles), as.character(texts), double(), values = as.double(values), raw(),
         out = 0L, NAOK = TRUE, PACKAGE = "dsgekit")
    }
    model <- call("dsge_model_load", 0, "ireland_2005")$out
    data <- call("dsge_data_read", 0, .(extdata("ireland_2005.csv")))$out
    filter <- call("dsge_filter_create", c(model, data, 0))$out
    solution <- call("dsge_solution_create", c(model, 0))$out
    invisible(call("dsge_solve", c(solution, model)))
    loglik <- call("dsge_filter_loglik", c(filter, solution), values = 0)$values
    writeLines(c(sprintf("%.6f", loglik), isNamespaceLoaded("dsgekit"), model))
  })), script)
  first <- rscript(script)
  expect_equal(first[1:2], c("2299.288508", "FALSE"))

  # The other session's first handle means nothing here, nor in the next session.
  expect_error(native("dsge_model_describe", first[3]), "not a live", class = "dsge_bad_argument")
  expect_false(rscript(script)[3] == first[3])
})

test_that("a stale, forged or wrong handle is an error", {
  stale <- scoped(model_handle(ar))
  scoped({
    model <- model_handle(ar)
    for (handle in c(stale, model + 1L, 0L, 1L, -1L, NA, .Machine$integer.max)) {
      expect_error(native("dsge_model_describe", handle), "not a live handle")
    }
    expect_error(free(stale), "not a live handle")
    expect_error(native("dsge_irf", c(model, 0)), "'solution', not 'model'")
    expect_error(native("dsge_evaluate_merge", c(result_handle(list()), model)), "'result'")
  })
})

test_that("a handle from a forked process is an error", {
  skip_on_os("windows")
  theirs <- parallel::mccollect(parallel::mcparallel(native("dsge_result_create")$out))[[1]]
  scoped({
    make("dsge_result_create")
    expect_error(native("dsge_result_layout", theirs), "not a live handle")
  })
})

test_that("names, counts, types and indexes are checked", {
  expect_error(native("dsge_nothing"), "no function 'dsge_nothing'")
  expect_error(native("dsge_irf", 0), "takes 2 handles, not 1")
  expect_error(native("dsge_data_create"), "takes at least 1 texts")
  expect_error(.C("dsgekit_free", 1, 1L, PACKAGE = "dsgekit"), "wrong type")
  expect_error(native("dsge_matrices_create", numbers = NaN), class = "dsge_bad_argument")
  scoped({
    expect_error(native("dsge_result_add_array", result_handle(list()), "x", rep(1, 5), 1), "4 ax")
    expect_error(native("dsge_model_get_values", model_handle(ar), numbers = 2, values = double(9)),
                 class = "dsge_bad_argument")
  })
})

test_that("the functions that only .C reaches pass their arguments in order", {
  scoped({
    model <- model_handle(ar)
    native("dsge_model_set_values", model, numbers = 4, values = c(0.4, 3))
    expect_equal(native("dsge_model_get_values", model, numbers = 2, values = 0)$values, 0.4)
    data <- make("dsge_data_clone", data_handle(ar_data))
    filter <- make("dsge_filter_create", c(model, data, 0))
    solution <- make("dsge_solution_create", c(model, 0))
    native("dsge_solve", c(solution, model))
    copies <- c(make("dsge_filter_clone", filter), make("dsge_solution_clone", solution))
    answer <- native("dsge_filter_gradient", copies, values = double(3))$values
    expect_equal(answer[1], ar_loglik(0.4, 3))
    expect_equal(answer[3], (ar_loglik(0.4, 3 + 1e-5) - ar_loglik(0.4, 3 - 1e-5)) / 2e-5)
    objective <- make("dsge_objective_clone", make("dsge_objective_create", c(model, filter, 0)))
    expect_equal(native("dsge_objective_loglik", objective, NULL, c(0.4, 3), 0)$values, answer[1])

    native("dsge_filter_set_start", filter, numbers = 5, values = 0)
    native("dsge_filter_scale_shock", filter, c("", "1", "48"), 2)
    expect_equal(native("dsge_filter_loglik", c(filter, solution), values = 0)$values,
                 sum(dnorm(y, 0.4 * c(5, y[-48]), 6, log = TRUE)))

    options <- make("dsge_options_create")
    native("dsge_options_set_numbers", options, "periods", 2)
    other <- make("dsge_options_create")
    native("dsge_options_update", c(other, make("dsge_options_clone", options)))
    irf <- make("dsge_irf", c(solution, other))
    expect_equal(native("dsge_result_get", irf, "irf/e/y", values = double(2))$values, c(3, 1.2))
    expect_named(read_result(make("dsge_run", 0, "ireland_2005")), "stoch_simul")
  })
})

test_that("a callback cannot free or use what the running call uses", {
  scoped({
    job <- new_job(ar, list(), filter_topics, ar_data)
    attempt <- function(action) {
      options <- make("dsge_options_create")
      native("dsge_options_set_progress", c(options, callback_handle(function(...) action())))
      native("dsge_smooth", c(job$filter, job$solution, options))
    }
    expect_error(attempt(function() free(job$filter)), "in use")
    expect_error(attempt(function() native("dsge_solve", c(job$solution, job$model))), "in use")
    expect_equal(native("dsge_filter_periods", job$filter)$out, 48)
  })
})

test_that("a callback that was freed, or is wanted on another thread, is an error", {
  scoped({
    model <- model_handle(ar)
    callback <- .C("dsgekit_callback", function(parameters, vectors) {
      Sys.sleep(0.01)
      vectors
    }, out = 0L, PACKAGE = "dsgekit")$out
    native("dsge_model_set_steady_state_function", c(model, callback))
    options <- options_handle(list(grid = "rho=0:0.001:0.9", threads = "2"))
    expect_error(native("dsge_determinacy_map", c(model, 0, options)), "runs on one thread")
    expect_named(read_result(make("dsge_steady_state", c(model, 0)))$steady_state, "y")
    free(callback)
    expect_error(native("dsge_steady_state", c(model, 0)), "callback was freed")
  })
})

test_that("no handle outlives its call, however the call ends", {
  gc()
  before <- live_handle_count()
  dsge_smooth(ar, ar_data)
  try(dsge_irf(update(ar, c(rho = 2))), silent = TRUE)
  try(dsge_smooth(ar, ar_data, progress = function(...) stop("no")), silent = TRUE)
  tryCatch(dsge_sample(ar, ar_data, draws = 10), warning = identity)
  dsge_objective(ar, ar_data)
  gc()
  expect_equal(live_handle_count(), before)
})
