% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{read_severity_rules}
\alias{read_severity_rules}
\title{Read your own rules of severity from a TOML file}
\description{
Read your own rules of severity from a TOML file.
}
\usage{
read_severity_rules(path)
}
\arguments{
\item{path}{A file whose keys are the arguments of \code{\link{severity_rules}}. \code{classes}, \code{\link{life_table}}, \code{\link{norms}}
and \code{remaining_qalys} may each name a file beside it. To say what that file holds, write
a table as in an appraisal file: \code{\{ file = "lt.csv", read = \{ measure = "mx" \} \}}. Accepts a path.}
}
\value{
How an agency measures severity, and what each class of severity earns. Named after the file, unless it has a \code{name}.

Its class is \code{pyutil_severity_rules}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{name}{"nice", "norway", "netherlands", or the name of the user's own rules.}
\item{classes, weights, thresholds}{Each class's number, QALY weight and cost per QALY, from the least severe. A threshold
is missing where the rules state none.}
\item{absolute, proportional}{The least shortfall of each class. Either is enough. They are missing for the lowest
class, and for a measure that the rules do not use.}
\item{discount_rate}{The rate or schedule for both the population's and the patients' QALYs in the shortfall.}
\item{life_table, norms}{The default data, or the name of the bundled ones. The life table may be NULL.}
\item{remaining_qalys}{The population's QALYs by age as the agency publishes them, if it does.}
\item{currency}{The currency of the thresholds.}
\item{notes}{What a reviewer should know about the rules.}
\item{measures}{The shortfalls that set the class: "absolute", "proportional" or both.}
\item{title}{One line that says what this is.}
}
\examples{
path <- file.path(tempdir(), "rules.toml")
writeLines(c("discount_rate = 0", "classes = [{ absolute = 10, weight = 1.5 }]"), path)
read_severity_rules(path)
}
