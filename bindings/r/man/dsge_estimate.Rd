\name{dsge_estimate}
\alias{dsge_estimate}
\alias{dsge_likelihood_ratio}
\alias{dsge_identification}
\alias{coef.dsge_fit}
\alias{vcov.dsge_fit}
\alias{logLik.dsge_fit}
\alias{nobs.dsge_fit}
\alias{residuals.dsge_fit}
\alias{summary.dsge_fit}
\title{Estimate a model}
\description{
\code{dsge_estimate} maximises the likelihood or the posterior, or calls \code{\link{dsge_sample}}.
The fit carries the model at the estimates, the data and the filter's options, so it can take the
model's place in any analysis.
}
\usage{
dsge_estimate(x, data = NULL, method = NULL, ...)
dsge_likelihood_ratio(unrestricted, restricted, ...)
dsge_identification(x, ...)
\method{summary}{dsge_fit}(object, ...)
\method{coef}{dsge_fit}(object, ...)
\method{vcov}{dsge_fit}(object, ...)
\method{logLik}{dsge_fit}(object, ...)
\method{nobs}{dsge_fit}(object, ...)
\method{residuals}{dsge_fit}(object, ...)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{data}{A table, as \code{\link{dsge_data}} describes. The default is the data of a fit, or
    else the file that the model names.}
  \item{method}{\code{"ml"}, \code{"mode"}, \code{"nuts"}, \code{"rwmh"} or \code{"smc"}. The
    default is the mode for a model with priors, and otherwise maximum likelihood.}
  \item{...}{Options of the topic \code{estimate_ml}, \code{estimate_mode}, \code{sample},
    \code{likelihood_ratio} or \code{identification}; see \code{\link{dsge_options}}.}
  \item{unrestricted, restricted}{Maximum likelihood fits of nested models to one sample.}
  \item{object}{A fit.}
}
\value{
A fit is a \link[=dsge_result]{result} with \code{estimates}, \code{std_errors}, \code{covariance},
\code{at_bound}, \code{loglik} and \code{converged}; a mode also has \code{logposterior} and
\code{log_marginal_density}. A parameter at a bound has no standard error. \code{nobs} counts
periods, and \code{residuals} gives the filter's innovations. For a posterior sample the methods use
the posterior mean and covariance.

\code{dsge_likelihood_ratio} gives an \code{htest}. \code{dsge_identification} gives the \code{rank}
of the information matrix, which parameters are \code{identified}, and the \code{null_space}.
}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
fit <- dsge_estimate(model, data)
summary(fit)
confint(fit, "phi_pi")
AIC(fit)
dsge_identification(fit)$rank
}
