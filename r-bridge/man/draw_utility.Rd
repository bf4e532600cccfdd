% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{draw_utility}
\alias{draw_utility}
\title{Draw a mean utility from its published estimate and standard error}
\description{
Draw a mean utility from its published estimate and standard error.

The draws follow a beta distribution stretched from \code{floor} to \code{ceiling}, with exactly that
mean and standard deviation. The mean may be negative.
}
\usage{
draw_utility(
  mean, std_error, ..., n = 1000, seed = "auto", floor = -0.594, ceiling = 1
)
}
\arguments{
\item{mean}{One mean, or several. Several are drawn independently. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{std_error}{The standard error of each mean, not the standard deviation among patients. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{n}{The number of draws. Draws times columns may be at most 100 million. Accepts a whole number.}
\item{seed}{By default it follows from the means, their names and their standard errors, so a call
repeats exactly and different quantities are independent. Name two quantities whose
figures are the same. A whole number fixes the draws: give each quantity its own. \code{NULL}
takes a seed from the session's random numbers. Accepts a whole number or \code{"auto"}.}
\item{floor, ceiling}{The lowest and highest values of the measure. The default is the UK EQ-5D-3L's;
\code{floor = 0} gives the usual beta distribution. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector, matrix or data frame. The draws of one mean or, for several, one row per draw and one column for each.
}
\examples{
draw_utility(c(stable = 0.75, progressed = 0.40), c(0.02, 0.04), n = 3)
}
