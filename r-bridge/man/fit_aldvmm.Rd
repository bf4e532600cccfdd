% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_aldvmm}
\alias{fit_aldvmm}
\title{Fit an adjusted limited dependent variable mixture model by maximum likelihood}
\description{
Fit an adjusted limited dependent variable mixture model by maximum likelihood.

Rows with a missing value are left out, with a warning that counts them.
}
\usage{
fit_aldvmm(
  formula, data, ..., components = 2, membership = "1", limits = NULL,
  full_health = NULL, value_set = NULL, weights = NULL, cluster = NULL,
  covariance = NULL, starts = 30, seed = 1, progress = NULL
)
}
\arguments{
\item{formula}{An R formula for each component's mean, such as \code{utility ~ state + age}. Accepts a formula.}
\item{data}{One row per observation. Accepts a data frame.}
\item{components}{From 1 to 4. Accepts a whole number.}
\item{membership}{The covariates of the chance of belonging to each component, such as \code{~ state}. Accepts a formula.}
\item{limits}{The lowest utility, and the highest below full health. By default they are those of
\code{value_set}, or else the UK EQ-5D-3L's: -0.594 and 0.883. Accepts two numbers.}
\item{full_health, value_set, weights, cluster, covariance}{As for \code{\link{fit_two_part}}. \code{full_health} accepts text or a number. \code{value_set} accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}. \code{weights} and \code{cluster} accept a column's name, or one value for each row. \code{covariance} accepts text. A column may be written \code{name}, \code{~name} or in quotes.}
\item{starts}{The number of starting points. The highest true maximum is kept. Accepts a whole number.}
\item{seed}{The seed of the starts that slice the data at random. Accepts a whole number or \code{"auto"}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
A mixture of normal components, each with a mass at full health and at the floor. With \code{tidy}, \code{predict}, \code{means} and \code{draw}.

Its class is \code{pyutil_aldvmm_model}, with the methods \code{\link{citations}}, \code{\link{contrasts}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{draw_coefficients}}, \code{\link{linear_combination}}, \code{\link{means}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{designs}, \code{notes}, \code{sources} and:

\item{coefficients, covariance}{The estimates and their covariance. The parts are \code{component_1} and so on for the means,
\code{membership_1} and so on for the log odds against the last component, and \code{log_sigma}.}
\item{covariance_type}{"model", "robust", "clustered" or "survey".}
\item{components}{Their number. They are in rising order of their mean.}
\item{limits}{The lowest utility, and the highest below full health.}
\item{full_health}{Its utility, or the name of the column that holds it.}
\item{log_likelihood}{At the best maximum. Weights are scaled to a mean of 1.}
\item{starts}{The log-likelihood at which each start ended, and its outcome.}
\item{estimation}{The numbers of rows used and left out.}
\item{parameters}{The number of parameters in the likelihood.}
\item{restricted}{Whether \code{log_likelihood} is that of restricted maximum likelihood (REML).}
\item{title}{One line that says what this is.}
}
\examples{
fit_aldvmm(utility ~ state, simulated_trial(), components = 2, membership = ~state, starts = 3)
}
