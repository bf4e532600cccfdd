% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{tto_value}
\alias{tto_value}
\title{Turn answers to a conventional time trade-off into values}
\description{
Turn answers to a conventional time trade-off into values.
}
\usage{
tto_value(years, ..., horizon = 10, worse_than_dead = FALSE)
}
\arguments{
\item{years}{The point of indifference. For a state better than dead, the years in full health that
are as good as the whole horizon in the state. For one worse than dead, the years **in
the state** that, with the rest of the horizon in full health, are as bad as dying now. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{horizon}{The length of the life on offer, in the same unit. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{worse_than_dead}{Whether each answer is to the question for states worse than dead. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. years / horizon, or -(horizon - years) / years for a state worse than dead. That has no
lower limit, and 0 years gives minus infinity: see \code{\link{bound_negative}}.
}
\examples{
tto_value(c(8, 9, 2), horizon = 10, worse_than_dead = c(FALSE, TRUE, TRUE))
}
