\name{dsge_sample}
\alias{dsge_sample}
\alias{dsge_merge}
\alias{dsge_summarize_draws}
\alias{dsge_posterior_points}
\alias{confint.dsge_sample}
\alias{as.matrix.dsge_sample}
\title{Sample the posterior}
\description{
\code{dsge_sample} finds the mode, tunes a sampler and draws from the posterior. If it is
interrupted once sampling has begun, it returns the draws so far, with \code{complete} 0 and a
warning of class \code{dsge_incomplete}.
}
\usage{
dsge_sample(x, data = NULL, ..., cluster = NULL)
dsge_merge(parts, ...)
dsge_summarize_draws(x, ...)
dsge_posterior_points(x, ...)
\method{confint}{dsge_sample}(object, parm = names(coef(object)), level = 0.95, ...)
\method{as.matrix}{dsge_sample}(x, ...)
}
\arguments{
  \item{x, object}{For \code{dsge_sample}, a model or a fit. Otherwise a sample;
    \code{dsge_summarize_draws} and \code{dsge_posterior_points} also take an array (draw,
    parameter, chain), or draws of the \pkg{posterior} package.}
  \item{data}{A table, as \code{\link{dsge_data}} describes. The default is the data of a fit, or
    else the file that the model names.}
  \item{...}{Options of the topic \code{sample}, \code{sample_merge}, \code{summarize_draws} or
    \code{posterior_points}; see \code{\link{dsge_options}}.}
  \item{cluster}{A cluster from \code{\link[parallel]{makeCluster}} to share the chains among. The
    draws are those of a single process. There is no progress report, an interrupt keeps no draws,
    and a \code{checkpoint} is one file a chain, with its number appended.}
  \item{parts}{A list of samples that were run with the option \code{chain}, or of results of
    \code{\link{dsge_evaluate_forecasts}} that were run with \code{part}.}
  \item{parm, level}{The parameters, and the probability of their highest-density intervals.}
}
\value{
A sample is a \link[=dsge_estimate]{fit} with \code{draws} (draw, parameter, chain),
\code{posterior_mean}, \code{posterior_sd}, \code{hpd_lower}, \code{hpd_upper}, \code{ess},
\code{rhat} and \code{log_marginal_density}. \code{coda::as.mcmc.list} and
\code{posterior::as_draws} accept it. \code{dsge_posterior_points} gives a data frame of thinned
draws.
}
\examples{
model <- dsge_model(text = "var y; varexo e; parameters rho; rho = 0.7;
  model; y = rho*y(-1) + e; end;
  shocks; var e; stderr 1; end;
  varobs y;
  estimated_params; rho, beta_pdf, 0.5, 0.2; stderr e, inv_gamma_pdf, 1, 2; end;")
data <- simulate(model, seed = 1)$variables
sample <- dsge_sample(model, data, chains = 2, draws = 1000)
summary(sample)
plot(sample)
plot(predict(sample))
if (requireNamespace("coda")) coda::gelman.diag(coda::as.mcmc.list(sample))
}
