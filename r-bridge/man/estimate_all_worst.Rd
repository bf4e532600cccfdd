% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{estimate_all_worst}
\alias{estimate_all_worst}
\title{Estimate W, the disutility of an instrument's all-worst state, from states easier to value}
\description{
Estimate W, the disutility of an instrument's all-worst state, from states easier to value.
}
\usage{
estimate_all_worst(
  observed, ..., disutilities, weights, method = "endogenous", all_worst = NULL
)
}
\arguments{
\item{observed}{Each state's disutility on the life-death scale, as valued directly. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{disutilities}{One row per state and one column per dimension, each from 0 to 1. Accepts a data frame, a matrix or a vector.}
\item{weights}{The disutility of each dimension's worst state on the life-death scale. Accepts a vector of numbers.}
\item{method}{"endogenous" solves for k and W together. "exogenous" fixes the weights with an assumed
W, and divides the observed value by the model's. Accepts text.}
\item{all_worst}{For "exogenous", the assumed W. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per state: its \code{observed} disutility, its \code{model} value, \code{k}, and the estimate
\code{all_worst}, which is observed / model.
}
\examples{
estimates <- estimate_all_worst(
  c(0.85, 0.93),
  disutilities = rbind(c(1, 0.5), c(0.5, 1)), weights = c(0.6, 0.8)
)
estimates
pool_all_worst(estimates)
}
