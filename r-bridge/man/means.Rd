% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{means}
\alias{means}
\alias{means.pyutil_utility_model}
\title{Find mean utilities, standardised over a population}
\description{
Find mean utilities, standardised over a population.

Everyone in \code{data} is given each level of \code{by} in turn, and the predictions are
averaged, so the groups differ in nothing else.
}
\usage{
means(x, ...)

\method{means}{pyutil_utility_model}(
  x, data, ..., by = NULL, weights = NULL, population = "fixed", cluster = NULL,
  level = 0.95
)
}
\arguments{
\item{x}{Any regression model.}
\item{data}{The population, usually the rows that were fitted. It need not have the outcome. Accepts a data frame or a named list.}
\item{by}{A covariate such as the health state, a list of them, or a named list or vector from each to the
values that it should take. Without it, there is one overall mean. Accepts text, a vector of strings or a named list.}
\item{weights}{A column's name, or a weight for each row. By default, the model's own column. Accepts a column's name, or one value for each row.}
\item{population}{"fixed" gives the mean of these very patients. "sample" gives that of the population
from which they were drawn, whose error includes the chance in their covariates. Accepts text.}
\item{cluster}{For a sample, the patient or other unit that was drawn. By default, the model's own. Accepts a column's name, or one value for each row.}
\item{level}{The confidence level. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. The columns of \code{by}, then \code{utility}, \code{std_error}, \code{conf_low} and \code{conf_high}, and
\code{df} where the intervals use the t distribution.
}
\examples{
trial <- simulated_trial()
model <- fit_two_part(utility ~ state + age, trial, cluster = ~patient)
means(model, trial, by = "state")
}
