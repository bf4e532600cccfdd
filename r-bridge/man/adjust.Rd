% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{adjust}
\alias{adjust}
\title{Move a utility from the age and sex at which it was measured to those of a model}
\description{
Move a utility from the age and sex at which it was measured to those of a model.
}
\usage{
adjust(
  utility, ..., ref_age, ref_prop_female, age, prop_female,
  method = "multiplicative", norms = "dsu-2022", floor = NULL, clip = FALSE
)
}
\arguments{
\item{utility}{The health state's mean utility in the reference population. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{ref_age, ref_prop_female}{The mean age and proportion female of the people in whom it was measured. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{age, prop_female}{Those of the modelled cohort. Give many ages for a curve. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{method}{"multiplicative" keeps the ratio to the population norm, and is NICE's preference.
"bounded" does the same, but holds a negative utility constant and stops at the floor.
"mlt" keeps the ratio measured from the floor. "additive" keeps the difference. Accepts text.}
\item{norms}{The name of a bundled set, or your own norms. See \code{norms}. Accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}.}
\item{floor}{The measure's lowest value. By default, that of the norms' value set. Accepts a number.}
\item{clip}{Whether to bound a result that lies outside the floor and 1. Either way, it is announced. Accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The form follows the arguments.
}
\examples{
adjust(0.75, ref_age = 45, ref_prop_female = 0, age = c(25, 45, 85), prop_female = 0)
}
