public_functions <- function() {
  folder <- system2("pkg-config", c("--variable=includedir", "dsgekit"), stdout = TRUE)
  headers <- list.files(file.path(folder, "dsgekit"), full.names = TRUE)
  text <- paste(unlist(lapply(headers, readLines)), collapse = " ")
  prototypes <- regmatches(text, gregexpr("DSGE_API [a-z_ *]*dsge_\\w+\\(", text))[[1]]
  sub(".*(dsge_\\w+)\\($", "\\1", prototypes)
}

left_out <- c(
  dsge_log_clear = "each call has a log of its own",
  dsge_version_number = "R compares versions with package_version()",
  dsge_options_set_number = "R has no scalars: dsge_options_set_numbers does the same"
)

# .C reaches these, and the package does the same job by other means.
only_by_dot_c <- c(
  "dsge_functions", "dsge_handle_count", "dsge_result_get", "dsge_options_clone",
  "dsge_options_set_numbers", "dsge_options_update", "dsge_data_read", "dsge_data_clone",
  "dsge_model_set_values", "dsge_model_get_values", "dsge_solution_clone",
  "dsge_filter_set_start", "dsge_filter_scale_shock", "dsge_filter_loglik", "dsge_filter_gradient",
  "dsge_objective_clone", "dsge_run"
)

test_that("each public function of the library is bound, or left out on purpose", {
  path <- getLoadedDLLs()$dsgekit[["path"]]
  binary <- readBin(path, "raw", file.size(path))
  is_imported <- function(name) length(grepRaw(c(charToRaw(name), raw(1)), binary, fixed = TRUE))
  functions <- public_functions()
  expect_gt(length(functions), 120)
  expect_setequal(functions[vapply(functions, is_imported, 0L) == 0], names(left_out))
})

test_that("the package uses each function of dsgekit_call that is not listed", {
  code <- paste(unlist(eapply(asNamespace("dsgekit"), deparse, all.names = TRUE)), collapse = " ")
  functions <- native_texts("dsge_functions")
  # An analysis may be named by its topic.
  is_named <- vapply(functions, function(name) grepl(dQuote(name, FALSE), code, fixed = TRUE), TRUE)
  by_topic <- paste0("dsge_", c(
    "irf", "moments", "variance_decomposition", "data_moments", "var", "filter_run", "forecast",
    "conditional_forecast", "simulation_smoother", "estimate_ml", "estimate_mode", "prior_draws",
    "prior_determinacy", "likelihood_ratio", "summarize_draws", "shock_decomposition",
    "prior_summary"
  ))
  expect_setequal(setdiff(functions[!is_named], by_topic), only_by_dot_c)
})
