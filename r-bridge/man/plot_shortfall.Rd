% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_shortfall}
\alias{plot_shortfall}
\title{Plot one shortfall as the area between the population's QALYs and the comparator's}
\description{
Plot one shortfall as the area between the population's QALYs and the comparator's.
}
\usage{
plot_shortfall(shortfall, ..., comparator = NULL, path = NULL, ax = NULL)
}
\arguments{
\item{shortfall}{The result of \code{shortfall} for one comparator. Accepts a result of \code{shortfall}.}
\item{comparator}{When the comparator's QALYs fall: one row per cycle, with its \code{time_start} in years and its
discounted \code{qalys}. Without it, they are drawn as the population's earliest, which shows
their total truly but not their timing. Accepts a data frame.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
plot_shortfall(shortfall(6.031, age = 62, prop_female = 0.33))
}
