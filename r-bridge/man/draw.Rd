% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{draw}
\alias{draw}
\alias{draw.pyutil_utility_model}
\alias{draw.pyutil_pooled_utility}
\alias{draw.pyutil_utility_mapping}
\title{Draw mean utilities for a probabilistic analysis}
\description{
Draw mean utilities for a probabilistic analysis.

Each draw uses one set of coefficients for every column, so the columns keep their
correlation. No draw from a two-part model or an ALDVMM is above 1.
}
\usage{
draw(x, ...)

\method{draw}{pyutil_utility_model}(
  x, new, ..., n = 1000, seed = "auto", by = NULL, weights = NULL,
  population = "fixed", cluster = NULL, progress = NULL
)

\method{draw}{pyutil_pooled_utility}(x, ..., n = 1000, seed = "auto", new_study = FALSE, floor = -0.594)

\method{draw}{pyutil_utility_mapping}(
  x, responses, ..., by = NULL, n = 1000, seed = "auto", columns = NULL,
  missing = character(), female = NULL, male = NULL
)
}
\arguments{
\item{x}{A result of \code{\link{bootstrap_two_part}}, \code{\link{custom_mapping}}, \code{\link{fit_aldvmm}}, \code{\link{fit_gee}}, \code{\link{fit_linear}}, \code{\link{fit_mixed}}, \code{\link{fit_mmrm}}, \code{\link{fit_two_part}}, \code{\link{pool_utilities}}, \code{\link{published_mapping}}, \code{\link{spanish_model}} or \code{\link{two_part_model}}.}
\item{new}{The profiles or, with \code{by}, the population to standardise over. Accepts a data frame or a named list.}
\item{n}{The number of draws. Draws times columns may be at most 100 million. Accepts a whole number.}
\item{seed}{By default it follows from the model, so a call repeats exactly and different models
are independent. A whole number fixes the draws, and a longer run begins with a shorter
one. \code{NULL} takes a seed from the session's random numbers. Accepts a whole number or \code{"auto"}.}
\item{by, weights, population, cluster}{As for \code{means}, to draw standardised means. An empty \code{by} draws the overall mean. \code{by} accepts text, a vector of strings or a named list. \code{weights} and \code{cluster} accept a column's name, or one value for each row. \code{population} accepts text.}
\item{floor}{As for \code{\link{draw_utility}}. Accepts a number.}
\item{new_study}{Whether to draw the true mean of a new study, which also varies by \code{tau2}, in place
of the average over studies. Accepts \code{TRUE} or \code{FALSE}.}
\item{responses}{The patients, or one row for each profile, as for \code{score}. Accepts a data frame, a matrix or a vector.}
\item{columns, missing, female, male}{As for \code{score}. \code{columns} accepts text, a named vector of names or a vector of names. \code{missing} accepts text; a number; or a vector of strings or numbers. \code{female} and \code{male} accept text or a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
A data frame. One row per draw, and one column for each row of \code{new} or each level of \code{by}.
}
\examples{
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
draw(model, trial, by = "state", n = 3)
draw_coefficients(model, n = 3)
}
