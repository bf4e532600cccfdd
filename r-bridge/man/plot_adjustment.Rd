% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_adjustment}
\alias{plot_adjustment}
\title{Plot a utility by age under each adjustment method, beside the population's}
\description{
Plot a utility by age under each adjustment method, beside the population's.
}
\usage{
plot_adjustment(
  utility, ..., ref_age, ref_prop_female, prop_female, age = NULL,
  norms = "dsu-2022", floor = NULL, path = NULL, ax = NULL
)
}
\arguments{
\item{utility, ref_age, ref_prop_female, prop_female, norms, floor}{As in \code{\link{adjust}}, with one value each.}
\item{age}{The ages to plot, or one age from which to plot up to 100. By default, from 18 or \code{ref_age}.}
\item{path}{A .png, .svg or .pdf file to save the figure to.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
plot_adjustment(0.75, ref_age = 45, ref_prop_female = 0, prop_female = 0)
}
