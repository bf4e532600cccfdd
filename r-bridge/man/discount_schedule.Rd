% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{discount_schedule}
\alias{discount_schedule}
\title{Return a stepped schedule of discount rates, to be given as a \code{discount_rate}}
\description{
Return a stepped schedule of discount rates, to be given as a \code{discount_rate}.
}
\usage{
discount_schedule(source)
}
\arguments{
\item{source}{"green-book", "green-book-health", "norway" or "denmark". For your own, give each rate
under the number of years after which it applies, as in \code{c("0" = 0.035, "30" = 0.03)}, or a
frame with the columns \code{from_year} and \code{rate}. Accepts text, a data frame, a result of \code{discount_schedule} or a named vector of numbers.}
}
\value{
Yearly discount rates that change as time passes. The steps compound.

Its class is \code{pyutil_discount_schedule}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{name}{The name of the bundled schedule, or "the user's own".}
\item{years}{The years that have passed when each rate starts to apply. The first is 0.}
\item{rates}{The yearly rates. The last applies for ever.}
\item{title}{One line that says what this is.}
}
\examples{
discount_schedule("green-book-health")
own <- discount_schedule(c("0" = 0.035, "30" = 0.03))
qale(age = 20, prop_female = 0.5, discount_rate = own)
}
