% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{floor_sensitivity}
\alias{floor_sensitivity}
\title{Show how each state's mean utility moves with the floor (Richardson and Hawthorne's Table 3)}
\description{
Show how each state's mean utility moves with the floor (Richardson and Hawthorne's Table 3).
}
\usage{
floor_sensitivity(
  values, ..., states, floors = c(-1, -0.5, -0.4, -0.3, -0.2, -0.1), n = 1
)
}
\arguments{
\item{values}{Unbounded time trade-off values, one for each answer. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{states}{The state that each answer is about. Accepts one value or a vector.}
\item{floors}{The floors to try, each below 0. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{n}{The n of \code{\link{bound_negative}}. If it is missing, \code{\link{bounding_n}} derives one for each floor. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each \code{state} and \code{floor}: the mean \code{utility}, the number of \code{answers} behind
it, and how many more were \code{missing}.
}
\examples{
floor_sensitivity(
  c(0.6, 0.2, -1, 0.1, -4, -9),
  states = rep(c("moderate", "severe"), each = 3), floors = c(-1, -0.25)
)
}
