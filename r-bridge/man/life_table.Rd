% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{life_table}
\alias{life_table}
\title{Return one of the bundled national life tables}
\description{
Return one of the bundled national life tables.

The default is the table that TSD 23 recommends, and will not change.
}
\usage{
life_table(country = "England", period = NULL, release = NULL)
}
\arguments{
\item{country}{A country of the UK, "England and Wales", "United Kingdom", "Norway", "Canada" or "USA".
See \code{\link{life_tables}}. Accepts text.}
\item{period}{The years that the table covers. By default, 2017-2019 in the UK, and elsewhere the
earliest that is held. Accepts text.}
\item{release}{The date or year of publication, since ONS revises old periods. By default, the
earliest that is held. Accepts text.}
}
\value{
The probability of dying within a year, by single year of age and sex.

Its class is \code{pyutil_life_table}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{name}{The country, period and release, or the name of the user's file.}
\item{qx}{One row per age, in a column \code{age}, with a column \code{male}, \code{female} or both.}
\item{notes}{What was done to the figures, such as converting rates.}
\item{first_age}{The youngest age in the table.}
\item{last_age}{The oldest age in the table. Life is counted to the end of this year of age.}
\item{title}{One line that says what this is.}
}
\examples{
wales <- life_table("Wales")
qale(age = 62, prop_female = 0.33, life_table = wales)
}
