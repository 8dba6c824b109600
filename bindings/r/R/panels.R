# The look that all plots share: a grid of panels under a title, with a key below.

ink <- "#1B3A5C"
accent <- "#C8452B"
muted <- "#6B7280"

# Okabe and Ito's colours, which the colour-blind can tell apart.
palette_of <- function(count) {
  colours <- c("#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7", "#F0E442")
  if (count > length(colours)) colours <- grDevices::hcl.colors(count, "Spectral")
  colours[seq_len(count)]
}

band_colours <- function(count) {
  grDevices::colorRampPalette(c("#D5E3F0", "#7FA8CE"))(max(count, 3))[seq_len(count)]
}

# A key has a row for each mark: a line, or a patch if `lty` is NA.
key_of <- function(label, colour, lty = NA) {
  if (length(label) > 0) data.frame(label = label, colour = colour, lty = lty)
}

draw_key <- function(key, columns) {
  patch <- is.na(key$lty)
  order <- order((seq_len(nrow(key)) - 1) %% columns)
  key <- key[order, ]
  graphics::legend("bottom", legend = key$label, col = key$colour, lty = key$lty, lwd = 2,
                   pch = ifelse(patch[order], 15, NA), pt.cex = 2, ncol = columns, bty = "n",
                   cex = 0.85, text.col = "grey20", seg.len = if (all(patch)) 0.8 else 2,
                   text.width = max(graphics::strwidth(paste(key$label, " "), cex = 0.85)))
}

draw_surround <- function(main, key, columns) {
  graphics::par(fig = c(0, 1, 0, 1), oma = rep(0, 4), mar = c(0.2, 0, 0, 0), new = TRUE, cex = 1)
  graphics::plot.new()
  graphics::text(graphics::grconvertX(0.15, "inches"),
                 graphics::grconvertY(graphics::par("din")[2] - 0.25, "inches"), main,
                 adj = c(0, 0.5), font = 2, cex = 1.15, col = ink, xpd = NA)
  if (!is.null(key)) draw_key(key, columns)
}

# Calls `draw` for each of `count` panels, on as many pages as they need.
draw_panels <- function(count, draw, main, key = NULL, columns = NULL, per_page = 16,
                        left = 4.1, top = 0.45) {
  if (count == 0) fail("there is nothing to plot")
  saved <- graphics::par(no.readonly = TRUE)
  on.exit(graphics::par(saved[setdiff(names(saved), c("pin", "plt", "fig", "fin", "mfg", "new"))]))
  shown <- ceiling(count / ceiling(count / per_page))
  pages <- split(seq_len(count), ceiling(seq_len(count) / shown))
  if (length(pages) > 1 && grDevices::dev.interactive()) graphics::par(ask = TRUE)
  columns <- columns %or% ceiling(sqrt(shown))
  key_width <- max(graphics::strwidth(c(key$label, "x"), "inches", cex = 0.85 / saved$cex)) + 0.6
  key_rows <- ceiling(NROW(key) / max(floor(graphics::par("din")[1] / key_width), 1))
  for (page in pages) {
    graphics::par(mfrow = c(ceiling(shown / columns), columns))
    graphics::par(cex = if (shown > 9) 0.62 else if (shown > 2) 0.75 else 0.9,
                  omi = c(0.12 + 0.18 * key_rows, 0.05, top - 0.4 * !nzchar(main), 0.1),
                  mar = c(2.2, left, 2.2, 0.6), mgp = c(2, 0.45, 0), tcl = -0.25, las = 1,
                  col.axis = "grey30")
    lapply(page, draw)
    draw_surround(main, key, ceiling(NROW(key) / max(key_rows, 1)))
  }
}

finite_range <- function(values) {
  values <- values[is.finite(values)]
  if (length(values) == 0) c(-1, 1) else range(values)
}

# Large and small numbers in plain figures, so far as they fit.
tick_labels <- function(ticks) format(ticks, scientific = 3, trim = TRUE)

panel_title <- function(title, panels = 1, line = 0.5, colour = "grey15") {
  room <- panels * graphics::par("fin")[1] - graphics::par("mai")[2]
  size <- max(min(1, room / graphics::strwidth(title, "inches", font = 2)), 0.75)
  while (graphics::strwidth(title, "inches", font = 2, cex = size) > room && nchar(title) > 8) {
    title <- paste0(substring(title, 1, nchar(title) - 4), "...")
  }
  graphics::mtext(title, side = 3, line = line, adj = 0, font = 2, col = colour,
                  cex = size * graphics::par("cex"))
}

open_panel <- function(x, y, title, x_ticks = NULL, x_labels = NULL, y_axis = TRUE) {
  graphics::plot.new()
  graphics::plot.window(finite_range(x), finite_range(y))
  if (y_axis) {
    ticks <- graphics::axTicks(2)
    if (length(ticks) > 5 && graphics::par("pin")[2] < 1.6) {
      ticks <- pretty(graphics::par("usr")[3:4], 3)
    }
    graphics::abline(h = ticks, col = "grey91")
    graphics::axis(2, ticks, tick_labels(ticks), lwd = 0)
  }
  x_ticks <- x_ticks %or% graphics::axTicks(1)
  graphics::axis(1, x_ticks, x_labels %or% tick_labels(x_ticks), lwd = 0, lwd.ticks = 1,
                 col.ticks = "grey60")
  graphics::abline(h = graphics::par("usr")[3], col = "grey60")
  panel_title(title)
}

# Ticks at whole years or periods, or at each date of a short span.
open_time_panel <- function(time, y, title, span = time) {
  ticks <- pretty(span)
  if (diff(range(span)) >= 3 || is.null(attr(time, "labels"))) {
    open_panel(span, y, title, ticks[ticks == round(ticks)])
  } else {
    open_panel(span, y, title, time, attr(time, "labels"))
  }
}

zero_line <- function() graphics::abline(h = 0, col = "grey55")

# A band may be infinite, or have gaps.
draw_band <- function(x, lower, upper, colour) {
  limits <- graphics::par("usr")[3:4]
  known <- !is.na(lower) & !is.na(upper)
  for (run in split(which(known), cumsum(!known)[known])) {
    graphics::polygon(c(x[run], rev(x[run])),
                      c(pmax(lower[run], limits[1]), rev(pmin(upper[run], limits[2]))),
                      col = colour, border = NA)
  }
}

draw_line <- function(x, y, colour = ink, ...) {
  graphics::lines(x, y, col = colour, type = if (length(x) == 1) "p" else "l", pch = 16, ...)
}

# Positive parts pile upwards from zero, and negative ones downwards.
draw_stack <- function(x, parts, colours, width) {
  for (side in list(pmax(parts, 0), pmin(parts, 0))) {
    base <- numeric(length(x))
    for (j in seq_len(ncol(parts))) {
      graphics::rect(x - width / 2, base, x + width / 2, base + side[, j], col = colours[j],
                     border = NA)
      base <- base + side[, j]
    }
  }
}

stack_range <- function(parts) c(rowSums(pmax(parts, 0)), rowSums(pmin(parts, 0)))
