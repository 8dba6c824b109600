\name{dsge_var}
\alias{dsge_var}
\alias{dsge_match_responses}
\title{Vector autoregressions and response matching}
\description{
\code{dsge_var} fits a VAR and identifies its shocks recursively. \code{dsge_match_responses}
estimates a model's parameters so that its responses come closest to the VAR's.
}
\usage{
dsge_var(data, ...)
dsge_match_responses(x, target, ...)
}
\arguments{
  \item{data}{A \link[=dsge_data]{table} with no missing values.}
  \item{x}{A model, a solution or a fit.}
  \item{target}{A result with \code{irf}. Standard errors need a VAR with \code{keep_draws = TRUE}.}
  \item{...}{Options of the topic \code{var} or \code{match_responses}; see
    \code{\link{dsge_options}}.}
}
\value{
A \link[=dsge_result]{result} with \code{irf}, \code{irf_quantiles}, \code{coefficients} and
\code{residuals}; or a \link[=dsge_estimate]{fit} with the \code{distance}, and the model's
\code{irf} beside the \code{target}.
}
\examples{
model <- dsge_model(text = "var y; varexo e; parameters rho; rho = 0.7;
  model; y = rho*y(-1) + e; end;
  shocks; var e; stderr 1; end;
  estimated_params; rho, 0.5, 0, 0.99; stderr e, 1, 0, 10; end;")
data <- simulate(model, seed = 1, periods = 200)$variables
target <- dsge_var(data, lags = 2, periods = 12, keep_draws = TRUE)
fit <- dsge_match_responses(model, target, model_shocks = "e")
summary(fit)
plot(fit)
}
