% Generated from the Python library by `python r-bridge/generator`. Do not edit.
\name{run_appraisal}
\alias{run_appraisal}
\title{Evaluate an appraisal and, if asked, write its report, workbook, results and draws}
\description{
Evaluate an appraisal and, if asked, write its report, workbook, results and draws.
}
\usage{
run_appraisal(path, ..., out = NULL, export = character(), progress = NULL)
}
\arguments{
\item{path}{The appraisal file, or a folder with an appraisal.toml. \code{\link{init_appraisal}} writes an example.
Or a named list or vector with the file's keys, in which a data frame, a matrix or a fitted model may
stand wherever a file could. Accepts a path or a named list.}
\item{out}{The folder for report.html, report.docx, workbook.xlsx, results.json and draws.csv. They
replace earlier ones only once all are written. Accepts a path.}
\item{export}{Tools to write the draws for as well: "hesim", "heemod", "dampack" or "bcea". Accepts text or a vector of strings.}
\item{...}{Must be empty. The arguments after it are given by name, so they cannot be swapped.}
\item{progress}{\code{TRUE} for a progress bar, \code{FALSE} for none, or a function of \code{done} and \code{total}. By default, an interactive session shows a bar after two seconds.}
}
\value{
Everything that an appraisal gives. Most tables begin with a column \code{group}.

Its class is \code{pyutil_appraisal}, with the methods \code{\link{citations}}, \code{\link{describe}}, \code{\link{plane}}, \code{\link{to_dict}}, \code{\link{utility_draws}} and those of \link[=pyutil_result]{every result}. It holds \code{sources} and:

\item{states, disutilities}{The evidence: each mean with its interval, reference population and origin.}
\item{events}{How often each arm meets each disutility.}
\item{coefficients, model_fit, calibration, observations, completion}{Each regression's coefficients and fit, and the data behind it by arm, state and visit.}
\item{utilities}{Each state's utility by cycle.}
\item{arms}{Each arm's undiscounted life years, discounted QALYs with a 95\% interval, and costs.}
\item{by_state}{Each arm's discounted life years and QALYs in each state, with the undiscounted beside
them, and a row for each loss. They sum to the arm's totals.}
\item{severity}{Each comparator's shortfall and weight, and the probability of each weight. Like an
interval, that is missing where the QALYs have no uncertainty. The like-for-like
shortfall counts the general population's QALYs in the model's own cycles.}
\item{shortfall_curves}{The QALYs that enter the shortfall, by period.}
\item{comparisons}{Each arm against each comparator: increments, and the ICER with and without the weight
and with and without carers.}
\item{incremental}{The fully incremental analysis, cheapest first, with and without the weight. Its \code{qalys}
include carers', and only an arm on the frontier has an \code{icer}.}
\item{frontiers}{The same analysis four times: \code{weighted} or not, and with \code{carers} or not.}
\item{net_benefit}{The net monetary and health benefit at each threshold, with and without the weight.}
\item{acceptability}{By threshold, the \code{probability} that each arm has the most net benefit, with the weight
found again in each draw, and whether it is on the \code{frontier} by having most on average.}
\item{evpi}{By threshold, that arm and the expected value of perfect information for each patient.}
\item{uncertainty}{What the draws vary and what they hold fixed, in words and then as true or false.}
\item{scenarios}{The results of each named scenario, with what it changes, and under other methods and norms.}
\item{sensitivity}{The results with each input at each end of its interval.}
\item{thresholds}{Every stretch of each utility that has one weight, or one decision.}
\item{draws}{One row per draw: the utilities in the first cycle, each arm's totals and each weight.}
\item{warnings}{The points that a reviewer would raise.}
\item{inputs, versions}{Each input file's SHA-256 hash, and the versions of the software.}
\item{models, fits, pools}{A description of each regression, the regression itself, and each pooled state's pool.}
\item{model_terms}{Each model's \code{coefficients} and \code{covariance}, and the \code{slopes} of its states' means on them.}
\item{plan, input_draws}{The settings and evidence as they were resolved, and the draws of that evidence.}
\item{own_utilities}{By group, the model's own draws of utilities, which take the place of those draws.}
\item{title}{The appraisal's title.}
}
\examples{
stable <- 0.6^(0:30)
alive <- 0.8^(0:30)
appraisal <- run_appraisal(list(
  population = list(age = 62, prop_female = 0.33),
  settings = list(cycle_length = "1 year", adjustment = "none"),
  states = list(
    stable = list(mean = 0.74, std_error = 0.02),
    progressed = list(mean = 0.55, std_error = 0.03)
  ),
  arms = list(standard = list(
    trace = cbind(stable, progressed = alive - stable, dead = 1 - alive), comparator = TRUE
  ))
))
appraisal$severity[c("comparator_qalys", "absolute", "proportional", "weight")]
}
