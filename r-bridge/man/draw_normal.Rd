% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{draw_normal}
\alias{draw_normal}
\title{Draw from a multivariate normal distribution, as mean + L z with L the Cholesky factor}
\description{
Draw from a multivariate normal distribution, as mean + L z with L the Cholesky factor.
}
\usage{
draw_normal(mean, covariance, ..., n = 1000, seed = 1)
}
\arguments{
\item{mean}{The means, such as a regression's coefficients.}
\item{covariance}{Their covariance. If both have labels, they are matched by label.}
\item{n}{The number of draws. Draws times columns may be at most 100 million.}
\item{seed}{A seed gives the same draws everywhere, and a longer run begins with a shorter one.
Give quantities that should be independent different seeds.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row a draw, and one column for each mean.
}
\examples{
model <- lm(dist ~ speed, cars)
cholesky(vcov(model))
draw_normal(coef(model), vcov(model), n = 3, seed = 1)
}
