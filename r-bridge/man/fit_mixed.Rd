% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{fit_mixed}
\alias{fit_mixed}
\title{Fit a linear mixed model, as \code{lmer} does in R's lme4 and lmerTest}
\description{
Fit a linear mixed model, as \code{lmer} does in R's lme4 and lmerTest.

The outcome may be any number. Predictions are not held below 1.
}
\usage{
fit_mixed(
  formula, data, ..., method = "REML", df = "satterthwaite",
  covariance = "model"
)
}
\arguments{
\item{formula}{lme4's formula, such as "utility ~ state + (1 | patient)". A random slope is
\code{(1 + time | patient)}, or \code{(1 + time || patient)} if it is uncorrelated with the
intercept. Groups may be nested, as in \code{(1 | site/patient)}, but not crossed. Accepts a formula.}
\item{data}{One row per visit, in any order. Rows with a missing value are left out, with a warning. Accepts a data frame.}
\item{method}{"REML" or "ML". Use ML to compare the likelihoods of different fixed effects. Accepts text.}
\item{df}{The degrees of freedom, "satterthwaite" or "kenward-roger". The second also widens the
standard errors for the uncertainty in the variances. Accepts text.}
\item{covariance}{"model", or "robust" for a sandwich (CR0) over the outermost groups. Accepts text.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
}
\value{
A linear mixed model, from \code{fit_mixed}. Its predictions have every random effect at 0.

Its class is \code{pyutil_mixed_model}, with the methods \code{\link{citations}}, \code{\link{contrasts}}, \code{\link{describe}}, \code{\link{draw}}, \code{\link{draw_coefficients}}, \code{\link{linear_combination}}, \code{\link{means}}, \code{\link{term_tests}}, \code{\link{to_dict}} and those of \link[=pyutil_result]{every result}. It holds \code{designs}, \code{covariance_type}, \code{estimation}, \code{notes}, \code{sources}, \code{variance_parameters}, \code{unadjusted}, \code{shifts} and:

\item{coefficients, covariance}{The fixed effects and their covariance, under R's names for the terms.}
\item{method, log_likelihood}{"REML" or "ML", and that likelihood's maximum.}
\item{random_terms}{Each random term of the formula, with \code{/} and \code{||} written out, and its design.}
\item{groups}{The number of groups in each grouping, from the innermost.}
\item{variances}{One row per variance or covariance: its \code{group}, \code{term} and \code{other_term}, the \code{estimate},
and either the \code{std_dev} or the \code{correlation}. The last row is the residual variance.}
\item{singular}{Whether the fit is on the boundary, with a variance of 0 or a perfect correlation.}
\item{random_effects}{Each \code{group}, \code{level} and \code{term}, with its conditional mode (\code{estimate}) and \code{std_dev}.
These describe single patients, so \code{save_model} leaves them out.}
\item{parameters}{The number of parameters in the likelihood.}
\item{restricted}{Whether the log-likelihood is REML's, which cannot compare different fixed effects.}
\item{title}{One line that says what this is.}
}
\examples{
trial <- simulated_trial()
model <- fit_mixed(utility ~ state + age + (1 | patient), trial)
means(model, trial, by = "state")
model$variances
}
