% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_linear}
\alias{fit_linear}
\title{Fit a linear model by least squares, as R's \code{lm} does}
\description{
Fit a linear model by least squares, as R's \code{lm} does.

The outcome may be any number, such as a utility, QALYs or a cost. Predictions are not held
below 1.
}
\usage{
fit_linear(
  formula, data, ..., weights = NULL, cluster = NULL, covariance = NULL
)
}
\arguments{
\item{formula}{R's formula, such as "qaly ~ arm + baseline". Accepts a formula.}
\item{data}{One row per observation. Rows with a missing value are left out, with a warning. Accepts a data frame.}
\item{weights}{A column's name, or a weight for each row. Accepts a column's name, or one value for each row.}
\item{cluster}{The patient or site, if rows that share one may be correlated. A column's name, or a
label for each row. Accepts a column's name, or one value for each row.}
\item{covariance}{"model", "HC0" to "HC3", "CR0", "CR1", "CR1S", "CR2" or "survey". By default it is "CR2"
with \code{cluster}, "HC3" with \code{weights} alone, and otherwise "model". Choose "model" with
weights only if they are inverse variances, as \code{lm} assumes. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A linear model, from \code{fit_linear}.

Its class is \code{pyutil_linear_model}, with the methods \code{\link{citations}}, \code{\link{contrasts}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{draw_coefficients}}, \code{\link{linear_combination}}, \code{\link{means}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{designs}, \code{log_likelihood}, \code{estimation}, \code{notes}, \code{sources} and:

\item{coefficients, covariance}{The estimates and their covariance, under R's names for the terms.}
\item{covariance_type}{"model", "HC0" to "HC3", "CR0", "CR1", "CR1S", "CR2" or "survey".}
\item{sigma}{The residual standard deviation.}
\item{df}{The degrees of freedom of every interval and test. It is missing under CR2, where each
has its own.}
\item{df_mean, df_own, df_loadings, df_selves}{Under CR2, the sums over clusters that give any estimate's degrees of freedom.}
\item{parameters}{The number of parameters in the likelihood.}
\item{restricted}{Whether \code{log_likelihood} is that of restricted maximum likelihood (REML).}
\item{title}{One line that says what this is.}
}
\examples{
trial <- simulated_trial()
model <- fit_linear(utility ~ state + arm + age, trial, cluster = ~patient)
tidy(model)
}
