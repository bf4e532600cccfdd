% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{probabilities}
\alias{probabilities}
\alias{probabilities.pyutil_utility_mapping}
\title{Give the probability of each level of the EQ-5D, under a response mapping}
\description{
Give the probability of each level of the EQ-5D, under a response mapping.
}
\usage{
probabilities(x, ...)

\method{probabilities}{pyutil_utility_mapping}(
  x, responses, ..., columns = NULL, missing = character(), female = NULL,
  male = NULL
)
}
\arguments{
\item{x}{A result of \code{\link{custom_mapping}} or \code{\link{published_mapping}}.}
\item{responses, columns, missing, female, male}{As for \code{score}. \code{responses} accepts a data frame, a matrix or a vector. \code{columns} accepts text, a named vector of names or a vector of names. \code{missing} accepts text; a number; or a vector of strings or numbers. \code{female} and \code{male} accept text or a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A data frame. One row per patient, with the columns MO1, MO2 and so on.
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
