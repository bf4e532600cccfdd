% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_plane}
\alias{plot_plane}
\title{Plot each draw's incremental costs against its incremental QALYs, with the thresholds}
\description{
Plot each draw's incremental costs against its incremental QALYs, with the thresholds.
}
\usage{
plot_plane(
  appraisal, ..., group = "All patients", weighted = TRUE, path = NULL,
  ax = NULL
)
}
\arguments{
\item{appraisal}{The result of \code{\link{run_appraisal}}. Accepts a result of \code{\link{run_appraisal}}.}
\item{group}{A subgroup's name. By default, the whole population. Accepts text.}
\item{weighted}{Whether patients' QALYs take the severity weight, which is found again in each draw. Accepts \code{TRUE} or \code{FALSE}.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
set.seed(1)
a <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  arms = list(
    old = list(comparator = TRUE, qalys = 1.5, costs = 20000),
    new = list(qalys = 2.2, costs = 42000)
  ),
  probabilistic = list(
    qalys = cbind(old = rnorm(500, 1.5, 0.2), new = rnorm(500, 2.2, 0.3)),
    costs = cbind(old = rnorm(500, 20000, 2000), new = rnorm(500, 42000, 4000))
  )
))
plot_plane(a)
}
