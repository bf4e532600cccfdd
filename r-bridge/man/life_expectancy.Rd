% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{life_expectancy}
\alias{life_expectancy}
\title{Return the general population's remaining years of life}
\description{
Return the general population's remaining years of life.

Life is counted to the end of the table's last year of age, so at the oldest ages the
figure is below the one that ONS prints.
}
\usage{
life_expectancy(
  ..., age = NULL, prop_female = NULL, patients = NULL, discount_rate = 0,
  life_table = NULL, fractional_age = "interpolate",
  discounting = "start-of-year", mortality_ratio = 1
)
}
\arguments{
\item{age, prop_female, patients}{The cohort, as in \code{\link{expectancy}}. \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{patients} accepts a data frame.}
\item{discount_rate}{The yearly rate. By default, life years are not discounted. Accepts a number, or a vector, matrix or data frame of numbers; or a result of \code{\link{discount_schedule}}.}
\item{life_table, fractional_age, discounting, mortality_ratio}{The data and conventions, as in \code{\link{expectancy}}. \code{life_table} accepts a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}. \code{fractional_age} and \code{discounting} accept text. \code{mortality_ratio} accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The form follows the arguments.
}
\examples{
life_expectancy(age = c(40, 62), prop_female = 0.33)
}
