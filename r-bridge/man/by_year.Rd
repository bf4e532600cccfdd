% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{by_year}
\alias{by_year}
\alias{by_year.pyutil_expectancy}
\title{Return the year-by-year working of one cohort, as a reviewer would lay it out}
\description{
Return the year-by-year working of one cohort, as a reviewer would lay it out.
}
\usage{
by_year(x, ...)

\method{by_year}{pyutil_expectancy}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{expectancy}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each sex, whole starting age and year of age. \code{share} is the weight of
that sex and starting age: the sum of \code{share} times a column is the overall figure.
}
\examples{
remaining <- expectancy(age = 62, prop_female = 0.33)
remaining
total(remaining, "life_years", sex = "female")
head(by_year(remaining)[c("sex", "age", "qx", "alive", "utility", "discounted_qalys")])
}
