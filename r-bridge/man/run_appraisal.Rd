% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{run_appraisal}
\alias{run_appraisal}
\title{Evaluate an appraisal file and, if asked, write its report, workbook, results and draws}
\description{
Evaluate an appraisal file and, if asked, write its report, workbook, results and draws.
}
\usage{
run_appraisal(path, ..., out = NULL, export = character(), progress = NULL)
}
\arguments{
\item{path}{The appraisal file, or a folder with an appraisal.toml. \code{\link{init_appraisal}} writes an example.}
\item{out}{The folder for report.html, workbook.xlsx, results.json and draws.csv. They replace
earlier ones only once all are written.}
\item{export}{Tools to write the draws for as well: "hesim", "heemod", "dampack" or "bcea".}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
Everything that an appraisal file gives. Most tables begin with a column \code{group}.

Its class is \code{pyutil_appraisal}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{to_dict}}, \code{\link{utility_draws}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{states, disutilities}{The evidence: each mean with its interval, reference population and origin.}
\item{coefficients}{The coefficients of each model.}
\item{utilities}{Each state's utility by cycle.}
\item{arms}{Each arm's undiscounted life years, discounted QALYs with a 95\% interval, and costs.}
\item{severity}{Each comparator's shortfall and weight at 3.5\%, and the probability of each weight. Like
an interval, that is missing where the QALYs were given with no uncertainty.}
\item{comparisons}{Each arm against each comparator: increments and the ICER, with and without the weight.}
\item{net_benefit}{The net monetary benefit at each threshold, with and without the weight.}
\item{scenarios}{The results under other adjustment methods, comorbidity methods and norms.}
\item{sensitivity}{The results with each input at each end of its interval.}
\item{thresholds}{Every stretch of each utility that has one weight, or one decision.}
\item{draws}{One row a draw: the utilities in the first cycle, each arm's QALYs and each weight.}
\item{warnings}{The points that a reviewer would raise.}
\item{inputs, versions}{Each input file's SHA-256 hash, and the versions of the software.}
\item{models}{A description of each model.}
\item{plan, input_draws}{The settings and evidence as they were resolved, and the draws of that evidence.}
\item{title}{The appraisal's title.}
}
\examples{
appraisal <- run_appraisal(init_appraisal(tempfile()))
appraisal$severity
head(utility_draws(appraisal))
}
