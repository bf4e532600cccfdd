% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{utilities_by_time_to_death}
\alias{utilities_by_time_to_death}
\title{Estimate mean utility in bands of time to death, by a mixed model with a patient intercept}
\description{
Estimate mean utility in bands of time to death, by a mixed model with a patient intercept.
}
\usage{
utilities_by_time_to_death(
  data, ..., death, patient = "id", time = "time", utility = "utility",
  time_unit = NULL, last_alive = NULL, cut_days = c(30, 90, 180),
  censored = "exclude", covariates = NULL, visit_times = NULL, level = 0.95
)
}
\arguments{
\item{data}{One row per visit, in any order. Accepts a data frame.}
\item{death}{The column that holds the time of death, on the same clock as \code{time}; missing if alive. Accepts text.}
\item{patient, time, utility, time_unit, visit_times}{As for \code{\link{patient_qalys}}. Give the day or date on which each visit took place, if you can. \code{patient}, \code{time}, \code{utility} and \code{time_unit} accept text. \code{visit_times} accepts a named vector of numbers.}
\item{last_alive}{The column of the last time at which a surviving patient was known to be alive. By
default it is their last visit with a utility. Accepts text.}
\item{cut_days}{The last day of each band but the longest. Times to death are rounded to whole days. Accepts a vector of whole numbers.}
\item{censored}{What to do with a survivor's visit that is too near the end of their follow-up for its
band to be known: "exclude" it, put it in the "longest" band, or keep it in a "separate"
one. Accepts text.}
\item{covariates}{Further terms of the model, such as "state + age". The means are standardised over them. Accepts text or a vector of strings.}
\item{level}{The confidence level. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
Mean utilities in bands of time to death, from \code{utilities_by_time_to_death}. Its \code{as.data.frame()} has one row per band, and its \code{model} gives contrasts and draws.

Its class is \code{pyutil_utilities_by_time_to_death}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{bands}{One row per band of \code{time_to_death}: its \code{rows} and \code{patients}, their \code{observed_mean}, and
the model's \code{utility} with its \code{std_error}, \code{conf_low}, \code{conf_high} and \code{df}.}
\item{model}{The mixed model, for contrasts and draws.}
\item{data}{The rows that were fitted, with the column \code{time_to_death}. Any other model can be
fitted to them.}
\item{notes}{How the visits of the living were treated.}
\item{sources}{The publications behind the model.}
\item{title}{One line that says what this is.}
}
\examples{
utilities_by_time_to_death(
  simulated_trial(deaths = TRUE),
  time = "week", death = "death_week", last_alive = "last_alive_week"
)
}
