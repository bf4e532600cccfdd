% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{impute_utilities}
\alias{impute_utilities}
\title{Impute the missing utilities of the living, assuming that they are missing at random}
\description{
Impute the missing utilities of the living, assuming that they are missing at random.

Each visit in turn is predicted from the patient's other visits, their time of death and the
covariates. A missing utility takes the value of a donor whose prediction is close, so every
imputed value is one that the instrument can give.
}
\usage{
impute_utilities(
  trial, ..., covariates = NULL, imputations = 50, by_arm = TRUE,
  iterations = 10, donors = 5, seed = "auto"
)
}
\arguments{
\item{trial}{From \code{\link{trial_visits}}. Accepts a result of \code{\link{trial_visits}}.}
\item{covariates}{Patients' characteristics that predict utility or dropout, as in "age + factor(stage)" or
a list of columns. Include any that the analysis will adjust for. Each enters on its own,
without interactions. Accepts text or a vector of strings.}
\item{imputations}{The number of completed data sets. It should be at least the percentage of patients who
lack a utility. Accepts a whole number.}
\item{by_arm}{Whether to impute within each arm. Otherwise the arm is one more predictor. Accepts \code{TRUE} or \code{FALSE}.}
\item{iterations}{How many times each imputation passes through the visits. Accepts a whole number.}
\item{donors}{The number of closest patients, from whom one is picked. Accepts a whole number.}
\item{seed}{By default it follows from the utilities, so a call repeats exactly. A whole number fixes
the draws. \code{NULL} takes a seed from the session's random numbers. Accepts a whole number or \code{"auto"}.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A trial's missing utilities, each imputed several times, from \code{impute_utilities}. Pass it to \code{\link{qaly_difference}}. It prints the observed and imputed means side by side.

Its class is \code{pyutil_imputed_utilities}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{trial}{The trial as it was observed.}
\item{values}{One row per imputation, and one column for each missing utility, by patient and then visit.}
\item{covariates, by_arm, iterations, donors, seed}{As given to \code{impute_utilities}, with the seed as a number.}
\item{sources}{The publications behind the method.}
\item{title}{One line that says what this is.}
}
\examples{
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
imputed <- impute_utilities(visits, covariates = c("age", "sex"), imputations = 10)
imputed
qaly_difference(imputed, reference = "standard care", delta = c("new treatment" = -0.05))
}
