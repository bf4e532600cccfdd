% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{weight_probabilities}
\alias{weight_probabilities}
\alias{weight_probabilities.pyutil_shortfall}
\title{Treat the comparator QALYs as draws, and return the probability of each weight}
\description{
Treat the comparator QALYs as draws, and return the probability of each weight.
}
\usage{
weight_probabilities(x, ...)

\method{weight_probabilities}{pyutil_shortfall}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{shortfall}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. A column \code{weight} and a column \code{probability}. If the draws were a table with one
column a comparator, there is a column of probabilities for each.
}
\examples{
draws <- qnorm(ppoints(1000), mean = 1.7, sd = 0.25)
weight_probabilities(shortfall(draws, age = 62, prop_female = 0.33))
}
