\name{dsge_smooth}
\alias{dsge_smooth}
\alias{dsge_filter}
\alias{dsge_simulation_smoother}
\alias{dsge_shock_decomposition}
\alias{dsge_counterfactual}
\title{Filtered and smoothed history}
\description{
Estimates of the variables and shocks over a sample. Variables include the steady state. A fit
passes on its data and its filter options; with other \code{data}, all but \code{first_obs} and
\code{nobs}. A posterior sample stands for its mean, except in \code{dsge_smooth}.
}
\usage{
dsge_filter(x, data = NULL, ...)
dsge_smooth(x, data = NULL, ..., bands = NULL)
dsge_simulation_smoother(x, data = NULL, ...)
dsge_shock_decomposition(x, data = NULL, ...)
dsge_counterfactual(x, data = NULL, ..., replay = NULL)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{data}{A table, as \code{\link{dsge_data}} describes. The default is the data of a fit, or
    else the file that the model names.}
  \item{...}{Options of the topic that has the function's name, or for \code{dsge_filter} of
    \code{filter_run}; see \code{\link{dsge_options}}.}
  \item{bands}{As for \code{\link{dsge_irf}}: a posterior sample gives means and quantiles of the
    smoothed values over its draws, in place of standard errors.}
  \item{replay}{Named values of parameters under which history is run again.}
}
\value{
A \link[=dsge_result]{result}.
\describe{
  \item{\code{dsge_filter}}{\code{predicted}, \code{updated} and \code{innovations}, each with its
    \code{_std}; \code{loglik_by_period} and \code{loglik}.}
  \item{\code{dsge_smooth}}{\code{variables}, \code{shocks} and \code{measurement_errors}, each with
    its \code{_std}.}
  \item{\code{dsge_simulation_smoother}}{\code{variables} and \code{shocks}, with the further axis
    draw.}
  \item{\code{dsge_shock_decomposition}}{\code{contributions} (period, variable, shock),
    \code{initial} and \code{baseline}, which add up to \code{variables}.}
  \item{\code{dsge_counterfactual}}{\code{variables}, \code{shocks}, \code{actual} and
    \code{difference}.}
}}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
window(dsge_smooth(model, data)$variables[, "gap"], 2018)
groups <- list(Supply = c("e_markup", "e_supply"), Demand = "e_demand", Policy = "e_policy")
plot(dsge_shock_decomposition(model, data, groups = groups), "inflation")
plot(dsge_counterfactual(model, data, replay = c(phi_pi = 3)), c("inflation", "rate"))
}
