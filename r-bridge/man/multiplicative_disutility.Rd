% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{multiplicative_disutility}
\alias{multiplicative_disutility}
\title{Combine the disutilities of a state's dimensions with the multiplicative model}
\description{
Combine the disutilities of a state's dimensions with the multiplicative model.
}
\usage{
multiplicative_disutility(disutilities, ..., weights, all_worst = 1)
}
\arguments{
\item{disutilities}{One row per state and one column per dimension, each from 0 (its best) to 1 (its worst). Accepts a data frame, a matrix or a vector.}
\item{weights}{The disutility of each dimension's worst state, with the others at their best. Named
weights are matched to a data frame's columns by name. Accepts a vector of numbers.}
\item{all_worst}{W, the disutility of the state with every dimension at its worst, on the same scale as
the weights. The default, 1, is model space. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. Each state's disutility, from 0 to W: W times the model's value with the weights w / W.
}
\examples{
weights <- c(0.6, 0.8)
scaling_constant(weights)
multiplicative_disutility(rbind(c(0.5, 0), c(0.5, 0.5), c(1, 1)), weights = weights)
}
