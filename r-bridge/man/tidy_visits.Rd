% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{tidy_visits}
\alias{tidy_visits}
\title{Lay out a trial's data with one row for each patient at each visit}
\description{
Lay out a trial's data with one row for each patient at each visit.

A long table, such as CDISC's QS or ADQS, has one row per item: each item becomes a column. A
wide table has one row per patient, and columns such as \code{mo_0} and \code{mo_6}, or \code{utility_baseline}
and \code{utility_week12}: each visit becomes a row, named in a new column \code{visit}. A table that
has one row per visit already is returned as it is.
}
\usage{
tidy_visits(
  data, ..., patient = "id", measures = NULL, item = NULL, value = NULL
)
}
\arguments{
\item{data}{The table. Accepts a data frame.}
\item{patient}{The column of identifiers, if it has no usual name. Accepts text.}
\item{measures}{What was measured, if not the EQ-5D or a utility. In a long table, the codes of items or
a questionnaire's category. In a wide table, what is left of a column's name without its
visit, such as \code{"score"} for \code{score_0} and \code{score_6}. Others at those visits come too. Accepts text or a vector of strings.}
\item{item, value}{The columns of a long table that hold the items and the answers, if they have no usual
names. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per visit. Columns that describe the patient or the visit are kept.
}
\examples{
wide <- data.frame(id = 1:2, arm = c("A", "B"), utility_0 = c(0.6, 0.5), utility_6 = c(0.8, 0.4))
tidy_visits(wide)
}
