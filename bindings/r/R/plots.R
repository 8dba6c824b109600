# Plots of series: responses, histories, forecasts and decompositions.

long_names_of <- function(x) {
  attr(x, "long_names") %or% attr(x, "model")$long_names %or% character()
}

titles_of <- function(x, names) {
  long <- long_names_of(x)[names]
  capitalized <- paste0(toupper(substr(long, 1, 1)), substring(long, 2))
  ifelse(is.na(long) | long == names, names, capitalized)
}

# Series lie along the second axis of each array.
scaled <- function(entry, scale) {
  if (is.list(entry)) entry[] <- lapply(entry, scaled, scale)
  if (!is.array(entry) || is.null(colnames(entry))) {
    return(entry)
  }
  factors <- if (is.null(names(scale))) scale else scale[colnames(entry)]
  entry * rep(replace(unname(factors), is.na(factors), 1), each = nrow(entry))
}

# The result under a plot's own labels and in its units.
styled <- function(x, ..., labels = NULL, scale = 1) {
  if (length(names(labels)) != length(labels)) fail("'labels' must be strings with names")
  if (!is.numeric(scale) || !isTRUE(all(scale > 0)) ||
        length(scale) != length(names(scale) %or% 1)) {
    fail("'scale' must be one positive number, or several with names")
  }
  structure(scaled(x, scale), history = scaled(attr(x, "history"), scale),
            long_names = c(unlist(labels), long_names_of(x)))
}

chosen <- function(wanted, known, what) {
  unknown <- setdiff(wanted, known)
  if (length(unknown) > 0) fail("the result has no ", what, " ", quoted(unknown))
  wanted %or% known
}

time_of <- function(entry, first = 1) {
  labels <- dimnames(as_labelled(entry))[[1]]
  if (!are_dates(labels)) {
    return(seq_len(NROW(entry)) + first - 1)
  }
  structure(as.vector(stats::time(dated(seq_along(labels), labels[1]))), labels = labels)
}

# Nested bands, widest first, each with a `label` and `lower` and `upper` shaped like the `centre`.
bands_of <- function(centre, quantiles = NULL, std = NULL) {
  if (is.null(quantiles)) {
    return(if (!is.null(std)) lapply(2:1, function(width) {
      list(label = paste0("\u00b1", width, " standard error", if (width > 1) "s"),
           lower = unclass(centre) - width * unclass(std),
           upper = unclass(centre) + width * unclass(std))
    }))
  }
  levels <- as.numeric(dimnames(quantiles)$quantile)
  edges <- matrix(quantiles, ncol = length(levels))[, order(levels), drop = FALSE]
  levels <- sort(levels)
  edge <- function(i) array(edges[, i], dim(centre), dimnames(centre))
  lapply(seq_len(length(levels) %/% 2), function(i) {
    j <- length(levels) + 1 - i
    list(label = paste0(signif(100 * (levels[j] - levels[i]), 3), "% band"), lower = edge(i),
         upper = edge(j))
  })
}

band_key <- function(bands) {
  key_of(rev(vapply(bands, `[[`, "", "label")), rev(band_colours(length(bands))))
}

# One panel. `pick` takes its series from an array that is shaped like the bands.
series_panel <- function(time, title, pick, centre, bands = NULL, other = NULL, include = NULL) {
  edges <- lapply(bands, function(band) cbind(pick(band$lower), pick(band$upper)))
  second <- if (!is.null(other)) pick(other)
  open_time_panel(time, c(pick(centre), second, unlist(edges), include), title)
  Map(function(edge, colour) draw_band(time, edge[, 1], edge[, 2], colour), edges,
      band_colours(length(edges)))
  if (0 %in% include) zero_line()
  width <- if (length(time) > 80) 1.3 else 2
  if (!is.null(other)) draw_line(time, second, accent, lwd = width)
  draw_line(time, pick(centre), lwd = width)
}

