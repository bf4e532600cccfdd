% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{severity_rules}
\alias{severity_rules}
\title{Return an agency's rules of severity, or make your own by changing them}
\description{
Return an agency's rules of severity, or make your own by changing them.
}
\usage{
severity_rules(
  based_on = "nice", ..., name = NULL, classes = NULL, discount_rate = NULL,
  life_table = NULL, norms = NULL, remaining_qalys = NULL, currency = NULL
)
}
\arguments{
\item{based_on}{"nice", "norway" or "netherlands"; or a named list or vector of this function's arguments. Whatever
you leave out is taken from these rules. Accepts text; a result of \code{\link{read_severity_rules}} or \code{severity_rules}; or a named list.}
\item{name}{The name to be shown in every output. Accepts text.}
\item{classes}{One row per class, from the least severe, with its least \code{absolute} shortfall, its least
\code{proportional} shortfall or both, and its \code{weight}, its \code{threshold} or both. Without
weights, each is the class's threshold over the lowest. If the first row has a cut-off,
shortfalls below it have a weight of 1. A column \code{class} numbers the classes. Accepts a data frame or a list.}
\item{discount_rate}{The rate, or the \code{\link{discount_schedule}}, of the QALYs in the shortfall. 0 for none. Accepts text, a number, a result of \code{\link{discount_schedule}} or a named vector of numbers.}
\item{life_table, norms}{The default data, as in \code{\link{expectancy}}. A bundled life table may be named by its country. \code{life_table} accepts text; a data frame; or a result of \code{life_table} or \code{\link{read_life_table}}. \code{norms} accepts text; a data frame; or a result of \code{norms} or \code{\link{read_norms}}.}
\item{remaining_qalys}{The population's QALYs as an agency publishes them, in the columns \code{age} and \code{qalys}.
They take the place of the calculation. A bundled table of this kind is set aside if you
change the discount rate, the life table or the norms. Accepts a data frame.}
\item{currency}{The currency of the thresholds, such as "SEK". Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
How an agency measures severity, and what each class of severity earns.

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
severity_rules("netherlands")

classes <- data.frame(absolute = c(0, 10, 20), threshold = c(30000, 45000, 60000))
own <- severity_rules(classes = classes, discount_rate = 0, currency = "GBP")
shortfall(5, age = 62, prop_female = 0.33, rules = own)
}
