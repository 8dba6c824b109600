\name{dsge_loglik}
\alias{dsge_loglik}
\alias{dsge_objective}
\alias{dsge_log_likelihood}
\alias{dsge_log_prior}
\alias{dsge_log_posterior}
\title{The likelihood, for other optimisers and samplers}
\description{
\code{dsge_loglik} evaluates the likelihood at the model's values, or at a table of points.
\code{dsge_objective} sets a model and a sample up once, for the three functions that are to be
called again and again.
}
\usage{
dsge_loglik(x, data = NULL, ..., points = NULL)
dsge_objective(x, data = NULL, ...)
dsge_log_likelihood(point, objective, gradient = FALSE)
dsge_log_prior(point, objective, gradient = FALSE)
dsge_log_posterior(point, objective, gradient = FALSE)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{data}{A table, as \code{\link{dsge_data}} describes. The default is the data of a fit, or
    else the file that the model names.}
  \item{...}{Options of the topic \code{filter}, and for \code{dsge_loglik} of
    \code{objective_batch}; see \code{\link{dsge_options}}.}
  \item{points}{A table with a column for each parameter that varies.}
  \item{point}{A value for each estimated parameter, by name or in order.}
  \item{objective}{The value of \code{dsge_objective}.}
  \item{gradient}{Whether to add the exact gradient, as the attribute \code{gradient}.}
}
\value{
\code{dsge_loglik} gives a \link[=dsge_result]{result} with \code{loglik}, and \code{logprior} if
there are priors. The last three give a number, which is \code{-Inf} where the model has no
likelihood.
}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
dsge_loglik(model, data, points = data.frame(phi_pi = c(1.5, 2)))$loglik

objective <- dsge_objective(model, data)
dsge_log_posterior(summary(model)$initial, objective, gradient = TRUE)
}
