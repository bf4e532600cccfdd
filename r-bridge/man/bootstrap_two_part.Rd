% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{bootstrap_two_part}
\alias{bootstrap_two_part}
\title{Refit a two-part model to resamples of its clusters or, if it has none, of its rows}
\description{
Refit a two-part model to resamples of its clusters or, if it has none, of its rows.

Firth's method is used in any resample that shows separation, and the model says how many did.
}
\usage{
bootstrap_two_part(
  model, data, ..., n = 1000, seed = "auto", weights = NULL, cluster = NULL,
  executor = NULL, progress = NULL
)
}
\arguments{
\item{model, data}{A fitted model, and the data that it was fitted to. \code{model} accepts a result of \code{bootstrap_two_part}, \code{\link{fit_two_part}}, \code{\link{spanish_model}} or \code{\link{two_part_model}}. \code{data} accepts a data frame.}
\item{n}{The number of resamples. Accepts a whole number.}
\item{seed}{By default it follows from the model. A seed gives the same resamples with any
executor and any number of workers. Accepts a whole number or \code{"auto"}.}
\item{weights, cluster}{Needed only if the model was given these as values, not as the names of columns. Accepts a column's name, or one value for each row.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{executor}{The number of worker processes to share the work. By default, none is started.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
A two-part model, whose mean utility is p + (1 - p)(1 - w). The same estimates, with \code{replicates} and their covariance. Its draws are replicates
chosen at random, so they do not assume a normal distribution.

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
trial <- simulated_trial()
model <- fit_two_part(utility ~ state, trial, cluster = ~patient)
bootstrap_two_part(model, trial, n = 100)
}
