# Plots of priors, fits and draws.

density_panel <- function(name, prior, posterior = NULL) {
  # A prior's long tail must not squeeze the posterior into a spike.
  x <- c(posterior$x, prior$limits)
  if (!is.null(posterior)) {
    reach <- range(posterior$x) + c(-1.5, 1.5) * diff(range(posterior$x))
    x <- pmin(pmax(x, reach[1]), reach[2])
  }
  grid <- seq(min(x), max(x), length.out = 200)
  height <- prior$density(grid)
  top <- max(posterior$y, stats::quantile(height[is.finite(height)], 0.99))
  open_panel(x, c(0, top), name, y_axis = FALSE)
  draw_band(grid, 0 * grid, height, "grey90")
  draw_line(grid, height, muted, lwd = 1.3)
  if (!is.null(posterior)) {
    draw_band(posterior$x, 0 * posterior$y, posterior$y, grDevices::adjustcolor("#7FA8CE", 0.55))
    draw_line(posterior$x, posterior$y, lwd = 2)
  }
}

summarized_prior <- function(priors, name) {
  grid <- priors$grid[, name]
  list(limits = range(grid), density = function(values) {
    stats::approx(grid, priors$density[, name], values, yleft = 0, yright = 0)$y
  })
}

# A sample from dsge_run() has a summary of its priors, and no model.
prior_of <- function(x, name) {
  if (!is.null(x[["priors"]])) {
    return(summarized_prior(x$priors, name))
  }
  list(limits = dsge_prior_quantile(x, name, c(0.002, 0.98)),
       density = function(values) dsge_prior_density(x, name, values))
}

plot.dsge_prior_summary <- function(x, parameters = NULL, main = "Priors", ...) {
  parameters <- chosen(parameters, colnames(x$grid), "parameter")
  draw_panels(length(parameters), function(i) {
    density_panel(parameters[i], summarized_prior(x, parameters[i]))
  }, main, left = 1.8)
  invisible(x)
}

# A point estimate is best judged by what it implies.
plot.dsge_fit <- function(x, variables = model_of(x)$observables, shocks = NULL, main = NULL, ...,
                          labels = NULL, scale = 1) {
  responses <- dsge_irf(x, variables = variables, shocks = shocks, ...)
  plot(responses, main = main, labels = labels, scale = scale)
  invisible(x)
}

plot.dsge_sample <- function(x, type = c("density", "trace"), parameters = NULL, main = NULL, ...) {
  parameters <- chosen(parameters, colnames(x$draws), "parameter")
  if (nrow(x$draws) < 2) fail("there are too few draws to plot")
  if (match.arg(type) == "trace") {
    plot_traces(x$draws[, parameters, , drop = FALSE], main %or% "Draws of each chain")
    return(invisible(x))
  }
  draw_panels(length(parameters), function(i) {
    draws <- x$draws[, parameters[i], ]
    density_panel(parameters[i], prior_of(x, parameters[i]),
                  stats::density(draws, adjust = 1.3, from = min(draws), to = max(draws)))
  }, main %or% "Priors and posteriors", key_of(c("Prior", "Posterior"), c("grey80", "#7FA8CE")),
  left = 1.8)
  invisible(x)
}

plot_traces <- function(draws, main) {
  chains <- seq_len(dim(draws)[3])
  colours <- palette_of(length(chains))
  rows <- unique(round(seq(1, nrow(draws), length.out = 1000)))
  draw_panels(ncol(draws), function(i) {
    open_panel(rows, draws[rows, i, ], colnames(draws)[i])
    for (chain in chains) {
      draw_line(rows, draws[rows, i, chain], grDevices::adjustcolor(colours[chain], 0.7), lwd = 0.7)
    }
  }, main, if (length(chains) <= 12) key_of(paste("Chain", chains), colours, 1))
}
