% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{read_norms}
\alias{read_norms}
\title{Read population norms by single year of age, or by bands such as \code{18-24} and \code{75+}}
\description{
Read population norms by single year of age, or by bands such as \code{18-24} and \code{75+}.

The table may be long (\code{sex}, \code{age}, \code{utility}) or wide (\code{age}, \code{male}, \code{female}). Without
any label for sex, the same norms serve both.
}
\usage{
read_norms(
  path, ..., floor = NULL, value_set = NULL, sex = NULL, period = NULL,
  columns = NULL, sex_codes = NULL, where = NULL, sheet = NULL,
  cell_range = NULL, header_row = NULL, encoding = NULL, delimiter = NULL,
  decimal = NULL
)
}
\arguments{
\item{path}{A file or a data frame; or one for each sex, as a pair or as a named list or vector from \code{"male"} and
\code{"female"}. Accepts a path; a data frame; a list of paths or data frames; or a named list of paths or data frames.}
\item{floor}{The lowest value of the norms' value set. The \code{mlt} and \code{bounded} methods need it. Accepts a number.}
\item{value_set}{The name of that value set, such as "EQ-5D-3L UK", to be shown in every output. Accepts text.}
\item{columns}{The heading, or the number from 1, of any column that is not recognised, under its role:
\code{age}, \code{age_from}, \code{age_to}, \code{sex}, \code{period}, \code{male}, \code{female} or \code{utility}. Accepts a named vector of strings or whole numbers.}
\item{sex, period, sex_codes, where, sheet}{As for \code{\link{read_life_table}}. \code{sex} accepts text. \code{period} accepts text or a whole number. \code{sex_codes} accepts a named vector of strings or numbers. \code{where} accepts text; a named vector of strings or numbers; or a vector of strings. \code{sheet} accepts text; a whole number; or a vector of strings or whole numbers.}
\item{cell_range, header_row, encoding, delimiter, decimal}{As for \code{\link{read_table}}. \code{cell_range}, \code{encoding}, \code{delimiter} and \code{decimal} accept text. \code{header_row} accepts a whole number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The general population's mean utility by age and sex.

Its class is \code{pyutil_norms}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}}, \code{\link{utility}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{name}{The name of the bundled set, or of the user's file.}
\item{form}{"single years", "age bands", or the kind of equation.}
\item{table}{The published figures: utilities by age, or an equation's coefficients.}
\item{first_age, last_age}{The years of age that the figures cover. \code{last_age} is NULL if the last band is open.}
\item{value_set, floor}{The value set that the norms are measured on, and its lowest value.}
\item{label}{The name and the value set, as every output gives them.}
\item{title}{One line that says what this is.}
}
\examples{
path <- file.path(tempdir(), "norms.csv")
writeLines(c("age,male,female", "18-64,0.86,0.84", "65+,0.78,0.74"), path)
read_norms(path, value_set = "EQ-5D-3L UK", floor = -0.594)
}
