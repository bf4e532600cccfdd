% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{predict_parts}
\alias{predict_parts}
\alias{predict_parts.pyutil_two_part_model}
\title{Predict each part of the mean}
\description{
Predict each part of the mean.
}
\usage{
predict_parts(x, ...)

\method{predict_parts}{pyutil_two_part_model}(x, new, ...)
}
\arguments{
\item{x}{A result of \code{\link{bootstrap_two_part}}, \code{\link{fit_two_part}}, \code{\link{spanish_model}} or \code{\link{two_part_model}}.}
\item{new}{One row per profile. Accepts a data frame or a named list.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. \code{full_health} (p), \code{disutility} among those not in full health (w), and \code{utility}.
}
\examples{
profiles <- data.frame(age = c(40, 60), sex = "female", social_status = "middle", bmi = "under 25")
predict_parts(spanish_model(), profiles)
}
