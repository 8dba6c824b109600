\name{plot.dsge_irf}
\alias{plot.dsge_irf}
\alias{plot.dsge_var}
\alias{plot.dsge_matching}
\alias{plot.dsge_fit}
\alias{plot.dsge_sample}
\alias{plot.dsge_prior_summary}
\alias{plot.dsge_forecast}
\alias{plot.dsge_smoothed}
\alias{plot.dsge_filtered}
\alias{plot.dsge_simulation}
\alias{plot.dsge_counterfactual}
\alias{plot.dsge_shock_decomposition}
\alias{plot.dsge_news}
\alias{plot.dsge_variance_decomposition}
\title{Plots}
\description{
Each method draws a panel for each variable or parameter, under the model's long names, on as many
pages as they need. Bands are drawn if the result has them. A point estimate plots its responses,
and a posterior sample its priors and posteriors, or its traces.
}
\usage{
\method{plot}{dsge_irf}(x, variables = NULL, shocks = NULL, main = NULL, ...)
\method{plot}{dsge_matching}(x, variables = NULL, shocks = NULL, main = NULL, ...)
\method{plot}{dsge_fit}(x, variables = model_of(x)$observables, shocks = NULL, main = NULL, ...,
     labels = NULL, scale = 1)
\method{plot}{dsge_sample}(x, type = c("density", "trace"), parameters = NULL, main = NULL, ...)
\method{plot}{dsge_prior_summary}(x, parameters = NULL, main = "Priors", ...)
\method{plot}{dsge_forecast}(x, variables = NULL, history = 20, main = NULL, ...)
\method{plot}{dsge_smoothed}(x, variables = NULL, entry = "variables",
     main = paste("Smoothed", gsub("_", " ", entry)), ...)
\method{plot}{dsge_filtered}(x, variables = NULL, entry = "updated",
     main = paste("Kalman filter:", entry), ...)
\method{plot}{dsge_simulation}(x, variables = NULL, entry = "variables",
     main = paste("Simulated", entry), ...)
\method{plot}{dsge_counterfactual}(x, variables = NULL,
     main = "History and a counterfactual", ...)
\method{plot}{dsge_shock_decomposition}(x, variables = NULL, last = Inf,
     main = "Deviations from steady state, by cause", ...)
\method{plot}{dsge_news}(x, variables = NULL, main = "Why the forecast changed", ...)
\method{plot}{dsge_variance_decomposition}(x, variables = NULL,
     main = "Forecast error variance by horizon, percent", ...)
}
\arguments{
  \item{x}{A result.}
  \item{variables, shocks, parameters}{What to draw. \code{NULL} is all.}
  \item{main}{The title of the page, or \code{""} for none.}
  \item{type}{Priors against posteriors, or the draws of each chain.}
  \item{history, last}{How many of the sample's last periods to show.}
  \item{entry}{The array to draw, such as \code{"shocks"}.}
  \item{...}{\code{labels} and \code{scale}, in all plots but those of parameters. For a point
    estimate, options of \code{\link{dsge_irf}}.}
  \item{labels}{Titles of variables and shocks by name, in place of the long names.}
  \item{scale}{A factor for all series, or factors by name, as 400 turns a quarterly rate into
    percent a year. Shares of variance are not scaled.}
}
\value{\code{x}, invisibly.}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
plot(dsge_variance_decomposition(model), c("gap", "inflation"))
plot(dsge_irf(model), "rate", "e_policy", scale = 100,
     labels = c(rate = "Funds rate, basis points", e_policy = "Monetary tightening"))
plot(dsge_smooth(model, data), entry = "shocks", main = "")
}
