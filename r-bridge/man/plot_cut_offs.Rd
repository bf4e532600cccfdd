% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_cut_offs}
\alias{plot_cut_offs}
\title{Plot shortfalls against the cut-offs of their rules, which by default are NICE's}
\description{
Plot shortfalls against the cut-offs of their rules, which by default are NICE's.
}
\usage{
plot_cut_offs(shortfall, ..., path = NULL, ax = NULL)
}
\arguments{
\item{shortfall}{The result of \code{shortfall}, or a frame with the columns \code{absolute} and \code{proportional}.
Up to twelve points are named by their labels; more are drawn as a cloud. Accepts a data frame or a result of \code{shortfall}.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
qalys <- c(`supportive care` = 1.2, chemotherapy = 2.4)
plot_cut_offs(shortfall(qalys, age = 62, prop_female = 0.33))
}
