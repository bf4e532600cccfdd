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
\item{utility}{One utility, or one for each state. A named list or vector names the states.}
\item{ref_age, ref_prop_female}{The reference population, for all states or for each.}
\item{age, prop_female}{The modelled cohort at the start. Its proportion female is held constant.}
\item{cycle_length}{In years, or as text: "week", "3 weeks", "28 days", "month" or "1/52". A year has
365.25 days.}
\item{cycles, horizon}{The number of cycles, or the time that they must cover. By default, up to age 100.}
\item{timing}{Whether a cycle takes the age at its "start", "middle" or "end".}
\item{disutility}{Whether the values are decrements, as in \code{\link{adjust_disutility}}.}
\item{method, norms, floor, clip}{As in \code{\link{adjust}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row a cycle: \code{cycle} from 0, \code{time} in years, \code{age}, the population's \code{baseline}
and a column for each state.
}
\examples{
adjust_cycles(
  c(stable = 0.75, progressed = 0.40),
  ref_age = c(58, 66), ref_prop_female = 0.4,
  age = 62, prop_female = 0.33, cycle_length = "3 weeks", cycles = 4
)
}
