\name{dsge_data}
\alias{dsge_data}
\title{Tables of series}
\description{
Wherever a table is needed it may be a data frame, a \code{ts} or matrix with column names, a named
vector for a single row, or the name of a file of delimited text. \code{dsge_data} shows a table as
the library reads it.
}
\usage{dsge_data(x, ...)}
\arguments{
  \item{x}{A table.}
  \item{...}{Options of the topic \code{data}, for dates or decimal marks that are ambiguous.}
}
\details{
\code{NA} and \code{NaN} are missing values. Columns are found by name, and others are ignored.

A \code{ts} is annual, quarterly or monthly; if it starts before the year 1000 it counts as undated.
In a list or data frame, columns that are \code{ts} are lined up by their dates.
A data frame is dated by a column of class \code{Date} or \code{POSIXct}, one of strings such as
\code{"1959Q3"}, columns \code{year} and \code{quarter} or \code{month}, or row names such as \code{"1959Q3"}. Dates
must be regular, and may run backwards. Results are then dated too.
}
\value{A \code{ts} if the table has dates, and otherwise a data frame. A column that is not numeric
is left out with a warning.}
\examples{
dsge_data(data.frame(date = as.Date(c("2020-01-01", "2020-04-01", "2020-07-01")), y = c(1, NA, 3)))
}
