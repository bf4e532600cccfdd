% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{contrasts}
\alias{contrasts}
\alias{contrasts.pyutil_utility_model}
\title{Compare standardised means: each level of \code{by} less the first}
\description{
Compare standardised means: each level of \code{by} less the first.
}
\usage{
contrasts(x, ...)

\method{contrasts}{pyutil_utility_model}(
  x, data, ..., by, within = NULL, weights = NULL, population = "fixed",
  cluster = NULL, level = 0.95
)
}
\arguments{
\item{x}{Any regression model.}
\item{data, by, weights, population, cluster, level}{As for \code{means}. To choose the reference, give it first, as in
\code{by = list("arm" = c("usual", "new"))}. \code{data} accepts a data frame or a named list. \code{by} accepts text, a vector of strings or a named list. \code{weights} and \code{cluster} accept a column's name, or one value for each row. \code{population} accepts text. \code{level} accepts a number.}
\item{within}{Other covariates, such as the visit, at each level of which to make the comparison. Accepts text, a vector of strings or a named list.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. The columns of \code{within} and \code{by}, the \code{contrast} in words, \code{estimate}, \code{std_error},
\code{conf_low}, \code{conf_high} and \code{p_value}, and \code{df} where the t distribution is used.
Nothing is adjusted for the number of comparisons.
}
\examples{
trial <- simulated_trial()
model <- fit_linear(utility ~ arm * factor(week), trial, cluster = ~patient)
contrasts(model, trial, by = "arm", within = "week")
linear_combination(model, list(`factor(week)12` = 0.5, `factor(week)24` = 0.5))
}
