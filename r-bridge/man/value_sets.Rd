% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{value_sets}
\alias{value_sets}
\title{List the published EQ-5D value sets}
\description{
List the published EQ-5D value sets.
}
\usage{
value_sets(version = NULL)
}
\arguments{
\item{version}{Keep one version only: "3L", "5L" or "Y-3L". Accepts text.}
}
\value{
A data frame. One row per set: \code{version}, \code{name}, the country's ISO \code{code}, the \code{floor} and \code{ceiling} of
its values, a \code{note} where there is something to know, and its \code{citation}.
}
\examples{
head(value_sets("5L")[c("name", "code", "floor")])
}
