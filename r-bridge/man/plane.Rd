% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plane}
\alias{plane}
\alias{plane.pyutil_appraisal}
\title{Return the draws as points on the cost-effectiveness plane}
\description{
Return the draws as points on the cost-effectiveness plane.
}
\usage{
plane(x, ...)

\method{plane}{pyutil_appraisal}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{run_appraisal}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each \code{group}, \code{arm}, \code{comparator} and \code{draw}: the \code{incremental_costs}, the
\code{incremental_qalys} of patients and carers, that draw's \code{weight}, the
\code{weighted_qalys}, and what \code{varied}.
}
\examples{
appraisal <- run_appraisal(init_appraisal(tempfile()))
head(utility_draws(appraisal))
head(plane(appraisal))
}
