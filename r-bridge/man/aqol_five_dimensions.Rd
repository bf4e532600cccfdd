% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{aqol_five_dimensions}
\alias{aqol_five_dimensions}
\title{Value states with the five-dimension AQoL (Richardson and Hawthorne's equations 22 and 23)}
\description{
Value states with the five-dimension AQoL (Richardson and Hawthorne's equations 22 and 23).
}
\usage{
aqol_five_dimensions(disutilities)
}
\arguments{
\item{disutilities}{One row per state, with five disutilities from 0 to 1 in the order illness,
independent_living, relationships, senses, mental_health. A data frame's columns need
those names. Each is 1 minus a dimension score. Accepts a data frame, a matrix or a vector.}
}
\value{
A vector or matrix. The utility, from 1 down to -0.04. One minus it is the disutility of equation 22.
}
\examples{
aqol_five_dimensions(rbind(c(0, 0, 0, 0, 0), c(0.2, 0.1, 0, 0, 0.3), c(1, 1, 1, 1, 1)))
}
