% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{life_tables}
\alias{life_tables}
\title{List the bundled life tables}
\description{
List the bundled life tables.
}
\usage{
life_tables()
}
\value{
A data frame. The \code{country}, \code{period} and \code{release} of each, as \code{\link{life_table}} takes them. Only ONS's
tables have a release.
}
\examples{
head(life_tables())
}
