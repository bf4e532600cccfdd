% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{adjust_disutility}
\alias{adjust_disutility}
\title{Move a disutility from the age and sex at which it was measured to those of a model}
\description{
Move a disutility from the age and sex at which it was measured to those of a model.

It is scaled as the method scales the difference between two utilities, so under
"additive" it does not change.
}
\usage{
adjust_disutility(
  disutility, ..., ref_age, ref_prop_female, age, prop_female,
  method = "multiplicative", norms = "dsu-2022", floor = NULL
)
}
\arguments{
\item{disutility}{The decrement, with either sign. The result keeps the sign. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{ref_age, ref_prop_female, age, prop_female, method, norms, floor}{As in \code{\link{adjust}}. \code{ref_age}, \code{ref_prop_female}, \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{method} accepts text. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}. \code{floor} accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The form follows the arguments.
}
\examples{
adjust_disutility(0.1, ref_age = 45, ref_prop_female = 0, age = 85, prop_female = 0)
}
