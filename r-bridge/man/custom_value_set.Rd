% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{custom_value_set}
\alias{custom_value_set}
\title{Make a value set of your own, to pass wherever a \code{value_set} is asked for}
\description{
Make a value set of your own, to pass wherever a \code{\link{value_set}} is asked for.
}
\usage{
custom_value_set(
  name, ..., version, coefficients = NULL, values = NULL, model = "additive",
  citation = ""
)
}
\arguments{
\item{name}{What outputs will call it. Accepts text.}
\item{version}{"3L", "5L" or "Y-3L". Accepts text.}
\item{coefficients}{The coefficient of each term, with its sign: for example "MO2", "any_problem", "N3" or
the product "MO3*SC3". The term "start" is 1 unless it is given. Accepts a named vector or a data frame.}
\item{values}{In place of \code{coefficients}, the value of every state, by profile. Either argument may be
a named list or vector or a data frame of two columns. Accepts a named vector or a data frame.}
\item{model}{How the coefficients combine: "additive"; "multiplicative"; or "power", which raises
the sum of the decrements to the coefficient "power". Accepts text.}
\item{citation}{The reference to print with it. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The utility of every state of one version of the EQ-5D. The value of every state, with the set's \code{floor} and \code{label}.

Its class is \code{pyutil_value_set}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{name, version}{Such as "UK" and "5L".}
\item{label}{Both together, such as "EQ-5D-5L UK". Norms name their value set in this way.}
\item{floor}{The lowest value of any state: the \code{floor} of the MLT methods.}
\item{values}{The value of each state, from 11111 upwards.}
\item{model, coefficients}{What the values were computed from. Empty for a set that was given state by state.}
\item{note}{Anything that a user of this set should know.}
\item{sources}{The valuation study.}
\item{title}{One line that says what this is.}
}
\section{Notes}{
The terms "MO1" to "AD5" are 1 if the dimension is at exactly that level, and "MO45" to "AD45"
if it is at level 4 or 5. "MO" to "AD" are the dimension's level, less 1.

"start" is 1 for every state, and "any_problem" for every state but 11111. "N3", "N4" and "N5"
are 1 if any dimension is at that level or worse, and "X5" if all five have a problem. "O2" is
1 if there is a level 2 and no level 3, "O3" in the opposite case, and "Z2" if there are both.

"C2" and "C3" count the dimensions at level 2 and at level 3, and "Z3" counts those at level 2
if there is a level 3. "D1" counts the dimensions with a problem, beyond the first. "I2", "I3"
and "I45" do the same for level 2, for level 3, and for level 4 or 5.
}
\examples{
terms <- paste0(rep(c("MO", "SC", "UA", "PD", "AD"), each = 2), 2:3)
coefficients <- setNames(rep(c(-0.1, -0.2), 5), terms)
own <- custom_value_set("Own", version = "3L", coefficients = coefficients)
score_eq5d(21232, version = "3L", value_set = own)
}
