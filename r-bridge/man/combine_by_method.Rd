% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{combine_by_method}
\alias{combine_by_method}
\title{Show the five ways to combine conditions side by side}
\description{
Show the five ways to combine conditions side by side.
}
\usage{
combine_by_method(
  utilities, ..., baselines = NULL, joint_baseline = NULL, age = NULL,
  prop_female = NULL, norms = "dsu-2022", floor = NULL, clip = FALSE
)
}
\arguments{
\item{utilities, baselines, joint_baseline, age, prop_female, norms, floor, clip}{As in \code{\link{combine}}. \code{utilities} and \code{baselines} accept a number, or a vector, matrix or data frame of numbers; a list of numbers or arrays; or a named list of numbers or arrays. \code{joint_baseline}, \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}. \code{floor} accepts a number. \code{clip} accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One column per method and one row per case. A method that does not apply is left missing,
with a warning that says why.
}
\examples{
# Without baselines, the population norm stands in.
combine_by_method(c(diabetes = 0.7304, heart_attack = 0.6492), age = 62, prop_female = 0.33)
}
