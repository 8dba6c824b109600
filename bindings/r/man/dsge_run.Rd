\name{dsge_run}
\alias{dsge_run}
\alias{dsge_run_files}
\title{Carry out a model file's commands}
\description{
\code{dsge_run} carries out the commands of a Dynare file in order. \code{dsge_run_files} lists the
files that they would read, so that those which are not delimited text can be read in R.
}
\usage{
dsge_run(file, data = NULL, ..., parameters = NULL, tables = list())
dsge_run_files(file, ...)
}
\arguments{
  \item{file}{The path of a \file{.mod} file, or the name of a catalog model.}
  \item{data}{A \link[=dsge_data]{table}, in place of every \code{datafile}.}
  \item{...}{Options of the topics \code{run}, \code{model} and \code{data}; see
    \code{\link{dsge_options}}.}
  \item{parameters}{Named values, which are set last at every command.}
  \item{tables}{Tables that stand for files, each named by a \code{name} of \code{dsge_run_files},
    or \code{mode_file} for every mode file.}
}
\value{
A \link[=dsge_result]{result} with an entry for each command, such as \code{stoch_simul} and then
\code{stoch_simul_2}. Its parts print and plot like those of the matching functions. If a command
fails, the error's field \code{partial} holds what was done before; an interrupt returns that, with
a warning.

\code{dsge_run_files} gives a data frame with the columns \code{name}, \code{path}, \code{role} and \code{sheet}.
}
\examples{
results <- dsge_run("ireland_2005")
results$stoch_simul$moments
plot(results$stoch_simul$responses, shocks = "eps_v")
}
