% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{shortfall}
\alias{shortfall}
\title{Compute the QALY shortfall and the severity weight that it earns}
\description{
Compute the QALY shortfall and the severity weight that it earns.
}
\usage{
shortfall(
  comparator_qalys, ..., age = NULL, prop_female = NULL, patients = NULL,
  rules = "nice", discount_rate = NULL, life_table = NULL, norms = NULL,
  fractional_age = "interpolate", discounting = "start-of-year"
)
}
\arguments{
\item{comparator_qalys}{Patients' lifetime QALYs under current care, without carers'. They must be discounted as
the rules ask: at 3.5\% for NICE, and not at all for Norway and the Netherlands.
Give several for several comparators, subgroups or draws; a named list or vector names them. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{age, prop_female, patients}{The cohort, as in \code{\link{expectancy}}. \code{age} and \code{prop_female} accept a number, or a vector, matrix or data frame of numbers. \code{patients} accepts a data frame.}
\item{rules}{"nice", "norway", "netherlands" or your own; see \code{\link{severity_rules}}. Accepts text; a result of \code{\link{read_severity_rules}} or \code{\link{severity_rules}}; or a named list.}
\item{discount_rate}{The rate for the population's QALYs. By default it is the one that the rules ask for,
whatever the model uses. Accepts a number, or a vector, matrix or data frame of numbers; or a result of \code{\link{discount_schedule}}.}
\item{life_table, norms}{The data, as in \code{\link{expectancy}}. By default, those of the rules. Norway's rules take the
population's QALYs from the agency's table, unless you give other data or another rate. \code{life_table} accepts a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}.}
\item{fractional_age, discounting}{The conventions, as in \code{\link{expectancy}}. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The QALY shortfall of one or more comparators, and the severity weight that it earns.

Its class is \code{pyutil_shortfall}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{max_qalys}}, \code{\link{to_dict}}, \code{\link{weight_probabilities}} and those of \link[=pyutil_result]{every result}. It holds:

\item{comparator_qalys}{Patients' lifetime QALYs under current care, discounted as the rules ask.}
\item{population_qalys}{Those of the general population of the same age and sex.}
\item{absolute}{The difference.}
\item{proportional}{The difference as a proportion of the population's QALYs.}
\item{weight}{The QALY weight: 1, 1.2 or 1.7 under NICE's rules.}
\item{expectancy}{The population's life years and QALYs by sex, with the working.}
\item{rules}{The rules that set the weight.}
\item{criterion}{What set the class: "absolute", "proportional", "both", or "neither" in the lowest.}
\item{max_qalys_for_1_2}{The comparator QALYs at or below which the weight is at least 1.2.}
\item{max_qalys_for_1_7}{The comparator QALYs at or below which the weight is at least 1.7.}
\item{severity_class}{The number of the class that the shortfall falls in.}
\item{sources}{The publications behind the method and its data.}
\item{threshold}{That class's cost per QALY. It is missing where the rules state none.}
\item{title}{One line that says what this is.}
}
\examples{
shortfall(6.031, age = 62, prop_female = 0.33)

# Each comparator has its own weight.
shortfall(c(`supportive care` = 1.2, chemotherapy = 2.4), age = 62, prop_female = 0.33)$weight
}
