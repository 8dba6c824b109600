\name{dsge_matrix_model}
\alias{dsge_matrix_model}
\title{A model from matrices}
\description{Makes an ordinary model from matrices, which may be an R function of the parameters.}
\usage{dsge_matrix_model(form, ..., matrices = list(), parameters = NULL, fill = NULL)}
\arguments{
  \item{form}{One of the four below.}
  \item{...}{The form's lists of names, and \code{shocks} (e) and \code{observables} (d).}
  \item{matrices}{A named list. \code{NA} marks an element that \code{fill} gives. A matrix that is
    left out is wholly the function's, or else zero; a square \code{X} is then the identity.}
  \item{parameters}{Named values.}
  \item{fill}{A function of the named parameters that returns a named list of whole matrices, or
    \code{NULL} if there is no model there. It is called at every solve, on one thread, and must
    depend on its argument alone.}
}
\details{
\describe{
  \item{\code{"klein"}}{\code{A E s(t+1) = B s(t) + C x(t)} and \code{x(t) = P x(t-1) + X e(t)},
    where s is the lists \code{predetermined} and \code{forward}, and x is \code{exogenous}.}
  \item{\code{"static_block"}}{\code{A f(t) = B s(t) + C x(t)} and \code{D E s(t+1) + F E f(t+1) = G
    s(t) + H f(t) + J x(t)}, where f is \code{static} and the rest is as above.}
  \item{\code{"second_order"}}{\code{E [alpha0 z(t+1) + alpha1 z(t) + alpha2 z(t-1) + beta0 x(t+1) +
    beta1 x(t)] = 0} and \code{x(t) = rho x(t-1) + X e(t)}, where z is \code{endogenous}. The
    vectors \code{equation_lags} and \code{variable_lags}, given among the matrices, say how early
    each row's expectation is taken and each variable decided.}
  \item{\code{"state_space"}}{\code{s(t) = A s(t-1) + B e(t)} and \code{d(t) = mean + C s(t)}, where
    s is \code{states}.}
}
In the first three, \code{d(t)} is \code{mean} plus \code{Z} times all the other variables. Shocks
have standard deviation 1 until \code{\link[=update.dsge_model]{update}} says otherwise.
}
\value{A model, as from \code{\link{dsge_model}}.}
\examples{
# p(t) = 0.5 E p(t+1) + x(t), with x(t) = rho x(t-1) + e(t)
model <- dsge_matrix_model("klein", forward = "p", exogenous = "x", shocks = "e",
                           matrices = list(A = 0.5, B = 1, C = -1, P = NA, X = 1),
                           parameters = c(rho = 0.9), fill = function(p) list(P = p[["rho"]]))
dsge_irf(model, periods = 4)$irf[, , "e"]
}
