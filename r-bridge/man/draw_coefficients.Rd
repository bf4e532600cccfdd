% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{draw_coefficients}
\alias{draw_coefficients}
\alias{draw_coefficients.pyutil_utility_model}
\title{Draw the coefficients that \code{draw} uses for the same seed}
\description{
Draw the coefficients that \code{draw} uses for the same seed.
}
\usage{
draw_coefficients(x, ...)

\method{draw_coefficients}{pyutil_utility_model}(x, ..., n = 1000, seed = "auto")
}
\arguments{
\item{x}{Any regression model.}
\item{n, seed}{The number of draws, and their seed. \code{n} accepts a whole number. \code{seed} accepts a whole number or \code{"auto"}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per draw, and one column per coefficient.
}
\examples{
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
draw(model, trial, by = "state", n = 3)
draw_coefficients(model, n = 3)
}
