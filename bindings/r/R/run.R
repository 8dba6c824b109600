# Carrying out a model file's own commands.

run_topics <- c("run", "model", filter_topics)

# The groups that get the class, and so the methods, of the analysis that gives the same entries.
group_kinds <- c(responses = "irf", moments = "moments", simulation = "simulation",
                 conditional_variance_decomposition = "variance_decomposition",
                 variance_decomposition = "variance_decomposition", smoother = "smoothed",
                 calib_smoother = "smoothed", filter = "filtered", forecast = "forecast",
                 conditional_forecast = "forecast", shock_decomposition = "shock_decomposition",
                 priors = "prior_summary", steady = "steady_state", resid = "residuals",
                 check = "roots", posterior = "posterior", mode = "mode",
                 stoch_simul = "command", estimation = "command")

classed_groups <- function(entries) {
  kinds <- group_kinds[sub("_[0-9]+$", "", names(entries))]
  for (i in which(!is.na(kinds) & vapply(entries, is.list, TRUE))) {
    entries[[i]] <- as_result(classed_groups(entries[[i]]), kinds[[i]])
  }
  entries
}

read_run <- function(handle) as_result(classed_groups(read_result(handle)), "run")

path_of <- function(file) {
  if (!is_text(file)) fail("'file' must be the name of a .mod file or a catalog model")
  path.expand(file)
}

dsge_run <- function(file, data = NULL, ..., parameters = NULL, tables = list()) {
  settings <- as_settings(but_progress(list(...)), run_topics)
  if (is.data.frame(tables) || length(names(tables)) != length(tables)) {
    fail("'tables' must be a named list of tables")
  }
  tables <- Filter(Negate(is.null), c(tables, list(datafile = data, params = parameters)))
  scoped({
    handles <- vapply(tables, data_handle, 0L, settings)
    handles <- c(reporting_options(settings, list(...)[["progress"]]), handles)
    read_run(withCallingHandlers(
      resumably(make("dsge_run_with_tables", handles, c(path_of(file), names(tables)))),
      dsge_error = function(error) {
        if (!is.null(error$handle)) {
          error$partial <- read_run(error$handle)
          error$handle <- NULL
          stop(error)
        }
      }
    ))
  })
}

dsge_run_files <- function(file, ...) {
  settings <- as_settings(list(...), run_topics)
  files <- scoped(read_result(make("dsge_run_files", options_handle(settings), path_of(file))))
  field <- function(name) unname(vapply(files, function(file) file[[name]] %or% NA_character_, ""))
  data.frame(name = as.character(names(files)), path = field("path"), role = field("role"),
             sheet = field("sheet"))
}
