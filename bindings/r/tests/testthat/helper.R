extdata <- function(name) system.file("extdata", name, package = "dsgekit")
silently <- function(expression) suppressWarnings(expression, classes = "dsge_warning")
rscript <- function(...) {
  system2(file.path(R.home("bin"), "Rscript"), shQuote(c(...)), stdout = TRUE, stderr = TRUE,
          env = "R_TESTS=")
}

# An AR(1), for which R has answers of its own.
ar <- dsge_model(text = "var y; varexo e; parameters rho; rho = 0.7;
  model; y = rho*y(-1) + e; end;
  shocks; var e; stderr 2; end;
  varobs y;
  estimated_params; rho, beta_pdf, 0.5, 0.2; stderr e, gamma_pdf, 2, 1; end;")
y <- as.vector(lh) - 2.4
ar_data <- ts(cbind(y = y), start = c(2000, 2), frequency = 4)
ar_loglik <- function(rho, sd, values = y) {
  kept <- which(!is.na(values))
  covariance <- sd^2 / (1 - rho^2) * rho^abs(outer(kept, kept, "-"))
  -0.5 * (length(kept) * log(2 * pi) + c(determinant(covariance)$modulus) +
            sum(values[kept] * solve(covariance, values[kept])))
}
ar_sample <- function(...) silently(dsge_sample(ar, ar_data, draws = 200, warmup = 100, ...))

nk <- dsge_model(extdata("forecast_round.mod"))
nk_data <- ts(simulate(nk, seed = 1, periods = 40)$variables[, nk$observables], start = 2010,
              frequency = 4)

live_handle_count <- function() {
  gc(full = FALSE)
  dsgekit:::native("dsge_handle_count")$out
}

# The files of the repository and its build, which bindings/r/check names.
checkout <- function(variable, ...) {
  skip_if(Sys.getenv(variable) == "", paste(variable, "is not set"))
  file.path(Sys.getenv(variable), ...)
}
