% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{bound_negative}
\alias{bound_negative}
\title{Bring values worse than dead within a floor, so that they can be averaged}
\description{
Bring values worse than dead within a floor, so that they can be averaged.

A negative value V has the disutility 1 + m + 1 / (nV - 1/m). Other values are unchanged.
}
\usage{
bound_negative(values, ..., method = "aqol", m = NULL, n = NULL)
}
\arguments{
\item{values}{Time trade-off values, from minus infinity to 1. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{method}{"aqol" (m = 0.25, n = 28.6) or "eq5d" (m = 1, n = 1). Accepts text.}
\item{m, n}{Your own pair, in place of the method's. The floor is -m, and a larger n nears it sooner. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. Utilities from -m to 1.
}
\examples{
bound_negative(c(0.8, -0.1, -4), method = "aqol")
}
