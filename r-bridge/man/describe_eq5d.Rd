% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{describe_eq5d}
\alias{describe_eq5d}
\title{Make the usual tables of EQ-5D data, for each group at each visit}
\description{
Make the usual tables of EQ-5D data, for each group at each visit.
}
\usage{
describe_eq5d(
  responses, ..., version, value_set = NULL, by = NULL, visit = NULL,
  patient = NULL, baseline = NULL, vas = NULL, columns = NULL,
  missing = character(), change_from = "baseline", no_problems_apart = TRUE,
  keep_incomplete = FALSE
)
}
\arguments{
\item{responses}{Five columns or five-digit profiles, as for \code{\link{score_eq5d}}. Accepts a data frame, a matrix or a vector.}
\item{version}{The questionnaire that was answered: "3L", "5L" or "Y-3L". Accepts text.}
\item{value_set}{Adds utilities to the tables, and ranks to the health profile grid. Accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}.}
\item{by}{The column, or columns, that form the groups. Blanks form a group of their own. Accepts text or a vector of names.}
\item{visit}{The column that holds the visit. If a row holds all of a patient's visits, give instead
what marks each visit's columns, in order of time, such as \code{c("pre", "post")}. Accepts text, a vector of strings or a named vector of strings.}
\item{patient}{The column, or columns, that identify a patient from one visit to the next. A column with
a usual name, such as \code{id}, is found without being named. Accepts text or a vector of names.}
\item{baseline}{The visit that change is measured from, where the visits' names or numbers do not tell. Accepts text or a number.}
\item{vas}{The column of the visual analogue scale, from 0 to 100; or one for each visit's columns. Accepts text or a vector of names.}
\item{columns}{Where the answers are, as for \code{\link{score_eq5d}}. Accepts text, a vector of names or a named vector of names.}
\item{missing}{Codes that mean no answer, such as 9. Accepts text; a number; or a vector of strings or numbers.}
\item{change_from}{Compare each later visit with the "baseline", or with the "previous" visit. Accepts text.}
\item{no_problems_apart}{Whether those at level 1 both times form their own class, apart from the unchanged. Accepts \code{TRUE} or \code{FALSE}.}
\item{keep_incomplete}{Whether the table of levels counts the answers in questionnaires that lack some. Every
other table uses complete questionnaires only. Accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The usual tables of EQ-5D data. Each row begins with its group and its visit. The tables, each a data frame.

Its class is \code{pyutil_eq5d_description}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{summary}{The number \code{n} of complete questionnaires and of \code{incomplete} ones, the percentage in
full health, the number of different \code{profiles}, the health state \code{density_index}, and
the mean and standard deviation of utility and of the visual analogue scale.}
\item{levels}{The \code{count} and \code{percent} at each \code{level} of each \code{dimension}.}
\item{profiles}{Each \code{profile} that occurs, commonest first.}
\item{level_sum_scores}{People by the sum of their five levels.}
\item{level_frequency_scores}{People by their number of dimensions at level 1, at level 2 and so on, as text.}
\item{shannon}{The \code{shannon_index} in bits, for each dimension and for the profile; its \code{maximum}; and
their ratio, the \code{evenness}. The columns that end in \code{_observed} take the maximum over
the levels or profiles that occur, and not over all that could.}
\item{paretian_change}{The pairs of visits in each class of \code{change}, for the profile and for each dimension.}
\item{superiority}{For each dimension, the \code{probability} that the later answer is the better, with ties
counted as half.}
\item{profile_grid}{One row per pair of visits: its two profiles, their ranks on the value set, and its class.
This table and the two before it are NULL unless patients are followed across visits.}
\item{version, value_set}{The questionnaire, and the label of the value set if one was given.}
\item{keys}{The columns that hold the group and the visit.}
\item{notes}{The conventions, and what was left out.}
\item{sources}{The methods, and the valuation study.}
\item{title}{One line that says what this is.}
}
\examples{
described <- describe_eq5d(
  simulated_trial(), version = "3L", value_set = "UK", by = "arm", visit = "week"
)
head(described$levels)
}
