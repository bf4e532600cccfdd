% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{custom_mapping}
\alias{custom_mapping}
\title{Make a mapping from a published table of coefficients}
\description{
Make a mapping from a published table of coefficients.
}
\usage{
custom_mapping(
  coefficients, ..., model, value_set, link = NULL, sign = NULL,
  covariance = NULL, questionnaire = "", ranges = NULL, name = "Your mapping",
  population = "", citation = ""
)
}
\arguments{
\item{coefficients}{A data frame, such as \code{\link{read_table}} gives, with the column \code{term} and one column for each
part of the model; or with the columns \code{part}, \code{term} and \code{coefficient}. A term is
"constant", a column of the data, or an expression such as "PF^2", "age / 10" or "q1 == 2". Accepts a data frame.}
\item{model}{"linear", with one part. "two-part", with "full health" and then "utility" or "disutility".
"mixture", with "component 1", "membership 1" and so on. "ordinal", with the parts MO to
AD and the terms cut1, cut2 and so on. "multinomial", with the parts MO2, MO3 and so on.
The terms "lowest" and "highest" give the ends of a beta regression's scale or, with a
"sigma", the limits of a tobit model or an ALDVMM. Accepts text.}
\item{value_set}{For an ordinal or multinomial model, the value set to use. For the others, the one that
the model was estimated on, such as "UK 3L", or a measure such as "SF-6D UK". Accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}.}
\item{link}{"identity", "log", "logit" or "probit". By default it is "logit" for an ordinal model, and
"identity" for a regression of utility. The chance of full health is always a logit. Accepts text.}
\item{sign}{For an ordinal model, whether P(level <= k) depends on the cut-point "minus" the sum of
the terms, as in Stata and R's \code{polr}, or "plus" that sum, as in SAS. Accepts text.}
\item{covariance}{Of the coefficients, for draws. Its labels are "part:term", or the terms alone where each
occurs once. Without labels, it is in the table's order, part by part. One triangle is
enough. Accepts a matrix or a data frame.}
\item{questionnaire}{What it maps from. With "QLQ-C30", scales such as PF are checked, or scored from the items. Accepts text.}
\item{ranges}{The lowest and highest values of any variables, such as \code{list("HAQ" = c(0, 3))}. A value outside
them is then an error. Accepts a named list.}
\item{name, population, citation}{What outputs will call it, whose answers it was estimated on, and its reference. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A published way to predict utility from another questionnaire. Its \code{score} gives utilities, and its \code{draw} gives draws of their means.

Its class is \code{pyutil_utility_mapping}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{probabilities}}, \code{\link{score}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{name, questionnaire, population}{What it is called, what it maps from, and whose answers it was estimated on.}
\item{model, link, sign}{As for \code{custom_mapping}.}
\item{coefficients}{One row per coefficient: its \code{part}, its \code{term} and its value.}
\item{covariance}{Of the coefficients, if it is known.}
\item{ranges}{The lowest and highest values of each variable, where they were stated.}
\item{value_set, floor}{The label of the value set that its utilities are on, and that set's lowest value.}
\item{values}{For a response mapping, the utility of every state.}
\item{note}{Anything that a user of this mapping should know.}
\item{sources}{The mapping study and the valuation study.}
\item{title}{One line that says what this is.}
}
\examples{
# These coefficients are invented. Read a paper's from a file with read_table().
coefficients <- data.frame(term = c("constant", "HAQ", "HAQ^2"), coefficient = c(0.9, -0.15, -0.04))
own <- custom_mapping(
  coefficients, model = "linear", value_set = "UK 3L", covariance = diag(c(1e-4, 4e-5, 1e-5))
)
patients <- data.frame(HAQ = c(0.5, 1, 2.25), arm = c("a", "a", "b"))
score(own, patients)
draw(own, patients, by = "arm", n = 5)
}
