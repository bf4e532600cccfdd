% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{linear_combination}
\alias{linear_combination}
\alias{linear_combination.pyutil_utility_model}
\title{Estimate and test sums of multiples of the coefficients}
\description{
Estimate and test sums of multiples of the coefficients.
}
\usage{
linear_combination(x, ...)

\method{linear_combination}{pyutil_utility_model}(x, multipliers, ..., level = 0.95)
}
\arguments{
\item{x}{Any regression model.}
\item{multipliers}{A column for each coefficient that counts, named as in \code{coefficients}, and a row for
each sum. A named list or vector such as \code{list("armnew" = 1, "armnew:month" = 12)} is one sum. Accepts a data frame or a named list.}
\item{level}{The confidence level. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per sum, with the columns of \code{tidy} from \code{estimate} on.
}
\examples{
trial <- simulated_trial()
model <- fit_linear(utility ~ arm * factor(week), trial, cluster = ~patient)
contrasts(model, trial, by = "arm", within = "week")
linear_combination(model, list(`factor(week)12` = 0.5, `factor(week)24` = 0.5))
}
