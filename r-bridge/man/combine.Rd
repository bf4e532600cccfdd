% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{combine}
\alias{combine}
\title{Estimate the utility of having two or more conditions at once}
\description{
Estimate the utility of having two or more conditions at once.
}
\usage{
combine(
  utilities, ..., baselines = NULL, joint_baseline = NULL,
  method = "multiplicative", age = NULL, prop_female = NULL, norms = "dsu-2022",
  floor = NULL, clip = FALSE
)
}
\arguments{
\item{utilities}{The mean utility with each condition alone: a list, a named list or vector, or a frame with one
column a condition. Each entry may hold many values, such as draws. Accepts a number, or a vector, matrix or data frame of numbers; a list of numbers or arrays; or a named list of numbers or arrays.}
\item{baselines}{The mean utility without each condition, in the same order or under the same names.
Where this, or an entry of it, is NULL, the population norm stands in. Accepts a number, or a vector, matrix or data frame of numbers; a list of numbers or arrays; or a named list of numbers or arrays.}
\item{joint_baseline}{The mean utility without any of the conditions. If NULL, the population norm. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{method}{"multiplicative" (which Ara and Brazier recommend), "additive", "minimum", "mlt", or
"regression" (for two conditions on the UK EQ-5D-3L only). Accepts text.}
\item{age, prop_female}{The population whose norm stands in for a baseline that is not given. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{norms}{The name of a bundled set, or your own norms. They also set the value set. Accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}.}
\item{floor}{The measure's lowest value. By default, that of the norms' value set. Accepts a number.}
\item{clip}{Whether to bound a result that lies outside the floor and 1. Either way, it is announced. Accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A vector or matrix. The form follows the entries.
}
\examples{
alone <- c(diabetes = 0.7304, heart_attack = 0.6492)
combine(alone, baselines = c(0.9361, 0.9378), joint_baseline = 0.9864)
}
