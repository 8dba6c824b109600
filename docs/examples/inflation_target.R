# Estimates the Federal Reserve's inflation target, as in Ireland (2005), from US data.
#
#     Rscript inflation_target.R us_quarterly.csv [chart.png]
library(dsgekit)

files <- commandArgs(trailingOnly = TRUE)
us <- window(dsge_data(files[1]), end = c(2004, 2))

# The three observables of the paper's section 3. Their means fix z and beta.
inflation <- diff(log(us[, "gdp_deflator"]))
series <- na.omit(cbind(gy = diff(log(us[, "real_gdp"] / us[, "population"])),
                        gpi = diff(inflation),
                        rpi = log(1 + us[, "tbill"] / 400) - inflation))
means <- colMeans(series)
data <- sweep(series, 2, means * c(1, 0, 1))
z <- exp(means[["gy"]])
model <- dsge_model("ireland_2005", parameters = c(z = z, beta = z / exp(means[["rpi"]])))

fit <- dsge_estimate(model, data, method = "ml")
print(summary(fit), digits = 5)

# The model's pi is inflation less its target. Both are given in percent a year.
target <- inflation - dsge_smooth(fit)$variables[, "pi"]
percent <- 400 * na.omit(cbind(inflation, target))
print(data.frame(year = time(percent), round(percent, 1))[c(1, seq(2, 180, 20), 180), ],
      row.names = FALSE)

if (length(files) > 1) {
  png(files[2], 1400, 800, res = 160)
  ts.plot(percent, col = c("grey60", "#1B3A5C"), lwd = 1:2, xlab = "", ylab = "Percent a year",
          main = "US inflation and the Federal Reserve's target")
  legend("topright", c("Inflation", "Target"), col = c("grey60", "#1B3A5C"), lwd = 1:2, bty = "n")
  invisible(dev.off())
}
