% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{utility_draws}
\alias{utility_draws}
\alias{utility_draws.pyutil_appraisal}
\title{Return the draws of each state's utility in every cycle}
\description{
Return the draws of each state's utility in every cycle.
}
\usage{
utility_draws(x, ...)

\method{utility_draws}{pyutil_appraisal}(x, group = "All patients", ...)
}
\arguments{
\item{x}{A result of \code{\link{run_appraisal}}.}
\item{group}{A subgroup's name. By default, the whole population. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each \code{draw} and \code{cycle}, with the cycle's \code{time_start} in years and a
column for each state.
}
\examples{
appraisal <- run_appraisal(init_appraisal(tempfile()))
head(utility_draws(appraisal))
head(plane(appraisal))
}
