\name{dsge_irf}
\alias{dsge_irf}
\alias{dsge_moments}
\alias{dsge_variance_decomposition}
\alias{dsge_data_moments}
\alias{simulate.dsge_model}
\alias{simulate.dsge_fit}
\alias{simulate.dsge_solution}
\title{Responses, moments and simulation}
\description{What a model implies, with the uncertainty of its parameters if it is a fit.}
\usage{
dsge_irf(x, ..., bands = NULL)
dsge_moments(x, ..., bands = NULL)
dsge_variance_decomposition(x, ..., bands = NULL)
dsge_data_moments(data, ...)
\method{simulate}{dsge_model}(object, nsim = 1, seed = NULL, ..., shocks = NULL)
}
\arguments{
  \item{x, object}{A model, a solution or a fit.}
  \item{...}{Options of the topic that has the function's name; see \code{\link{dsge_options}}.}
  \item{bands}{By default a point estimate adds delta-method \code{std_errors}. A posterior sample
    gives the mean over its draws and \code{irf_quantiles} or \code{percent_quantiles}, with the
    topics \code{posterior_points} and \code{posterior_bands}; its moments are those at the
    posterior mean. \code{FALSE} leaves bands out, and a \link[=dsge_data]{table} of parameter
    points takes the place of draws.}
  \item{data}{A \link[=dsge_data]{table}.}
  \item{nsim}{The number of simulations. More than one give a list.}
  \item{seed}{The seed of the first, and one more for each that follows. By default it is drawn from
    R's generator.}
  \item{shocks}{A table of shocks, in place of random ones.}
}
\value{
A \link[=dsge_result]{result}.
\describe{
  \item{\code{dsge_irf}}{\code{irf} (period, variable, shock), to one standard deviation and with
    the impact first.}
  \item{\code{dsge_moments}, \code{dsge_data_moments}}{\code{mean}, \code{std}, \code{variance},
    \code{covariance}, \code{correlation} and \code{autocorrelation}.}
  \item{\code{dsge_variance_decomposition}}{\code{percent} (horizon, shock, variable) and
    \code{variance}.}
  \item{\code{simulate}}{\code{variables}, with the steady state included, and \code{shocks}.}
}}
\examples{
model <- dsge_model("nk_linear")
plot(dsge_irf(model, periods = 12, variables = c("y", "pi", "i")))
dsge_moments(model, variables = c("y", "pi"))
dsge_data_moments(simulate(model, seed = 1, periods = 1000)$variables, variables = c("y", "pi"))
}
