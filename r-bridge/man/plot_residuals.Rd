% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_residuals}
\alias{plot_residuals}
\title{Plot residuals against predictions, with their mean in each tenth of the predictions}
\description{
Plot residuals against predictions, with their mean in each tenth of the predictions.

The means of a sound model stay near 0. Beyond 5,000 rows, that many are shown, evenly spaced
through the table; the means use them all.
}
\usage{
plot_residuals(
  models, data, ..., weights = NULL, outcome = NULL, path = NULL, ax = NULL
)
}
\arguments{
\item{models}{A model, or several by name or in a list. Each has a panel. Accepts a regression model, a named list of regression models or a list of regression models.}
\item{data, weights, outcome}{As for \code{\link{fit_measures}}. \code{data} accepts a data frame. \code{weights} accepts a column's name, or one value for each row. \code{outcome} accepts text.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
trial <- simulated_trial()
model <- fit_two_part(utility ~ state + age, trial)
summary(residuals(model, trial))
plot_residuals(model, trial)
}
