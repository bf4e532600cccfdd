% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{total}
\alias{total}
\alias{total.pyutil_expectancy}
\title{Return one measure for each cohort}
\description{
Return one measure for each cohort.
}
\usage{
total(x, ...)

\method{total}{pyutil_expectancy}(x, measure = "discounted_qalys", ..., sex = "overall")
}
\arguments{
\item{x}{A result of \code{\link{expectancy}}.}
\item{measure}{"life_years", "discounted_life_years", "qalys" or "discounted_qalys". Accepts text.}
\item{sex}{"male", "female" or "overall". Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The form follows the cohorts.
}
\examples{
remaining <- expectancy(age = 62, prop_female = 0.33)
remaining
total(remaining, "life_years", sex = "female")
head(by_year(remaining)[c("sex", "age", "qx", "alive", "utility", "discounted_qalys")])
}
