% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{weight_qalys}
\alias{weight_qalys}
\title{Apply the severity weight to patients' incremental QALYs, and keep carers' apart}
\description{
Apply the severity weight to patients' incremental QALYs, and keep carers' apart.
}
\usage{
weight_qalys(patient_qalys, ..., weight, carer_qalys = 0)
}
\arguments{
\item{patient_qalys}{The patients' incremental QALYs, without any of their carers'. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{weight}{The severity weight, such as \code{shortfall(...)$weight}. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{carer_qalys}{The carers' incremental QALYs, which are never weighted. Accepts a number, or a vector, matrix or data frame of numbers.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
Incremental QALYs with the severity weight on the patients' share alone.

Its class is \code{pyutil_weighted_qalys}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{patient_qalys, carer_qalys}{The increments as given.}
\item{weight}{The severity weight.}
\item{weighted_patient_qalys}{The patients' increment times the weight.}
\item{total}{The weighted patients' increment plus the unweighted carers' increment.}
\item{title}{One line that says what this is.}
}
\examples{
weight_qalys(0.8, weight = 1.2, carer_qalys = 0.1)
}
