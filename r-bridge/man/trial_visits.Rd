% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{trial_visits}
\alias{trial_visits}
\title{Lay a trial out by patient and planned visit, to see and then handle what is missing}
\description{
Lay a trial out by patient and planned visit, to see and then handle what is missing.

Every patient is expected at every visit until they die. The first visit is the baseline.
}
\usage{
trial_visits(
  data, ..., arm = NULL, patient = "id", time = "time", utility = "utility",
  time_unit = NULL, death = NULL, horizon = NULL, visit_times = NULL
)
}
\arguments{
\item{data}{One row per visit, in any order. A missed visit may have no row, or a missing utility.
Wide and long tables are read as by \code{\link{tidy_visits}}. Accepts a data frame.}
\item{arm}{The column that holds the randomised arm. Accepts text.}
\item{patient, time, utility}{The columns that hold the identifier, the planned visit and the utility. A visit is a
number such as the month, or a name such as "Week 12", but not the day attended. Accepts text.}
\item{time_unit}{What numbered visits, \code{death} and \code{horizon} are in: "days", "weeks", "months" or "years". Accepts text.}
\item{death}{The column that holds the time of death, on the same clock as \code{time}; missing if alive. Accepts text.}
\item{horizon}{The time of the last visit to use. By default, all are used. Accepts a number.}
\item{visit_times}{The time, in \code{time_unit}, of each visit whose name or number does not state it, such as
\code{c("1" = 0, "2" = 6, "3" = 12)}. Accepts a named vector of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A trial's utilities by patient and planned visit, from \code{trial_visits}. It prints the table of completion by arm and visit, and is the input of
\code{\link{qaly_difference}} and \code{\link{impute_utilities}}.

Its class is \code{pyutil_trial_visits}, with the methods \code{\link{citations}}, \code{\link{completion}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{patients}{One row per patient, with each column of the data that is the same at all their visits.}
\item{utilities}{One row per patient, and one column per visit. It is missing where no utility was recorded,
and after death.}
\item{years}{The time of each visit from the first, or missing if the times were not given.}
\item{death_years}{The time of each patient's death from the first visit, or missing.}
\item{visits_alive, visits_followed}{For each patient, the number of visits before death, and up to the last recorded utility.}
\item{columns}{The columns that were read, by what they hold.}
\item{alive}{By patient and visit, whether the patient was alive.}
\item{arms}{Each patient's arm, with the levels in the order that R gives them.}
\item{died}{For each patient, whether they died within the horizon.}
\item{dropped_out}{By patient and visit, whether the patient was alive, but has no utility from then on.}
\item{missing}{By patient and visit, whether the patient was alive but has no utility.}
\item{seen}{By patient and visit, whether there is a utility.}
\item{title}{One line that says what this is.}
}
\examples{
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
completion(visits)[c("arm", "visit", "expected", "completed", "dropped_out", "mean")]
}
