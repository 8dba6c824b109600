\name{dsgekit-package}
\alias{dsgekit-package}
\alias{dsgekit}
\alias{dsge_version}
\title{Solve, filter and estimate DSGE models}
\description{
Load a model with \code{\link{dsge_model}} and estimate it with \code{\link{dsge_estimate}} or
\code{\link{dsge_sample}}. Models and fits then go to \code{\link{dsge_irf}},
\code{\link{dsge_smooth}} and \code{\link[=predict.dsge_model]{predict}}, whose results can be
\link[=plot.dsge_irf]{plotted}. \code{dsge_version} gives the version of the C library.
}
\usage{dsge_version()}
\value{A string.}
\section{Conditions}{
An error has the class \code{dsge_error} and two more. One is \code{dsge_numerical_error} if the
model has no answer at these parameters, and otherwise \code{dsge_call_error}. The other is
\code{dsge_} and the name of the library's status, such as \code{dsge_syntax_error},
\code{dsge_bad_data}, \code{dsge_bad_option} or \code{dsge_indeterminate}. Warnings have the class
\code{dsge_warning}.
}
\section{Storing objects}{
Every object may be saved with \code{\link{saveRDS}} or sent to another process, and opens in every
later release. It does not depend on the files that it was made from.
}
\examples{
model <- dsge_model("ireland_2005")
data <- read.csv(system.file("extdata", "ireland_2005.csv", package = "dsgekit"))
fit <- dsge_estimate(model, data)
summary(fit)
plot(dsge_irf(fit, variables = c("y", "pi", "r"), shocks = "eps_v", periods = 16))

tryCatch(dsge_solve(dsge_model("nk_linear", parameters = c(phi_pi = 0.5))),
         dsge_indeterminate = conditionMessage)
}
