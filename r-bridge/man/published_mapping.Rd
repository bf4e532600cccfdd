% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{published_mapping}
\alias{published_mapping}
\title{Load a bundled mapping from another questionnaire to the EQ-5D}
\description{
Load a bundled mapping from another questionnaire to the EQ-5D.
}
\usage{
published_mapping(name, ..., value_set = NULL)
}
\arguments{
\item{name}{One of \code{published_mappings()}, such as "hagiwara-2020-ordinal" for the EORTC QLQ-C30, or
"gray-2006" for the SF-12. Accepts text.}
\item{value_set}{The value set of the utilities. A mapping that predicts levels takes any set of its
version. One of the other version, named as in "UK 3L", adds van Hout's crosswalk. Accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A published way to predict utility from another questionnaire. Its \code{score} gives utilities.

Its class is \code{pyutil_utility_mapping}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{probabilities}}, \code{\link{score}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{name, questionnaire, population}{What it is called, what it maps from, and whose answers it was estimated on.}
\item{model, link, sign}{As for \code{custom_mapping}.}
\item{coefficients}{One row per coefficient: its \code{part}, its \code{term} and its value.}
\item{covariance}{Of the coefficients, if it is known.}
\item{ranges}{The lowest and highest values of each variable, where they were stated.}
\item{value_set, floor}{The label of the value set that its utilities are on, and that set's lowest value.}
\item{values}{For a response mapping, the utility of every state.}
\item{note}{Anything that a user of this mapping should know.}
\item{sources}{The mapping study and the valuation study.}
\item{title}{One line that says what this is.}
}
\examples{
mapping <- published_mapping("hagiwara-2020-ordinal", value_set = "UK")
patients <- data.frame(
  age = c(65, 72), sex = c("male", "female"), PF = c(93, 60), RF = c(100, 50),
  EF = c(83, 67), SF = c(100, 67), QL = c(75, 50), PA = c(0, 33)
)
score(mapping, patients)
round(probabilities(mapping, patients)[1:5], 3)
}