plot_responses <- function(x, centre, bands, variables, shocks, main, key, other = NULL) {
  shocks <- chosen(shocks, dimnames(centre)[[3]], "shock")
  variables <- chosen(variables, colnames(centre), "variable")
  # Rounding residues would otherwise fill a panel.
  peaks <- apply(abs(centre), 2:3, max)
  still <- sweep(peaks, 2, 1e-12 * apply(peaks, 2, max), "<=")
  draw <- function(variable, shock, title, include = 0) {
    flat <- isTRUE(still[variable, shock]) && is.null(other)
    pick <- function(values) values[, variable, shock] * !flat
    series_panel(seq_len(nrow(centre)) - 1, title, pick, centre, bands, other, include)
  }
  if (length(shocks) %in% 2:5 && length(variables) <= 5) {
    arrays <- c(list(centre, other), unlist(lapply(bands, `[`, c("lower", "upper")), FALSE))
    reach <- function(variable) c(0, unlist(lapply(arrays, function(a) a[, variable, shocks])))
    return(plot_response_grid(x, variables, shocks, draw, reach, main, key))
  }
  for (shock in shocks) {
    draw_panels(length(variables), function(i) {
      draw(variables[i], shock, titles_of(x, variables[i]))
    }, main %or% paste0(titles_of(x, shock), ": responses, by periods after the shock"), key)
  }
}

# A row for each variable, on one scale, and a column for each shock.
plot_response_grid <- function(x, variables, shocks, draw, reach, main, key) {
  cells <- expand.grid(shock = shocks, variable = variables, stringsAsFactors = FALSE)
  draw_cell <- function(i) {
    variable <- cells$variable[i]
    draw(variable, cells$shock[i], "", reach(variable))
    if (cells$shock[i] == shocks[1]) panel_title(titles_of(x, variable), length(shocks))
    if (i <= length(shocks)) panel_title(titles_of(x, shocks[i]), line = 2.1, colour = accent)
  }
  draw_panels(nrow(cells), draw_cell, main %or% "Responses to each shock, by periods after it", key,
              length(shocks), per_page = 25, top = 0.65)
}

plot.dsge_irf <- function(x, variables = NULL, shocks = NULL, main = NULL, ...) {
  shown <- styled(x, ...)
  bands <- bands_of(shown[["irf"]], shown[["irf_quantiles"]], shown[["std_errors"]][["irf"]])
  key <- if (length(bands) > 0) rbind(key_of("Response", ink, 1), band_key(bands))
  plot_responses(shown, shown[["irf"]], bands, variables, shocks, main, key)
  invisible(x)
}

plot.dsge_matching <- function(x, variables = NULL, shocks = NULL, main = NULL, ...) {
  shown <- styled(x, ...)
  bands <- bands_of(shown$target, std = shown[["target_std"]])
  key <- rbind(key_of(c("Model", "Target"), c(accent, ink), 1), band_key(bands))
  plot_responses(shown, shown$target, bands, variables, shocks, main, key, other = shown$irf)
  invisible(x)
}

plot_paths <- function(x, entry, variables, main, label, other = NULL, other_label = NULL) {
  centre <- x[[chosen(entry, names(x), "entry")]]
  variables <- chosen(variables, colnames(centre), "series")
  bands <- bands_of(centre, x[[paste0(entry, "_quantiles")]], x[[paste0(entry, "_std")]])
  key <- rbind(key_of(label, ink, 1), key_of(other_label, accent, 1), band_key(bands))
  draw_panels(length(variables), function(i) {
    series_panel(time_of(centre), titles_of(x, variables[i]),
                 function(values) as.vector(values[, variables[i]]), centre, bands,
                 if (!is.null(other)) x[[other]])
  }, main, if (nrow(key) > 1) key, columns = if (length(variables) <= 3) 1)
}

plot.dsge_smoothed <- function(x, variables = NULL, entry = "variables",
                               main = paste("Smoothed", gsub("_", " ", entry)), ...) {
  plot_paths(styled(x, ...), entry, variables, main, "Estimate")
  invisible(x)
}

plot.dsge_filtered <- function(x, variables = NULL, entry = "updated",
                               main = paste("Kalman filter:", entry), ...) {
  plot_paths(styled(x, ...), entry, variables, main, "Estimate")
  invisible(x)
}

plot.dsge_simulation <- function(x, variables = NULL, entry = "variables",
                                 main = paste("Simulated", entry), ...) {
  plot_paths(styled(x, ...), entry, variables, main, "Simulation")
  invisible(x)
}

plot.dsge_counterfactual <- function(x, variables = NULL, main = "History and a counterfactual",
                                     ...) {
  plot_paths(styled(x, ...), "actual", variables, main, "Actual", "variables", "Counterfactual")
  invisible(x)
}

