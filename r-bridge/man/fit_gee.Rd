% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_gee}
\alias{fit_gee}
\title{Fit a linear model by generalised estimating equations (GEE), as R's \code{geeglm} does}
\description{
Fit a linear model by generalised estimating equations (GEE), as R's \code{geeglm} does.

The robust errors hold even if the working correlation is wrong. Unlike a mixed model, GEE is
biased if dropout depends on a patient's earlier utilities. The outcome may be any number, and
predictions are not held below 1.
}
\usage{
fit_gee(
  formula, data, ..., cluster = "id", correlation = "exchangeable",
  visit = NULL, visits = NULL, covariance = "robust"
)
}
\arguments{
\item{formula}{R's formula, such as "utility ~ state + age". Accepts a formula.}
\item{data}{One row per observation, in any order. Rows with a missing value are left out, with a
warning. Accepts a data frame.}
\item{cluster}{The patient or site whose rows are correlated. A column's name, or a label for each row. Accepts a column's name, or one value for each row.}
\item{correlation}{The working correlation: "independence", "exchangeable" or "ar1". Accepts text.}
\item{visit}{The column of the planned visit, whose steps are the lags of "ar1". Numbers and names
such as "Week 12" are put in order of time. Accepts text.}
\item{visits}{Every planned visit, in order, if their names do not tell. Accepts a vector of strings.}
\item{covariance}{"robust" for the sandwich over clusters, or "model" to trust the working correlation. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A model fitted by generalised estimating equations, from \code{fit_gee}.

Its class is \code{pyutil_gee_model}, with the methods \code{\link{citations}}, \code{\link{contrasts}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{draw_coefficients}}, \code{\link{linear_combination}}, \code{\link{means}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{designs}, \code{covariance_type}, \code{log_likelihood}, \code{estimation}, \code{notes}, \code{sources} and:

\item{coefficients, covariance}{The estimates and their covariance, under R's names for the terms.}
\item{correlation, alpha}{The working correlation, and its parameter: for "ar1", that of neighbouring visits.}
\item{scale}{The mean squared residual.}
\item{visit, visits}{The column of the planned visit, and the visits in the order that was used.}
\item{parameters}{The number of parameters in the likelihood.}
\item{restricted}{Whether \code{log_likelihood} is that of restricted maximum likelihood (REML).}
\item{title}{One line that says what this is.}
}
\examples{
model <- fit_gee(utility ~ state + age, simulated_trial(), cluster = "patient")
model
means(model, simulated_trial(), by = "state")
}
