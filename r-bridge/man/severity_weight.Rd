% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{severity_weight}
\alias{severity_weight}
\title{Return the QALY weight for a shortfall}
\description{
Return the QALY weight for a shortfall.

A value on a cut-off takes the higher weight, and the higher of the two criteria wins.
}
\usage{
severity_weight(..., absolute = NULL, proportional = NULL, rules = "nice")
}
\arguments{
\item{absolute}{The absolute shortfall in QALYs. NICE's cut-offs are 12 and 18 discounted QALYs. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{proportional}{The proportional shortfall. NICE's cut-offs are 0.85 and 0.95. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{rules}{"nice", "norway", "netherlands" or your own; see \code{\link{severity_rules}}. A shortfall that the
rules do not use may be left out. Accepts text; a result of \code{\link{read_severity_rules}} or \code{\link{severity_rules}}; or a named list.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. 1, 1.2 or 1.7 under NICE's rules. The form follows the arguments.
}
\examples{
severity_weight(absolute = c(11.9, 12, 18), proportional = 0.5)
}
