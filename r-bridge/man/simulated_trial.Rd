% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{simulated_trial}
\alias{simulated_trial}
\title{Simulate a two-arm cancer trial that collects the EQ-5D-3L every 12 weeks}
\description{
Simulate a two-arm cancer trial that collects the EQ-5D-3L every 12 weeks.

Ill health rises with progression, age, diabetes and arthritis, and each patient has a
lasting tendency of their own, so visits are correlated. The new treatment delays
progression and eases symptoms a little. Some patients leave after progressing.
}
\usage{
simulated_trial(patients = 400, seed = 1, ..., deaths = FALSE)
}
\arguments{
\item{patients}{The number of patients, who are shared equally between the arms. Accepts a whole number.}
\item{seed}{A seed always gives the same trial. Accepts a whole number or \code{"auto"}.}
\item{deaths}{Whether patients also die after progressing, with worse health in their last months.
Survival is followed to week 100. This adds the columns \code{death_week}, which is missing
for survivors, and \code{last_alive_week}. Accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per visit: \code{patient}, \code{arm}, \code{week}, \code{age} at entry, \code{sex}, \code{state}, \code{diabetes},
\code{arthritis}, the levels \code{mo}, \code{sc}, \code{ua}, \code{pd} and \code{ad}, and their UK \code{utility}.
}
\examples{
head(simulated_trial(patients = 10))
}
