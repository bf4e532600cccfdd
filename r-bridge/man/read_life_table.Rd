% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{read_life_table}
\alias{read_life_table}
\title{Read a life table as it is downloaded, or as you typed it}
\description{
Read a life table as it is downloaded, or as you typed it.

Most offices' files need no argument but the period or the place. Where a file is not clear,
the message names the argument that settles it. Rates, survivors, and deaths with populations
become probabilities; an abridged table is expanded to single years; and the figures are held
against the file's own survivors and life expectancies. The table's \code{notes} say what was done.
}
\usage{
read_life_table(
  path, period = NULL, ..., sex = NULL, columns = NULL, measure = NULL,
  per = NULL, sex_codes = NULL, where = NULL, sheet = NULL, cell_range = NULL,
  header_row = NULL, encoding = NULL, delimiter = NULL, decimal = NULL
)
}
\arguments{
\item{path}{A file or a data frame; or one for each sex, as a pair or as a named list or vector from \code{"male"} and
\code{"female"}. Accepts a path; a data frame; a list of paths or data frames; or a named list of paths or data frames.}
\item{period}{The years, such as \code{"2017-2019"} or \code{2017}. Needed if the file holds several periods. Accepts text or a whole number.}
\item{sex}{\code{"male"}, \code{"female"} or \code{"both"}, for a file that does not say whom it is for. Accepts text.}
\item{columns}{The heading, or the number from 1, of any column that is not recognised, under its role:
\code{age}, \code{age_to}, \code{sex}, \code{period}, \code{male}, \code{female}, \code{ex}, \code{population} or a \code{measure}. For
example, \code{list("age" = "Wiek", "qx" = "Zgon")}. Where rows name the measure, give their label. Accepts a named vector of strings or whole numbers.}
\item{measure}{What figures without a name are, or which of several to use: "qx" (the probability of
dying), "mx" (the central death rate), "px" (the probability of surviving), "lx"
(survivors) or "deaths" (with a population). In an abridged table, "nqx" is the
probability of dying within the age group, and "1qx" that of dying within one year. Accepts text.}
\item{per}{The number of people that the figures are for, such as 1000. Accepts a number.}
\item{sex_codes}{What stands for \code{male}, \code{female} and \code{both}, such as \code{list("male" = 1, "female" = 2)}. Accepts a named vector of strings or numbers.}
\item{where}{The rows to take, as in \code{list("region" = "North")}; or a label, such as \code{"Ontario"}, that
stands in a heading, a title, a sheet's name or a column; or a list of these. Accepts text; a named vector of strings or numbers; or a vector of strings.}
\item{sheet}{The workbook's sheet, or a list of them. By default, all are searched. Accepts text; a whole number; or a vector of strings or whole numbers.}
\item{cell_range, header_row, encoding, delimiter, decimal}{As for \code{\link{read_table}}. \code{cell_range}, \code{encoding}, \code{delimiter} and \code{decimal} accept text. \code{header_row} accepts a whole number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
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
path <- tempfile(fileext = ".csv")
write_table(as.data.frame(life_table("Wales")), path)
life_expectancy(age = 62, prop_female = 0.33, life_table = read_life_table(path))
}
