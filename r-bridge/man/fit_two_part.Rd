% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_two_part}
\alias{fit_two_part}
\title{Fit a logistic model of full health, and a GLM of the disutility of everyone else}
\description{
Fit a logistic model of full health, and a GLM of the disutility of everyone else.

Rows with a missing value are left out of both parts, with a warning that counts them.
}
\usage{
fit_two_part(
  formula, data, ..., disutility = NULL, family = "quasipoisson", link = "log",
  weights = NULL, cluster = NULL, covariance = NULL, full_health = NULL,
  value_set = NULL, firth = FALSE
)
}
\arguments{
\item{formula}{An R formula, such as \code{utility ~ state + ns(age, 3) + sex}. Utilities may be negative. Accepts a formula.}
\item{data}{One row per observation. Accepts a data frame.}
\item{disutility}{The covariates of the second part, such as \code{~ state + age}, if they differ. Accepts a formula.}
\item{family}{"quasipoisson", "poisson", "gamma", "gaussian" or "inverse_gaussian". Accepts text. R's own, such as \code{Gamma(link = "log")}, serves too, and brings its link.}
\item{link}{"log" or "identity". Accepts text.}
\item{weights}{Survey weights: a column's name, or a value for each row. Accepts a column's name, or one value for each row. A column may be written \code{name}, \code{~name} or in quotes.}
\item{cluster}{The patient or sampling unit: a column's name, or a value for each row. Accepts a column's name, or one value for each row.}
\item{covariance}{"model" (R's \code{vcov}), "robust" (\code{vcovHC} of type HC0), "clustered" (\code{vcovCL}) or "survey"
(\code{svyglm}). By default it is "survey" with weights, "clustered" with clusters alone, and
otherwise "model". All but "model" include the covariance between the parts. Accepts text.}
\item{full_health}{The utility of the best state, if it is below 1: a number, or the name of a column.
Values mapped by age and sex need a column, which predictions then need too. Accepts text or a number.}
\item{value_set}{The value set of the utilities, such as "Canada 5L", which gives \code{full_health}. Accepts text; or a result of \code{\link{custom_value_set}} or \code{value_set}.}
\item{firth}{Use Firth's penalised fit for the chance of full health. Otherwise it is used, with a
warning, only where separation leaves maximum likelihood without an answer. Accepts \code{TRUE} or \code{FALSE}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A two-part model, whose mean utility is p + (1 - p)(1 - w). With \code{tidy}, \code{predict}, \code{means} and \code{draw}.

Its class is \code{pyutil_two_part_model}, with the methods \code{\link{citations}}, \code{\link{contrasts}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{draw_coefficients}}, \code{\link{linear_combination}}, \code{\link{means}}, \code{\link{predict_parts}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{designs}, \code{notes}, \code{sources} and:

\item{coefficients, covariance}{The estimates and their covariance, labelled as in "full_health:sexmale".}
\item{covariance_type}{"model", "robust", "clustered", "survey", "bootstrap", "published" or "none".}
\item{family, link, dispersion}{Those of the disutility part. The dispersion is Pearson's, as in R. Any weights are first
scaled to a mean of 1, unless the covariance is model-based.}
\item{log_likelihood}{Of both parts together. NULL for weighted fits and for the Poisson families, which give
a continuous disutility no likelihood.}
\item{estimation}{The numbers of rows used and left out, or NULL for a published model.}
\item{replicates}{The coefficients from each resample, if the model came from \code{bootstrap_two_part}.}
\item{full_health}{Its utility, or the name of the column that holds it. The disutility is measured from it.}
\item{firth}{Whether the full-health part is Firth's penalised fit.}
\item{parameters}{The number of coefficients, and the dispersion if the family has one.}
\item{restricted}{Whether \code{log_likelihood} is that of restricted maximum likelihood (REML).}
\item{title}{One line that says what this is.}
}
\examples{
model <- fit_two_part(utility ~ state + age + sex, simulated_trial(), cluster = ~patient)
tidy(model)
predict(model, data.frame(state = c("stable", "progressed"), age = 62, sex = "female"))
}
