\name{dsge_result}
\alias{dsge_result}
\alias{print.dsge_result}
\alias{as.data.frame.dsge_result}
\title{Results}
\description{
A result is a list with the entries of the library's function, under the same names. An array has
named \code{dimnames}, such as period, variable and shock. Dated series with one or two axes are
\code{ts}, and in others the dates are the labels of the first axis. What has no value is \code{NA}.
}
\usage{
\method{print}{dsge_result}(x, digits = max(3, getOption("digits") - 3), ...)
\method{as.data.frame}{dsge_result}(x, row.names = NULL, optional = FALSE, ..., entry = NULL)
}
\arguments{
  \item{x}{A result.}
  \item{digits}{Significant digits.}
  \item{entry}{The name of an array. The default is the result's main one.}
  \item{row.names}{As for \code{\link{data.frame}}.}
  \item{optional, ...}{Not used.}
}
\value{\code{as.data.frame} gives a column for each axis, and \code{value}. An axis with no labels
is counted from 1.}
\examples{
responses <- dsge_irf(dsge_model("nk_linear"), periods = 3)
responses
head(as.data.frame(responses))
}
