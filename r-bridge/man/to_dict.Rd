% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{to_dict}
\alias{to_dict}
\alias{to_dict.pyutil_result}
\title{Return the fields as plain data, ready for JSON. Missing values become NULL}
\description{
Return the fields as plain data, ready for JSON. Missing values become NULL.
}
\usage{
to_dict(x, ...)

\method{to_dict}{pyutil_result}(x, ...)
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
