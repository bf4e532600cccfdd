% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{draw_normal}
\alias{draw_normal}
\title{Draw from a multivariate normal distribution, as mean + L z with L the Cholesky factor}
\description{
Draw from a multivariate normal distribution, as mean + L z with L the Cholesky factor.
}
\usage{
draw_normal(mean, covariance, ..., n = 1000, seed = "auto")
}
\arguments{
\item{mean}{The means, such as a regression's coefficients. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{covariance}{Their covariance. If both have labels, they are matched by label. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{n}{The number of draws. Draws times columns may be at most 100 million. Accepts a whole number.}
\item{seed}{By default it follows from the means, their names and their variances, so a call repeats
exactly and different quantities are independent. A whole number fixes the draws: give
each quantity its own. \code{NULL} takes a seed from the session's random numbers. Accepts a whole number or \code{"auto"}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per draw, and one column for each mean.
}
\examples{
model <- lm(utility ~ state, simulated_trial())
draw_normal(coef(model), vcov(model), n = 3)
}
