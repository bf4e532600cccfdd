% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{citations}
\alias{citations}
\alias{citations.pyutil_result}
\title{Return the reference of each source behind the result}
\description{
Return the reference of each source behind the result.
}
\usage{
citations(x, ...)

\method{citations}{pyutil_result}(x, ...)
}
\arguments{
\item{x}{Any result or model.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\examples{
s <- shortfall(6.031, age = 62, prop_female = 0.33)
describe(s)
citations(s)
names(to_dict(s))
}
