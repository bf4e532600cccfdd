% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{pool_imputations}
\alias{pool_imputations}
\title{Combine the estimates from several imputed data sets by Rubin's rules}
\description{
Combine the estimates from several imputed data sets by Rubin's rules.
}
\usage{
pool_imputations(estimates, std_errors, ..., df = NULL, level = 0.95)
}
\arguments{
\item{estimates}{The estimate from each data set or, for several quantities, one column for each. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{std_errors}{Their standard errors, laid out in the same way. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{df}{The degrees of freedom that the analysis would have with complete data, for Barnard and
Rubin's small-sample correction. By default they are infinite. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{level}{The confidence level. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per quantity: \code{estimate}, \code{std_error}, \code{df}, \code{conf_low}, \code{conf_high}, \code{p_value},
the variance \code{within} and \code{between} imputations, the fraction of \code{missing_information},
and the \code{monte_carlo_error} that comes of making only so many imputations.
}
\examples{
pool_imputations(c(0.070, 0.080, 0.061), c(0.026, 0.025, 0.026), df = 241)
}
