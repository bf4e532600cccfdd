% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{adjust_cycles}
\alias{adjust_cycles}
\title{Adjust one or more health states' utilities over a model's cycles}
\description{
Adjust one or more health states' utilities over a model's cycles.
}
\usage{
adjust_cycles(
  utility, ..., ref_age, ref_prop_female, age, prop_female, cycle_length = 1,
  cycles = NULL, horizon = NULL, timing = "start", disutility = FALSE,
  method = "multiplicative", norms = "dsu-2022", floor = NULL, clip = FALSE
)
}
\arguments{
\item{utility}{One utility, or one for each state. A named list or vector names the states. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{ref_age, ref_prop_female}{The reference population, for all states or for each. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{age, prop_female}{The modelled cohort at the start. Its proportion female is held constant. Accepts a number.}
\item{cycle_length}{In years, or as text: "week", "3 weeks", "28 days", "month" or "1/52". A year has
365.25 days. Accepts text or a number.}
\item{cycles, horizon}{The number of cycles, or the time that they must cover. By default, up to age 100. \code{cycles} accepts a whole number. \code{horizon} accepts text or a number.}
\item{timing}{Whether a cycle takes the age at its "start", "middle" or "end". Accepts text.}
\item{disutility}{Whether the values are decrements, as in \code{\link{adjust_disutility}}. Accepts \code{TRUE} or \code{FALSE}.}
\item{method, norms, floor, clip}{As in \code{\link{adjust}}. \code{method} accepts text. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}. \code{floor} accepts a number. \code{clip} accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per cycle: \code{cycle} from 0, \code{time} in years, \code{age}, the population's \code{baseline}
and a column for each state.
}
\examples{
adjust_cycles(
  c(stable = 0.75, progressed = 0.40),
  ref_age = c(58, 66), ref_prop_female = 0.4,
  age = 62, prop_female = 0.33, cycle_length = "3 weeks", cycles = 4
)
}
