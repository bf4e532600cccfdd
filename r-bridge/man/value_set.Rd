% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{value_set}
\alias{value_set}
\title{Find a published EQ-5D value set}
\description{
Find a published EQ-5D value set.
}
\usage{
value_set(name, ..., version = NULL)
}
\arguments{
\item{name}{A name from \code{value_sets()} or an ISO country code, in any letter case: "UK", "gb",
"Japan cTTO". A bare 3L country means its time trade-off set; the other is "UK VAS".
A name with its version, such as "UK 3L" or "EQ-5D-3L UK", needs no \code{version}. Accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}.}
\item{version}{"3L", "5L" or "Y-3L". Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The utility of every state of one version of the EQ-5D. The value of every state, with the set's \code{floor}, \code{label} and citation.

Its class is \code{pyutil_value_set}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{name, version}{Such as "UK" and "5L".}
\item{label}{Both together, such as "EQ-5D-5L UK". Norms name their value set in this way.}
\item{floor}{The lowest value of any state: the \code{floor} of the MLT methods.}
\item{values}{The value of each state, from 11111 upwards.}
\item{model, coefficients}{What the values were computed from. Empty for a set that was given state by state.}
\item{note}{Anything that a user of this set should know.}
\item{sources}{The valuation study.}
\item{title}{One line that says what this is.}
}
\examples{
value_set("UK", version = "3L")$floor
}
