% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_measures}
\alias{fit_measures}
\title{Measure how well a model predicts the utilities in a table}
\description{
Measure how well a model predicts the utilities in a table.
}
\usage{
fit_measures(model, data, ..., weights = NULL, outcome = NULL)
}
\arguments{
\item{model, data}{Any model, and the fitted data or a validation sample. \code{model} accepts a regression model. \code{data} accepts a data frame.}
\item{weights}{A column's name, or a weight for each row. By default, the model's own column. Accepts a column's name, or one value for each row.}
\item{outcome}{The column of utilities, if it is not the one that the model was fitted to. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A named vector. The \code{rows} used; \code{mean_error} (predicted less observed), \code{mae}, \code{rmse} and \code{r_squared};
the share in full health, observed and predicted, if the model has one; and the number of
\code{parameters}, with the \code{log_likelihood}, \code{aic} and \code{bic} of the original fit, if any.
}
\examples{
trial <- simulated_trial()
round(fit_measures(fit_linear(utility ~ state + age, trial), trial), 3)
}
