% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{read_life_table}
\alias{read_life_table}
\title{Read a life table by single year of age, as it is downloaded}
\description{
Read a life table by single year of age, as it is downloaded.

ONS workbooks, US Social Security tables, Human Mortality Database text, and long or wide
tables of your own all load untouched. Death rates (\code{mx}) are converted where there are no
probabilities (\code{qx}), figures said to be per 1,000 are divided, and the table's \code{notes} say so.
}
\usage{
read_life_table(
  path, period = NULL, ..., sex = NULL, sheet = NULL, encoding = NULL,
  delimiter = NULL, decimal = NULL
)
}
\arguments{
\item{path}{A file; or one for each sex, as a pair or as a named list or vector from \code{"male"} and \code{"female"}.}
\item{period}{The years, such as \code{"2017-2019"} or \code{2017}. Needed if the file holds several periods.}
\item{sex}{\code{"male"} or \code{"female"}, for a file of one sex that does not say which.}
\item{sheet, encoding, delimiter, decimal}{As for \code{\link{read_table}}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The probability of dying within a year, by single year of age and sex.

Its class is \code{pyutil_life_table}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{name}{The country, period and release, or the name of the user's file.}
\item{qx}{One row an age, in a column \code{age}, with a column \code{male}, \code{female} or both.}
\item{notes}{What was done to the figures, such as converting rates.}
\item{first_age}{The youngest age in the table.}
\item{last_age}{The oldest age in the table. Life is counted to the end of this year of age.}
\item{title}{One line that says what this is.}
}
\examples{
path <- tempfile(fileext = ".csv")
write_table(as.data.frame(life_table("Wales")), path)
life_expectancy(age = 62, prop_female = 0.33, life_table = read_life_table(path))
}
