% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{errors}
\alias{errors}
\alias{errors.pyutil_joint_means}
\title{Summarise each method's estimates less the observed means}
\description{
Summarise each method's estimates less the observed means.
}
\usage{
errors(x, ...)

\method{errors}{pyutil_joint_means}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{joint_means}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per method: the \code{pairs} compared, and the mean, mean absolute and root mean
square error. A mean can hide a trend, so look at the pairs too.
}
\examples{
people <- subset(simulated_trial(), week == 0)
pairs <- joint_means(people, utility = "utility", conditions = c("diabetes", "arthritis"))
pairs
errors(pairs)
}
