% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{published_mappings}
\alias{published_mappings}
\title{List the bundled mappings from other questionnaires}
\description{
List the bundled mappings from other questionnaires.
}
\usage{
published_mappings()
}
\value{
A data frame. One row per mapping: its \code{name}, the \code{questionnaire} that it maps from, its \code{target}, its
\code{model}, the \code{population} that it was estimated on, any \code{note}, and its \code{citation}.
}
\examples{
published_mappings()[c("name", "questionnaire", "target")]
}
