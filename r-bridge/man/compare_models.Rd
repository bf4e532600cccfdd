% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{compare_models}
\alias{compare_models}
\title{Set candidate models side by side, judged on the rows that all of them can predict}
\description{
Set candidate models side by side, judged on the rows that all of them can predict.
}
\usage{
compare_models(models, data, ..., weights = NULL, outcome = NULL)
}
\arguments{
\item{models}{Models of any kinds, by name or in a list. Accepts a named list of regression models or a list of regression models.}
\item{data, weights, outcome}{As for \code{\link{fit_measures}}. The first model's outcome and weights serve for all. \code{data} accepts a data frame. \code{weights} accepts a column's name, or one value for each row. \code{outcome} accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per model: its name in \code{model}, then the measures of \code{\link{fit_measures}}. A warning says
when the likelihoods, and so AIC and BIC, cannot be compared.
}
\examples{
trial <- simulated_trial()
plain <- fit_two_part(utility ~ state, trial)
full <- fit_two_part(utility ~ state + age + diabetes, trial)
compare_models(list(plain = plain, full = full), trial)[c("model", "mae", "rmse")]
}
