\name{dsge_prior_summary}
\alias{dsge_prior_summary}
\alias{dsge_prior_draws}
\alias{dsge_prior_determinacy}
\alias{dsge_prior_density}
\alias{dsge_prior_cdf}
\alias{dsge_prior_quantile}
\title{Priors}
\description{The priors of the estimated parameters, truncated by their bounds.}
\usage{
dsge_prior_density(x, name, values)
dsge_prior_cdf(x, name, values)
dsge_prior_quantile(x, name, probabilities)
dsge_prior_summary(x, ...)
dsge_prior_draws(x, ...)
dsge_prior_determinacy(x, ...)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{name}{An estimated parameter.}
  \item{values, probabilities}{Numbers.}
  \item{...}{Options of the topic that has the function's name; see \code{\link{dsge_options}}.}
}
\value{
The first three give numbers. The others give a \link[=dsge_result]{result}: the \code{median},
\code{quantiles} and \code{density}; the \code{draws}; or \code{unique_share}, the share of draws
with a unique solution.
}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
dsge_prior_quantile(model, "smoothing", c(0.05, 0.95))
plot(dsge_prior_summary(model))
dsge_prior_determinacy(model, draws = 200)$unique_share
}
