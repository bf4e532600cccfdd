% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{shortfall}
\alias{shortfall}
\title{Compute the QALY shortfall and NICE's severity weight}
\description{
Compute the QALY shortfall and NICE's severity weight.
}
\usage{
shortfall(
  comparator_qalys, ..., age = NULL, prop_female = NULL, patients = NULL,
  discount_rate = 0.035, life_table = NULL, norms = "dsu-2022",
  fractional_age = "interpolate", discounting = "start-of-year"
)
}
\arguments{
\item{comparator_qalys}{Patients' lifetime QALYs under current care, discounted at 3.5\% and without carers'.
Give several for several comparators, subgroups or draws; a named list or vector names them.}
\item{age, prop_female, patients}{The cohort, as in \code{\link{expectancy}}.}
\item{discount_rate}{The rate for the population's QALYs. NICE asks for 3.5\% here, whatever the model uses.}
\item{life_table, norms, fractional_age, discounting}{The data and conventions, as in \code{\link{expectancy}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The QALY shortfall of one or more comparators, and the severity weight that it earns.

Its class is \code{pyutil_shortfall}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}}, \code{\link{weight_probabilities}} and those of \link[=pyutil_result]{every result}. It holds:

\item{comparator_qalys}{Patients' discounted lifetime QALYs under current care.}
\item{population_qalys}{Those of the general population of the same age and sex.}
\item{absolute}{The difference.}
\item{proportional}{The difference as a proportion of the population's QALYs.}
\item{weight}{1, 1.2 or 1.7.}
\item{expectancy}{The population's life years and QALYs by sex, with the working.}
\item{criterion}{What set the weight: "absolute", "proportional", "both", or "neither" at weight 1.}
\item{max_qalys_for_1_2}{The comparator QALYs at or below which the weight is at least 1.2.}
\item{max_qalys_for_1_7}{The comparator QALYs at or below which the weight is 1.7.}
\item{sources}{The publications behind the method and its data.}
\item{title}{One line that says what this is.}
}
\examples{
s <- shortfall(c(supportive_care = 1.2, chemotherapy = 2.4), age = 62, prop_female = 0.33)
s
s$weight

shortfall_by_norms(1.2, age = 62, prop_female = 0.33)[c("norms", "absolute", "weight")]
}
