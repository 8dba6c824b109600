# Results: the library's labelled arrays as lists of R arrays, and back.

nan_to_na <- function(values) replace(values, is.na(values), NA_real_)

# Hands out the elements of a vector in order.
stream <- function(items) {
  used <- 0
  function(count = 1) {
    used <<- used + count
    items[used - count + seq_len(count)]
  }
}

read_array <- function(word, number) {
  shape <- integer(as.integer(word()))
  labels <- vector("list", length(shape))
  for (axis in seq_along(shape)) {
    fields <- word(4)
    shape[axis] <- as.integer(fields[2])
    labels[axis] <- list(if (fields[4] != "0") word(shape[axis]))
    names(labels)[axis] <- fields[1]
  }
  as_r_array(nan_to_na(number(prod(shape))), shape, labels)
}

is_series <- function(shape, labels) {
  length(shape) <= 2 && all(shape > 0) && names(labels)[1] == "period" && are_dates(labels[[1]])
}

as_r_array <- function(values, shape, labels) {
  rank <- length(shape)
  if (rank == 0) {
    return(values)
  }
  if (is_series(shape, labels)) {
    series <- dated(if (rank == 2) array(values, shape) else values, labels[[1]][1])
    return(`dimnames<-`(series, if (rank == 2) c(list(period = NULL), labels[2])))
  }
  if (rank == 1) stats::setNames(values, labels[[1]]) else array(values, shape, labels)
}

read_entries <- function(word, number) {
  entries <- list()
  for (i in seq_len(as.integer(word()))) {
    name <- word()
    entries[[name]] <- switch(word(), text = word(), group = read_entries(word, number),
                              array = read_array(word, number))
  }
  entries
}

read_result <- function(handle) {
  force(handle)
  size <- native("dsge_result_values", handle)$out
  read_entries(stream(native_texts("dsge_result_layout", handle)),
               stream(native("dsge_result_values", handle, values = double(size))$values))
}

# An entry as an array whose axes all have names.
as_labelled <- function(entry, axis = "parameter") {
  values <- as.vector(entry)
  if (stats::is.ts(entry)) {
    labels <- c(list(period = period_labels(entry)), dimnames(entry)[-1])
    return(array(values, dim(entry) %or% length(values), labels))
  }
  if (is.null(dim(entry))) {
    return(array(values, length(values), stats::setNames(list(names(entry)), axis)))
  }
  array(values, dim(entry), dimnames(entry))
}

write_array <- function(handle, name, entry) {
  # R has no scalars, so a lone number is one unless it has a label.
  if (length(entry) == 1 && is.null(attributes(entry))) {
    return(native("dsge_result_add_array", handle, name, values = entry))
  }
  entry <- as_labelled(entry)
  native("dsge_result_add_array", handle, name, dim(entry), entry)
  for (axis in seq_along(dimnames(entry))) {
    labels <- dimnames(entry)[[axis]]
    native("dsge_result_set_axis", handle, c(name, names(dimnames(entry))[axis] %or% "", labels),
           c(axis - 1, length(labels) > 0))
  }
}

result_handle <- function(entries) {
  if (!is.list(current(entries)) || (length(entries) > 0 && is.null(names(entries)))) {
    fail("a result must be a named list")
  }
  handle <- make("dsge_result_create")
  for (name in names(entries)) {
    entry <- entries[[name]]
    if (is.list(entry)) {
      native("dsge_result_add_result", c(handle, result_handle(entry)), name)
    } else if (is.character(entry)) {
      native("dsge_result_add_text", handle, c(name, entry))
    } else {
      write_array(handle, name, entry)
    }
  }
  handle
}

as_result <- function(entries, kind, ...) {
  stamped(entries, c(paste0("dsge_", kind), "dsge_result"), ...)
}

entry_outline <- function(entry) {
  if (is.list(entry)) {
    return(paste("list of", length(entry)))
  }
  if (length(entry) == 1 && is.null(attributes(entry))) {
    return(format(entry, digits = 7))
  }
  entry <- as_labelled(entry, "values")
  axes <- Map(function(name, size, labels) {
    span <- if (name == "period" && are_dates(labels)) paste0(", ", labels[1], "-", labels[size])
    paste0(name, " (", size, span, ")")
  }, names(dimnames(entry)), dim(entry), dimnames(entry))
  paste(axes, collapse = " x ")
}

# The entries that print() shows in full, side by side if there are several.
headlines <- list(
  dsge_steady_state = "steady_state", dsge_residuals = "residuals", dsge_roots = "roots",
  dsge_mode = c("estimates", "std_errors"),
  dsge_solution = "steady_state", dsge_moments = c("mean", "std", "variance"),
  dsge_forecast = "mean", dsge_determinacy_map = "counts", dsge_evaluation = "rmse",
  dsge_prior_summary = c("lower", "median", "upper"), dsge_identification = "identified",
  dsge_draws_summary = c("posterior_mean", "posterior_sd", "hpd_lower", "hpd_upper", "ess", "rhat")
)
headlines$dsge_posterior <- headlines$dsge_draws_summary

without_residues <- function(values) {
  replace(values, which(abs(values) < 1e-14 * max(0, abs(values[is.finite(values)]))), 0)
}

print.dsge_result <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  cat("<", class(current(x))[1], ">\n", sep = "")
  cat(paste0("  ", format(paste0("$", names(x))), "  ", vapply(x, entry_outline, ""), "\n"),
      sep = "")
  shown <- unclass(x)[intersect(headlines[[class(x)[1]]], names(x))]
  if (length(shown) > 0) {
    shown <- lapply(shown, without_residues)
    cat("\n", if (length(shown) == 1) paste0("$", names(shown), "\n"), sep = "")
    print(if (length(shown) == 1) shown[[1]] else do.call(cbind, shown), digits = digits)
  }
  invisible(x)
}

main_entry <- function(x) {
  arrays <- names(Filter(function(entry) is.numeric(entry) && length(entry) > 1, unclass(x)))
  c(intersect(c("irf", "percent", "contributions", "draws", "news"), arrays), arrays)[1]
}

# nolint start: object_name_linter. The generic names the argument.
as.data.frame.dsge_result <- function(x, row.names = NULL, optional = FALSE, ...,
                                      entry = NULL) {
  # nolint end
  entry <- entry %or% main_entry(x)
  if (!is_text(entry) || !is.numeric(x[[entry]])) {
    fail("'entry' must name an array of the result: ", quoted(names(Filter(is.numeric, x))))
  }
  values <- as_labelled(x[[entry]], "name")
  axes <- Map(function(labels, size) labels %or% seq_len(size), dimnames(values), dim(values))
  names(axes) <- make.unique(names(axes))
  frame <- expand.grid(axes, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
  data.frame(frame, value = as.vector(values), row.names = row.names)
}
