% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{unbound_negative}
\alias{unbound_negative}
\title{Undo \code{bound_negative}, for example to bound the same answers in another way}
\description{
Undo \code{\link{bound_negative}}, for example to bound the same answers in another way.

This holds for single answers only: the mean of bounded values cannot be unbounded.
}
\usage{
unbound_negative(utilities, ..., method = "aqol", m = NULL, n = NULL)
}
\arguments{
\item{utilities}{Bounded values, from -m to 1. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{method, m, n}{How they were bounded, as for \code{\link{bound_negative}}. \code{method} accepts text. \code{m} and \code{n} accept a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The time trade-off values. The floor itself gives minus infinity.
}
\examples{
unbound_negative(c(0.8, -0.1, -0.24), method = "aqol")
}
