% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{sources}
\alias{sources}
\title{List the publications behind pyutil's methods and tables}
\description{
List the publications behind pyutil's methods and tables.
}
\usage{
sources(kind = NULL)
}
\arguments{
\item{kind}{Keep one kind only: "method", "life table", "norms", "rules", "discounting",
"instrument", "mapping" or "model". Accepts text.}
}
\value{
A data frame. One row per source, with its citation, terms and provenance. Norms also have their value
set and its floor.
}
\examples{
head(sources("norms")[c("name", "value_set", "floor")])
}
