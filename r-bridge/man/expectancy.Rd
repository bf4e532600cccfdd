% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{expectancy}
\alias{expectancy}
\title{Work out remaining life years and QALYs, by sex and overall, with the yearly working}
\description{
Work out remaining life years and QALYs, by sex and overall, with the yearly working.

This is Appendix 1 of TSD 23: each sex apart and then weighted, with deaths spread evenly
within each year, up to and including the life table's last age.
}
\usage{
expectancy(
  ..., age = NULL, prop_female = NULL, patients = NULL, discount_rate = 0.035,
  life_table = NULL, norms = "dsu-2022", fractional_age = "interpolate",
  discounting = "start-of-year", mortality_ratio = 1, quality_multiplier = 1
)
}
\arguments{
\item{age}{The cohort's mean age in years. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{prop_female}{The proportion who are female, from 0 to 1. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{patients}{In place of \code{age} and \code{prop_female}: a frame with each patient's \code{age} and \code{sex} (in
words). Each figure is then the mean over the patients. Accepts a data frame.}
\item{discount_rate}{The yearly rate: 0.035 for 3.5\%, and 0 for none. For stepped rates, give a
\code{\link{discount_schedule}} or the name of one. Accepts a number, or a vector, matrix or data frame of numbers; or a result of \code{\link{discount_schedule}}.}
\item{life_table}{From \code{life_table} or \code{\link{read_life_table}}, or a frame with the columns \code{sex}, \code{age} and
\code{qx}. By default, England 2017-2019 as released on 23 September 2021. Accepts a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}.}
\item{norms}{The name of a bundled set, or your own norms. See \code{norms}. Accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}.}
\item{fractional_age}{For an age that is not whole: "interpolate" linearly between the whole ages, or take
its "floor", "nearest" or "ceiling". Accepts text.}
\item{discounting}{"start-of-year" leaves the first year undiscounted, as TSD 23 does. "mid-year"
discounts every year by half a year more. Accepts text.}
\item{mortality_ratio}{The cohort's standardised mortality ratio: 2 doubles the hazard of death at every age. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{quality_multiplier}{The cohort's utility as a proportion of the general population's. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The general population's remaining life years and QALYs, with their working.

Its class is \code{pyutil_expectancy}, with the methods \code{\link{by_year}}, \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}}, \code{\link{total}} and those of \link[=pyutil_result]{every result}. It holds:

\item{age, prop_female, discount_rate}{The cohorts, as they were given. The rate may be a \code{DiscountSchedule}.}
\item{averaged}{Whether the ages and sexes are patients', so that each figure is their mean.}
\item{life_table, norms, fractional_age, discounting}{The data and conventions used.}
\item{mortality_ratio, quality_multiplier}{How the cohorts differ from the general population, for which both are 1.}
\item{sources}{The publications behind the method and its data.}
\item{title}{One line that says what this is.}
}
\examples{
remaining <- expectancy(age = 62, prop_female = 0.33)
remaining
total(remaining, "life_years", sex = "female")
head(by_year(remaining)[c("sex", "age", "qx", "alive", "utility", "discounted_qalys")])
}
