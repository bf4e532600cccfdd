% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{plot_eq5d}
\alias{plot_eq5d}
\title{Plot one of the tables of \code{describe_eq5d}, for each group at each visit}
\description{
Plot one of the tables of \code{\link{describe_eq5d}}, for each group at each visit.
}
\usage{
plot_eq5d(description, table = "levels", ..., path = NULL, ax = NULL)
}
\arguments{
\item{description}{The result of \code{\link{describe_eq5d}}. Accepts a result of \code{\link{describe_eq5d}}.}
\item{table}{"levels", "paretian_change", "superiority", "shannon" or "level_sum_scores"; "profiles"
or "level_frequency_scores", for the ten commonest; "profile_grid" for
the health profile grid; or "density" for the health state density curve. Accepts text.}
\item{path}{A .png, .svg or .pdf file to save the figure to. Accepts a path.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{ax}{For Python only. Leave it \code{NULL}.}
}
\value{
A picture, which is drawn when it is printed.
}
\examples{
described <- describe_eq5d(subset(simulated_trial(), week == 48), version = "3L", by = "arm")
plot_eq5d(described, "density")
}
