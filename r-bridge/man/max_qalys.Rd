% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{max_qalys}
\alias{max_qalys}
\alias{max_qalys.pyutil_shortfall}
\title{Return the comparator QALYs at or below which a weight, or a higher one, is earned}
\description{
Return the comparator QALYs at or below which a weight, or a higher one, is earned.
}
\usage{
max_qalys(x, ...)

\method{max_qalys}{pyutil_shortfall}(x, weight, ...)
}
\arguments{
\item{x}{A result of \code{\link{shortfall}}.}
\item{weight}{A weight above that of the lowest class. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. Missing if no class earns so high a weight.
}
\examples{
max_qalys(shortfall(15.89, age = 61, rules = "norway"), 1.8)
}
