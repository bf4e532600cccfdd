\name{pyutil_utility_model}
\alias{pyutil_utility_model}
\alias{predict.pyutil_utility_model}
\alias{coef.pyutil_utility_model}
\alias{fitted.pyutil_utility_model}
\alias{residuals.pyutil_utility_model}
\alias{vcov.pyutil_utility_model}
\alias{logLik.pyutil_utility_model}
\alias{nobs.pyutil_utility_model}
\title{Predict from a model, and extract its estimates}
\description{
R's usual methods, for two-part models and ALDVMMs. Through them, \code{\link{confint}},
\code{\link{AIC}} and \code{\link{BIC}} work too. A model does not keep its data, so
\code{fitted} and \code{residuals} stop: use \code{predict} with the data.
}
\usage{
\method{predict}{pyutil_utility_model}(object, new = newdata, ..., interval = FALSE,
  level = 0.95, newdata)

\method{coef}{pyutil_utility_model}(object, ...)

\method{vcov}{pyutil_utility_model}(object, ...)

\method{logLik}{pyutil_utility_model}(object, ...)

\method{nobs}{pyutil_utility_model}(object, ...)
}
\arguments{
\item{object}{A model, such as one from \code{\link{fit_two_part}} or \code{\link{fit_aldvmm}}.}
\item{new, newdata}{Under either name, a data frame or a named list with one row a profile. A missing
covariate gives a missing prediction.}
\item{interval}{Whether to add the standard error and confidence interval of each mean.}
\item{level}{The confidence level.}
\item{...}{Not used.}
}
\value{
\code{predict} gives the mean utility of each row or, with \code{interval}, a data frame of
\code{utility}, \code{std_error}, \code{conf_low} and \code{conf_high}. \code{coef} and \code{vcov}
label each coefficient as \code{part:term}. \code{logLik} is \code{NA} for a model that has no
likelihood, such as a quasi-Poisson one.
}
\seealso{\code{\link{tidy}}, \code{\link{means}}, \code{\link{draw}}}
\examples{
model <- fit_two_part(utility ~ state + age, simulated_trial(), cluster = ~patient)
coef(model)
sqrt(diag(vcov(model)))
predict(model, data.frame(state = c("stable", "progressed"), age = 62), interval = TRUE)
}
