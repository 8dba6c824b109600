\name{dsge_model}
\alias{dsge_model}
\alias{dsge_catalog}
\alias{update.dsge_model}
\alias{update.dsge_fit}
\alias{coef.dsge_model}
\alias{summary.dsge_model}
\alias{dsge_estimate_parameter}
\alias{dsge_set_prior}
\title{Load and change a model}
\description{
\code{dsge_model} reads a Dynare file, as it stands at its first computing command. A model is a
value: the other functions return a changed copy.
}
\usage{
dsge_model(file = NULL, ..., text = NULL, parameters = NULL, observables = NULL)
dsge_catalog(name = NULL)
\method{update}{dsge_model}(object, parameters = NULL, ..., observables = NULL, fix = NULL,
       steady_guess = NULL, steady_state)
dsge_estimate_parameter(x, name, initial = NA, lower = NA, upper = NA)
dsge_set_prior(x, name, shape, mean = NA, sd = NA, p3 = NA, p4 = NA)
\method{coef}{dsge_model}(object, parm = object$parameters, ...)
\method{summary}{dsge_model}(object, ...)
}
\arguments{
  \item{file}{The path of a \file{.mod} file, or the name of a catalog model.}
  \item{text}{The model's lines, in place of a file.}
  \item{...}{For \code{dsge_model}, options of the topic \code{model}; see
    \code{\link{dsge_options}}.}
  \item{parameters}{Named values of parameters, \code{stderr(e)} and \code{corr(e,u)}. Estimation
    still starts from the initial values, unless it is given \code{from_current = TRUE}.}
  \item{observables}{The observed variables, in place of \code{varobs}.}
  \item{x, object}{A model. A fit stands for its model at the estimates.}
  \item{fix}{Named values of parameters that are no longer to be estimated.}
  \item{steady_guess}{A starting guess for each variable's steady state.}
  \item{steady_state}{A \code{function(parameters, guess)} of two named vectors, or \code{NULL} to
    remove one. It returns named values of the variables, and of any parameters that it changes, or
    \code{NULL} if there is no steady state. The answer is verified, and must depend on the
    arguments alone. Such a model runs on one thread.}
  \item{name}{Names of parameters; for \code{dsge_catalog}, of a model.}
  \item{initial, lower, upper}{Where estimation starts, and its bounds. \code{NA} keeps what is
    there: for a new parameter, its value and no bound.}
  \item{shape, mean, sd, p3, p4}{The fields of \code{estimated_params}, as in \code{"beta_pdf", 0.5,
    0.2}. A \code{NULL} shape removes the prior.}
  \item{parm}{The names to give values of, which may include \code{stderr(e)} and \code{corr(e,u)}.}
}
\value{
A model is a list with the names of its \code{variables}, \code{shocks}, \code{parameters},
\code{observables}, \code{estimated} parameters and \code{deterministic} variables, and their
\code{long_names}. \code{dsge_catalog} gives a data frame of the built-in models, or the text of
one.
}
\examples{
dsge_catalog()$name
model <- dsge_model(text = "var y; varexo e; parameters rho; rho = 0.9;
  model; y = rho*y(-1) + e; end;
  shocks; var e; stderr 1; end;", observables = "y")
model <- update(model, c(rho = 0.5, "stderr(e)" = 2)) |>
  dsge_estimate_parameter("rho", lower = 0, upper = 1) |>
  dsge_set_prior("rho", "beta_pdf", mean = 0.5, sd = 0.2)
summary(model)
}
