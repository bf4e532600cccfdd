% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{calibration}
\alias{calibration}
\title{Compare observed and predicted mean utility in each tenth of the predictions}
\description{
Compare observed and predicted mean utility in each tenth of the predictions.
}
\usage{
calibration(model, data, ..., groups = 10, weights = NULL, outcome = NULL)
}
\arguments{
\item{model, data, weights, outcome}{As for \code{\link{fit_measures}}. \code{model} accepts a regression model. \code{data} accepts a data frame. \code{weights} accepts a column's name, or one value for each row. \code{outcome} accepts text.}
\item{groups}{The number of groups. Equal predictions stay together, so there may be fewer. Accepts a whole number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per \code{group}, from the lowest predictions up: its \code{rows}, and the \code{predicted} and
\code{observed} means.
}
\examples{
trial <- simulated_trial()
calibration(fit_two_part(utility ~ state + age, trial), trial, groups = 5)
}
