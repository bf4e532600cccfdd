% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{qaly_difference}
\alias{qaly_difference}
\title{Estimate each arm's gain in QALYs over a reference arm, adjusted for baseline utility}
\description{
Estimate each arm's gain in QALYs over a reference arm, adjusted for baseline utility.

QALYs are the area under the utilities at the planned visits. They stop at death, which no
method treats as missing data.
}
\usage{
qaly_difference(
  trial, method = NULL, ..., reference = NULL, covariates = NULL,
  cluster = NULL, covariance = NULL, structure = "unstructured", delta = 0,
  delta_for = "dropouts", discount_rate = 0.035, discounting = "annual",
  before_death = "linear", level = 0.95
)
}
\arguments{
\item{trial}{From \code{\link{trial_visits}} or, for multiple imputation, from \code{\link{impute_utilities}}. Accepts a result of \code{\link{trial_visits}} or a result of \code{\link{impute_utilities}}.}
\item{method}{"complete cases", "MMRM" or "multiple imputation". By default it is the last for imputed
utilities, and otherwise "MMRM". Utilities that have not been imputed are imputed with
the \code{covariates} and the defaults of \code{\link{impute_utilities}}. Accepts text.}
\item{reference}{The arm that the others are compared with. By default it is the first level, as in R. Accepts text or a number.}
\item{covariates}{Further characteristics to adjust for, as in "age + factor(stage)" or a list of columns. Accepts text or a vector of strings.}
\item{cluster}{The column of the site or other group, if whole groups were randomised. Accepts text.}
\item{covariance}{The standard errors of the regression of QALYs, as for \code{\link{fit_linear}}. Accepts text.}
\item{structure}{The MMRM's covariance between visits, as for \code{\link{fit_mmrm}}. Accepts text.}
\item{delta}{An amount to add to each missing utility once it has been predicted or imputed, to test
the assumption that it is missing at random. One number, or one for each arm named, as in
\code{list("new" = -0.05)}. The sums are not held within the range of the instrument. Accepts a number or a named vector of numbers.}
\item{delta_for}{Whether \code{delta} applies to the visits after dropout ("dropouts"), or to "all" the missing
visits after the baseline. Accepts text.}
\item{discount_rate, discounting, before_death}{As for \code{\link{patient_qalys}}. By default the first year is not discounted. \code{discount_rate} accepts a number. \code{discounting} and \code{before_death} accept text.}
\item{level}{The confidence level. Accepts a number.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
The gain in QALYs over a reference arm, adjusted for baseline utility. It has the \code{estimate} and its \code{std_error}, and the tables \code{differences} and \code{arms}.

Its class is \code{pyutil_qaly_difference}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds:

\item{differences}{One row for each \code{arm} but the \code{reference}: the \code{estimate} of its gain, with \code{std_error},
\code{conf_low}, \code{conf_high}, \code{p_value} and \code{df}. Multiple imputation adds the fraction of
\code{missing_information} and the \code{monte_carlo_error}.}
\item{arms}{One row per \code{arm}: its \code{patients}, how many were \code{analysed} and how many \code{died} within the
horizon, and its mean \code{qalys} at the baseline of all those analysed, with \code{std_error},
\code{conf_low} and \code{conf_high}.}
\item{method}{"complete cases", "MMRM" or "multiple imputation".}
\item{horizon}{In years.}
\item{model}{The regression of QALYs for complete cases, or the MMRM.}
\item{notes}{The models and conventions, one line each.}
\item{sources}{The publications behind the method.}
\item{estimate}{The gain in QALYs or, if there are more than two arms, the gain of each.}
\item{std_error}{The standard error of \code{estimate}.}
\item{title}{One line that says what this is.}
}
\examples{
visits <- trial_visits(simulated_trial(), arm = "arm", patient = "patient", time = "week")
gain <- qaly_difference(visits, "MMRM", reference = "standard care", covariates = ~ age + sex)
gain
gain$arms
}
