% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{shortfall_by_norms}
\alias{shortfall_by_norms}
\title{Show the shortfall under every bundled set of norms}
\description{
Show the shortfall under every bundled set of norms.

The comparator's QALYs stay as given, so a row is like for like only where its \code{\link{value_set}}
is the one that the model used.
}
\usage{
shortfall_by_norms(
  comparator_qalys, ..., age = NULL, prop_female = NULL, patients = NULL,
  rules = "nice", discount_rate = NULL, life_table = NULL,
  fractional_age = "interpolate", discounting = "start-of-year"
)
}
\arguments{
\item{comparator_qalys, age, prop_female, patients, rules, discount_rate}{As in \code{\link{shortfall}}. \code{comparator_qalys}, \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{patients} accepts a data frame. \code{rules} accepts text; a result of \code{\link{read_severity_rules}} or \code{\link{severity_rules}}; or a named list. \code{discount_rate} accepts a number, or a vector, matrix or data frame of numbers; or a result of \code{\link{discount_schedule}}.}
\item{life_table, fractional_age, discounting}{As in \code{\link{shortfall}}. \code{life_table} accepts a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}. \code{fractional_age} and \code{discounting} accept text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each set of norms and comparator. Norms that lack an age that is needed
have missing figures or borrow another age's, and a \code{note} that says so.
}
\examples{
head(shortfall_by_norms(1.2, age = 62, prop_female = 0.33)[c("norms", "absolute", "weight")])
}
