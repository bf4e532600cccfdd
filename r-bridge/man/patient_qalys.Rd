% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{patient_qalys}
\alias{patient_qalys}
\title{Work out each patient's QALYs as the area under the utilities at repeated visits}
\description{
Work out each patient's QALYs as the area under the utilities at repeated visits.

Each patient's clock starts at their first visit.
}
\usage{
patient_qalys(
  data, ..., patient = "id", time = "time", utility = "utility",
  time_unit = NULL, death = NULL, horizon = NULL, discount_rate = 0.035,
  discounting = "annual", before_death = "linear", interpolate = FALSE,
  visit_times = NULL
)
}
\arguments{
\item{data}{One row per visit, in any order; or utilities in any layout that \code{\link{tidy_visits}} reads. Accepts a data frame.}
\item{patient, time, utility}{The columns that hold the identifier, the time and the utility. If the data lack a
default, the one column with a usual name is taken, such as \code{USUBJID} or \code{visit}. A time
is a number, a date, or a name such as "Baseline" or "Week 12". Accepts text.}
\item{time_unit}{The unit of times given as numbers, and of \code{horizon}: "days", "weeks", "months" or "years".
A column whose name states its unit, such as \code{week} or \code{death_day}, needs none. Accepts text.}
\item{death}{The column that holds the time of death, on the same clock as \code{time}; missing if alive. Accepts text.}
\item{horizon}{Count QALYs up to this long after the first visit. A patient who was alive then, but was
followed for less, gets none. With dates, a visit on the anniversary reaches it. Without
a horizon, each patient is counted to their last visit or death. Accepts a number.}
\item{discount_rate}{The yearly rate, as a fraction. Undiscounted QALYs are returned too. Accepts a number.}
\item{discounting}{"annual" leaves the first year undiscounted and steps at each anniversary; "continuous"
discounts every moment. Accepts text.}
\item{before_death}{From the last visit to death, utility falls to 0 ("linear") or stays ("constant"). Accepts text.}
\item{interpolate}{Whether to bridge a missing utility from the points on either side. Otherwise it leaves
the patient's QALYs missing. Accepts \code{TRUE} or \code{FALSE}.}
\item{visit_times}{The time, in \code{time_unit}, of each visit whose name or number does not state it, such as
\code{list("End of treatment" = 30)}. Accepts a named vector of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
Each patient's QALYs, and the conventions behind them. Its \code{as.data.frame()} has one row per patient, with \code{qalys} and \code{discounted_qalys}.

Its class is \code{pyutil_patient_qalys}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{patients}{One row per patient, in order of first appearance: the identifier, \code{years} covered, whether
the patient \code{died} within them, \code{qalys}, \code{discounted_qalys} and, where those are missing,
the \code{reason}.}
\item{discount_rate, discounting, before_death, interpolate}{As given to \code{patient_qalys}.}
\item{horizon}{In years, if there is one.}
\item{columns}{The columns that were read, by what they hold.}
\item{title}{One line that says what this is.}
}
\examples{
qalys <- patient_qalys(simulated_trial(), patient = "patient", time = "week", time_unit = "weeks")
head(as.data.frame(qalys))
}
