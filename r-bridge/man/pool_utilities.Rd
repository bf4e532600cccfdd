% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{pool_utilities}
\alias{pool_utilities}
\title{Pool the mean utilities that several studies report for one health state}
\description{
Pool the mean utilities that several studies report for one health state.

The defaults are those of \code{rma} in the R package metafor.
}
\usage{
pool_utilities(
  means, std_errors, method = "REML", ..., studies = NULL,
  knapp_hartung = FALSE, prediction = "standard", level = 0.95
)
}
\arguments{
\item{means}{Each study's mean utility. The studies should share an instrument and a value set. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{std_errors}{The standard error of each mean: the standard deviation over the root of the sample size. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{method}{"REML" or "DL" (DerSimonian-Laird) for random effects, or "fixed" for a fixed effect.
If the restricted likelihood has several maxima, the highest is taken. The I squared of a
fixed effect uses DerSimonian and Laird's variance between studies. Accepts text.}
\item{studies}{Each study's name. By default, the names of \code{means}, or else their numbers. Accepts a vector of strings.}
\item{knapp_hartung}{Whether the standard error and the intervals allow for the variance between studies
having been estimated. This matters most when there are few studies. Accepts \code{TRUE} or \code{FALSE}.}
\item{prediction}{The distribution of the prediction interval: "standard" takes that of the confidence
interval, and "riley" takes t with two degrees of freedom fewer than there are studies. Accepts text.}
\item{level}{The level of the confidence and prediction intervals. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A mean utility pooled over studies, and how far the studies disagree. It has the pooled \code{mean}, its \code{std_error}, and the variance between studies, \code{tau2}.

Its class is \code{pyutil_pooled_utility}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{mean, std_error, conf_low, conf_high}{The pooled mean, with its standard error and confidence interval.}
\item{tau2}{The variance of the true means between studies. It is 0 for a fixed effect.}
\item{q, q_p_value}{Cochran's test that all the studies share one mean.}
\item{i2}{The percentage of the variation in the means that is not due to sampling.}
\item{prediction_low, prediction_high}{The interval for the true mean of a new study. It is missing for a fixed effect.}
\item{studies}{One row per study: \code{study}, \code{mean}, \code{std_error}, \code{conf_low}, \code{conf_high}, and its \code{weight}
as a share of the whole.}
\item{method, knapp_hartung, prediction, level}{As given to \code{pool_utilities}.}
\item{sources}{The publications behind the method.}
\item{prediction_std_error}{The standard error of the true mean of a new study.}
\item{title}{One line that says what this is.}
}
\examples{
pooled <- pool_utilities(c(0.61, 0.72, 0.68, 0.74), c(0.045, 0.020, 0.014, 0.009))
pooled
draw(pooled, n = 3)
}
