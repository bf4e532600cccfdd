% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{qale}
\alias{qale}
\title{Return quality-adjusted life expectancy, which is also the QALYs lost by a death}
\description{
Return quality-adjusted life expectancy, which is also the QALYs lost by a death.

It is the general population's unless a mortality ratio or a quality multiplier is given.
}
\usage{
qale(
  ..., age = NULL, prop_female = NULL, patients = NULL, discount_rate = 0.035,
  life_table = NULL, norms = "dsu-2022", fractional_age = "interpolate",
  discounting = "start-of-year", mortality_ratio = 1, quality_multiplier = 1
)
}
\arguments{
\item{age, prop_female, patients}{The cohort, as in \code{\link{expectancy}}. \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{patients} accepts a data frame.}
\item{discount_rate}{The yearly rate: 0.035 for 3.5\%, and 0 for none. For stepped rates, give a
\code{\link{discount_schedule}} or the name of one. Accepts a number, or a vector, matrix or data frame of numbers; or a result of \code{\link{discount_schedule}}.}
\item{life_table, norms, fractional_age, discounting}{The data and conventions, as in \code{\link{expectancy}}. \code{life_table} accepts a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}. \code{fractional_age} and \code{discounting} accept text.}
\item{mortality_ratio, quality_multiplier}{How the cohort differs from the general population, as in \code{\link{expectancy}}. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. Discounted QALYs. The form follows the arguments.
}
\examples{
qale(age = c(40, 62), prop_female = 0.33)
}