plot_fans <- function(x, variables, history, main) {
  variables <- chosen(variables, colnames(x$mean), "variable")
  past <- attr(x, "history") %or% x$mean[0, , drop = FALSE]
  rows <- utils::tail(seq_len(nrow(past)), history)
  time <- time_of(x$mean, nrow(past) + 1)
  before <- if (length(rows) > 0) time_of(past)[rows]
  bands <- bands_of(x$mean, x$quantiles)
  baseline <- x[["unconditional"]]
  key <- rbind(key_of(if (length(rows) > 0) "History", "grey15", 1), key_of("Forecast", ink, 1),
               key_of(if (!is.null(baseline)) "Without the conditions", accent, 2), band_key(bands))
  draw_panels(length(variables), function(i) {
    known <- past[rows, variables[i]]
    # The fan opens from the last period of the sample.
    path <- function(values) c(utils::tail(known, 1), values[, variables[i]])
    ahead <- c(utils::tail(before, 1), time)
    edges <- lapply(bands, function(band) cbind(path(band$lower), path(band$upper)))
    open_time_panel(time, c(known, path(x$mean), path(baseline), unlist(edges)),
                    titles_of(x, variables[i]), span = c(before, time))
    Map(function(edge, colour) draw_band(ahead, edge[, 1], edge[, 2], colour), edges,
        band_colours(length(edges)))
    graphics::abline(v = utils::tail(before, 1), col = "grey60", lty = 3)
    if (length(rows) > 0) draw_line(before, known, "grey15", lwd = 1.4)
    if (!is.null(baseline)) draw_line(ahead, path(baseline), accent, lwd = 1.6, lty = 2)
    draw_line(ahead, path(x$mean), lwd = 2.4)
  }, main %or% if (is.null(baseline)) "Forecast" else "Conditional forecast", key)
}

plot.dsge_forecast <- function(x, variables = NULL, history = 20, main = NULL, ...) {
  plot_fans(styled(x, ...), variables, history, main)
  invisible(x)
}

# Stacked bars of `parts` (period, variable, part) and a `rest`, under the line of their `total`.
plot_stacks <- function(x, parts, rest, total, variables, last, main, labels) {
  variables <- chosen(variables, colnames(parts), "variable")
  time <- time_of(total)
  rows <- utils::tail(seq_along(time), last)
  step <- if (length(time) > 1) time[2] - time[1] else 1
  time <- structure(time[rows], labels = attr(time, "labels")[rows])
  colours <- c(palette_of(dim(parts)[3]), "grey75")
  key <- rbind(key_of(c(titles_of(x, dimnames(parts)[[3]]), labels[1]), colours),
               key_of(labels[2], "grey10", 1))
  draw_panels(length(variables), function(i) {
    pile <- cbind(matrix(parts[rows, variables[i], ], length(rows)), rest[rows, variables[i]])
    open_time_panel(time, stack_range(pile), titles_of(x, variables[i]),
                    span = range(time) + c(-step, step) / 2)
    draw_stack(time, pile, colours, step * if (length(rows) > 100) 1 else 0.8)
    zero_line()
    draw_line(time, total[rows, variables[i]], "grey10", lwd = if (length(rows) > 100) 1 else 1.8)
  }, main, key, columns = if (length(variables) <= 3) 1, per_page = 4)
}

# Arithmetic on two ts would rename their columns.
minus <- function(series, other) series - as.vector(other)

plot.dsge_shock_decomposition <- function(x, variables = NULL, last = Inf,
                                          main = "Deviations from steady state, by cause", ...) {
  shown <- styled(x, ...)
  plot_stacks(shown, shown$contributions, shown$initial, minus(shown$variables, shown$baseline),
              variables, last, main, c("Initial state", "Total"))
  invisible(x)
}

plot.dsge_news <- function(x, variables = NULL, main = "Why the forecast changed", ...) {
  shown <- styled(x, ...)
  rest <- rowSums(shown$revisions_by_observable, dims = 2) + as.vector(shown$settings)
  plot_stacks(shown, shown$news_by_observable, rest, minus(shown$current, shown$previous),
              variables, Inf, main, c("Revisions and settings", "Change in the forecast"))
  invisible(x)
}

plot.dsge_variance_decomposition <- function(x, variables = NULL,
                                             main = "Forecast error variance by horizon, percent",
                                             ...) {
  variables <- chosen(variables, dimnames(x$percent)[[3]], "variable")
  named <- styled(x, ...)
  horizons <- rownames(x$percent)
  at <- seq_along(horizons)
  colours <- palette_of(ncol(x$percent))
  draw_panels(length(variables), function(i) {
    open_panel(range(at) + c(-0.4, 0.4), c(0, 100), titles_of(named, variables[i]), at,
               sub("inf", "Inf", horizons))
    draw_stack(at, matrix(x$percent[, , variables[i]], length(at)), colours, 0.75)
  }, main, key_of(titles_of(named, colnames(x$percent)), colours))
  invisible(x)
}
