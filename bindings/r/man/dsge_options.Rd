\name{dsge_options}
\alias{dsge_options}
\title{Options and progress}
\description{
Functions take the library's options as named arguments, and refuse any that the call has no use
for. Each help page names its topics. Besides those, a call that solves the model takes the topics
\code{solve} and \code{steady}, and one that uses data the topics
\code{filter} and \code{data}.
}
\usage{dsge_options(topic = NULL)}
\arguments{\item{topic}{Names of topics. The default is all.}}
\details{
Flags are \code{TRUE} or \code{FALSE}, lists are vectors, dates are strings such as \code{"1984Q1"},
and \code{NULL} is the default. Three options also take a named list: \code{defines = list(N = 3)},
\code{groups = list(supply = c("a", "b"))} and \code{grid = list(phi_pi = c(first, step, last))}.

Random numbers come from the option \code{seed}, which is 0 by default, and are those of the C
library. Only \code{simulate} follows \code{\link{set.seed}}.

Analyses also take \code{progress}. \code{TRUE} shows a bar once a call has run for a second; the
default is \code{getOption("dsgekit.progress", interactive())}. A \code{function(stage, done,
total)} is called at each new stage and up to 20 times a second, and cancels the call by returning
\code{TRUE}. Long calls can be interrupted.
}
\value{A data frame with the columns \code{topic}, \code{option}, \code{kind} and \code{help}.}
\examples{
dsge_options("irf")
}
