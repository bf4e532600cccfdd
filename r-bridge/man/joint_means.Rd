% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{joint_means}
\alias{joint_means}
\title{Compare the observed mean of each pair of conditions with each method's estimate}
\description{
Compare the observed mean of each pair of conditions with each method's estimate.

The groups are those of Ara and Brazier's Table 1: a condition's utility comes from people
who have it and not the other, its baseline from all who do not have it, and the joint
baseline from those who have neither.
}
\usage{
joint_means(
  data, ..., utility, conditions, match = NULL, weights = NULL, floor = -0.594,
  min_patients = 10
)
}
\arguments{
\item{data}{One row per person. Accepts a data frame.}
\item{utility}{The column of utilities. Accepts text.}
\item{conditions}{Two or more columns that hold 1 or TRUE for a condition, and 0 or FALSE without it. Accepts a vector of strings.}
\item{match}{A column such as an age band. Each baseline is then weighted to the mix of this column
among the people that it is compared with. Accepts text.}
\item{weights}{A column of survey weights. Accepts text.}
\item{floor}{The measure's lowest value. By default, the UK EQ-5D-3L's -0.594. With any other, the
regression does not apply and is left missing. Accepts a number.}
\item{min_patients}{The number with both conditions that a pair needs to count in the summary of errors. Accepts a whole number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
Observed mean utilities of pairs of conditions, beside each method's estimate.

Its class is \code{pyutil_joint_means}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{errors}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{pairs}{One row per pair: the conditions, the rows used and left out, the number with both, the
means that the methods take, the \code{observed} mean and a column for each method.}
\item{min_patients}{The number with both conditions that a pair needs to count in \code{errors}.}
\item{match}{The column on which baselines were matched, if any.}
\item{title}{One line that says what this is.}
}
\examples{
people <- subset(simulated_trial(), week == 0)
pairs <- joint_means(people, utility = "utility", conditions = c("diabetes", "arthritis"))
pairs
errors(pairs)
}
