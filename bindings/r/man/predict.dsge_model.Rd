\name{predict.dsge_model}
\alias{predict.dsge_model}
\alias{predict.dsge_fit}
\alias{predict.dsge_solution}
\alias{dsge_news}
\alias{dsge_evaluate_forecasts}
\title{Forecasts, news and evaluation}
\description{
\code{predict} forecasts from the end of the sample, freely or under conditions. \code{dsge_news}
says why a forecast moved between two vintages of the data, and \code{dsge_evaluate_forecasts}
scores out-of-sample forecasts beside those of a VAR.
}
\usage{
\method{predict}{dsge_model}(object, newdata = NULL, ..., conditions = NULL, tolerances = NULL,
        bands = NULL)
dsge_news(x, before, after = NULL, ...)
dsge_evaluate_forecasts(x, data = NULL, ..., cluster = NULL)
}
\arguments{
  \item{object, x}{A model, a solution or a fit.}
  \item{newdata, data, after}{A table, as \code{\link{dsge_data}} describes. The default is the data
    of a fit, or else the file that the model names. With none, \code{predict} begins from the
    filter's start.}
  \item{before}{The earlier vintage, which begins in the same period.}
  \item{...}{Options by name, of the topics that are given below; see \code{\link{dsge_options}}.}
  \item{conditions}{A table of paths that variables must follow, with \code{NA} where they are free.
    An undated one begins with the forecast.}
  \item{tolerances}{A like table of the standard deviations by which they may be missed.}
  \item{bands}{By default a posterior sample adds the uncertainty of the parameters. \code{FALSE}
    leaves it out, and a table of parameter points takes the place of draws.}
  \item{cluster}{A cluster from \code{\link[parallel]{makeCluster}} to share the origins among.}
}
\value{
A \link[=dsge_result]{result}.
\describe{
  \item{\code{predict}}{\code{mean}, \code{std} and \code{quantiles}. With conditions also
    the \code{shocks} that meet them, their \code{p_value} and, without draws,
    \code{unconditional}. Topic
    \code{forecast}, \code{conditional_forecast}, or \code{forecast_draws} and
    \code{posterior_points}.}
  \item{\code{dsge_news}}{\code{previous}, \code{current}, and the \code{news} and \code{revisions}
    of each observation. Topic \code{news}.}
  \item{\code{dsge_evaluate_forecasts}}{\code{rmse}, \code{bias} and \code{log_score} (horizon,
    observable, forecaster), with the \code{forecasts} and \code{outcomes}. Topics
    \code{evaluate_forecasts} and that of the re-estimation.}
}}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
plot(predict(model, data, periods = 8), c("inflation", "rate"))
predict(model, data, conditions = data.frame(rate = c(4, 4)), shocks = "e_policy", periods = 4)
plot(dsge_news(model, window(data, end = c(2019, 2)), data), "inflation")
dsge_evaluate_forecasts(model, data, periods = 2, lags = 1)
}
