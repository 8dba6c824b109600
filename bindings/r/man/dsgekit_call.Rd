\name{dsgekit_call}
\alias{dsgekit_call}
\alias{dsgekit_callback}
\alias{dsgekit_free}
\title{The entry points for .C}
\description{
The package's shared object has three entry points. They need none of its R code, so they also work
after a bare \code{\link{dyn.load}} of \file{libs/dsgekit.so}.
\preformatted{.C("dsgekit_call", name, lengths, handles, texts, numbers, values, bytes, out,
   NAOK = TRUE, PACKAGE = "dsgekit")
.C("dsgekit_callback", fun, out, PACKAGE = "dsgekit")
.C("dsgekit_free", handles, length(handles), PACKAGE = "dsgekit")}
}
\section{Calling a function}{
\tabular{lll}{
\code{name} \tab character \tab A function of the C API, such as \code{"dsge_irf"}.\cr
\code{lengths} \tab integer \tab The lengths of the next five arguments.\cr
\code{handles} \tab integer \tab Its handles, in order. 0 is a null pointer.\cr
\code{texts} \tab character \tab Its strings, and last any array of them. \code{""} is a null
pointer.\cr
\code{numbers} \tab double \tab Its numbers and enumerations, or its array.\cr
\code{values} \tab double \tab Room for the doubles that it writes, or a second array.\cr
\code{bytes} \tab raw \tab The text to parse, or room for the strings that it returns.\cr
\code{out} \tab integer \tab Receives the handle that it makes, or a count.
}
There is no log argument: failures are R errors and warnings are R warnings, with the
\link[=dsgekit-package]{package's classes}. Types, counts and handles are checked. But \code{.C}
does not tell C the true length of a vector, so \code{lengths} must not overstate any, and
\code{name} and \code{out} must have one element.

Strings are returned in \code{bytes}, each ended by a zero, and \code{out} is the room that they
need: call once with no room, and then again. A function that returns one name of a list, such as
\code{dsge_model_name}, returns them all.
}
\section{Departures from the C API}{
\describe{
  \item{\code{dsge_functions}, \code{dsge_handle_count}}{The names that can be called, and the
    number of live handles.}
  \item{\code{dsge_result_get}}{Fills \code{values} from a path such as \code{"irf/e/y"}, and is the
    easy way to read a result.}
  \item{\code{dsge_result_layout}, \code{dsge_result_values}}{Read a whole result. The layout's
    strings are the number of entries and for each its name and then \code{"text"} and the text, or
    \code{"group"} and a layout, or \code{"array"}, the rank, and for each axis its name, length,
    keyedness, number of labels and labels. The values are those of all arrays in that order, and
    \code{out} is their number.}
  \item{\code{dsge_result_add_array}}{The shape is in \code{numbers} and the array in
    \code{values}.}
  \item{\code{dsge_data_create}}{The first date comes before the names.}
  \item{\code{dsge_model_set_values}, \code{dsge_filter_set_start}}{The values, or the covariance,
    are in \code{values}.}
  \item{\code{dsge_prior_density}, \code{_cdf}, \code{_quantile}}{Work on \code{values} in place.}
  \item{\code{dsge_filter_gradient}, \code{dsge_objective_loglik} and the like}{\code{values}
    receives the value and then, if there is room, the gradient.}
  \item{\code{dsge_sample_merge}, \code{dsge_run_with_tables}}{The options are the first handle.}
  \item{\code{dsge_model_file_options}}{Makes a copy, which must be freed.}
  \item{\code{dsge_sample}, \code{dsge_run}}{If cancelled with a partial result they return it, with
    a warning. After another failure it is the \code{handle} of the error, and lives while calling
    handlers run.}
}}
\section{Handles and callbacks}{
A handle is an integer that means something only in the process that made it, until
\code{dsgekit_free}. One that is stale, made up, of the wrong kind or in use by a call that is
running gives an error.

\code{dsgekit_callback} makes a handle of an R function, which takes the place of the function and
user pointers in the three calls that set a callback. A progress callback is a \code{function(stage,
done, total)} that returns \code{TRUE} to cancel. The others are a \code{function(parameters,
vectors)} that returns \code{NULL} for no answer, or a list of doubles shaped like \code{vectors}:
the steady state and the parameters, or the form's matrices. They are refused on any thread but R's.

An error or interrupt in a callback cancels the library's call, and goes on once that has returned.
}
\examples{
call <- function(name, handles = NULL, texts = NULL, numbers = NULL, values = NULL) {
  .C("dsgekit_call", name, lengths(list(handles, texts, numbers, values, raw())),
     as.integer(handles), as.character(texts), as.double(numbers),
     values = as.double(values), raw(), out = 0L, NAOK = TRUE, PACKAGE = "dsgekit")
}
model <- call("dsge_model_load", 0, "ireland_2005")$out
solution <- call("dsge_solution_create", c(model, 0))$out
invisible(call("dsge_solve", c(solution, model)))
irf <- call("dsge_irf", c(solution, 0))$out
call("dsge_result_get", irf, "irf/eps_v/y", values = double(40))$values[1:4]

invisible(.C("dsgekit_free", c(irf, solution, model), 3L, PACKAGE = "dsgekit"))
try(call("dsge_irf", c(solution, 0)))
}
