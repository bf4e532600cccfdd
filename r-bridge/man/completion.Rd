% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{completion}
\alias{completion}
\alias{completion.pyutil_trial_visits}
\title{Count who completed each visit, and why the others did not}
\description{
Count who completed each visit, and why the others did not.
}
\usage{
completion(x, ...)

\method{completion}{pyutil_trial_visits}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link{trial_visits}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row for each \code{arm} and \code{visit}. Of the arm's \code{patients}, some had \code{died} and the
rest were \code{expected}. Those either \code{completed} the visit, \code{missed} it but came to a
later one, or had \code{dropped_out}. \code{completion} is the share of the expected who
completed it, and \code{mean} and \code{std_dev} describe their utilities.
}
\examples{
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
completion(visits)[c("arm", "visit", "expected", "completed", "dropped_out", "mean")]
}
