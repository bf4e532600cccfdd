% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_calibration}
\alias{plot_calibration}
\title{Plot the observed against the predicted mean in each tenth of the predictions}
\description{
Plot the observed against the predicted mean in each tenth of the predictions.

The points of a sound model lie near the diagonal.
}
\usage{
plot_calibration(
  models, data, ..., groups = 10, weights = NULL, outcome = NULL, path = NULL,
  ax = NULL
)
}
\arguments{
\item{models}{A model, or several by name or in a list. Each has a line. Accepts a regression model, a named list of regression models or a list of regression models.}
\item{data, groups, weights, outcome}{As for \code{\link{calibration}}. \code{data} accepts a data frame. \code{groups} accepts a whole number. \code{weights} accepts a column's name, or one value for each row. \code{outcome} accepts text.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
trial <- simulated_trial()
plot_calibration(fit_two_part(utility ~ state + age, trial), trial)
}
