\name{dsge_online_filter}
\alias{dsge_online_filter}
\alias{dsge_observe}
\title{Filter one period at a time}
\description{
\code{dsge_observe} adds a period to the filter at a cost that does not grow with the sample. Unlike
the package's other objects, the filter is changed in place.
}
\usage{
dsge_online_filter(x, data = NULL, ...)
dsge_observe(filter, observation)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{data}{A table, as \code{\link{dsge_data}} describes. The default is the data of a fit, or
    else the file that the model names. With none, the sample starts empty.}
  \item{...}{Options of the topic \code{filter}.}
  \item{filter}{An online filter.}
  \item{observation}{A value or \code{NA} for each observable, by name or in order. A row
    with a date must be of the next period.}
}
\value{\code{dsge_observe} gives the entries of \code{\link{dsge_filter}} for that period, with the
\code{loglik} of the whole sample.}
\examples{
model <- dsge_model(system.file("extdata", "forecast_round.mod", package = "dsgekit"))
data <- ts(simulate(model, seed = 1, periods = 60)$variables, start = 2005, frequency = 4)
filter <- dsge_online_filter(model, data)
dsge_observe(filter, c(growth = NA, inflation = 3.1, rate = 2.5))$updated
}
