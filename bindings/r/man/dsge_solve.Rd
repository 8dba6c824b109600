\name{dsge_solve}
\alias{dsge_solve}
\alias{dsge_roots}
\alias{dsge_steady_state}
\alias{dsge_residuals}
\alias{dsge_determinacy_map}
\title{The steady state and the solution}
\description{
\code{dsge_solve} gives the first-order solution, or an error that says why there is no unique one.
Other functions solve the model themselves, so it need not be called first.
}
\usage{
dsge_solve(x, ...)
dsge_roots(x, ...)
dsge_steady_state(x, ...)
dsge_residuals(x)
dsge_determinacy_map(x, points = NULL, ...)
}
\arguments{
  \item{x}{A model, a solution or a fit.}
  \item{points}{A \link[=dsge_data]{table} with a column for each parameter, in place of the option
    \code{grid}.}
  \item{...}{Options by name, of the topics that are given below; see \code{\link{dsge_options}}.}
}
\value{
A \link[=dsge_result]{result}.
\describe{
  \item{\code{dsge_solve}}{\code{steady_state}, \code{transition}, \code{impact} and the roots:
    \code{y(t) - steady_state} is \code{transition} times the states' deviations at t-1 plus
    \code{impact} times the shocks. Topic \code{solve}.}
  \item{\code{dsge_roots}}{\code{determinacy}, \code{roots}, \code{unstable_roots} and
    \code{forward_looking}, also where the Blanchard-Kahn conditions fail. Topic \code{solve}.}
  \item{\code{dsge_steady_state}}{\code{steady_state}, \code{residuals} and \code{parameters}. Topic
    \code{steady}.}
  \item{\code{dsge_residuals}}{The static equations' \code{residuals} at the given or guessed
    \code{values}.}
  \item{\code{dsge_determinacy_map}}{\code{points}, whether each is \code{unique}, its
    \code{status}, and \code{counts}. Topic \code{determinacy_map}.}
}}
\examples{
model <- dsge_model("nk_linear")
dsge_solve(model)$impact
dsge_determinacy_map(model, grid = list(phi_pi = c(0.5, 0.25, 1.5)))$unique
}
