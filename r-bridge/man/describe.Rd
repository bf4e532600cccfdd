% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{describe}
\alias{describe}
\alias{describe.pyutil_result}
\title{Name the data and conventions behind the result, one line each}
\description{
Name the data and conventions behind the result, one line each.
}
\usage{
describe(x, ...)

\method{describe}{pyutil_result}(x, ...)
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
